//! Calls. Arguments run from right to left, and the callee after them.

use fourge_ir::{Block, Expr, ExprKind, FuncId, Span, Stmt, Type};
use fourge_syntax::Name;

use super::Lowerer;
use super::build::{index, is_literal, is_plain, list, node, none, repeated, sequence};
use super::library::Item;
use crate::ast::{self, ExprKind as Syntax, ReadId, ScopeId};
use crate::loader::File;

pub(super) struct Call {
    /// Gives the first result.
    pub expr: Expr,
    /// How many more the callee gives, if it is known.
    pub extra_results: Option<usize>,
}

/// A function that can be called directly.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub id: FuncId,
    pub param_count: usize,
    pub extra_results: usize,
}

/// The operands of a call, in source order.
pub(super) struct Arguments {
    pub values: Vec<Expr>,
    /// Evaluates those that could not stay in place.
    pub before: Block,
}

impl Call {
    pub fn single(expr: Expr) -> Call {
        Call { expr, extra_results: Some(0) }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn call(&mut self, call: &ast::Expr) -> Call {
        let span = self.at(call.span);
        let (callee, args) = match &call.kind {
            Syntax::Call(callee, args) => (callee, args),
            Syntax::MethodCall { receiver, name, args } => return self.method_call(receiver, name, args, span),
            _ => unreachable!("the parser demands a call"),
        };
        if let Syntax::Name(name, read) = callee.kind
            && let Some(call) = self.call_known(name, read, args, span)
        {
            return call;
        }
        match self.item_named_by(callee) {
            Some(Item::Function(file, function)) => {
                let args = self.arguments(None, args, false);
                self.call_library(&file, &function, args, span)
            }
            Some(Item::Import) => self.import(args, span),
            Some(Item::Host(host)) => {
                call_directly(self.host_adapter(host, span), self.arguments(None, args, true), span)
            }
            _ => {
                let Arguments { mut values, before } = self.arguments(Some(callee), args, true);
                let call = ExprKind::CallValue(values.remove(0).into(), values);
                Call { expr: sequence(before, node(call, Type::DYN, span)), extra_results: None }
            }
        }
    }

    fn call_known(&mut self, name: Name, read: ReadId, args: &[ast::Expr], span: Span) -> Option<Call> {
        let file = self.context.file.clone();
        let (variable, function) = file.resolution.known_callee(read)?;
        let is_certain = file.resolution[read].is_certain;
        if !is_certain && self.built_in(name.symbol).is_some() {
            return None;
        }
        let callee = self.callee(&file, function);
        let mut args = self.arguments(None, args, is_certain);
        if !is_certain {
            let value = self.load(variable, name.span);
            args.before.push(self.demand_assigned(value, name.symbol));
        }
        Some(call_directly(callee, args, span))
    }

    pub(super) fn callee(&mut self, file: &File, function: ScopeId) -> Callee {
        let ast::Scope { param_count, extra_results, .. } = file.ast.scopes[function.0];
        Callee { id: self.function_id(file.id, function), param_count, extra_results }
    }

    fn method_call(&mut self, receiver: &ast::Expr, name: &ast::Expr, args: &[ast::Expr], span: Span) -> Call {
        let Arguments { values, before } = self.arguments(Some(receiver), args, false);
        let method = index(repeated(&values[0]), self.value(name), span);
        let call = node(ExprKind::CallValue(method.into(), values), Type::DYN, span);
        Call { expr: sequence(before, call), extra_results: None }
    }

    /// Whether it makes no difference when the operand is evaluated. `assignments` is the count from before it and the
    /// other operands were lowered.
    pub(super) fn may_move(&self, operand: &Expr, assignments: usize) -> bool {
        is_literal(operand) || (is_plain(operand) && self.assignments == assignments)
    }

    /// Leaves every value plain, except that one may stay as it is if nothing else can tell and `one_may_stay`.
    pub(super) fn arguments(&mut self, first: Option<&ast::Expr>, args: &[ast::Expr], one_may_stay: bool) -> Arguments {
        let assignments = self.assignments;
        let mut values: Vec<_> = first.into_iter().chain(args).map(|operand| self.value(operand)).collect();
        let mut fixed: Vec<_> = values.iter_mut().filter(|value| !self.may_move(value, assignments)).collect();
        if one_may_stay && fixed.len() == 1 {
            fixed.clear();
        }
        let mut before = Block::new();
        fixed.into_iter().rev().for_each(|value| self.hold(value, &mut before));
        Arguments { values, before }
    }
}

impl Arguments {
    /// Pads with none, or drops the extra values once they are evaluated.
    pub fn fit(&mut self, count: usize, span: Span) {
        let extra = self.values.drain(count.min(self.values.len())..);
        self.before.extend(extra.filter(|value| !is_plain(value)).map(Stmt::Expr));
        self.values.resize_with(count, || none(span));
    }

    /// Makes them one list.
    pub fn gather(&mut self, span: Span) {
        self.values = vec![list(std::mem::take(&mut self.values), span)];
    }
}

pub(super) fn call_directly(callee: Callee, mut args: Arguments, span: Span) -> Call {
    args.fit(callee.param_count, span);
    let call = node(ExprKind::Call(callee.id, args.values), Type::DYN, span);
    Call { expr: sequence(args.before, call), extra_results: Some(callee.extra_results) }
}
