//! Operators and casts.

use fourge_ir::{self as ir, BinaryOp, Builtin, Comparison, Type, TypeKind, UnaryOp};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Id, Reported};

use super::{Checker, Wanted, builtin, int, node, sequence, type_of};
use crate::ast::{Arithmetic, Expr, ExprKind, Operator, Prefix, TypeExpr};

/// A lowered operand, with its syntax for error messages.
pub type Operand<'e> = (ir::Expr, &'e Expr);

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: Prefix, syntax: &Expr, span: Span) -> Checked<ir::Expr> {
        if operator == Prefix::Not {
            let operand = self.expect(syntax, Ok(Type::BOOL))?;
            return Ok(node(ir::ExprKind::Unary(UnaryOp::Not, Box::new(operand)), Type::BOOL, span));
        }
        let operand = self.value(syntax, None)?;
        let (unary, operand) = match (operator, operand.ty) {
            (Prefix::Plus, Type::BOOL | Type::INT | Type::FLOAT) => return Ok(as_number(operand)),
            (Prefix::Minus, Type::BOOL | Type::INT | Type::FLOAT) => (UnaryOp::Negate, as_number(operand)),
            (Prefix::Complement, Type::INT) => (UnaryOp::Not, operand),
            (_, ty) => {
                let message = format!("cannot apply `{}` to `{}`", operator.sign(), self.type_name(ty));
                return Err(self.reporter.error(span, message));
            }
        };
        let ty = operand.ty;
        Ok(node(ir::ExprKind::Unary(unary, Box::new(operand)), ty, span))
    }

    /// The result's span is the operator's, which is where a division by zero is reported.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        at: Span,
        left: &Expr,
        right: &Expr,
        wanted: Wanted,
    ) -> Checked<ir::Expr> {
        match operator {
            Operator::Assign => self.assign(left, right),
            Operator::Update(arithmetic) => self.update(arithmetic, at, left, right),
            Operator::Range { inclusive } => self.range(inclusive, at, left, right),
            Operator::And => self.logical(ir::ExprKind::And, at, left, right),
            Operator::Or => self.logical(ir::ExprKind::Or, at, left, right),
            Operator::Compare(comparison) => self.compare(comparison, at, left, right),
            Operator::Arithmetic(arithmetic) => {
                let [first, second] = self.operands(arithmetic, left, right, wanted);
                self.arithmetic(arithmetic, at, (first?, left), (second?, right))
            }
        }
    }

    fn range(&mut self, inclusive: bool, at: Span, start: &Expr, end: &Expr) -> Checked<ir::Expr> {
        let [start, end] = [start, end].map(|bound| self.expect(bound, Ok(Type::INT)));
        let args = vec![start?, end?, node(ir::ExprKind::Bool(inclusive), Type::BOOL, at)];
        Ok(builtin(Builtin::Range, args, self.program.types.intern(TypeKind::List(Type::INT)), at))
    }

    fn logical(
        &mut self,
        combine: fn(Box<ir::Expr>, Box<ir::Expr>) -> ir::ExprKind,
        at: Span,
        left: &Expr,
        right: &Expr,
    ) -> Checked<ir::Expr> {
        let (left, right) = (self.expect(left, Ok(Type::BOOL)), self.expect(right, Ok(Type::BOOL)));
        Ok(node(combine(Box::new(left?), Box::new(right?)), Type::BOOL, at))
    }

    /// Passes the wanted type on to the operands that share it with the result, as in `[none] * 8`.
    fn operands(&mut self, operator: Arithmetic, left: &Expr, right: &Expr, wanted: Wanted) -> [Checked<ir::Expr>; 2] {
        let wanted = wanted.filter(|ty| ty.map_or(true, |ty| self.is_sized(ty)));
        match operator {
            Arithmetic::Add => self.alike(left, right, wanted),
            Arithmetic::Multiply => [self.value(left, wanted), self.value(right, wanted)],
            _ => [self.value(left, None), self.value(right, None)],
        }
    }

    /// Lowers two operands that should have one type, which either may take from the other.
    fn alike(&mut self, left: &Expr, right: &Expr, wanted: Wanted) -> [Checked<ir::Expr>; 2] {
        if self.needs_context(left) && !self.needs_context(right) {
            let right = self.value(right, wanted);
            return [self.value(left, Some(type_of(&right))), right];
        }
        let left = self.value(left, wanted);
        let right = self.value(right, Some(type_of(&left)));
        [left, right]
    }

    fn compare(&mut self, comparison: Comparison, at: Span, left: &Expr, right: &Expr) -> Checked<ir::Expr> {
        let [first, second] = self.alike(left, right, None);
        let (first, second) = (first?, second?);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let is_ordered = matches!(first.ty, Type::BOOL | Type::INT | Type::FLOAT | Type::STR);
        if first.ty != second.ty || !(is_equality || is_ordered) {
            return Err(self.inapplicable(at, (first.ty, left), (second.ty, right)));
        }
        Ok(node(ir::ExprKind::Compare(comparison, Box::new(first), Box::new(second)), Type::BOOL, at))
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        at: Span,
        (left, left_syntax): Operand,
        (right, right_syntax): Operand,
    ) -> Checked<ir::Expr> {
        use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
        use TypeKind::{Bool, Dict, Float, Int, List, Str};
        let (ty, same) = (left.ty, left.ty == right.ty);
        let (operation, ty) = match (self.kind(left.ty), operator, self.kind(right.ty)) {
            (Int, Divide, Int) => return Ok(binary_node(BinaryOp::Ratio, left, right, Type::FLOAT, at)),
            (Int, _, Int) | (Float, Add | Subtract | Multiply | Divide | Remainder, Float) | (Str, Add, Str) => {
                return Ok(binary_node(binary_op(operator), left, right, ty, at));
            }
            (Bool, Add | Subtract | Multiply, Bool) => {
                return Ok(binary_node(binary_op(operator), as_number(left), as_number(right), Type::INT, at));
            }
            (Int, Multiply, Str | List(_)) => {
                // The count is evaluated first, though it is passed second.
                let (mut count, mut setup) = (left, Vec::new());
                self.pin(&mut count, &mut setup);
                return Ok(sequence(
                    setup,
                    self.arithmetic(operator, at, (right, right_syntax), (count, left_syntax))?,
                ));
            }
            (List(_), Add, _) if same => (Builtin::ListJoin, ty),
            (Dict { .. }, Add, _) if same => (Builtin::DictMerge, ty),
            (Str, Multiply, Int) => (Builtin::StrRepeat, ty),
            (List(_), Multiply, Int) => (Builtin::ListRepeat, ty),
            (Str, Divide, Int) => (Builtin::StrPieces, self.collection_type(List(ty), at)?),
            (List(_), Divide, Int) => (Builtin::ListPieces, self.collection_type(List(ty), at)?),
            _ => return Err(self.inapplicable(at, (left.ty, left_syntax), (right.ty, right_syntax))),
        };
        Ok(builtin(operation, vec![left, right], ty, at))
    }

    #[cold]
    fn inapplicable(&mut self, at: Span, left: (Type, &Expr), right: (Type, &Expr)) -> Reported {
        let sign = self.quote(at);
        let (left_type, right_type) = (self.type_name(left.0), self.type_name(right.0));
        let convert = |(found, expr), wanted| self.conversion_hint(expr, found, wanted);
        let is_comparison = |expr: &Expr| matches!(expr.kind, ExprKind::Binary { operator: Operator::Compare(_), .. });
        let hint = match (left.0, sign, right.0) {
            (Type::BOOL, "&" | "|", Type::BOOL) => Some("on bools, write `and` or `or`".into()),
            (_, "&" | "|" | "^" | "<<" | ">>", _) => Some("the bit operators work on ints".into()),
            (_, "<" | "<=" | ">" | ">=", _) if is_comparison(left.1) => {
                Some("comparisons do not chain: write `a < b and b < c`".into())
            }
            (_, "<" | "<=" | ">" | ">=", _) if left.0 == right.0 => {
                Some("only numbers, bools and strings have an order".into())
            }
            (_, "+" | "+=", element) if *self.kind(left.0) == TypeKind::List(element) => Some(format!(
                "to add one element, write `push({}, {})`",
                self.quote(left.1.span),
                self.quote(right.1.span)
            )),
            (Type::STR, "+" | "+=" | "==" | "!=", _) => convert(right, Type::STR),
            (_, "+" | "==" | "!=", Type::STR) => convert(left, Type::STR),
            (Type::INT, "+=" | "-=" | "*=" | "%=", Type::FLOAT) => convert(right, Type::INT),
            (Type::INT, _, Type::FLOAT) | (Type::BOOL, _, Type::INT | Type::FLOAT) => convert(left, right.0),
            (Type::FLOAT, _, Type::INT) | (Type::INT | Type::FLOAT, _, Type::BOOL) => convert(right, left.0),
            _ => None,
        };
        let message = format!("cannot apply `{sign}` to `{left_type}` and `{right_type}`");
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(at, message) })
    }

    pub(super) fn cast(&mut self, syntax: &Expr, ty: Id<TypeExpr>, span: Span) -> Checked<ir::Expr> {
        let to = self.resolve_type(ty);
        let value = self.value(syntax, self.needs_context(syntax).then_some(to));
        let (value, to) = (value?, to?);
        Ok(match to {
            _ if value.ty == to => value,
            _ if !self.can_cast(value.ty, to) => return Err(self.impossible_cast(value.ty, to, span)),
            Type::STR => builtin(Builtin::Text, vec![value], to, span),
            Type::INT if self.is_sized(value.ty) => builtin(Builtin::Length, vec![value], to, span),
            Type::BOOL if self.is_sized(value.ty) => {
                let length = Box::new(builtin(Builtin::Length, vec![value], Type::INT, span));
                node(ir::ExprKind::Compare(Comparison::NotEqual, length, Box::new(int(0, span))), to, span)
            }
            _ => node(ir::ExprKind::Convert(Box::new(value)), to, span),
        })
    }

    #[cold]
    fn impossible_cast(&mut self, from: Type, to: Type, span: Span) -> Reported {
        let hint = match to {
            Type::BOOL if self.is_nullable(from) => "compare it with `none`",
            _ if self.is_nullable(from) => "an object or a function has no other form",
            Type::FLOAT if from == Type::STR => "to read a number from text, use `parse_float` from \"string\"",
            Type::FLOAT => "only an `int` or a `bool` becomes a `float`",
            _ => "`as` gives an `int`, a `float`, a `bool` or a `string`",
        };
        let message = format!("cannot cast `{}` to `{}`", self.type_name(from), self.type_name(to));
        self.reporter.error_with_hint(span, message, hint)
    }
}

