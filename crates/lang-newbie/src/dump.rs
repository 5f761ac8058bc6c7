//! The syntax tree as text.

use fourge_syntax::{Name, Outline};

use crate::ast::{Ast, Block, ExprId, Function, Op, Stmt};

pub fn outline(ast: &Ast) -> String {
    let mut out = Outline::default();
    let listed = |names: &[Name]| names.iter().map(|name| &ast.names[name.symbol]).collect::<Vec<_>>().join(", ");
    for class in &ast.classes {
        out.leaf(format!("class {}({})", &ast.names[class.name.symbol], listed(&class.fields)));
    }
    for function in &ast.functions {
        let label = format!("function {}({})", function.name, listed(&function.params));
        Printer { ast, function }.branch(&mut out, &label, &[], &function.body);
    }
    out.finish()
}

struct Printer<'a> {
    ast: &'a Ast,
    function: &'a Function,
}

impl Printer<'_> {
    fn branch(&self, out: &mut Outline, label: &str, exprs: &[ExprId], body: &Block) {
        out.branch(label, |out| {
            exprs.iter().for_each(|&expr| self.expr(out, expr));
            body.iter().for_each(|stmt| self.stmt(out, stmt));
        });
    }

    fn stmt(&self, out: &mut Outline, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => self.expr(out, *expr),
            Stmt::If { arms, otherwise } => {
                for (index, (condition, body)) in arms.iter().enumerate() {
                    self.branch(out, if index == 0 { "if" } else { "else if" }, &[*condition], body);
                }
                if !otherwise.is_empty() {
                    self.branch(out, "else", &[], otherwise);
                }
            }
            Stmt::While { condition, body } => self.branch(out, "while", &[*condition], body),
            Stmt::Count { variable, start, end, body } => self.branch(out, "for", &[*variable, *start, *end], body),
            Stmt::Each { variable, collection, body } => self.branch(out, "for each", &[*variable, *collection], body),
            Stmt::Break => out.leaf("break"),
            Stmt::Continue => out.leaf("continue"),
            Stmt::Return(value) => self.branch(out, "return", value.as_slice(), &Block::new()),
        }
    }

    fn expr(&self, out: &mut Outline, id: ExprId) {
        let expr = &self.function.exprs[id];
        let named = |what: &str, name: &Name| format!("{what} {}", &self.ast.names[name.symbol]);
        let label = match &expr.op {
            Op::Get(name) => named("Name", name),
            Op::Set(name) => named("Set", name),
            Op::Field(name) => named("Field", name),
            Op::SetField(name) => named("SetField", name),
            Op::Call(name) => named("Call", name),
            other => format!("{other:?}"),
        };
        self.branch(out, &label, &expr.operands, &Block::new());
    }
}
