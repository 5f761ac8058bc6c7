//! Procs as functions.
//!
//! A proc that returns an array or a struct takes the storage for it as a last parameter, unless it works on one of
//! its parameters in place. That storage is out of any other name's reach for the whole call.

use fourge_ir::{self as ir, Span, Stmt, Type};
use rustc_hash::FxHashMap;

use super::control::{Enclosure, Exit, Kind};
use super::storage::Slot;
use super::{Lowering, store, truth, when, zero};
use crate::typed::{self, Expr, ExprKind, LocalId, Proc, ProcId, Root};
use crate::types::TypeExt;

/// The function being made.
#[derive(Default)]
pub struct Frame<'a> {
    pub span: Span,
    pub variables: &'a [typed::Variable],
    pub slots: FxHashMap<LocalId, Slot>,
    pub locals: Vec<ir::Local>,
    /// Comes before the body.
    pub prologue: ir::Block,
    /// The shared storage that is in use, oldest first, and that which is not.
    pub taken: Vec<(Type, ir::LocalId)>,
    pub spare: FxHashMap<Type, Vec<ir::LocalId>>,
    pub enclosures: Vec<Enclosure>,
    /// Reads the target of the update that is being lowered.
    pub current: Option<ir::Expr>,
    /// Where a `return` leaves its value, if it cannot hand it back at once.
    result: Option<LocalId>,
    /// For each deferred call, whether its `defer` has run.
    due: Vec<ir::LocalId>,
}

impl Frame<'_> {
    /// A synthetic function without parameters or a result, whose body is the prologue.
    pub fn into_function(self, name: &str, span: Span) -> ir::Function {
        ir::Function::synthetic(name, span, self.locals, Type::UNIT, self.prologue)
    }
}

impl<'a> Lowering<'a> {
    /// A returned variable that can live in the result's storage. A parameter that the proc assigns to is best: the
    /// caller would copy the argument anyway, and has nothing to copy for `a = f(a)`.
    pub(super) fn result_variable(&self, proc: &Proc) -> Option<LocalId> {
        let is_own = |local: &LocalId| local.0 >= proc.param_count || proc.locals[local.0].assigned;
        let first = proc.returned.iter().copied().filter(is_own).min_by_key(|local| local.0);
        first.filter(|_| self.is_passed_by_address(proc.result))
    }

    /// The position of the parameter that a proc turns into its result.
    pub(super) fn result_parameter(&self, proc: ProcId) -> Option<usize> {
        self.result_variables[proc.0].map(|local| local.0).filter(|&at| at < self.source.procs[proc.0].param_count)
    }

    pub(super) fn proc(&mut self, id: ProcId) -> ir::Function {
        let proc = &self.source.procs[id.0];
        self.frame = Frame { span: proc.span, variables: &proc.locals, ..Frame::default() };
        for param in 0..proc.param_count {
            self.add_slot(LocalId(param));
        }
        let unnamed = LocalId(proc.locals.len());
        if proc.result.is_aggregate() {
            let variable = *self.frame.result.insert(self.result_variables[id.0].unwrap_or(unnamed));
            if self.result_parameter(id).is_none() {
                let local = self.add_local("result", proc.result);
                self.frame.slots.insert(variable, Slot::Whole(local));
            }
        }
        let param_count = self.frame.locals.len() as u32;
        let result = if proc.result.is_aggregate() { Type::UNIT } else { proc.result.widened() };
        let mut body = if proc.deferred.is_empty() { self.block(&proc.body) } else { self.deferring(proc, result) };
        // Never reached, which the shape of the IR does not always show.
        if result != Type::UNIT && !matches!(body.last(), Some(Stmt::Return(_))) {
            body.push(Stmt::Return(Some(zero(result, proc.span))));
        }
        self.frame.prologue.extend(body);
        let function = std::mem::take(&mut self.frame).into_function(&proc.name, proc.span);
        ir::Function { synthetic: false, param_count, result, ..function }
    }

    /// Every `return` breaks out of the body, to the one copy of the deferred calls.
    fn deferring(&mut self, proc: &'a Proc, result: Type) -> ir::Block {
        let (mut out, span) = (ir::Block::new(), proc.span);
        let held = (result != Type::UNIT).then(|| self.add_local("result", result));
        if let Some(local) = held {
            out.push(Stmt::Let(local, zero(result, span)));
            self.frame.slots.insert(*self.frame.result.insert(LocalId(proc.locals.len())), Slot::Whole(local));
        }
        for deferred in &proc.deferred {
            let due = self.add_local("due", Type::BOOL);
            out.push(Stmt::Let(due, truth(false, span)));
            self.frame.due.push(due);
            deferred.saved.iter().for_each(|&argument| self.reserve_variable(argument, &mut out));
        }
        self.once(Kind::Body, &mut out, |lowering| lowering.block(&proc.body));
        for (index, deferred) in proc.deferred.iter().enumerate().rev() {
            let mut call = ir::Block::new();
            self.releasing(|lowering| lowering.discard(&deferred.call, &mut call));
            out.push(when(self.read(self.frame.due[index], span), call));
        }
        out.push(Stmt::Return(held.map(|local| self.read(local, span))));
        out
    }

    pub(super) fn defer(&mut self, index: usize, save: &[typed::Stmt], out: &mut ir::Block) {
        out.extend(self.block(save));
        out.push(store(ir::Place::Local(self.frame.due[index]), truth(true, self.frame.span)));
    }

    pub(super) fn return_statement(&mut self, value: Option<&Expr>, out: &mut ir::Block) {
        match (value, self.frame.result) {
            (Some(value), None) => return out.push(Stmt::Return(Some(self.scalar(value)))),
            (Some(value), Some(result)) => {
                let target = Expr { kind: ExprKind::Variable(Root::Local(result)), ty: value.ty, span: value.span };
                self.assign(&target, value, out);
            }
            (None, _) => {}
        }
        if self.frame.due.is_empty() { out.push(Stmt::Return(None)) } else { self.leave(Exit::Return, out) }
    }
}
