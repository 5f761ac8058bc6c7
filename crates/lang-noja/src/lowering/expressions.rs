//! Operators, literals and assignments.

use fourge_ir::{BinaryOp, Block, Comparison, Expr, ExprKind, Place, Span, Stmt, Type, UnaryOp};

use super::Lowerer;
use super::build::{
    assign, boolean, boxed, compare, index, int, list, node, none, repeated, sequence, string, unboxed,
};
use crate::ast::{self, ExprKind as Syntax, Operator, Prefix};

impl Lowerer<'_, '_> {
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Expr {
        boxed(self.expr(expr))
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        unboxed(self.expr(expr), Type::BOOL, self.at(expr.span))
    }

    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let span = self.at(expr.span);
        match &expr.kind {
            Syntax::None => none(span),
            Syntax::Bool(value) => boolean(*value, span),
            Syntax::Int(value) => int(*value, span),
            Syntax::Float(value) => node(ExprKind::Float(*value), Type::FLOAT, span),
            Syntax::Str(text) => string(text, span),
            Syntax::Name(name, read) => self.read(*name, *read, span),
            Syntax::List(items) => list(items.iter().map(|item| self.value(item)).collect(), span),
            Syntax::Map(entries) => self.map(entries, span),
            Syntax::Function(function) => self.closure(function, false),
            Syntax::Index(container, key) => self.indexed(container, key, span),
            Syntax::Call(..) | Syntax::MethodCall { .. } => self.single_result(expr),
            Syntax::Unary(operator, operand) => self.unary(*operator, operand, span),
            Syntax::Binary { operator, at, left, right } => self.binary(*operator, left, right, self.at(*at)),
            Syntax::Assign { targets, value } => self.assignment(targets, value),
            Syntax::Builtin(builtin, args) => self.builtin(*builtin, args, span),
            Syntax::ScriptPath => string(&self.loader.absolute_path(self.context.caller), span),
            Syntax::Several(_) => unreachable!("the resolver refuses a stray comma"),
        }
    }

    fn map(&mut self, entries: &[(ast::Expr, ast::Expr)], span: Span) -> Expr {
        let entries = entries.iter().map(|(key, value)| (self.value(key), self.value(value)));
        node(ExprKind::Dict(entries.collect()), Type::DYN, span)
    }

    fn indexed(&mut self, container: &ast::Expr, key: &ast::Expr, span: Span) -> Expr {
        match self.module_member(container, key) {
            Some(item) => self.item_value(item, span),
            None => index(self.value(container), self.value(key), span),
        }
    }

    fn unary(&mut self, operator: Prefix, operand: &ast::Expr, span: Span) -> Expr {
        match operator {
            Prefix::Plus => self.expr(operand),
            Prefix::Not => node(ExprKind::Unary(UnaryOp::Not, self.condition(operand).into()), Type::BOOL, span),
            Prefix::Nullable => {
                let args = vec![self.value(operand)];
                self.call_private("_nullable", args, span)
            }
            Prefix::Minus => {
                let operand = self.expr(operand);
                match operand.kind {
                    ExprKind::Float(value) => node(ExprKind::Float(-value), Type::FLOAT, span),
                    _ => {
                        let operand = if is_number(&operand) { operand } else { boxed(operand) };
                        let ty = operand.ty;
                        node(ExprKind::Unary(UnaryOp::Negate, operand.into()), ty, span)
                    }
                }
            }
        }
    }

    fn binary(&mut self, operator: Operator, left: &ast::Expr, right: &ast::Expr, span: Span) -> Expr {
        let [a, b] = [left, right].map(|operand| match operator {
            Operator::And | Operator::Or => self.condition(operand),
            _ => self.expr(operand),
        });
        match operator {
            Operator::And => node(ExprKind::And(a.into(), b.into()), Type::BOOL, span),
            Operator::Or => node(ExprKind::Or(a.into(), b.into()), Type::BOOL, span),
            Operator::Sum => self.call_private("_sum", vec![boxed(a), boxed(b)], span),
            Operator::Arithmetic(operator) => arithmetic(operator, a, b, span),
            Operator::Compare(comparison) => {
                let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                let is_typed =
                    a.ty == b.ty && (is_number(&a) || (is_equality && matches!(a.ty, Type::BOOL | Type::STR)));
                if is_typed { compare(comparison, a, b, span) } else { compare(comparison, boxed(a), boxed(b), span) }
            }
        }
    }

    fn assignment(&mut self, targets: &[ast::Expr], value: &ast::Expr) -> Expr {
        let assignments = self.assignments;
        if let [target] = targets {
            let value = self.value(value);
            return self.assign_to(target, value, assignments);
        }
        let call = self.call(value);
        let (mut block, results) = self.receive(call, targets.len());
        let first = repeated(&results[0]);
        for (target, result) in targets.iter().zip(results).rev() {
            block.push(Stmt::Expr(self.assign_to(target, result, self.assignments)));
        }
        sequence(block, first)
    }

    /// `assignments` is the count from before the value was lowered.
    fn assign_to(&mut self, target: &ast::Expr, mut value: Expr, assignments: usize) -> Expr {
        let (container, key) = match &target.kind {
            Syntax::Name(name, _) => return self.assign_variable(name.symbol, value),
            Syntax::Index(container, key) => (container, key),
            _ => unreachable!("the parser refuses other targets"),
        };
        let (collection, index, mut block) = (self.value(container), self.value(key), Block::new());
        let may_move = |operand| self.may_move(operand, assignments);
        let any_order_does = may_move(&value) || (may_move(&collection) && may_move(&index));
        if !any_order_does {
            self.hold(&mut value, &mut block);
        }
        sequence(block, assign(Place::Index { collection, index, span: self.at(target.span) }, value))
    }
}

fn is_number(value: &Expr) -> bool {
    matches!(value.ty, Type::INT | Type::FLOAT)
}

fn arithmetic(operator: BinaryOp, a: Expr, b: Expr, span: Span) -> Expr {
    // Division has rules of its own for dynamic values.
    let is_typed = a.ty == b.ty && is_number(&a) && !matches!(operator, BinaryOp::Divide | BinaryOp::Remainder);
    let (a, b) = if is_typed { (a, b) } else { (boxed(a), boxed(b)) };
    let ty = a.ty;
    node(ExprKind::Binary(operator, a.into(), b.into()), ty, span)
}
