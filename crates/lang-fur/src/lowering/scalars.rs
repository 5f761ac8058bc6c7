//! Numbers and bools.

use fourge_ir::{self as ir, BinaryOp, Builtin, ExprKind as Ir, Span, Type, UnaryOp};

use super::storage::{Slot, field_local};
use super::{Lowering, builtin, int, node, sequence};
use crate::typed::{Expr, ExprKind, Root, Value};
use crate::types::{TypeExt, part_count};

impl Lowering<'_> {
    pub(super) fn scalar(&mut self, expr: &Expr) -> ir::Expr {
        let value = self.unnarrowed(expr);
        if can_leave_type(expr) { narrowed(value, expr.ty) } else { value }
    }

    /// The value before it is last wrapped or rounded to its type.
    pub(super) fn unnarrowed(&mut self, expr: &Expr) -> ir::Expr {
        let (ty, span) = (expr.ty, expr.span);
        let kind = match &expr.kind {
            ExprKind::Constant(constant) => match constant.value {
                Value::Bool(value) => Ir::Bool(value),
                Value::Int(value) => Ir::Int(value),
                Value::Float(value) => Ir::Float(value),
            },
            ExprKind::Variable(root) => return self.variable(*root, ty, span),
            ExprKind::Current => return self.frame.current.take().expect("an update reads its target once"),
            ExprKind::Field(base, position) => match self.split_locals(base) {
                Some(first) => Ir::Local(field_local(first, *position)),
                None => Ir::Field(Box::new(self.address(base)), *position),
            },
            ExprKind::Index(base, index) => Ir::Index(Box::new(self.address(base)), Box::new(self.scalar(index))),
            ExprKind::Unary(operator, operand) => Ir::Unary(*operator, Box::new(self.scalar(operand))),
            ExprKind::Binary(operator, at, a, b) => return self.binary(*operator, *at, a, b),
            ExprKind::Compare(comparison, a, b) if a.ty.is_aggregate() => return self.equality(*comparison, a, b),
            ExprKind::Compare(comparison, a, b) => {
                Ir::Compare(*comparison, Box::new(self.scalar(a)), Box::new(self.scalar(b)))
            }
            ExprKind::And(a, b) => Ir::And(Box::new(self.scalar(a)), Box::new(self.scalar(b))),
            ExprKind::Or(a, b) => Ir::Or(Box::new(self.scalar(a)), Box::new(self.scalar(b))),
            ExprKind::Convert(value) => return self.convert(value, ty),
            ExprKind::Length(array) => {
                let length = int(part_count(&self.program.types, array.ty) as i64, span);
                return sequence(vec![ir::Stmt::Expr(self.address(array))], length);
            }
            ExprKind::Call(proc, args) => {
                let mut setup = ir::Block::new();
                let call = self.call(*proc, args, None, span, &mut setup);
                return sequence(setup, call);
            }
            ExprKind::Math(function, args) => Ir::Builtin(*function, args.iter().map(|arg| self.scalar(arg)).collect()),
            ExprKind::Host(function, args) => {
                Ir::CallForeign(*function, args.iter().map(|arg| self.scalar(arg)).collect())
            }
            ExprKind::Text(text) => Ir::Str(text.clone()),
            ExprKind::Literal(_) | ExprKind::Print(_) => unreachable!("not a number or a bool"),
        };
        node(kind, ty, span)
    }

    /// One that is not split.
    pub(super) fn variable(&self, root: Root, ty: Type, span: Span) -> ir::Expr {
        let kind = match root {
            Root::Global(global) => Ir::Global(self.global_id(global)),
            Root::Local(variable) => match self.frame.slots[&variable] {
                Slot::Whole(local) => Ir::Local(local),
                Slot::Split(_) => unreachable!("a split variable is used by its fields"),
            },
        };
        node(kind, ty, span)
    }

    fn binary(&mut self, operator: BinaryOp, at: Span, a: &Expr, b: &Expr) -> ir::Expr {
        // The low bits of these results depend only on the low bits of the operands, so one wrap at the end will do.
        let is_modular = a.ty.is_integer() && overflows(operator);
        let mut operand = |operand| if is_modular { self.unnarrowed(operand) } else { self.scalar(operand) };
        let (left, mut right) = (operand(a), operand(b));
        if matches!(operator, BinaryOp::ShiftLeft | BinaryOp::ShiftRight) && a.ty != Type::INT {
            let mask = i64::from(a.ty.bits() - 1);
            right = match b.known_int() {
                Some(count) => int(count & mask, at),
                None => node(Ir::Binary(BinaryOp::BitAnd, Box::new(right), Box::new(int(mask, at))), Type::INT, at),
            };
        }
        node(Ir::Binary(operator, Box::new(left), Box::new(right)), a.ty, at)
    }

    fn convert(&mut self, value: &Expr, to: Type) -> ir::Expr {
        let (from, span, value) = (value.ty, value.span, self.scalar(value));
        if from.widened() == to.widened() {
            return value;
        }
        if to == Type::F32 {
            return builtin(Builtin::IntToF32, vec![value], to, span);
        }
        let converted = node(Ir::Convert(Box::new(value)), to, span);
        if to == to.widened() {
            return converted;
        }
        let (least, greatest) = to.range();
        let at_least = builtin(Builtin::Max, vec![converted, int(least, span)], to, span);
        builtin(Builtin::Min, vec![at_least, int(greatest, span)], to, span)
    }
}

/// Wraps or rounds a number to a type that may be narrow.
pub fn narrowed(value: ir::Expr, ty: Type) -> ir::Expr {
    let narrow = match ty {
        Type::I8 => Builtin::WrapI8,
        Type::I16 => Builtin::WrapI16,
        Type::I32 => Builtin::WrapI32,
        Type::F32 => Builtin::RoundToF32,
        _ => return value,
    };
    let span = value.span;
    builtin(narrow, vec![value], ty, span)
}

fn overflows(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::ShiftLeft)
}

/// Whether the operation, done in 64 bits, can give a value that its narrow type does not have.
fn can_leave_type(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unary(UnaryOp::Negate, _) | ExprKind::Math(..) => expr.ty.is_integer(),
        ExprKind::Binary(BinaryOp::Divide, _, _, divisor) => divisor.known_int().is_none_or(|divisor| divisor == -1),
        ExprKind::Binary(operator, ..) => overflows(*operator),
        ExprKind::Convert(value) => value.ty.widened() == expr.ty.widened() && value.ty.bits() > expr.ty.bits(),
        _ => false,
    }
}
