//! The syntax tree as an indented outline.

use fourge_syntax::{Names, Outline};

use crate::ast::{Ast, Expr, ExprKind, Function, Operator, Stmt, StmtKind};

pub fn outline(ast: &Ast, names: &Names) -> String {
    let mut out = Outline::default();
    ast.body.iter().for_each(|stmt| Dump { names }.stmt(&mut out, stmt));
    out.finish()
}

struct Dump<'a> {
    names: &'a Names,
}

impl Dump<'_> {
    fn block(&self, out: &mut Outline, label: &str, body: &[Stmt]) {
        out.branch(label, |out| body.iter().for_each(|stmt| self.stmt(out, stmt)));
    }

    fn node<'e>(&self, out: &mut Outline, label: &str, children: impl IntoIterator<Item = &'e Expr>) {
        out.branch(label, |out| children.into_iter().for_each(|child| self.expr(out, child)));
    }

    fn function(&self, out: &mut Outline, function: &Function) {
        out.branch(format_args!("fun {}", &self.names[function.name.symbol]), |out| {
            for param in &function.params {
                out.branch(format_args!("parameter {}", &self.names[param.name.symbol]), |out| {
                    param.assertion.iter().for_each(|assertion| self.node(out, "type", [assertion]));
                    param.default.iter().for_each(|default| self.node(out, "default", [default]));
                });
            }
            self.block(out, "body", &function.body);
        });
    }

    fn stmt(&self, out: &mut Outline, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Expr(expr) => self.expr(out, expr),
            StmtKind::Fun(function) => self.function(out, function),
            StmtKind::If { arms, otherwise } => out.branch("if", |out| {
                for (condition, body) in arms {
                    self.expr(out, condition);
                    self.block(out, "then", body);
                }
                if !otherwise.is_empty() {
                    self.block(out, "else", otherwise);
                }
            }),
            StmtKind::While { condition, body } => out.branch("while", |out| {
                self.expr(out, condition);
                self.block(out, "body", body);
            }),
            StmtKind::DoWhile { body, condition } => out.branch("do", |out| {
                self.block(out, "body", body);
                self.expr(out, condition);
            }),
            StmtKind::Break => out.leaf("break"),
            StmtKind::Continue => out.leaf("continue"),
            StmtKind::Return(values) => self.node(out, "return", values),
        }
    }

    fn expr(&self, out: &mut Outline, expr: &Expr) {
        match &expr.kind {
            ExprKind::None => out.leaf("none"),
            ExprKind::Bool(value) => out.leaf(value),
            ExprKind::Int(value) => out.leaf(value),
            ExprKind::Float(value) => out.leaf(format_args!("{value:?}")),
            ExprKind::Str(text) => out.leaf(format_args!("{text:?}")),
            ExprKind::Name(name, _) => out.leaf(format_args!("name {}", &self.names[name.symbol])),
            ExprKind::List(items) => self.node(out, "list", items),
            ExprKind::Map(entries) => {
                out.branch("map", |out| entries.iter().for_each(|(key, value)| self.node(out, "entry", [key, value])));
            }
            ExprKind::Function(function) => self.function(out, function),
            ExprKind::Index(container, key) => self.node(out, "index", [&**container, key]),
            ExprKind::Call(callee, args) => self.node(out, "call", [&**callee].into_iter().chain(args)),
            ExprKind::MethodCall { receiver, name, args } => {
                self.node(out, "method call", [&**receiver, name].into_iter().chain(args));
            }
            ExprKind::Unary(operator, operand) => self.node(out, &format!("{operator:?}"), [&**operand]),
            ExprKind::Binary { operator, left, right, .. } => self.node(out, &label(*operator), [&**left, right]),
            ExprKind::Assign { targets, value } => self.node(out, "assign", targets.iter().chain([&**value])),
            ExprKind::Several(items) => self.node(out, "several", items),
            ExprKind::Builtin(builtin, args) => self.node(out, &format!("@{}", builtin.name()), args),
            ExprKind::ScriptPath => out.leaf("@script_path"),
        }
    }
}

fn label(operator: Operator) -> String {
    match operator {
        Operator::Arithmetic(operator) => format!("{operator:?}"),
        Operator::Compare(comparison) => format!("{comparison:?}"),
        other => format!("{other:?}"),
    }
}
