//! Arithmetic on nums, each of which is an `Int`, a `Float` or a `Dyn`.

use fourge_ir::{BinaryOp, Builtin, Class, Comparison, Expr, ExprKind, Type, UnaryOp};

use super::Lowering;
use crate::ast::{Arithmetic, is_ordering};

impl Lowering<'_> {
    pub(super) fn floating(&self, num: Expr) -> Expr {
        match num.kind {
            ExprKind::Int(value) => self.float(value as f64),
            _ if num.ty == Type::DYN => {
                let one = self.cast(self.float(1.0), Type::DYN);
                self.cast(self.binary(BinaryOp::ExactMultiply, num, one), Type::FLOAT)
            }
            _ => self.cast(num, Type::FLOAT),
        }
    }

    fn alike(&self, left: Expr, right: Expr) -> (Expr, Expr) {
        match (left.ty, right.ty) {
            (Type::INT, Type::INT) => (left, right),
            (Type::FLOAT, _) | (_, Type::FLOAT) => (self.floating(left), self.floating(right)),
            _ => (self.cast(left, Type::DYN), self.cast(right, Type::DYN)),
        }
    }

    pub(super) fn arithmetic(&mut self, op: Arithmetic, left: Expr, right: Expr) -> Expr {
        let (left, mut right) = self.alike(left, right);
        let op = match (op, left.ty) {
            (Arithmetic::Add, Type::FLOAT) => BinaryOp::Add,
            (Arithmetic::Subtract, Type::FLOAT) => BinaryOp::Subtract,
            (Arithmetic::Multiply, Type::FLOAT) => BinaryOp::Multiply,
            (Arithmetic::Divide, Type::FLOAT) => BinaryOp::Divide,
            (Arithmetic::Add, _) => BinaryOp::ExactAdd,
            (Arithmetic::Subtract, _) => BinaryOp::ExactSubtract,
            (Arithmetic::Multiply, _) => BinaryOp::ExactMultiply,
            (Arithmetic::Divide, _) => BinaryOp::ExactDivide,
            (Arithmetic::Remainder, Type::DYN) => BinaryOp::NumberRemainder,
            (Arithmetic::Remainder, _) => BinaryOp::Remainder,
        };
        let divides_floats = left.ty == Type::FLOAT && matches!(op, BinaryOp::Divide | BinaryOp::Remainder);
        if divides_floats && !matches!(right.kind, ExprKind::Float(divisor) if divisor != 0.0) {
            right = self.checked(right, "division by zero", |this, divisor| {
                this.compare(Comparison::Equal, this.get(divisor), this.float(0.0))
            });
        }
        self.binary(op, left, right)
    }

    pub(super) fn negate(&mut self, num: Expr) -> Expr {
        match num.ty {
            Type::FLOAT => self.unary(UnaryOp::Negate, num),
            Type::INT => self.arithmetic(Arithmetic::Subtract, self.int(0), num),
            _ => self.arithmetic(Arithmetic::Multiply, num, self.int(-1)),
        }
    }

    pub(super) fn floating_power(&mut self, base: Expr, exponent: Expr) -> Expr {
        let (base, mut steps) = (self.floating(base), Vec::new());
        if !matches!(exponent.kind, ExprKind::Int(2)) {
            return self.builtin(Builtin::Pow, vec![base, self.floating(exponent)], Type::FLOAT);
        }
        let base = self.keep(base, &mut steps);
        self.after(steps, self.binary(BinaryOp::Multiply, self.get(base), self.get(base)))
    }

    pub(super) fn compare_nums(&self, comparison: Comparison, left: Expr, right: Expr) -> Expr {
        let (left, right) = self.alike(left, right);
        if left.ty != Type::DYN || is_ordering(comparison) {
            return self.compare(comparison, left, right);
        }
        let same = self.builtin(Builtin::SameNumber, vec![left, right], Type::BOOL);
        if comparison == Comparison::Equal { same } else { self.unary(UnaryOp::Not, same) }
    }

    pub(super) fn is_whole(&self, num: Expr) -> Expr {
        let class = self.builtin(Builtin::ClassOf, vec![self.cast(num, Type::DYN)], Type::INT);
        self.compare(Comparison::Equal, class, self.int(Class::Int as i64))
    }

    /// A num as an `Int`. An index may not have a fraction to drop.
    pub(super) fn whole(&mut self, num: Expr, is_index: bool) -> Expr {
        match num.ty {
            Type::INT => num,
            Type::FLOAT if is_index => {
                let exact = self.checked(
                    num,
                    "an index must be a whole number: `whole(…)` drops a fraction",
                    |this, index| {
                        let floor = this.builtin(Builtin::Floor, vec![this.get(index)], Type::FLOAT);
                        this.compare(Comparison::NotEqual, floor, this.get(index))
                    },
                );
                self.whole(exact, false)
            }
            Type::FLOAT => self.builtin(Builtin::CheckedInt, vec![num], Type::INT),
            _ => {
                let mut steps = Vec::new();
                let num = self.keep(num, &mut steps);
                let truncated = self.whole(self.cast(self.get(num), Type::FLOAT), is_index);
                let chosen = self.choose(self.is_whole(self.get(num)), self.cast(self.get(num), Type::INT), truncated);
                self.after(steps, chosen)
            }
        }
    }
}
