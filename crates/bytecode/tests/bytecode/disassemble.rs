use super::*;

#[test]
fn shows_operands_by_name_and_constants_by_type() {
    let code = [
        Instr::BinaryImm { op: BinaryOp::MulFloat, dst: R1, a: R1, b: 2f64.to_bits() },
        jump_if_zero(R0, 0),
        Instr::GetField { dst: R3, record: R0, field: 0 },
        Instr::SetGlobal { global: GlobalId(0), src: R3 },
        Instr::BranchText { equal: false, a: R2, text: StrId(0), target: Label(7) },
        Instr::Switch { value: R3, table: TableId(0) },
        Instr::Call { dst: R3, function: FuncId(0), args: Args { start: 0, len: 3 } },
        Instr::Unreachable {},
    ];
    let mut function = function(&[POINT, Type::FLOAT, Type::STR], &[Type::INT], &code);
    function.tables.push(JumpTable { first: -1, targets: vec![Label(6), Label(7)] });
    let expected = r#"function f(r0: Point, r1: float, r2: string) -> int
  registers r3: int
    0  mul.float       r1, r1, 2.0
    1  branch.eq       r0, null, @0
    2  get.field       r3, r0, .x
    3  set.global      total, r3
    4  branch.text.ne  r2, "a\"\n", @7
    5  switch          r3, {-1: @6, 0: @7}
    6  call            r3, f, (r0, r1, r2)
    7  unreachable
"#;
    let program = program(function);
    assert_eq!(verify(&program, FuncId(0)), Ok(()));
    assert_eq!(disassemble(&program, FuncId(0)), expected);
}
