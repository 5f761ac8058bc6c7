//! The syntax tree as an indented outline.

use fourge_source::{SourceFile, Span};
use fourge_syntax::{Id, Outline, Run};

use crate::ast::{
    Annotation, Ast, Block, Case, Declaration, ExprId, ExprKind, Proc, Stmt, TypeDeclaration, TypedName, Variable,
};

pub fn outline(file: &SourceFile, ast: &Ast) -> String {
    let (dump, mut out) = (Dump { file, ast }, Outline::default());
    ast.imports.iter().for_each(|import| out.leaf(format_args!("import {:?}", import.path)));
    for declaration in &ast.declarations {
        match *declaration {
            Declaration::Proc(proc) => dump.proc(&mut out, proc),
            Declaration::Variable(variable) => dump.variable(&mut out, variable),
            Declaration::Type(declared) => dump.struct_type(&mut out, declared),
        }
    }
    out.finish()
}

struct Dump<'a> {
    file: &'a SourceFile,
    ast: &'a Ast,
}

impl Dump<'_> {
    fn text(&self, span: Span) -> &str {
        &self.file.text[(span.start - self.file.start) as usize..(span.end - self.file.start) as usize]
    }

    fn ty(&self, ty: ExprId) -> String {
        self.text(self.ast[ty].span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn typed_names(&self, out: &mut Outline, what: &str, all: Run<TypedName>) {
        for typed in &self.ast[all] {
            out.leaf(format_args!("{what} {} {}", self.ty(typed.ty), self.text(typed.name.span)));
        }
    }

    fn proc(&self, out: &mut Outline, proc: Proc) {
        out.branch(format_args!("proc {}", self.text(proc.name.span)), |out| {
            self.typed_names(out, "parameter", proc.params);
            proc.result.into_iter().for_each(|result| out.leaf(format_args!("result {}", self.ty(result))));
            self.block(out, "body", proc.body);
        });
    }

    fn struct_type(&self, out: &mut Outline, declared: TypeDeclaration) {
        out.branch(format_args!("struct {}", self.text(declared.name.span)), |out| {
            self.typed_names(out, "field", declared.fields.unwrap_or(Run::EMPTY));
        });
    }

    fn variable(&self, out: &mut Outline, variable: Variable) {
        let ty = match variable.annotation {
            Some(Annotation::Type(ty)) => format!(" {}", self.ty(ty)),
            Some(Annotation::Word(word)) => format!(" {}", self.text(word.span)),
            None => String::new(),
        };
        let keyword = if variable.constant { "const" } else { "var" };
        self.node(out, &format!("{keyword}{ty} {}", self.text(variable.name.span)), variable.value);
    }

    fn block(&self, out: &mut Outline, label: &str, block: Block) {
        out.branch(label, |out| self.ast[block].iter().for_each(|&statement| self.statement(out, statement)));
    }

    fn clause(&self, out: &mut Outline, label: &str, clause: Option<Id<Stmt>>) {
        if let Some(clause) = clause {
            out.branch(label, |out| self.statement(out, self.ast[clause]));
        }
    }

    fn statement(&self, out: &mut Outline, statement: Stmt) {
        match statement {
            Stmt::Variable(variable) => self.variable(out, variable),
            Stmt::Type(declared) => self.struct_type(out, declared),
            Stmt::Assign { target, value } => self.node(out, "=", [target, value]),
            Stmt::Update { target, at, value, .. } if self.ast[value].span == at => {
                self.node(out, self.text(at), [target]);
            }
            Stmt::Update { target, at, value, .. } => self.node(out, self.text(at), [target, value]),
            Stmt::Expr(expr) => self.expr(out, expr),
            Stmt::Block(block) => self.block(out, "block", block),
            Stmt::If { init, arms, otherwise } => out.branch("if", |out| {
                self.clause(out, "init", init);
                for arm in &self.ast[arms] {
                    self.expr(out, arm.condition);
                    self.block(out, "then", arm.body);
                }
                otherwise.into_iter().for_each(|body| self.block(out, "else", body));
            }),
            Stmt::For { init, condition, step, body } => out.branch("for", |out| {
                self.clause(out, "init", init);
                condition.into_iter().for_each(|condition| self.expr(out, condition));
                self.clause(out, "step", step);
                self.block(out, "body", body);
            }),
            Stmt::Switch { init, subject, cases } => out.branch("switch", |out| {
                self.clause(out, "init", init);
                subject.into_iter().for_each(|subject| self.expr(out, subject));
                self.ast[cases].iter().for_each(|case| self.case(out, case));
            }),
            Stmt::Break(span) | Stmt::Continue(span) | Stmt::Fallthrough(span) => out.leaf(self.text(span)),
            Stmt::Return(_, value) => self.node(out, "return", value),
            Stmt::Defer(_, call) => self.node(out, "defer", [call]),
        }
    }

    fn case(&self, out: &mut Outline, case: &Case) {
        out.branch(self.text(case.keyword), |out| {
            self.ast[case.values].iter().for_each(|&value| self.expr(out, value));
            self.block(out, "body", case.body);
        });
    }

    fn node(&self, out: &mut Outline, label: &str, children: impl IntoIterator<Item = ExprId>) {
        out.branch(label, |out| children.into_iter().for_each(|child| self.expr(out, child)));
    }

    fn expr(&self, out: &mut Outline, expr: ExprId) {
        let span = self.ast[expr].span;
        match self.ast[expr].kind {
            ExprKind::Int(value) => out.leaf(value),
            ExprKind::Float(value) => out.leaf(format_args!("{value:?}")),
            ExprKind::Str(_) | ExprKind::Name(_) | ExprKind::Primitive(_) | ExprKind::Broken => {
                out.leaf(self.text(span));
            }
            ExprKind::Prefix { operand, .. } => self.node(out, &self.text(span)[..1], [operand]),
            ExprKind::Binary { at, left, right, .. } => self.node(out, self.text(at), [left, right]),
            ExprKind::Field { base, name } => self.node(out, &format!("field {}", self.text(name.span)), [base]),
            ExprKind::Index { base, index } => self.node(out, "index", [base, index]),
            ExprKind::Call { callee, args } => self.node(out, "call", [callee].iter().chain(&self.ast[args]).copied()),
            ExprKind::Literal { ty, elements, .. } => {
                let label = ty.map_or("literal".into(), |ty| format!("literal {}", self.ty(ty)));
                out.branch(label, |out| {
                    self.ast[elements].iter().for_each(|element| match element.key {
                        Some(key) => self.node(out, &format!("{}:", self.text(key.span)), [element.value]),
                        None => self.expr(out, element.value),
                    });
                });
            }
        }
    }
}
