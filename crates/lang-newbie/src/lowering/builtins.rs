//! Calls of built-ins.

use fourge_ir::{self as ir, Builtin as Ir, ExprKind, Stmt, Type};

use super::Lowering;
use crate::ast::{Expr, ExprId};
use crate::builtins::Builtin;
use crate::flow::store::Value;

impl Lowering<'_> {
    pub(super) fn call_builtin(&mut self, builtin: Builtin, expr: &Expr, result: Value) -> ir::Expr {
        let (operands, ty) = (&expr.operands[..], self.ty(result));
        let (native, arguments) = match builtin {
            Builtin::Length => return self.length(operands[0], ty),
            Builtin::Insert | Builtin::Push => return self.insert(operands, result),
            Builtin::Whole | Builtin::IsWhole => {
                let num = self.expr(operands[0]);
                return if builtin == Builtin::Whole { self.whole(num, false) } else { self.is_whole(num) };
            }
            Builtin::ToList => return self.abandon(expr, Some("this is null, so it has no elements")),
            Builtin::Remove => (Ir::ListRemove, vec![self.expr(operands[0]), self.index(operands[1])]),
            Builtin::Dequeue => (Ir::ListRemove, vec![self.expr(operands[0]), self.int(0)]),
            Builtin::Pop => (Ir::Pop, vec![self.expr(operands[0])]),
            Builtin::Sort => (Ir::ListSort, vec![self.expr(operands[0])]),
            Builtin::Text => (Ir::Text, vec![self.printable(operands[0])]),
            Builtin::Input => (Ir::ReadLine, Vec::new()),
            Builtin::Sqrt => (Ir::Sqrt, self.floats(operands)),
            Builtin::Pow => (Ir::Pow, self.floats(operands)),
            Builtin::Fail => (Ir::Panic, vec![self.sequence(operands[0])]),
            Builtin::Trim => (Ir::Trim, vec![self.sequence(operands[0])]),
            Builtin::SpellsWhole => (Ir::IsInt, vec![self.sequence(operands[0])]),
            Builtin::SpellsFloating => (Ir::IsFloat, vec![self.sequence(operands[0])]),
            Builtin::ReadWhole => (Ir::ParseInt, vec![self.sequence(operands[0])]),
            Builtin::ReadFloating => (Ir::ParseFloat, vec![self.sequence(operands[0])]),
        };
        self.builtin(native, arguments, ty)
    }

    fn floats(&mut self, nums: &[ExprId]) -> Vec<ir::Expr> {
        let nums: Vec<_> = nums.iter().map(|&num| self.expr(num)).collect();
        nums.into_iter().map(|num| self.floating(num)).collect()
    }

    fn length(&mut self, subject: ExprId, ty: Type) -> ir::Expr {
        let Value::Record(record) = self.value(subject) else {
            let sequence = self.sequence(subject);
            return self.builtin(Ir::Length, vec![sequence], ty);
        };
        let size = self.ast.size_field(self.facts.store.class(record)).expect("the class is checked");
        let record = self.expr(subject);
        self.node(ty, ExprKind::Field(Box::new(record), size as u32))
    }

    /// At an index if there is one, and otherwise at the end. Gives the element.
    fn insert(&mut self, operands: &[ExprId], element: Value) -> ir::Expr {
        let mut arguments = vec![self.expr(operands[0])];
        let native = if operands.len() == 3 { Ir::ListInsert } else { Ir::Push };
        if native == Ir::ListInsert {
            arguments.push(self.index(operands[1]));
        }
        arguments.push(self.expr_as(operands[operands.len() - 1], element));
        let mut steps = Vec::new();
        let kept: Vec<_> = arguments.into_iter().map(|argument| self.keep(argument, &mut steps)).collect();
        steps.push(Stmt::Expr(self.builtin(native, kept.iter().map(|&local| self.get(local)).collect(), Type::UNIT)));
        self.after(steps, self.get(kept[kept.len() - 1]))
    }
}
