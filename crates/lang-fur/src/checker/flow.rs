//! Whether control can reach the end of a block.

use fourge_syntax::Names;

use crate::ast::{Ast, Block, Case, ExprId, ExprKind, Stmt};

pub fn can_reach_end(ast: &Ast, names: &Names, block: Block) -> bool {
    let reaches = |block| can_reach_end(ast, names, block);
    let is_true = |expr: ExprId| matches!(ast[expr].kind, ExprKind::Name(name) if &names[name] == "true");
    ast[block].iter().rev().all(|statement| match *statement {
        Stmt::Return(..) | Stmt::Fallthrough(_) => false,
        Stmt::Block(block) => reaches(block),
        Stmt::If { arms, otherwise: Some(otherwise), .. } => {
            reaches(otherwise) || ast[arms].iter().any(|arm| reaches(arm.body))
        }
        Stmt::For { condition, body, .. } => !condition.is_none_or(is_true) || breaks(ast, body),
        Stmt::Switch { cases, .. } => {
            let leaves = |case: &Case| reaches(case.body) || breaks(ast, case.body);
            ast[cases].iter().all(|case| !ast[case.values].is_empty()) || ast[cases].iter().any(leaves)
        }
        _ => true,
    })
}

/// Whether the body of a loop or a case has a `break` of its own.
fn breaks(ast: &Ast, body: Block) -> bool {
    ast[body].iter().any(|statement| match *statement {
        Stmt::Break(_) => true,
        Stmt::Block(block) => breaks(ast, block),
        Stmt::If { arms, otherwise, .. } => {
            ast[arms].iter().map(|arm| arm.body).chain(otherwise).any(|body| breaks(ast, body))
        }
        _ => false,
    })
}
