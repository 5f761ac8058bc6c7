//! Whether control can reach the end of a block.

use crate::ast::{Ast, Block, ExprKind, Stmt};

pub fn always_returns(ast: &Ast, block: Block) -> bool {
    ast[block].iter().rev().any(|statement| match *statement {
        // What did not parse may have been a `return`.
        Stmt::Return(..) | Stmt::Broken => true,
        Stmt::If { arms, otherwise: Some(otherwise) } => {
            always_returns(ast, otherwise) && ast[arms].iter().all(|arm| always_returns(ast, arm.body))
        }
        Stmt::While { condition, body } => matches!(ast[condition].kind, ExprKind::Bool(true)) && !breaks(ast, body),
        _ => false,
    })
}

/// Whether a loop's body has a `break` of its own.
fn breaks(ast: &Ast, body: Block) -> bool {
    ast[body].iter().any(|statement| match *statement {
        Stmt::Break(_) => true,
        Stmt::If { arms, otherwise } => ast[arms].iter().map(|arm| arm.body).chain(otherwise).any(|b| breaks(ast, b)),
        _ => false,
    })
}
