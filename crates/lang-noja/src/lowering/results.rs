//! Several results. The first is returned, and the others go through hidden globals.
//!
//! A function with such a `return` fills the same globals at each of its returns, so whoever knows the callee just
//! reads them. Only a program that takes several results from an unknown callee also keeps a count of them, which is
//! zero except between a return and the code right after its call.
//!
//! All the Noja code of an engine shares these globals, as it may be loaded at different times and still call each other.

use fourge_ir::{Block, Comparison, Expr, ExprKind, GlobalId, Place, Span, Stmt, Type};

use super::Lowerer;
use super::build::{boxed, compare, global, int, local, node, none, sequence, store, when};
use super::calls::Call;
use crate::ast;

pub(super) struct Channel {
    extras: Vec<GlobalId>,
    is_counted: bool,
    pub count: Option<GlobalId>,
}

impl Channel {
    pub fn new(is_counted: bool) -> Channel {
        Channel { extras: Vec::new(), is_counted, count: None }
    }
}

impl Lowerer<'_, '_> {
    fn shared_global(&mut self, name: String, ty: Type) -> GlobalId {
        let known = self.program().globals.iter().position(|global| global.name == name);
        known.map_or_else(|| self.new_global(name, ty, false), |index| GlobalId(index as u32))
    }

    fn extra_result(&mut self, index: usize) -> GlobalId {
        while self.channel.extras.len() <= index {
            let id = self.shared_global(format!("<result {}>", self.channel.extras.len() + 2), Type::DYN);
            self.channel.extras.push(id);
        }
        self.channel.extras[index]
    }

    fn result_count(&mut self) -> Option<GlobalId> {
        if self.channel.is_counted && self.channel.count.is_none() {
            self.channel.count = Some(self.shared_global("<extra results>".into(), Type::INT));
        }
        self.channel.count
    }

    fn set_result_count(&mut self, count: usize, span: Span) -> Option<Stmt> {
        Some(store(Place::Global(self.result_count()?), int(count as i64, span)))
    }

    /// Returns the values, of which there is at least one.
    pub(super) fn give(&mut self, mut values: Vec<Expr>, into: &mut Block) {
        let (extra_results, span) = (self.frame().extra_results, values[0].span);
        if extra_results > 0 {
            values.iter_mut().for_each(|value| self.hold(value, into));
            values.resize_with(extra_results + 1, || none(span));
            for (index, value) in values.drain(1..).enumerate() {
                into.push(store(Place::Global(self.extra_result(index)), value));
            }
            into.extend(self.set_result_count(extra_results, span));
        }
        into.push(Stmt::Return(values.pop()));
    }

    pub(super) fn single_result(&mut self, call: &ast::Expr) -> Expr {
        let call = self.call(call);
        self.first_result(call)
    }

    pub(super) fn first_result(&mut self, call: Call) -> Expr {
        if call.extra_results == Some(0) || !self.channel.is_counted {
            return call.expr;
        }
        let (block, mut results) = self.receive(call, 1);
        sequence(block, results.remove(0))
    }

    /// Gives the statements that make the call, and then so many results, each plain.
    pub(super) fn receive(&mut self, call: Call, count: usize) -> (Block, Vec<Expr>) {
        let span = call.expr.span;
        let (mut block, mut results) = (Block::new(), vec![boxed(call.expr)]);
        self.hold(&mut results[0], &mut block);
        for index in 0..call.extra_results.unwrap_or(usize::MAX).min(count - 1) {
            let (extra, result) = (global(self.extra_result(index), span), self.new_local("result", Type::DYN));
            results.push(local(result, span));
            if call.extra_results.is_some() {
                block.push(Stmt::Let(result, extra));
                continue;
            }
            block.push(Stmt::Let(result, none(span)));
            if let Some(given) = self.result_count() {
                let given = node(ExprKind::Global(given), Type::INT, span);
                let is_given = compare(Comparison::Greater, given, int(index as i64, span), span);
                block.push(when(is_given, vec![store(Place::Local(result), extra)]));
            }
        }
        if call.extra_results != Some(0) {
            block.extend(self.set_result_count(0, span));
        }
        results.resize_with(count, || none(span));
        (block, results)
    }
}
