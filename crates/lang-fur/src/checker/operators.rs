//! Operators, and the type that mixed operands agree on.

use fourge_ir::{BinaryOp, Comparison, Type, UnaryOp};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Reported};

use super::constants::{constant, converted, fold_binary, fold_comparison, fold_unary};
use super::{Checker, node, type_of};
use crate::ast::{self, Arithmetic, ExprId, Operator, Prefix};
use crate::typed::{Constant, Expr, ExprKind, Value};
use crate::types::TypeExt;

impl Checker<'_> {
    pub(super) fn prefix(&mut self, operator: Prefix, operand: ExprId, span: Span) -> Checked<Expr> {
        let operand = self.value(operand, None)?;
        let (sign, operation, applies) = match operator {
            Prefix::Negate => ("-", UnaryOp::Negate, operand.ty.is_number()),
            Prefix::Not => ("!", UnaryOp::Not, operand.ty == Type::BOOL),
            Prefix::Complement => ("^", UnaryOp::Not, operand.ty.is_integer()),
        };
        if !applies {
            let message = format!("cannot apply `{sign}` to `{}`", self.type_name(operand.ty));
            return Err(self.reporter.error(span, message));
        }
        Ok(unary(operation, operand, span))
    }

    pub(super) fn binary(&mut self, operator: Operator, at: Span, left: ExprId, right: ExprId) -> Checked<Expr> {
        // A literal that names no type takes that of the other side.
        let (left, right) = if let ast::ExprKind::Literal { ty: None, .. } = self.ast[left].kind {
            let right = self.value(right, None);
            (self.value(left, Some(type_of(&right))), right)
        } else {
            let left = self.value(left, None);
            let wanted = Some(type_of(&left));
            (left, self.value(right, wanted))
        };
        match operator {
            Operator::Arithmetic(operator) => self.arithmetic(operator, at, left?, right?),
            Operator::Compare(comparison) => self.compare(comparison, at, left?, right?),
            Operator::And | Operator::Or => self.logical(operator == Operator::And, at, left?, right?),
        }
    }

    pub(super) fn arithmetic(&mut self, operator: Arithmetic, at: Span, left: Expr, right: Expr) -> Checked<Expr> {
        let (operation, takes_floats) = operation_of(operator);
        let applies = |ty: Type| ty.is_integer() || (takes_floats && ty.is_float());
        if !applies(left.ty) || !applies(right.ty) {
            return Err(self.inapplicable(at, &left, &right));
        }
        let span = left.span.to(right.span);
        let is_shift = matches!(operation, BinaryOp::ShiftLeft | BinaryOp::ShiftRight);
        let flexible = is_flexible(&left) && (is_shift || is_flexible(&right));
        let (left, mut right) = if is_shift { (left, right) } else { agreed(left, right) };
        if operator == Arithmetic::BitClear {
            right = unary(UnaryOp::Not, right, span);
        }
        let (ty, known) = (left.ty, left.constant().zip(right.constant()));
        let kind = match known.and_then(|(a, b)| fold_binary(operation, a.value, b.value, ty)) {
            Some(value) => ExprKind::Constant(Constant { value, flexible }),
            None => ExprKind::Binary(operation, at, Box::new(left), Box::new(right)),
        };
        Ok(node(kind, ty, span))
    }

    pub(super) fn compare(&mut self, comparison: Comparison, at: Span, left: Expr, right: Expr) -> Checked<Expr> {
        let span = left.span.to(right.span);
        let (left, right) = match comparison {
            _ if left.ty.is_number() && right.ty.is_number() => agreed(left, right),
            Comparison::Equal | Comparison::NotEqual if left.ty == right.ty => (left, right),
            _ => return Err(self.inapplicable(at, &left, &right)),
        };
        Ok(match left.constant().zip(right.constant()) {
            Some((a, b)) => constant(Value::Bool(fold_comparison(comparison, a.value, b.value)), Type::BOOL, span),
            None => node(ExprKind::Compare(comparison, Box::new(left), Box::new(right)), Type::BOOL, span),
        })
    }

    fn logical(&mut self, is_and: bool, at: Span, left: Expr, right: Expr) -> Checked<Expr> {
        if left.ty != Type::BOOL || right.ty != Type::BOOL {
            return Err(self.inapplicable(at, &left, &right));
        }
        let span = left.span.to(right.span);
        let kind = match left.constant().zip(right.constant()) {
            Some((a, b)) => ExprKind::Constant(if a.value == Value::Bool(is_and) { b } else { a }),
            None if is_and => ExprKind::And(Box::new(left), Box::new(right)),
            None => ExprKind::Or(Box::new(left), Box::new(right)),
        };
        Ok(node(kind, Type::BOOL, span))
    }

    fn inapplicable(&mut self, at: Span, left: &Expr, right: &Expr) -> Reported {
        let (sign, types) = (self.quote(at), [left.ty, right.ty]);
        let hint = match sign {
            "&&" | "||" => Some("both sides must be `bool`; compare a number, as in `n != 0`"),
            "&" | "|" | "^" if types == [Type::BOOL; 2] => Some("on bools, write `&&`, `||` or `!=`"),
            _ if matches!(left.kind, ExprKind::Compare(..)) => Some("join two comparisons with `&&`"),
            _ if types.contains(&Type::BOOL) => Some("a `bool` is not a number"),
            _ if types.iter().all(|ty| ty.is_number()) => Some("it takes integers; convert a float with `int(x)`"),
            _ => None,
        };
        let [left, right] = types.map(|ty| self.type_name(ty));
        let message = match sign {
            "++" | "--" => format!("cannot apply `{sign}` to `{left}`"),
            _ => format!("cannot apply `{sign}` to `{left}` and `{right}`"),
        };
        self.reporter.report(Diagnostic { hint: hint.map(Into::into), ..Diagnostic::error(at, message) })
    }
}

