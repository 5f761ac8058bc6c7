//! The typed tree to the IR.
//!
//! A number is held in 64 bits whatever its type, always with a value that the type can have. An array or a struct is
//! the address of its storage, except that a small struct in a variable or a parameter is one local for each field.

mod aggregates;
mod aliases;
mod calls;
mod control;
mod entry;
mod equality;
mod functions;
mod scalars;
mod statements;
mod storage;

use fourge_ir::{self as ir, Builtin, ExprKind, FuncId, Span, Stmt, Type};
use rustc_hash::FxHashMap;

use self::functions::Frame;
use crate::typed::{self, GlobalId, LocalId, ProcId};
use crate::types::TypeExt;

pub struct Lowering<'a> {
    source: &'a typed::Program,
    program: &'a mut ir::Program,
    first_function: usize,
    first_global: usize,
    /// For each proc, the variable that lives in the storage for its result.
    result_variables: Vec<Option<LocalId>>,
    /// The function that compares two values of each type.
    comparers: FxHashMap<Type, FuncId>,
    frame: Frame<'a>,
}

impl<'a> Lowering<'a> {
    /// Adds the procs and the globals to `program`. Nothing initialises the globals yet.
    pub fn of_procs(source: &'a typed::Program, program: &'a mut ir::Program) -> Self {
        let (first_function, first_global) = (program.functions.len(), program.globals.len());
        program.globals.extend(source.globals.iter().map(|typed::Global { variable, .. }| ir::Global {
            name: variable.name.clone(),
            ty: variable.ty.widened(),
            constant: !variable.assigned && !variable.ty.is_aggregate(),
        }));
        // The procs keep their order, ahead of any function that is made along the way.
        program.functions.extend(source.procs.iter().map(|proc| Frame::default().into_function(&proc.name, proc.span)));
        let (result_variables, comparers, frame) = Default::default();
        let mut lowering =
            Lowering { source, program, first_function, first_global, result_variables, comparers, frame };
        lowering.result_variables = source.procs.iter().map(|proc| lowering.result_variable(proc)).collect();
        for proc in 0..source.procs.len() {
            lowering.program.functions[first_function + proc] = lowering.proc(ProcId(proc));
        }
        lowering
    }

    fn function_id(&self, proc: ProcId) -> FuncId {
        FuncId((self.first_function + proc.0) as u32)
    }

    fn global_id(&self, global: GlobalId) -> ir::GlobalId {
        ir::GlobalId((self.first_global + global.0) as u32)
    }

    fn add_function(&mut self, function: ir::Function) -> FuncId {
        self.program.functions.push(function);
        FuncId(self.program.functions.len() as u32 - 1)
    }
}

fn node(kind: ExprKind, ty: Type, span: Span) -> ir::Expr {
    ir::Expr { kind, ty: ty.widened(), span }
}

fn int(value: i64, span: Span) -> ir::Expr {
    node(ExprKind::Int(value), Type::INT, span)
}

fn truth(value: bool, span: Span) -> ir::Expr {
    node(ExprKind::Bool(value), Type::BOOL, span)
}

/// Of a number or a bool.
fn zero(ty: Type, span: Span) -> ir::Expr {
    match ty.widened() {
        Type::BOOL => truth(false, span),
        Type::INT => int(0, span),
        _ => node(ExprKind::Float(0.0), ty, span),
    }
}

fn builtin(builtin: Builtin, args: Vec<ir::Expr>, ty: Type, span: Span) -> ir::Expr {
    node(ExprKind::Builtin(builtin, args), ty, span)
}

fn compare(comparison: ir::Comparison, a: ir::Expr, b: ir::Expr) -> ir::Expr {
    let span = a.span;
    node(ExprKind::Compare(comparison, Box::new(a), Box::new(b)), Type::BOOL, span)
}

fn not(condition: ir::Expr) -> ir::Expr {
    let span = condition.span;
    node(ExprKind::Unary(ir::UnaryOp::Not, Box::new(condition)), Type::BOOL, span)
}

fn store(place: ir::Place, value: ir::Expr) -> Stmt {
    let (ty, span) = (value.ty, value.span);
    Stmt::Expr(node(ExprKind::Assign(Box::new(place), Box::new(value)), ty, span))
}

fn when(condition: ir::Expr, body: ir::Block) -> Stmt {
    Stmt::If { arms: vec![(condition, body)], otherwise: Vec::new() }
}

/// Runs `setup`, if there is any, before `value`.
fn sequence(setup: ir::Block, value: ir::Expr) -> ir::Expr {
    let (ty, span) = (value.ty, value.span);
    if setup.is_empty() { value } else { node(ExprKind::Sequence(setup, Box::new(value)), ty, span) }
}

/// Adds statements to a block, but ends the lives of their locals with them.
fn push_scoped(statements: ir::Block, out: &mut ir::Block) {
    if statements.iter().any(|statement| matches!(statement, Stmt::Let(..))) {
        out.push(Stmt::Block(statements));
    } else {
        out.extend(statements);
    }
}
