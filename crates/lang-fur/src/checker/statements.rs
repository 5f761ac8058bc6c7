//! Blocks, declarations, `return` and `defer`.

use fourge_ir::{Comparison, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Reported};

use super::constants::zero;
use super::names::Meaning;
use super::{Checker, node, type_of};
use crate::ast::{self, Annotation, ExprId};
use crate::typed::{Block, Deferred, Expr, ExprKind, Root, Stmt};

impl Checker<'_> {
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open();
        let checked = check(self);
        self.scopes.close();
        checked
    }

    pub(super) fn block(&mut self, block: ast::Block) -> Block {
        self.scoped(|checker| checker.statements(&checker.ast[block]))
    }

    /// Leaves out those that have errors.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) -> Block {
        statements.iter().filter_map(|&statement| self.statement(statement).ok().flatten()).collect()
    }

    /// Declaring a type or a constant leaves nothing to run.
    pub(super) fn statement(&mut self, syntax: ast::Stmt) -> Checked<Option<Stmt>> {
        use ast::Stmt as S;
        Ok(Some(match syntax {
            S::Variable(variable) => return self.local(self.type_first(variable)),
            S::Type(declared) => {
                let ty = self.struct_type(declared);
                self.bind(declared.name, ty.map(Meaning::Type));
                return Ok(None);
            }
            S::Assign { target, value } => self.assign(target, value)?,
            S::Update { target, operator, at, value } => self.update(target, operator, at, value)?,
            S::Expr(expr) => Stmt::Expr(self.effect(expr)?),
            S::Block(block) => Stmt::Block(self.block(block)),
            S::If { init, arms, otherwise } => self.after(init, |it, _| it.if_statement(arms, otherwise))?,
            S::For { init, condition, step, body } => {
                self.after(init, |it, setup| it.for_statement(setup, condition, step, body))?
            }
            S::Switch { init, subject, cases } => self.after(init, |it, setup| it.switch(setup, subject, cases))?,
            S::Break(span) => self.break_statement(span)?,
            S::Continue(span) => self.continue_statement(span)?,
            S::Fallthrough(span) => {
                return Err(self.reporter.error(span, "`fallthrough` is allowed only as the last statement of a case"));
            }
            S::Return(keyword, value) => self.return_statement(keyword, value)?,
            S::Defer(keyword, call) => self.defer(keyword, call)?,
        }))
    }

    fn local(&mut self, syntax: ast::Variable) -> Checked<Option<Stmt>> {
        if syntax.constant {
            let constant = self.named_constant(syntax);
            self.bind(syntax.name, constant);
            return Ok(None);
        }
        let (ty, value) = self.first_value(syntax);
        Ok(Some(Stmt::Let(self.declare_local(syntax.name, ty)?, value?)))
    }

    /// A variable's type, which may be known even if its value has an error, and that value.
    pub(super) fn first_value(&mut self, syntax: ast::Variable) -> (Checked<Type>, Checked<Expr>) {
        let written = syntax.annotation.map(|annotation| match annotation {
            Annotation::Type(ty) => self.written_type(ty),
            Annotation::Word(word) => self.named_type(word),
        });
        let value = match (written, syntax.value) {
            (Some(ty), Some(value)) => self.value_as(value, ty),
            (Some(ty), None) => ty.map(|ty| zero(ty, syntax.name.span)),
            (None, value) => value.ok_or(Reported).and_then(|value| self.value(value, None)),
        };
        (written.unwrap_or_else(|| type_of(&value)), value)
    }

    /// An expression that is evaluated for what it does.
    fn effect(&mut self, syntax: ExprId) -> Checked<Expr> {
        let expr = self.expression(syntax, None)?;
        let hint = match expr.kind {
            ExprKind::Call(..) | ExprKind::Host(..) | ExprKind::Print(_) => return Ok(expr),
            ExprKind::Compare(Comparison::Equal, ..) => "to assign, write `=`",
            _ => "only a call of a proc can stand alone",
        };
        Err(self.reporter.error_with_hint(expr.span, "this value is not used", hint))
    }

    fn return_statement(&mut self, keyword: Span, value: Option<ExprId>) -> Checked<Stmt> {
        match (self.frame.result.unwrap_or(Err(Reported)), value) {
            (Ok(Type::UNIT), None) => Ok(Stmt::Return(None)),
            (Ok(Type::UNIT), Some(value)) => {
                let value = self.value(value, None)?;
                let hint = format!("write `{}` after the proc's `->`", self.type_name(value.ty));
                Err(self.reporter.error_with_hint(value.span, "this proc has no result, but returns a value", hint))
            }
            (result, None) => {
                let message = format!("this `return` needs a value of type `{}`", self.type_name(result?));
                Err(self.reporter.error(keyword, message))
            }
            (result, Some(value)) => {
                let value = self.value_as(value, result)?;
                if let ExprKind::Variable(Root::Local(local)) = value.kind {
                    self.frame.returned.push(local);
                }
                Ok(Stmt::Return(Some(value)))
            }
        }
    }

    fn defer(&mut self, keyword: Span, call: ExprId) -> Checked<Stmt> {
        if self.is_in_loop() {
            let hint = "move the body of the loop to a proc of its own";
            self.reporter.error_with_hint(keyword, "`defer` is not allowed inside a loop", hint);
        }
        let mut call = self.expression(call, None)?;
        let (ExprKind::Call(_, args) | ExprKind::Host(_, args) | ExprKind::Print(args)) = &mut call.kind else {
            return Err(self.reporter.error(call.span, "`defer` needs a call of a proc"));
        };
        let (mut saved, mut save) = (Vec::new(), Block::new());
        for arg in args.iter_mut().filter(|arg| !matches!(arg.kind, ExprKind::Constant(_) | ExprKind::Text(_))) {
            let (local, ty, span) = (self.frame.add_local("argument", arg.ty), arg.ty, arg.span);
            let variable = || node(ExprKind::Variable(Root::Local(local)), ty, span);
            save.push(Stmt::Assign(variable(), std::mem::replace(arg, variable())));
            saved.push(local);
        }
        self.frame.deferred.push(Deferred { saved, call });
        Ok(Stmt::Defer { index: self.frame.deferred.len() - 1, save })
    }
}
