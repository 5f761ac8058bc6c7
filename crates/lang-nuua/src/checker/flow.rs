//! Whether control can reach the end of a block.

use fourge_source::Span;
use rustc_hash::FxHashSet;

use crate::ast::{Ast, Block, ExprKind, Stmt};

pub struct Flow<'a> {
    pub ast: &'a Ast,
    /// The calls that never return.
    pub dead_ends: &'a FxHashSet<Span>,
}

impl Flow<'_> {
    pub fn can_reach_end(&self, block: Block) -> bool {
        let ast = self.ast;
        ast[block].iter().rev().all(|statement| match *statement {
            // What did not parse may have been a `return`.
            Stmt::Return(..) | Stmt::Broken => false,
            Stmt::Expr(expr) => !self.dead_ends.contains(&ast[expr].span),
            Stmt::If { arms, otherwise: Some(otherwise) } => {
                self.can_reach_end(otherwise) || ast[arms].iter().any(|arm| self.can_reach_end(arm.body))
            }
            Stmt::While { condition, body } => {
                !matches!(ast[condition].kind, ExprKind::Bool(true)) || breaks(ast, body)
            }
            _ => true,
        })
    }
}

/// Whether a loop's body has a `break` of its own.
fn breaks(ast: &Ast, body: Block) -> bool {
    ast[body].iter().any(|statement| match *statement {
        Stmt::Break(_) => true,
        Stmt::If { arms, otherwise } => ast[arms].iter().map(|arm| arm.body).chain(otherwise).any(|b| breaks(ast, b)),
        _ => false,
    })
}