pub fn binary_node(operation: BinaryOp, left: ir::Expr, right: ir::Expr, ty: Type, span: Span) -> ir::Expr {
    node(ir::ExprKind::Binary(operation, Box::new(left), Box::new(right)), ty, span)
}

/// In arithmetic, a bool counts as 0 or 1.
fn as_number(value: ir::Expr) -> ir::Expr {
    let span = value.span;
    if value.ty == Type::BOOL { node(ir::ExprKind::Convert(Box::new(value)), Type::INT, span) } else { value }
}

fn binary_op(operator: Arithmetic) -> BinaryOp {
    match operator {
        Arithmetic::Add => BinaryOp::Add,
        Arithmetic::Subtract => BinaryOp::Subtract,
        Arithmetic::Multiply => BinaryOp::Multiply,
        Arithmetic::Divide => BinaryOp::Divide,
        Arithmetic::Remainder => BinaryOp::Remainder,
        Arithmetic::BitAnd => BinaryOp::BitAnd,
        Arithmetic::BitOr => BinaryOp::BitOr,
        Arithmetic::BitXor => BinaryOp::BitXor,
        Arithmetic::ShiftLeft => BinaryOp::ShiftLeft,
        Arithmetic::ShiftRight => BinaryOp::ShiftRight,
    }
}
