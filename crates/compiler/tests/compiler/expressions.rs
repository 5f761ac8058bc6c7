use crate::build::*;

#[test]
fn constants_fold_through_locals_and_become_immediates() {
    let body =
        vec![declare(1, binary(int(2), Multiply, int(3))), give(binary(var(1), Add, binary(var(1), Subtract, var(0))))];
    assert_eq!(code(&[Type::INT], body), "sub.int r1, 6, r0; add.int r1, r1, 6; return r1");
}

#[test]
fn a_division_by_zero_is_left_to_fail() {
    let body = vec![give(binary(int(1), Divide, int(0)))];
    assert_eq!(code(&[], body), "const r0, 1; const r1, 0; div.int r0, r0, r1; return r0");
}

#[test]
fn a_variable_is_copied_only_when_a_later_operand_assigns() {
    let sum = |a, b| code(&[Type::INT], vec![give(binary(a, Add, b))]);
    assert_eq!(sum(var(0), assign(0, int(5))), "move r1, r0; const r0, 5; add.int r1, r1, r0; return r1");
    assert_eq!(sum(assign(0, int(5)), var(0)), "const r0, 5; add.int r1, r0, r0; return r1");
    assert_eq!(
        sum(assign(0, int(1)), assign(0, int(2))),
        "const r0, 1; move r1, r0; const r0, 2; add.int r1, r1, r0; return r1"
    );
    assert_eq!(
        code(&[Type::INT; 3], vec![give(call(0, vec![var(0), assign(0, int(2)), var(0)]))]),
        "move r3, r0; const r0, 2; call r3, f0, (r3, r0, r0); return r3"
    );
    let item = Place::Index { collection: local(0, INTS), index: var(1), span: Span::default() };
    assert_eq!(
        code(&[INTS, Type::INT], vec![give(store(item, assign(1, int(3))))]),
        "move r2, r1; const r1, 3; set.item r0, r2, r1; return r1"
    );
}

#[test]
fn a_sequence_shares_a_variable_unless_it_assigns() {
    let with_alias = |value: Expr| {
        let sequence = expr(ExprKind::Sequence(vec![declare(1, var(0))], value.into()), Type::INT);
        code(&[Type::INT], vec![set(0, sequence), give(var(0))])
    };
    assert_eq!(with_alias(binary(var(1), Add, var(1))), "add.int r0, r0, r0; return r0");
    assert_eq!(
        with_alias(binary(assign(0, int(1)), Add, var(1))),
        "move r1, r0; const r0, 1; add.int r0, r0, r1; return r0"
    );
}

#[test]
fn logic_writes_its_destination_last() {
    let body = vec![set(0, and(local(1, Type::BOOL), local(0, Type::BOOL)))];
    assert_eq!(code(&[Type::BOOL; 2], body), "branch.eq r1, false, @2; jump @3; const r0, false; unreachable");
}

#[test]
fn conversions_go_by_way_of_int_or_a_comparison() {
    let convert = |id, from, to| expr(ExprKind::Convert(local(id, from).into()), to);
    let body = vec![set(1, convert(0, Type::BOOL, Type::FLOAT)), set(0, convert(1, Type::FLOAT, Type::BOOL))];
    assert_eq!(
        code(&[Type::BOOL, Type::FLOAT], body),
        "int.from.bool r2, r0; float.from.int r1, r2; const r3, 0.0; compare.ne.float r0, r1, r3; unreachable"
    );
}

#[test]
fn joins_are_flattened_and_their_constants_merged() {
    let s = || local(0, Type::STR);
    let chain = binary(binary(s(), Add, text("a")), Add, binary(text("b"), Add, s()));
    assert_eq!(code(&[Type::STR], vec![set(0, chain)]), r#"const.text r1, "ab"; concat r0, (r0, r1, r0); unreachable"#);

    let long = (1..20).fold(s(), |chain, _| binary(chain, Add, s()));
    let expected = format!("concat r1, ({}); concat r0, (r1{}); unreachable", ["r0"; 15].join(", "), ", r0".repeat(5));
    assert_eq!(code(&[Type::STR], vec![set(0, long)]), expected);
}

#[test]
fn a_literal_leaves_its_destination_alone_while_elements_read_it() {
    let items = (0..32).map(int).chain([index(local(0, INTS), int(0))]).collect();
    let listing = code(&[INTS], vec![set(0, expr(ExprKind::List(items), INTS))]);
    assert!(listing.ends_with("r32); get.item r1, r0, 0; push r33, r1; move r0, r33; unreachable"), "{listing}");

    let entries = vec![(var(1), index(local(0, INT_TABLE), var(1)))];
    assert_eq!(
        code(&[INT_TABLE, Type::INT], vec![set(0, expr(ExprKind::Dict(entries), INT_TABLE))]),
        "new.dict r2; get.entry r3, r0, r1; set.entry r2, r1, r3; move r0, r2; unreachable"
    );
}

#[test]
fn fields_are_evaluated_as_written_and_stored_as_declared() {
    let mut program = new_program();
    let (id, pair) = program.types.declare_record("Pair".into());
    program.types.records[id.0 as usize].fields = ["a", "b"].map(|it| Field { name: it.into(), ty: Type::INT }).into();
    let record = expr(ExprKind::Record(vec![(1, int(10)), (0, int(20))]), pair);
    let id = add_function(&mut program, &[], 0, vec![give(expr(ExprKind::Field(record.into(), 1), Type::INT))]);
    assert_eq!(
        crate::listing(&program, id),
        "const r0, 10; const r1, 20; new.record r2, (r1, r0); get.field r0, r2, .b; return r0"
    );
}

#[test]
fn a_native_gets_the_type_of_an_argument_of_any_type() {
    let print = || Stmt::Expr(expr(ExprKind::Builtin(Builtin::Print, vec![local(0, INTS)]), Type::UNIT));
    let mut program = new_program();
    let id = add_function(&mut program, &[INTS], 0, vec![print(), print()]);
    assert_eq!(
        crate::listing(&program, id),
        "const r1, 12; call.native r2, print, (r0, r1); ".repeat(2) + "unreachable"
    );
    assert_eq!(crate::compile(&program).imports.len(), 1);
}
