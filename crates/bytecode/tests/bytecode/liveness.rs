use super::*;

fn live(function: &Function, pc: usize) -> Vec<Reg> {
    Liveness::of(function).live_at(pc).collect()
}

#[test]
fn a_value_read_at_a_header_is_live_through_the_inner_loop() {
    let code = [
        Instr::Move { dst: R2, src: R1 },
        Instr::Unary { op: UnaryOp::NegInt, dst: R2, a: R2 },
        jump_if_zero(R2, 1),
        jump_if_zero(R0, 0),
        Instr::Return { src: R2 },
    ];
    let function = function(&[Type::INT; 2], &[Type::INT], &code);
    assert_eq!(live(&function, 0), [R0, R1]);
    assert_eq!(live(&function, 1), [R0, R1, R2]);
    assert_eq!(live(&function, 4), [R2]);
    let liveness = Liveness::of(&function);
    assert_eq!((0..6).filter(|&pc| liveness.starts_block(pc)).collect::<Vec<_>>(), [0, 1, 3, 4]);
}

#[test]
fn an_item_is_live_before_the_step_only_if_it_is_read_after_the_loop() {
    let returning = |src| {
        let step = Instr::ForItem { item: R2, list: R0, index: R1, target: Label(0) };
        function(&[INTS, Type::INT, Type::INT], &[], &[jump_if_zero(R2, 1), step, Instr::Return { src }])
    };
    assert_eq!(live(&returning(R1), 1), [R0, R1]);
    assert_eq!(live(&returning(R2), 1), [R0, R1, R2]);
}

#[test]
fn switches_and_arguments_count_and_units_do_not() {
    let call = Instr::Call { dst: R3, function: FuncId(0), args: Args { start: 1, len: 2 } };
    let code =
        [Instr::Switch { value: R0, table: TableId(0) }, Instr::Return { src: Reg(70) }, call, Instr::Unreachable {}];
    let mut function = function(&[Type::INT, Type::INT, Type::UNIT], &[Type::INT; 70], &code);
    function.tables.push(JumpTable { first: 0, targets: vec![Label(2)] });
    assert_eq!(live(&function, 0), [R0, R1, Reg(70)]);
    assert_eq!(live(&function, 2), [R1]);
}
