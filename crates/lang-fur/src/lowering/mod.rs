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
mod exports;
mod functions;
mod scalars;
mod statements;
mod storage;

use fourge_ir::{self as ir, Builtin, ExprKind, FuncId, Span, Stmt, Type};
use rustc_hash::FxHashMap;

use self::functions::Frame;
use crate::typed::{self, GlobalId, LocalId, ProcId};
use crate::types::TypeExt;

/// The procs and globals that are in the IR already, by where they are declared.
#[derive(Clone, Default)]
pub struct Lowered {
    functions: FxHashMap<Span, FuncId>,
    globals: FxHashMap<Span, ir::GlobalId>,
}

pub struct Lowering<'a> {
    source: &'a typed::Program,
    program: &'a mut ir::Program,
    /// Indexed by [`ProcId`].
    functions: Vec<FuncId>,
    /// Indexed by [`GlobalId`].
    globals: Vec<ir::GlobalId>,
    /// For each proc, the variable that lives in the storage for its result.
    result_variables: Vec<Option<LocalId>>,
    /// The function that compares two values of each type.
    comparers: FxHashMap<Type, FuncId>,
    frame: Frame<'a>,
}

impl<'a> Lowering<'a> {
    /// Adds the new procs and globals to `program`. Nothing initialises the globals yet.
    pub fn of_procs(source: &'a typed::Program, lowered: &mut Lowered, program: &'a mut ir::Program) -> Self {
        let global = |typed::Global { variable, span, .. }: &typed::Global| {
            let (ty, constant) = (variable.ty.widened(), !variable.assigned && !variable.ty.is_aggregate());
            let add = || program.add_global(ir::Global { name: variable.name.clone(), ty, constant });
            *lowered.globals.entry(*span).or_insert_with(add)
        };
        let globals = source.globals.iter().map(global).collect();
        // The procs keep their order, ahead of any function that is made along the way.
        let first_new = program.functions.len();
        let function = |proc: &typed::Proc| {
            let reserve = || program.add_function(Frame::default().into_function(&proc.name, proc.span));
            *lowered.functions.entry(proc.span).or_insert_with(reserve)
        };
        let functions = source.procs.iter().map(function).collect();
        let (result_variables, comparers, frame) = Default::default();
        let mut lowering = Lowering { source, program, functions, globals, result_variables, comparers, frame };
        lowering.result_variables = source.procs.iter().map(|proc| lowering.result_variable(proc)).collect();
        for proc in (0..source.procs.len()).map(ProcId) {
            let index = lowering.function_id(proc).0 as usize;
            if index >= first_new {
                lowering.program.functions[index] = lowering.proc(proc);
            }
        }
        lowering
    }

    fn function_id(&self, proc: ProcId) -> FuncId {
        self.functions[proc.0]
    }

    fn global_id(&self, global: GlobalId) -> ir::GlobalId {
        self.globals[global.0]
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
