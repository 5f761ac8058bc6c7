use crate::build::*;

fn decrement(id: u32) -> Stmt {
    set(id, binary(var(id), Subtract, int(1)))
}

#[test]
fn a_while_is_tested_on_entry_and_at_the_bottom() {
    let condition = and(compare(int(0), Less, var(0)), compare(var(0), NotEqual, var(1)));
    let skip = when(compare(var(0), Equal, int(7)), vec![Stmt::Continue]);
    assert_eq!(
        code(&[Type::INT; 2], vec![repeat(condition, vec![decrement(0), skip, decrement(1)]), give(var(0))]),
        "branch.le r0, 0, @7; branch.eq r0, r1, @7; sub.int r0, r0, 1; branch.eq r0, 7, @5; sub.int r1, r1, 1; \
         branch.le r0, 0, @7; branch.ne r0, r1, @2; return r0"
    );
}

#[test]
fn a_negated_float_comparison_still_minds_nan() {
    let condition = compare(local(0, Type::FLOAT), Less, local(1, Type::FLOAT));
    assert_eq!(
        code(&[Type::FLOAT; 2], vec![when(condition, vec![give(int(1))])]),
        "branch.not.lt.float r0, r1, @3; const r2, 1; return r2; unreachable"
    );
}

#[test]
fn nested_loops_have_their_own_headers() {
    let inner = repeat(boolean(true), vec![when(compare(var(0), Equal, int(0)), vec![Stmt::Break]), decrement(0)]);
    assert_eq!(
        code(&[Type::INT], vec![repeat(boolean(true), vec![inner])]),
        "jump @1; branch.eq r0, 0, @4; sub.int r0, r0, 1; jump @1; jump @0"
    );
}

#[test]
fn what_cannot_run_is_dropped() {
    let body = vec![
        when(and(boolean(false), compare(call(0, vec![]), Equal, int(0))), vec![give(int(1))]),
        repeat(boolean(false), vec![give(int(2))]),
        when(compare(text("a"), NotEqual, text("b")), vec![give(int(3))]),
        give(int(4)),
    ];
    assert_eq!(code(&[], body), "const r0, 3; return r0");
}

#[test]
fn a_range_copies_only_what_is_assigned() {
    assert_eq!(
        code(&[Type::INT; 2], vec![count(2, int(0), var(0), vec![set(1, var(2))])]),
        "const r2, 0; branch.le r0, 0, @4; move r1, r2; for.below r2, r0, @2; unreachable"
    );
    assert_eq!(
        code(&[Type::INT], vec![count(1, int(0), var(0), vec![decrement(0), decrement(1)])]),
        "const r1, 0; move r2, r0; branch.le r0, 0, @7; move r3, r1; sub.int r0, r0, 1; sub.int r3, r3, 1; \
         for.below r1, r2, @3; unreachable"
    );
}

#[test]
fn lists_and_dictionaries_are_walked_in_place() {
    let walk = |ty| {
        let body = vec![set(1, binary(var(2), Add, var(3)))];
        let each = Stmt::ForEach { element: LocalId(2), key: Some(LocalId(3)), collection: local(0, ty), body };
        code(&[ty, Type::INT], vec![each])
    };
    assert_eq!(
        walk(INTS),
        "length r2, r0; branch.eq r2, 0, @6; const r2, 0; get.item r3, r0, 0; add.int r1, r3, r2; \
         for.item r3, r0, r2, @4; unreachable"
    );
    assert_eq!(
        walk(INT_TABLE),
        "const r2, 0; call.native r2, dict_next, (r0, r2); branch.eq r2, 0, @8; call.native r3, dict_value, (r0, r2); \
         call.native r4, dict_key, (r0, r2); add.int r1, r3, r4; call.native r2, dict_next, (r0, r2); \
         branch.ne r2, 0, @3; unreachable"
    );
}

fn chain(conditions: impl IntoIterator<Item = Expr>) -> String {
    let arms = conditions.into_iter().map(|condition| (condition, vec![give(var(1))])).collect();
    code(&[Type::INT; 2], vec![Stmt::If { arms, otherwise: vec![give(var(0))] }])
}

fn is(constant: i64) -> Expr {
    compare(var(0), Equal, int(constant))
}

#[test]
fn a_dense_chain_becomes_a_table_where_the_first_test_wins() {
    assert_eq!(
        chain([is(1), or(is(2), is(1)), is(5), is(3), is(1000)]),
        "switch r0, {1: @4, 2: @5, 3: @7, 4: @1, 5: @6}; branch.ne r0, 1000, @3; return r1; return r0; \
         return r1; return r1; return r1; return r1"
    );
}

#[test]
fn short_sparse_and_mixed_chains_stay_tests() {
    let listings = [
        chain([1, 2, 3].map(is)),
        chain([i64::MIN, 0, 1, i64::MAX].map(is)),
        chain([is(1), is(2), compare(var(1), Equal, int(3)), is(4), is(5)]),
    ];
    for listing in listings {
        assert!(listing.starts_with("branch.ne") && !listing.contains("switch"), "{listing}");
    }
}
