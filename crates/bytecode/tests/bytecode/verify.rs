use super::*;

const END: Instr = Instr::Unreachable {};

/// What is wrong and where, or nothing.
fn problem(function: Function) -> String {
    match verify(&program(function), FuncId(0)) {
        Ok(()) => String::new(),
        Err(VerifyError { pc: Some(pc), problem, .. }) => format!("{pc}: {problem}"),
        Err(error) => error.problem,
    }
}

fn problem_of(params: &[Type], instr: Instr) -> String {
    problem(function(params, &[], &[instr, END]))
}

fn problem_in_flow(code: &[Instr]) -> String {
    problem(function(&[Type::INT], &[Type::INT], code))
}

fn first(len: u32) -> Args {
    Args { start: 0, len }
}

#[test]
fn operands_are_in_range() {
    let stray = [
        Instr::Move { dst: R0, src: R1 },
        Instr::Jump { target: Label(2) },
        Instr::Switch { value: R0, table: TableId(0) },
        Instr::GetGlobal { dst: R0, global: GlobalId(1) },
        Instr::ConstText { dst: R0, text: StrId(1) },
        Instr::ConstFunc { dst: R0, function: FuncId(1) },
        Instr::CallNative { dst: R0, import: ImportId(0), args: first(0) },
        Instr::NewList { dst: R0, items: first(2) },
        Instr::NewList { dst: R0, items: Args { start: u32::MAX, len: u32::MAX } },
    ];
    for instr in stray {
        assert!(problem_of(&[Type::INT], instr).ends_with("is out of range"), "{instr:?}");
    }
    assert_eq!(problem_of(&[POINT, Type::INT], Instr::GetField { dst: R1, record: R0, field: 1 }), "0: no such field");
    assert_eq!(problem_of(&[Type::INT], Instr::GetCapture { dst: R0, capture: 0 }), "0: no such capture");
}

#[test]
fn operands_have_their_types() {
    let add = Instr::Binary { op: BinaryOp::AddInt, dst: R0, a: R0, b: R1 };
    assert_eq!(problem_of(&[Type::INT, Type::INT], add), "");
    assert_eq!(problem_of(&[Type::INT, Type::FLOAT], add), "0: r1 is float, not int");
    assert_eq!(problem_of(&[INTS, Type::STR], Instr::Push { list: R0, src: R1 }), "0: r1 is string, not int");
    assert_eq!(problem_of(&[POINT, Type::INT], Instr::Pop { dst: R1, list: R0 }), "0: r0 is Point, not a list");
    assert_eq!(problem_of(&[INTS], Instr::Return { src: R0 }), "0: r0 is [int], not int");
}

#[test]
fn conditions_and_constants_suit_their_types() {
    let cases = [
        (Type::BOOL, Cond::Lt, 1, true),
        (Type::BOOL, Cond::Eq, 2, false),
        (POINT, Cond::Ne, 0, true),
        (POINT, Cond::Ne, 8, false),
        (POINT, Cond::Lt, 0, false),
        (INT_TO_INT, Cond::Eq, 0, true),
        (INTS, Cond::Eq, 0, false),
        (Type::FLOAT, Cond::Eq, 0, false),
        (Type::INT, Cond::EqFloat, 0, false),
    ];
    for (ty, cond, b, valid) in cases {
        let problem = problem_of(&[ty], Instr::BranchImm { cond, a: R0, b, target: Label(1) });
        assert_eq!(problem.is_empty(), valid, "{ty:?} {cond:?} {b}: {problem}");
    }
    assert_eq!(problem_of(&[Type::STR], Instr::Const { dst: R0, value: 0 }), "0: 0 is not a value of string");
}

