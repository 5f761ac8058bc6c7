//! Expressions.

use fourge_ir::{self as ir, BinaryOp, Builtin, Comparison, ExprKind, Place, Stmt, Type, UnaryOp};
use fourge_syntax::Name;

use super::Lowering;
use crate::ast::{Callee, Expr, ExprId, Meaning, Module, Op, is_ordering};
use crate::flow::Plan;
use crate::flow::store::{InstanceId, ObjectId, Value};

impl Lowering<'_> {
    pub(super) fn value(&self, id: ExprId) -> Value {
        self.instance().values[id]
    }

    pub(super) fn expr_as(&mut self, id: ExprId, wanted: Value) -> ir::Expr {
        let expr = self.expr(id);
        self.convert(expr, self.value(id), wanted)
    }

    pub(super) fn index(&mut self, id: ExprId) -> ir::Expr {
        let index = self.expr(id);
        self.whole(index, true)
    }

    pub(super) fn expr(&mut self, id: ExprId) -> ir::Expr {
        let expr = &self.function().exprs[id];
        let outer = std::mem::replace(&mut self.span, expr.span);
        let is_cut_short = expr.operands.iter().any(|&operand| self.value(operand) == Value::Never);
        let lowered = match self.instance().plans[id] {
            _ if is_cut_short && !matches!(expr.op, Op::And | Op::Or) => self.abandon(expr, None),
            Plan::Call(callee) => self.call(callee, &expr.operands),
            _ => self.operation(id, expr),
        };
        self.span = outer;
        lowered
    }

    /// For an operation that is never carried out, because it or an operand fails first.
    pub(super) fn abandon(&mut self, expr: &Expr, failure: Option<&str>) -> ir::Expr {
        let mut steps: ir::Block = expr.operands.iter().map(|&operand| Stmt::Expr(self.expr(operand))).collect();
        steps.extend(failure.map(|message| self.fail(message)));
        self.after(steps, self.int(0))
    }

    fn call(&mut self, callee: InstanceId, arguments: &[ExprId]) -> ir::Expr {
        let (instance, store) = (&self.facts.instances[callee], &self.facts.store);
        let arguments =
            arguments.iter().zip(instance.variables..).map(|(&id, cell)| self.expr_as(id, store.value(cell))).collect();
        let (function, ty) = (self.function_id(callee), self.ty(store.value(instance.result)));
        self.node(ty, ExprKind::Call(function, arguments))
    }

    fn operation(&mut self, id: ExprId, expr: &Expr) -> ir::Expr {
        let (value, operands) = (self.value(id), &expr.operands[..]);
        let first = operands.first().map_or(Value::Nothing, |&operand| self.value(operand));
        let kind = match (&expr.op, first) {
            (Op::Bool(value), _) => ExprKind::Bool(*value),
            (Op::Whole(value), _) => ExprKind::Int(*value),
            (Op::Floating(value), _) => ExprKind::Float(*value),
            (Op::Char(text) | Op::String(text), _) => ExprKind::Str(text.clone()),
            (Op::Null, _) => ExprKind::Null,
            (Op::Get(_), _) => {
                self.global(expr.meaning).map_or_else(|| ExprKind::Local(Self::local(expr.meaning)), ExprKind::Global)
            }
            (Op::Set(_), _) => {
                let value = self.expr_as(operands[0], value);
                return self.set_variable(expr.meaning, value);
            }
            (Op::Item, Value::Null) => return self.abandon(expr, Some("this is null, so it has no elements")),
            (Op::Item, _) => ExprKind::Index(Box::new(self.sequence(operands[0])), Box::new(self.index(operands[1]))),
            (Op::SetItem, _) => {
                let place = Place::Index {
                    collection: self.expr(operands[0]),
                    index: self.index(operands[1]),
                    span: self.span,
                };
                ExprKind::Assign(Box::new(place), Box::new(self.expr_as(operands[2], value)))
            }
            (Op::Field(name) | Op::SetField(name), _) => return self.field(expr, *name, value),
            (&Op::Slice { has_start, has_end }, _) => return self.slice(operands, has_start, has_end),
            (Op::Call(_), _) if let Meaning::Call(Callee::Builtin(builtin)) = expr.meaning => {
                return self.call_builtin(builtin, expr, value);
            }
            (Op::Call(_), _) if let Meaning::Call(Callee::Host(host)) = expr.meaning => {
                return self.call_host(host, operands, value);
            }
            (Op::List | Op::Call(_), _) => self.allocate(value, operands),
            (Op::Print, _) => ExprKind::Builtin(Builtin::Print, vec![self.printable(operands[0])]),
            (Op::Not, _) => ExprKind::Unary(UnaryOp::Not, Box::new(self.expr(operands[0]))),
            (Op::And | Op::Or, _) => {
                let [left, right] = [0, 1].map(|side| Box::new(self.expr_as(operands[side], Value::Bool)));
                if matches!(expr.op, Op::And) { ExprKind::And(left, right) } else { ExprKind::Or(left, right) }
            }
            (Op::Arithmetic(_), Value::List(list)) => self.add_to_list(id, list, operands),
            (Op::Arithmetic(_), _) if !first.is_num() => {
                let [left, right] = [0, 1].map(|side| Box::new(self.expr_as(operands[side], Value::Text)));
                ExprKind::Binary(BinaryOp::Add, left, right)
            }
            (Op::Arithmetic(_) | Op::Power | Op::Negate, _) => return self.calculation(expr),
            (Op::Is, Value::List(list)) => return self.same_list(list, operands),
            (Op::Is, _) => return self.comparison(Comparison::Equal, operands[0], operands[1]),
            (Op::Compare(comparison), _) => return self.comparison(*comparison, operands[0], operands[1]),
        };
        let ty = self.ty(value);
        self.node(ty, kind)
    }

    fn calculation(&mut self, expr: &Expr) -> ir::Expr {
        let left = self.expr(expr.operands[0]);
        match (&expr.op, expr.operands.get(1).map(|&right| self.expr(right))) {
            (_, None) => self.negate(left),
            (Op::Arithmetic(op), Some(right)) => self.arithmetic(*op, left, right),
            (_, Some(exponent)) => self.floating_power(left, exponent),
        }
    }

    fn allocate(&mut self, object: Value, parts: &[ExprId]) -> ExprKind {
        match object {
            Value::List(list) => ExprKind::List(parts.iter().map(|&id| self.expr_as(id, self.part(list, 0))).collect()),
            Value::Record(record) => {
                let fields = parts.iter().enumerate();
                ExprKind::Record(
                    fields.map(|(index, &id)| (index as u32, self.expr_as(id, self.part(record, index)))).collect(),
                )
            }
            _ => unreachable!("only lists and records are allocated"),
        }
    }

    /// A list, or a string that is not null.
    pub(super) fn sequence(&mut self, id: ExprId) -> ir::Expr {
        if matches!(self.value(id), Value::List(_)) { self.expr(id) } else { self.expr_as(id, Value::Text) }
    }

    pub(super) fn printable(&mut self, id: ExprId) -> ir::Expr {
        let value = self.expr(id);
        match self.value(id) {
            Value::Record(_) => {
                self.unless_null(value, "null", |this, record| this.builtin(Builtin::Text, vec![record], Type::STR))
            }
            _ => value,
        }
    }

    fn field(&mut self, expr: &Expr, name: Name, value: Value) -> ir::Expr {
        let message = match self.function().module {
            Module::USER => format!("this is null, so it has no `{}`", &self.ast.names[name.symbol]),
            _ => "this is given null, where it needs a linked list, a tree or a graph".into(),
        };
        let Value::Record(object) = self.value(expr.operands[0]) else { return self.abandon(expr, Some(&message)) };
        let field =
            self.ast.classes[self.facts.store.class(object)].field(name.symbol).expect("fields are checked") as u32;
        let record = self.expr(expr.operands[0]);
        let record = self.checked(record, &message, Self::is_null);
        let Some(&stored) = expr.operands.get(1) else {
            let ty = self.ty(value);
            return self.node(ty, ExprKind::Field(Box::new(record), field));
        };
        let stored = self.expr_as(stored, value);
        self.assign(Place::Field { record, field, span: self.span }, stored)
    }

    fn slice(&mut self, operands: &[ExprId], has_start: bool, has_end: bool) -> ir::Expr {
        let whole = self.sequence(operands[0]);
        let [start, end] = [(has_start, 1), (has_end, operands.len() - 1)].map(|(is_given, position)| {
            let bound = if is_given { self.index(operands[position]) } else { self.int(0) };
            // The built-in would count a negative bound from the end.
            self.builtin(Builtin::Max, vec![bound, self.int(0)], Type::INT)
        });
        let (ty, given) = (whole.ty, i64::from(has_start) | i64::from(has_end) << 1);
        let builtin = if ty == Type::STR { Builtin::StrSlice } else { Builtin::ListSlice };
        self.builtin(builtin, vec![whole, start, end, self.int(1), self.int(given)], ty)
    }

    fn add_to_list(&mut self, id: ExprId, list: ObjectId, operands: &[ExprId]) -> ExprKind {
        let left = self.expr(operands[0]);
        let right = match self.instance().plans[id] {
            Plan::JoinLists => self.expr(operands[1]),
            _ => {
                let single = self.allocate(Value::List(list), &operands[1..]);
                self.node(left.ty, single)
            }
        };
        ExprKind::Builtin(Builtin::ListJoin, vec![left, right])
    }

    fn comparison(&mut self, comparison: Comparison, left: ExprId, right: ExprId) -> ir::Expr {
        let common = match self.value(left).or(self.value(right)) {
            common if common.is_num() => {
                let (left, right) = (self.expr(left), self.expr(right));
                return self.compare_nums(comparison, left, right);
            }
            Value::TextOrNull | Value::Null if is_ordering(comparison) => Value::Text,
            common => common,
        };
        let (left, right) = (self.expr_as(left, common), self.expr_as(right, common));
        self.compare(comparison, left, right)
    }

    /// The IR compares lists by content. Two are one list exactly when growing the first grows the second.
    fn same_list(&mut self, list: ObjectId, operands: &[ExprId]) -> ir::Expr {
        let mut steps = Vec::new();
        let [first, second] = [0, 1].map(|side| {
            let list = self.expr(operands[side]);
            self.keep(list, &mut steps)
        });
        let length = |this: &Self| this.builtin(Builtin::Length, vec![this.get(second)], Type::INT);
        let (before, filler) = (self.keep(length(self), &mut steps), self.default(self.part(list, 0)));
        let element = filler.ty;
        steps.push(Stmt::Expr(self.builtin(Builtin::Push, vec![self.get(first), filler], Type::UNIT)));
        let grew = self.keep(self.compare(Comparison::NotEqual, length(self), self.get(before)), &mut steps);
        steps.push(Stmt::Expr(self.builtin(Builtin::Pop, vec![self.get(first)], element)));
        self.after(steps, self.get(grew))
    }
}
