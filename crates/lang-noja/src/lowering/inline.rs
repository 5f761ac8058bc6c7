//! Small library functions are written in place of a direct call, so that each call has its own type feedback.

use std::rc::Rc;

use fourge_ir::{Block, Expr, ExprKind, LocalId, Place, Span, Stmt, Type};

use super::build::{local, none, sequence, store};
use super::calls::Arguments;
use super::{Context, Lowerer};
use crate::ast::{self, StmtKind};
use crate::loader::File;

/// In bytes of source.
const LARGEST: u32 = 320;

impl Lowerer<'_, '_> {
    pub(super) fn can_inline(&self, file: &File, function: &ast::Function) -> bool {
        let scope = &file.ast.scopes[function.scope.0];
        let has_inner_function = file.ast.scopes.len() > function.scope.0 + 1
            && file.resolution[ast::ScopeId(function.scope.0 + 1)].parent == Some(function.scope);
        function.span.end - function.span.start <= LARGEST
            && scope.extra_results == 0
            && scope.assigned.len() == scope.param_count
            && !has_inner_function
            && !self.inlining.contains(&(file.id, function.scope))
            && is_straight(&function.body)
    }

    pub(super) fn inline(
        &mut self,
        file: &Rc<File>,
        function: &ast::Function,
        mut args: Arguments,
        span: Span,
    ) -> Expr {
        args.fit(function.params.len(), span);
        let mut block = args.before;
        let params = function.params.iter().zip(args.values).map(|(param, value)| match value.kind {
            ExprKind::Local(same) if param.default.is_none() => same,
            _ => {
                let copy = self.param_local(param);
                block.push(Stmt::Let(copy, value));
                copy
            }
        });
        let params: Vec<_> = params.collect();
        let context = Context { file: file.clone(), scope: function.scope, site: Some(span), ..self.context };
        self.inlining.push((file.id, function.scope));
        let value = self.in_context(context, |lowerer| {
            block.extend(lowerer.bind_parameters(function, &params));
            lowerer.inline_body(&function.body, &mut block, span)
        });
        self.inlining.pop();
        sequence(block, value)
    }

    /// The value keeps its plain type if only the last statement returns.
    fn inline_body(&mut self, body: &[ast::Stmt], into: &mut Block, span: Span) -> Expr {
        let (before, rest) = body.split_at(body.iter().take_while(|stmt| !may_return(stmt)).count());
        into.extend(self.block(before));
        match rest {
            [] => none(span),
            [ast::Stmt { kind: StmtKind::Return(values), .. }, ..] => self.expr(&values[0]),
            _ => {
                let result = self.new_local("result", Type::DYN);
                into.push(Stmt::Let(result, none(span)));
                into.extend(self.inline_paths(rest, result));
                local(result, span)
            }
        }
    }

    /// What follows an `if` whose arms all return becomes its `else`.
    fn inline_paths(&mut self, body: &[ast::Stmt], result: LocalId) -> Block {
        let (before, rest) = body.split_at(body.iter().take_while(|stmt| !may_return(stmt)).count());
        let mut block = self.block(before);
        match rest.split_first().map(|(first, after)| (&first.kind, after)) {
            Some((StmtKind::Return(values), _)) => block.push(store(Place::Local(result), self.value(&values[0]))),
            Some((StmtKind::If { arms, otherwise }, after)) => {
                let arms =
                    arms.iter().map(|(test, body)| (self.condition(test), self.inline_paths(body, result))).collect();
                let otherwise = self.inline_paths(if otherwise.is_empty() { after } else { otherwise }, result);
                block.push(Stmt::If { arms, otherwise });
            }
            _ => {}
        }
        block
    }
}

fn may_return(stmt: &ast::Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::If { arms, otherwise } => arms.iter().flat_map(|(_, body)| body).chain(otherwise).any(may_return),
        _ => false,
    }
}

/// It has no loop, and each `if` either never returns or does so at the end of every branch.
fn is_straight(body: &[ast::Stmt]) -> bool {
    let returns = |body: &[ast::Stmt]| body.last().is_some_and(|last| matches!(last.kind, StmtKind::Return(_)));
    body.iter().all(|stmt| match &stmt.kind {
        StmtKind::Expr(_) | StmtKind::Return(_) => true,
        StmtKind::If { arms, otherwise } => {
            let mut branches = arms.iter().map(|(_, body)| body).chain([otherwise]).filter(|body| !body.is_empty());
            let has_empty_arm = arms.iter().any(|(_, body)| body.is_empty());
            !has_empty_arm && branches.all(|body| is_straight(body) && (returns(body) || !may_return(stmt)))
        }
        _ => false,
    })
}
