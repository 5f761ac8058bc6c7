//! The syntax tree as an indented outline.

use fourge_source::{SourceFile, Span};
use fourge_syntax::{Checked, Id, Names, Outline};

use crate::ast::{
    Ast, Block, Body, Class, Expr, ExprKind, Function, Import, Signature, Stmt, TypeExpr, TypedName, Variable,
};

pub fn outline(file: &SourceFile, ast: &Ast, names: &Names) -> String {
    let (dump, mut out) = (Dump { file, ast, names }, Outline::default());
    ast.imports.iter().for_each(|import| dump.import(&mut out, import));
    ast.classes.iter().for_each(|class| dump.class(&mut out, class));
    ast.variables.iter().for_each(|declared| dump.variable(&mut out, declared.variable, declared.exported));
    ast.functions.iter().for_each(|function| dump.function(&mut out, function));
    out.finish()
}

struct Dump<'a> {
    file: &'a SourceFile,
    ast: &'a Ast,
    names: &'a Names,
}

fn export(exported: bool) -> &'static str {
    if exported { "export " } else { "" }
}

impl Dump<'_> {
    fn text(&self, span: Span) -> &str {
        &self.file.text[(span.start - self.file.start) as usize..(span.end - self.file.start) as usize]
    }

    fn ty(&self, ty: Id<TypeExpr>) -> String {
        self.text(self.ast[ty].span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn typed_name(&self, out: &mut Outline, what: &str, typed: &TypedName) {
        out.leaf(format_args!("{what} {}: {}", self.text(typed.name.span), self.ty(typed.ty)));
    }

    fn import(&self, out: &mut Outline, import: &Import) {
        out.branch(format_args!("{}use {:?}", export(import.exported), import.path), |out| {
            import.names.iter().flatten().for_each(|name| out.leaf(self.text(name.span)));
        });
    }

    fn class(&self, out: &mut Outline, class: &Class) {
        out.branch(format_args!("{}class {}", export(class.exported), self.text(class.name.span)), |out| {
            class.fields.iter().for_each(|field| self.typed_name(out, "field", field));
            class.methods.iter().for_each(|method| self.function(out, method));
        });
    }

    fn function(&self, out: &mut Outline, function: &Function) {
        out.branch(format_args!("{}fun {}", export(function.exported), self.text(function.name.span)), |out| {
            for name in &function.type_parameters {
                out.leaf(format_args!("type parameter {}", self.text(name.span)));
            }
            function.signature.iter().for_each(|signature| self.signature(out, signature));
            self.body(out, function.body);
        });
    }

    fn signature(&self, out: &mut Outline, signature: &Signature) {
        signature.params.iter().for_each(|param| self.typed_name(out, "parameter", param));
        signature.result.iter().for_each(|&result| out.leaf(format_args!("result {}", self.ty(result))));
    }

    fn body(&self, out: &mut Outline, body: Checked<Body>) {
        match body {
            Ok(Body::Value(value)) => self.node(out, "value", [value]),
            Ok(Body::Block(block)) => self.block(out, "body", block),
            Ok(Body::Intrinsic(intrinsic)) => out.leaf(format_args!("intrinsic {intrinsic:?}")),
            Ok(Body::Extern(library)) => out.leaf(format_args!("extern {:?}", self.ast.libraries[library])),
            Err(_) => out.leaf("broken"),
        }
    }

    fn variable(&self, out: &mut Outline, Variable { name, ty, value }: Variable, exported: bool) {
        let ty = ty.map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
        self.node(out, &format!("{}declare {}{ty}", export(exported), self.text(name.span)), value);
    }

    fn block(&self, out: &mut Outline, label: &str, block: Block) {
        out.branch(label, |out| self.ast[block].iter().for_each(|statement| self.statement(out, statement)));
    }

    fn statement(&self, out: &mut Outline, statement: &Stmt) {
        match *statement {
            Stmt::Declare(variable) => self.variable(out, variable, false),
            Stmt::If { arms, otherwise } => out.branch("if", |out| {
                for arm in &self.ast[arms] {
                    self.node(out, "condition", [arm.condition]);
                    self.block(out, "then", arm.body);
                }
                otherwise.into_iter().for_each(|block| self.block(out, "else", block));
            }),
            Stmt::While { condition, body } => out.branch("while", |out| {
                self.node(out, "condition", [condition]);
                self.block(out, "body", body);
            }),
            Stmt::For { element, key, collection, body } => {
                let key = key.map(|key| format!(", {}", self.text(key.span))).unwrap_or_default();
                out.branch(format_args!("for {}{key}", self.text(element.span)), |out| {
                    self.node(out, "in", [collection]);
                    self.block(out, "body", body);
                });
            }
            Stmt::Break(_) => out.leaf("break"),
            Stmt::Continue(_) => out.leaf("continue"),
            Stmt::Return(_, value) => self.node(out, "return", value),
            Stmt::Print(_, value) => self.node(out, "print", value),
            Stmt::Delete(target) => self.node(out, "delete", [target]),
            Stmt::Expr(expr) => self.expr(out, &self.ast[expr]),
            Stmt::Broken => out.leaf("broken"),
        }
    }

    fn node(&self, out: &mut Outline, label: &str, children: impl IntoIterator<Item = Id<Expr>>) {
        out.branch(label, |out| children.into_iter().for_each(|child| self.expr(out, &self.ast[child])));
    }

    fn exprs<'e>(&self, out: &mut Outline, label: &str, children: impl IntoIterator<Item = &'e Expr>) {
        out.branch(label, |out| children.into_iter().for_each(|child| self.expr(out, child)));
    }

    fn expr(&self, out: &mut Outline, expr: &Expr) {
        let ast = self.ast;
        match expr.kind {
            ExprKind::Bool(value) => out.leaf(value),
            ExprKind::Int(value) => out.leaf(format_args!("int {value}")),
            ExprKind::Float(value) => out.leaf(format_args!("float {value:?}")),
            ExprKind::Str(text) => out.leaf(format_args!("string {:?}", ast[text])),
            ExprKind::None => out.leaf("none"),
            ExprKind::Name(symbol) => out.leaf(format_args!("name {}", &self.names[symbol])),
            ExprKind::Closure(closure) => out.branch("closure", |out| {
                self.signature(out, &ast[closure].signature);
                self.body(out, ast[closure].body);
            }),
            ExprKind::List(elements) => self.exprs(out, "list", &ast[elements]),
            ExprKind::Dict(entries) => out.branch("dictionary", |out| {
                ast[entries].iter().for_each(|entry| self.exprs(out, "entry", [&entry.key, &entry.value]));
            }),
            ExprKind::Object { class, fields } => out.branch(format_args!("object {}", self.text(class.span)), |out| {
                for field in &ast[fields] {
                    self.exprs(out, &format!("field {}", self.text(field.name.span)), [&field.value]);
                }
            }),
            ExprKind::Member { object, name } => self.node(out, &format!("member {}", self.text(name.span)), [object]),
            ExprKind::Index { collection, index } => self.node(out, "index", [collection, index]),
            ExprKind::Slice { collection, start, end, step } => out.branch("slice", |out| {
                self.expr(out, &ast[collection]);
                for (label, bound) in [("start", start), ("end", end), ("step", step)] {
                    bound.into_iter().for_each(|bound| self.node(out, label, [bound]));
                }
            }),
            ExprKind::Call { callee, args } => self.exprs(out, "call", [&ast[callee]].into_iter().chain(&ast[args])),
            ExprKind::Unary { operator, operand } => {
                self.node(out, &format!("unary {}", operator.sign()), [operand]);
            }
            ExprKind::Cast { value, ty } => self.node(out, &format!("as {}", self.ty(ty)), [value]),
            ExprKind::Binary { at, left, right, .. } => self.node(out, self.text(at), [left, right]),
            ExprKind::Broken => out.leaf("broken"),
        }
    }
}