#[test]
fn calls_match_their_callees() {
    let call = |len| Instr::Call { dst: R0, function: FuncId(0), args: first(len) };
    assert_eq!(problem_of(&[Type::INT], call(1)), "");
    assert_eq!(problem_of(&[Type::INT], call(0)), "0: 0 values where 1 belong");
    let take = Instr::ConstFunc { dst: R1, function: FuncId(0) };
    assert_eq!(problem_of(&[Type::INT, INT_TO_INT], take), "0: r1 is (int -> int), not the type of `f`");

    let closure =
        |instr| Function { captures: vec![Type::INT], ..function(&[Type::INT], &[INT_TO_INT], &[instr, END]) };
    assert_eq!(problem(closure(call(1))), "0: `f` needs captures");
    assert_eq!(problem(closure(take)), "0: `f` needs captures");
    assert_eq!(problem(closure(Instr::NewClosure { dst: R1, function: FuncId(0), captures: first(1) })), "");
}

#[test]
fn a_concat_has_a_bounded_number_of_parts() {
    let is_valid = |len: usize| {
        let concat = function(&[Type::STR], &[], &[Instr::Concat { dst: R0, parts: first(len as u32) }, END]);
        problem(Function { arg_pool: vec![R0; len], ..concat }).is_empty()
    };
    assert_eq!([1, 2, Instr::MAX_CONCAT, Instr::MAX_CONCAT + 1].map(is_valid), [false, true, true, false]);
}

#[test]
fn control_stays_inside() {
    assert_eq!(problem_in_flow(&[]), "control runs off the end");
    assert_eq!(problem_in_flow(&[jump_if_zero(R0, 0)]), "control runs off the end");
}

#[test]
fn every_path_writes_before_it_reads() {
    let (write, read) = (Instr::Const { dst: R1, value: 1 }, Instr::Return { src: R1 });
    assert_eq!(problem_in_flow(&[jump_if_zero(R0, 2), write, read]), "2: r1 may be read before it is written");
    assert_eq!(problem_in_flow(&[jump_if_zero(R0, 3), write, Instr::Jump { target: Label(4) }, write, read]), "");
    assert_eq!(problem_in_flow(&[jump_if_zero(R0, 3), write, read, read]), "3: r1 may be read before it is written");
    let later_pass_only = [jump_if_zero(R1, 1), write, jump_if_zero(R0, 0), END];
    assert_eq!(problem_in_flow(&later_pass_only), "0: r1 may be read before it is written");

    let step = Instr::ForItem { item: R2, list: R0, index: R1, target: Label(0) };
    let after_loop = function(&[INTS, Type::INT], &[Type::INT], &[step, Instr::Return { src: R2 }]);
    assert_eq!(problem(after_loop), "1: r2 may be read before it is written");
}

#[test]
fn loops_are_structured() {
    let jumps = |targets: &[u32]| {
        problem_in_flow(&targets.iter().map(|&target| jump_if_zero(R0, target)).chain([END]).collect::<Vec<_>>())
    };
    assert_eq!(jumps(&[1, 2, 5, 2, 1]), "");
    assert_eq!(jumps(&[2, 2, 1]), "0: a jump enters a loop past its header");
    assert_eq!(jumps(&[2, 2, 2, 1]), "0: a jump enters a loop past its header");
    assert_eq!(jumps(&[1, 2, 0, 1]), "3: two loops overlap");
}

#[test]
fn steps_go_back_and_switches_forward() {
    let step = |end, target| Instr::ForBelow { counter: R0, end, target: Label(target) };
    assert_eq!(problem_of(&[Type::INT; 2], step(R1, 0)), "");
    assert_eq!(problem_of(&[Type::INT; 2], step(R1, 1)), "0: a loop's step jumps forward");
    assert_eq!(problem_of(&[Type::INT; 2], step(R0, 0)), "0: r0 plays two parts in one loop");
    let mut switch = function(&[Type::INT], &[], &[Instr::Switch { value: R0, table: TableId(0) }, END]);
    switch.tables.push(JumpTable { first: 0, targets: vec![Label(0)] });
    assert_eq!(problem(switch), "0: a switch jumps backward");
}