/// Also says whether it applies to floats.
fn operation_of(operator: Arithmetic) -> (BinaryOp, bool) {
    match operator {
        Arithmetic::Add => (BinaryOp::Add, true),
        Arithmetic::Subtract => (BinaryOp::Subtract, true),
        Arithmetic::Multiply => (BinaryOp::Multiply, true),
        Arithmetic::Divide => (BinaryOp::Divide, true),
        Arithmetic::Remainder => (BinaryOp::Remainder, false),
        Arithmetic::BitAnd | Arithmetic::BitClear => (BinaryOp::BitAnd, false),
        Arithmetic::BitOr => (BinaryOp::BitOr, false),
        Arithmetic::BitXor => (BinaryOp::BitXor, false),
        Arithmetic::ShiftLeft => (BinaryOp::ShiftLeft, false),
        Arithmetic::ShiftRight => (BinaryOp::ShiftRight, false),
    }
}

fn unary(operation: UnaryOp, operand: Expr, span: Span) -> Expr {
    let ty = operand.ty;
    let kind = match operand.constant() {
        Some(known) => ExprKind::Constant(Constant { value: fold_unary(operation, known.value, ty), ..known }),
        None => ExprKind::Unary(operation, Box::new(operand)),
    };
    node(kind, ty, span)
}

fn is_flexible(expr: &Expr) -> bool {
    expr.constant().is_some_and(|constant| constant.flexible)
}

fn agreed(left: Expr, right: Expr) -> (Expr, Expr) {
    let ty = common_type([&left, &right].into_iter());
    (converted(left, ty), converted(right, ty))
}

/// The type in which some numbers meet: the widest, with floats above integers, not counting constants that fit.
pub fn common_type<'e>(numbers: impl Iterator<Item = &'e Expr> + Clone) -> Type {
    let rank = |ty: &Type| (ty.is_float(), ty.bits());
    let fixed = numbers.clone().filter(|number| !is_flexible(number)).map(|number| number.ty).max_by_key(rank);
    let fits = |number: &Expr, ty: Type| {
        ty.is_float() || number.known_int().is_some_and(|value| (ty.range().0..=ty.range().1).contains(&value))
    };
    let misfits = numbers.filter(|number| is_flexible(number) && !fixed.is_some_and(|ty| fits(number, ty)));
    misfits.map(|number| number.ty).chain(fixed).max_by_key(rank).unwrap_or(Type::INT)
}
