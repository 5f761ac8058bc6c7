//! Lowers the functions that stand for operations of the IR.

use fourge_ir::{self as ir, BinaryOp, Builtin, Type, UnaryOp};
use fourge_source::Span;

use super::operators::binary_node;
use super::{Checker, builtin, node, sequence};
use crate::ast::Intrinsic;

impl Checker<'_> {
    /// The arguments are those that it is declared with.
    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, args: Vec<ir::Expr>, ty: Type, span: Span) -> ir::Expr {
        match intrinsic {
            Intrinsic::Builtin(operation) => builtin(operation, args, ty, span),
            Intrinsic::Div => {
                let [dividend, divisor] = args.try_into().expect("`div` is declared with two parameters");
                binary_node(BinaryOp::Divide, dividend, divisor, ty, span)
            }
            Intrinsic::Assert => self.assertion(args, span),
            Intrinsic::Call(function) => node(ir::ExprKind::Call(function, args), ty, span),
            Intrinsic::Foreign(function) => node(ir::ExprKind::CallForeign(function, args), ty, span),
        }
    }

    fn assertion(&mut self, mut args: Vec<ir::Expr>, span: Span) -> ir::Expr {
        let text = |text: &str| node(ir::ExprKind::Str(text.into()), Type::STR, span);
        let mut block = Vec::new();
        // The message is evaluated whether or not the test fails, and after it.
        if args.get(1).is_some_and(|message| !matches!(message.kind, ir::ExprKind::Str(_))) {
            args.iter_mut().for_each(|arg| self.pin(arg, &mut block));
        }
        let ok = args.remove(0);
        let message = match args.pop() {
            Some(message) => binary_node(BinaryOp::Add, text("assertion failed: "), message, Type::STR, span),
            None => text("assertion failed"),
        };
        let failed = node(ir::ExprKind::Unary(UnaryOp::Not, Box::new(ok)), Type::BOOL, span);
        let panic = ir::Stmt::Expr(builtin(Builtin::Panic, vec![message], Type::UNIT, span));
        block.push(ir::Stmt::If { arms: vec![(failed, vec![panic])], otherwise: Vec::new() });
        sequence(block, node(ir::ExprKind::Null, Type::UNIT, span))
    }
}

/// Evaluates an expression for its effect. Only here can one without a value end up, so this is where an assertion
/// sheds the placeholder that let it pass for an expression.
pub fn effect(expr: ir::Expr) -> ir::Stmt {
    match expr.kind {
        ir::ExprKind::Sequence(block, value) if value.ty == Type::UNIT && matches!(value.kind, ir::ExprKind::Null) => {
            ir::Stmt::Block(block)
        }
        _ => ir::Stmt::Expr(expr),
    }
}
