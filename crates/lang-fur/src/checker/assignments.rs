//! Assignments, and the conversions that they make.

use fourge_ir::Type;
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Reported};

use super::constants::converted;
use super::{Checker, node, type_of};
use crate::ast::{self, Arithmetic, ExprId};
use crate::typed::{Expr, ExprKind, Root, Stmt};
use crate::types::TypeExt;

impl Checker<'_> {
    pub(super) fn assign(&mut self, target: ExprId, value: ExprId) -> Checked<Stmt> {
        if matches!(self.ast[target].kind, ast::ExprKind::Name(name) if self.is_blank(name)) {
            return self.value(value, None).map(Stmt::Expr);
        }
        let target = self.target(target);
        let value = self.value_as(value, type_of(&target));
        Ok(Stmt::Assign(target?, value?))
    }

    pub(super) fn update(&mut self, target: ExprId, operator: Arithmetic, at: Span, value: ExprId) -> Checked<Stmt> {
        let (target, value) = (self.target(target), self.value(value, None));
        let (target, value) = (target?, value?);
        let value = self.arithmetic(operator, at, node(ExprKind::Current, target.ty, target.span), value)?;
        let value = self.convert(value, target.ty)?;
        Ok(Stmt::Update(target, value))
    }

    fn target(&mut self, syntax: ExprId) -> Checked<Expr> {
        let target = self.value(syntax, None)?;
        let Some(root) = target.root() else {
            let message = match self.ast[syntax].kind {
                ast::ExprKind::Name(name) => format!("cannot assign to the constant `{}`", self.spelling(name)),
                _ => "cannot assign to this".into(),
            };
            let hint = "only a variable, or an element or a field of one, can be assigned to";
            return Err(self.reporter.error_with_hint(target.span, message, hint));
        };
        let now = self.frame.tick();
        self.frame.last_write.insert(root, now);
        match root {
            Root::Local(local) => self.frame.locals[local.0].assigned = true,
            Root::Global(global) => {
                let global = &mut self.program.globals[global.0];
                global.variable.assigned = true;
                self.frame.reach.written |= global.bit;
            }
        }
        Ok(target)
    }

    /// A value that is assigned, passed or returned.
    pub(super) fn value_as(&mut self, syntax: ExprId, ty: Checked<Type>) -> Checked<Expr> {
        let value = self.value(syntax, Some(ty))?;
        self.convert(value, ty?)
    }

    pub(super) fn convert(&mut self, value: Expr, ty: Type) -> Checked<Expr> {
        if value.ty == ty || (value.ty.is_number() && ty.is_number()) {
            return Ok(converted(value, ty));
        }
        Err(self.mismatch(&value, ty))
    }

    fn mismatch(&mut self, value: &Expr, wanted: Type) -> Reported {
        let [expected, found] = [wanted, value.ty].map(|ty| self.type_name(ty));
        let hint = match (wanted, value.ty) {
            (Type::BOOL, ty) if ty.is_number() => Some("a number is not a `bool`; compare it, as in `n != 0`"),
            (ty, Type::BOOL) if ty.is_number() => Some("a `bool` is not a number; choose one with `if`"),
            _ if expected == found => Some("these are two structs of the same name"),
            _ if expected.contains('[') && found.contains('[') => {
                Some("arrays match only if their lengths and the types of their elements do")
            }
            _ => None,
        };
        let error = Diagnostic::error(value.span, format!("expected `{expected}`, found `{found}`"));
        self.reporter.report(Diagnostic { hint: hint.map(Into::into), ..error })
    }
}
