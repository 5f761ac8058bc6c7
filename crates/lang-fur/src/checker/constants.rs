//! Constants, which are worked out just as the running program would.

use fourge_ir::{BinaryOp, Comparison, Type, UnaryOp};
use fourge_source::Span;
use fourge_syntax::Checked;

use super::names::Meaning;
use super::{Checker, node};
use crate::ast;
use crate::typed::{Constant, Expr, ExprKind, Value};
use crate::types::TypeExt;

impl Checker<'_> {
    pub(super) fn named_constant(&mut self, syntax: ast::Variable) -> Checked<Meaning> {
        let value = self.first_value(syntax).1?;
        let what = format!("the value of `{}`", self.spelling(syntax.name.symbol));
        Ok(Meaning::Constant(self.require_constant(&value, &what)?, value.ty))
    }

    pub(super) fn require_constant(&mut self, expr: &Expr, what: &str) -> Checked<Constant> {
        expr.constant().ok_or_else(|| {
            // Nothing else keeps an operation on two constants from being one.
            let mut zero_divisor = |part: &ExprKind| {
                matches!(part, ExprKind::Binary(_, _, a, b) if a.constant().is_some() && b.constant().is_some())
            };
            if expr.any(&mut zero_divisor) {
                return self.reporter.error(expr.span, format!("division by zero in {what}"));
            }
            let hint = match expr.ty.is_aggregate() {
                true => "a constant is a number or a `bool`; an array or a struct needs `var`",
                false => "a constant is made of literals, other constants, operators, conversions and `len`",
            };
            self.reporter.error_with_hint(expr.span, format!("{what} must be a constant"), hint)
        })
    }
}

pub fn constant(value: Value, ty: Type, span: Span) -> Expr {
    node(ExprKind::Constant(Constant { value, flexible: false }), ty, span)
}

pub fn zero(ty: Type, span: Span) -> Expr {
    match ty {
        Type::BOOL => constant(Value::Bool(false), ty, span),
        _ if ty.is_number() => constant(fit(Value::Int(0), ty), ty, span),
        _ => node(ExprKind::Literal(Vec::new()), ty, span),
    }
}

/// The value has that type already, or both are numbers.
pub fn converted(value: Expr, ty: Type) -> Expr {
    let span = value.span;
    match value.constant() {
        Some(known) => constant(fit(known.value, ty), ty, span),
        None if value.ty == ty => value,
        None => node(ExprKind::Convert(Box::new(value)), ty, span),
    }
}

fn fit(value: Value, ty: Type) -> Value {
    let unused = 64 - ty.bits();
    match (value, ty) {
        (Value::Bool(_), _) => value,
        (Value::Int(value), Type::F32) => Value::Float((value as f32).into()),
        (Value::Int(value), Type::FLOAT) => Value::Float(value as f64),
        (Value::Int(value), _) => Value::Int(value << unused >> unused),
        (Value::Float(value), Type::F32) => Value::Float((value as f32).into()),
        (Value::Float(_), Type::FLOAT) => value,
        (Value::Float(value), _) => Value::Int((value as i64).clamp(ty.range().0, ty.range().1)),
    }
}

pub fn fold_unary(operator: UnaryOp, value: Value, ty: Type) -> Value {
    match (operator, value) {
        (_, Value::Bool(value)) => Value::Bool(!value),
        (_, Value::Float(value)) => Value::Float(-value),
        (UnaryOp::Negate, Value::Int(value)) => fit(Value::Int(value.wrapping_neg()), ty),
        (UnaryOp::Not, Value::Int(value)) => Value::Int(!value),
    }
}

/// Gives nothing for a zero divisor, which is an error only if the program gets there.
pub fn fold_binary(operator: BinaryOp, a: Value, b: Value, ty: Type) -> Option<Value> {
    let value = match (a, b) {
        (Value::Int(a), Value::Int(b)) => Value::Int(match operator {
            BinaryOp::Add => a.wrapping_add(b),
            BinaryOp::Subtract => a.wrapping_sub(b),
            BinaryOp::Multiply => a.wrapping_mul(b),
            BinaryOp::Divide if b != 0 => a.wrapping_div(b),
            BinaryOp::Remainder if b != 0 => a.wrapping_rem(b),
            BinaryOp::BitAnd => a & b,
            BinaryOp::BitOr => a | b,
            BinaryOp::BitXor => a ^ b,
            BinaryOp::ShiftLeft => a << (b as u32 % ty.bits()),
            BinaryOp::ShiftRight => a >> (b as u32 % ty.bits()),
            _ => return None,
        }),
        (Value::Float(a), Value::Float(b)) => Value::Float(match operator {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            _ => return None,
        }),
        _ => return None,
    };
    Some(fit(value, ty))
}

pub fn fold_comparison(comparison: Comparison, a: Value, b: Value) -> bool {
    match comparison {
        Comparison::Equal => a == b,
        Comparison::NotEqual => a != b,
        Comparison::Less => a < b,
        Comparison::LessOrEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterOrEqual => a >= b,
    }
}
