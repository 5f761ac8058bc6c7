use fourge_bytecode::Reg;
use fourge_compiler::Compiler;

use crate::build::*;
use crate::{compile, listing, verify_all};

/// The listing of `f0`, which reads a constant that is initialised after `before`.
fn reader_of_constant(before: Stmt) -> String {
    let mut program = new_program();
    program.globals.push(Global { name: "limit".into(), ty: Type::INT, constant: true });
    let reader = add_function(&mut program, &[], 0, vec![give(expr(ExprKind::Global(GlobalId(0)), Type::INT))]);
    add_function(&mut program, &[], 0, vec![give(call(0, vec![]))]);
    add_function(&mut program, &[], 0, vec![give(int(0))]);
    let init = Stmt::InitGlobal(GlobalId(0), binary(int(6), Multiply, int(7)));
    let initialiser = add_function(&mut program, &[Type::BOOL], 0, vec![before, init, give(call(0, vec![]))]);
    assert!(listing(&program, initialiser).contains("set.global limit"));
    listing(&program, reader)
}

#[test]
fn a_constant_global_folds_unless_it_may_be_read_early() {
    assert_eq!(reader_of_constant(Stmt::Expr(call(2, vec![]))), "const r0, 42; return r0");
    let early = [
        Stmt::Expr(call(1, vec![])),
        Stmt::Expr(expr(ExprKind::Function(FuncId(0)), GIVES_INT)),
        when(local(0, Type::BOOL), vec![give(int(0))]),
    ];
    for before in early {
        assert_eq!(reader_of_constant(before), "get.global r0, limit; return r0");
    }
}

fn live_at_once(count: usize) -> Block {
    (0..count as u32).map(|id| declare(id, call(0, vec![]))).collect()
}

#[test]
fn compiling_goes_on_after_a_function_with_too_many_registers() {
    let (mut compiler, mut source, mut target) = (Compiler::default(), new_program(), Default::default());
    add_function(&mut source, &[], Reg::LIMIT, live_at_once(Reg::LIMIT));
    assert_eq!(compiler.compile(&source, &mut target), Ok(()));

    add_function(&mut source, &[], Reg::LIMIT + 1, live_at_once(Reg::LIMIT + 1));
    let error = compiler.compile(&source, &mut target).unwrap_err();
    assert_eq!(error.message, "this function needs more than 65535 values at once");

    let floats = source.types.intern(TypeKind::List(Type::FLOAT));
    add_function(&mut source, &[floats], 0, vec![give(call(0, vec![]))]);
    assert_eq!(compiler.compile(&source, &mut target), Ok(()));
    assert_eq!(target.types.name(target.functions[2].params()[0]), "[float]");
    verify_all(&target);
}

#[test]
fn a_frame_has_only_so_many_arrays() {
    let mut source = new_program();
    let array = source.types.intern(TypeKind::Array { item: Type::INT, length: 1 });
    add_function(&mut source, &[], 0, (0..=1 << 16).map(|_| Stmt::Expr(expr(ExprKind::Storage, array))).collect());
    let error = Compiler::default().compile(&source, &mut Default::default()).unwrap_err();
    assert_eq!(error.message, "a function can have at most 65536 arrays and structs, temporary ones included");
}

#[test]
fn long_literals_and_many_blocks_need_few_registers() {
    let mut body: Block = (0..70_000).map(|id| Stmt::Block(vec![declare(id, call(0, vec![]))])).collect();
    body.push(Stmt::Expr(expr(ExprKind::List((0..70_000).map(int).collect()), INTS)));
    body.push(Stmt::Expr(expr(ExprKind::Dict((0..70_000).map(|it| (int(it), int(it))).collect()), INT_TABLE)));
    let mut program = new_program();
    add_function(&mut program, &[], 70_000, body);
    assert_eq!(compile(&program).functions[0].registers.len(), 34);
}
