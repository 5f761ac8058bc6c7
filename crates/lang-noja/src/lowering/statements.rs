//! Statements.

use fourge_ir::{Block, ExprKind, Place, Stmt, Type, UnaryOp};

use super::Lowerer;
use super::build::{boolean, node, store, when};
use crate::ast::{self, StmtKind};

impl Lowerer<'_, '_> {
    pub(super) fn block(&mut self, stmts: &[ast::Stmt]) -> Block {
        let mut block = Block::with_capacity(stmts.len());
        stmts.iter().for_each(|stmt| self.stmt(stmt, &mut block));
        block
    }

    /// As `block`, but prints the value of each expression, unless it is none or is assigned.
    pub(super) fn input(&mut self, stmts: &[ast::Stmt]) -> Block {
        let mut block = Block::new();
        for stmt in stmts {
            match &stmt.kind {
                StmtKind::Expr(expr) if !matches!(expr.kind, ast::ExprKind::Assign { .. }) => {
                    let value = self.value(expr);
                    block.push(Stmt::Expr(self.call_private("_echo", vec![value], expr.span)));
                }
                _ => self.stmt(stmt, &mut block),
            }
        }
        block
    }

    pub(super) fn stmt(&mut self, stmt: &ast::Stmt, into: &mut Block) {
        match &stmt.kind {
            StmtKind::Expr(ast::Expr { kind: ast::ExprKind::Assign { value, .. }, .. })
                if let Some(name) = stmt.defined_name() =>
            {
                let value = self.value(value);
                into.extend(self.define_variable(name.symbol, value, stmt.span.start));
            }
            StmtKind::Expr(expr) => into.push(Stmt::Expr(self.expr(expr))),
            StmtKind::Fun(function) => {
                let value = self.closure(function, self.context.file.resolution[function.scope].is_made_once);
                into.extend(self.define_variable(function.name.symbol, value, stmt.span.start));
            }
            StmtKind::If { arms, otherwise } => {
                let arms = arms.iter().map(|(condition, body)| (self.condition(condition), self.block(body))).collect();
                into.push(Stmt::If { arms, otherwise: self.block(otherwise) });
            }
            StmtKind::While { condition, body } => {
                into.push(Stmt::While {
                    condition: self.condition(condition),
                    body: self.block(body),
                    step: Block::new(),
                });
            }
            StmtKind::DoWhile { body, condition } => into.push(self.do_while(body, condition)),
            StmtKind::Break => into.push(Stmt::Break),
            StmtKind::Continue => into.push(Stmt::Continue),
            StmtKind::Return(values) => {
                let values = values.iter().map(|value| self.value(value)).collect();
                self.give(values, into);
            }
        }
    }

    fn do_while(&mut self, stmts: &[ast::Stmt], condition: &ast::Expr) -> Stmt {
        let (mut body, condition) = (self.block(stmts), self.condition(condition));
        let span = condition.span;
        if !continues(stmts) {
            body.push(when(node(ExprKind::Unary(UnaryOp::Not, condition.into()), Type::BOOL, span), vec![Stmt::Break]));
            return Stmt::While { condition: boolean(true, span), body, step: Block::new() };
        }
        let is_first = self.new_local("first pass", Type::BOOL);
        let skips_test = node(ExprKind::Local(is_first), Type::BOOL, span);
        let condition = node(ExprKind::Or(skips_test.into(), condition.into()), Type::BOOL, span);
        let step = vec![store(Place::Local(is_first), boolean(false, span))];
        Stmt::Block(vec![Stmt::Let(is_first, boolean(true, span)), Stmt::While { condition, body, step }])
    }
}

fn continues(body: &[ast::Stmt]) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::Continue => true,
        StmtKind::If { arms, otherwise } => arms.iter().any(|(_, body)| continues(body)) || continues(otherwise),
        _ => false,
    })
}
