use crate::build::*;
use crate::listing;

fn call_closure(function: FuncId, variable: u32) -> Expr {
    let closure = expr(ExprKind::Closure { function, captures: vec![LocalId(variable)] }, GIVES_INT);
    expr(ExprKind::CallValue(closure.into(), Vec::new()), Type::INT)
}

/// Adds a function that captures its local 0.
fn add_closure(program: &mut Program, result: Expr) -> FuncId {
    let id = add_function(program, &[], 1, vec![give(result)]);
    program.functions[id.0 as usize].captures.push(LocalId(0));
    id
}

#[test]
fn what_nothing_assigns_is_copied() {
    let mut program = new_program();
    let reader = add_closure(&mut program, var(0));
    let owner = add_function(&mut program, &[Type::INT], 0, vec![give(call_closure(reader, 0))]);
    assert_eq!(listing(&program, owner), "new.closure r1, f0, (r0); call.value r2, r1, (); return r2");
    assert_eq!(listing(&program, reader), "get.capture r0, 0; return r0");
}

#[test]
fn an_assignment_two_closures_down_puts_the_variable_in_a_cell_for_all() {
    let mut program = new_program();
    let writer = add_closure(&mut program, assign(0, int(1)));
    let middle = add_closure(&mut program, call_closure(writer, 0));
    let reader = add_closure(&mut program, var(0));
    let body = vec![Stmt::Expr(call_closure(reader, 0)), give(binary(var(0), Add, call_closure(middle, 0)))];
    let owner = add_function(&mut program, &[Type::INT], 0, body);
    assert_eq!(
        listing(&program, writer),
        "get.capture r0, 0; const r1, 1; set.field r0, .value, r1; const r1, 1; return r1"
    );
    assert_eq!(listing(&program, reader), "get.capture r0, 0; get.field r1, r0, .value; return r1");
    assert_eq!(
        listing(&program, owner),
        "new.record r1, (r0); new.closure r2, f2, (r1); call.value r3, r2, (); get.field r3, r1, .value; \
         new.closure r2, f1, (r1); call.value r4, r2, (); add.int r3, r3, r4; return r3"
    );
}

#[test]
fn each_pass_of_a_loop_has_its_own_cell() {
    let mut program = new_program();
    let writer = add_closure(&mut program, assign(0, int(1)));
    let body = vec![count(0, int(0), int(3), vec![Stmt::Expr(call_closure(writer, 0))])];
    let owner = add_function(&mut program, &[], 1, body);
    assert_eq!(
        listing(&program, owner),
        "const r0, 0; const r1, 3; new.record r2, (r0); new.closure r3, f0, (r2); call.value r4, r3, (); \
         for.below r0, r1, @2; unreachable"
    );
}
