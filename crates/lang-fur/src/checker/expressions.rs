//! Expressions: names, elements and fields.

use fourge_ir::{Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported};

use super::names::Meaning;
use super::{Checker, Wanted, node};
use crate::ast::{self, ExprId};
use crate::typed::{Constant, Expr, ExprKind, Root, Value};
use crate::types::{TypeExt, fields_of, part_type};

impl Checker<'_> {
    /// An expression that has to give something.
    pub(super) fn value(&mut self, syntax: ExprId, wanted: Wanted) -> Checked<Expr> {
        let expr = self.expression(syntax, wanted)?;
        match self.ast[syntax].kind {
            ast::ExprKind::Call { callee, .. } if expr.ty == Type::UNIT => {
                let message = format!("`{}` returns nothing, but a value is needed", self.quote(self.ast[callee].span));
                Err(self.reporter.error(expr.span, message))
            }
            _ => Ok(expr),
        }
    }

    pub(super) fn expression(&mut self, syntax: ExprId, wanted: Wanted) -> Checked<Expr> {
        use ast::ExprKind as E;
        let span = self.ast[syntax].span;
        let number = |value, ty| Ok(node(ExprKind::Constant(Constant { value, flexible: true }), ty, span));
        match self.ast[syntax].kind {
            E::Int(value) => number(Value::Int(value), Type::INT),
            E::Float(value) => number(Value::Float(value), Type::FLOAT),
            E::Str(_) => Err(self.reporter.error(span, "a string is allowed only as an argument of `print`")),
            E::Name(symbol) => self.named_value(Name { symbol, span }),
            E::Primitive(ty) => Err(self.not_a_value(Meaning::Type(ty), span)),
            E::Prefix { operator, operand } => self.prefix(operator, operand, span),
            E::Binary { operator, at, left, right } => self.binary(operator, at, left, right),
            E::Field { base, name } => self.field(base, name, span),
            E::Index { base, index } => self.element(base, index, span),
            E::Call { callee, args } => self.call(callee, &self.ast[args], span),
            E::Literal { ty, braces, elements } => self.literal(ty, braces, &self.ast[elements], wanted, span),
            E::Broken => Err(Reported),
        }
    }

    fn named_value(&mut self, name: Name) -> Checked<Expr> {
        let (kind, ty) = match self.resolve(name, "name")? {
            Meaning::Local(local) => (ExprKind::Variable(Root::Local(local)), self.frame.locals[local.0].ty),
            Meaning::Global(global) => {
                self.frame.reach.used |= self.program.globals[global.0].bit;
                (ExprKind::Variable(Root::Global(global)), self.program.globals[global.0].variable.ty)
            }
            Meaning::Constant(constant, ty) => (ExprKind::Constant(constant), ty),
            other => return Err(self.not_a_value(other, name.span)),
        };
        Ok(node(kind, ty, name.span))
    }

    fn not_a_value(&mut self, meaning: Meaning, span: Span) -> Reported {
        let text = self.quote(span);
        let hint = match meaning {
            Meaning::Type(ty) if ty.is_aggregate() => format!("make one with `{text}{{…}}`"),
            Meaning::Type(_) => "the name of a built-in type is reserved".into(),
            _ => format!("call it with `{text}(…)`"),
        };
        self.reporter.error_with_hint(span, format!("`{text}` is {}, not a value", meaning.noun()), hint)
    }

    fn field(&mut self, base: ExprId, name: Name, span: Span) -> Checked<Expr> {
        let base = self.value(base, None)?;
        let position = self.field_position(base.ty, name)?;
        let ty = part_type(self.types, base.ty, position);
        Ok(node(ExprKind::Field(Box::new(base), position), ty, span))
    }

    pub(super) fn field_position(&mut self, ty: Type, name: Name) -> Checked<u32> {
        self.field_positions.get(&(ty, name.symbol)).copied().ok_or_else(|| {
            let text = self.spelling(name.symbol);
            let hint = match self.types.kind(ty) {
                TypeKind::Array { .. } => Some("an array has no fields; its length is `len(a)`".into()),
                _ => self.reporter.did_you_mean(text, fields_of(self.types, ty).iter().map(|field| &*field.name)),
            };
            let message = format!("`{}` has no field `{text}`", self.type_name(ty));
            self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, message) })
        })
    }

    fn element(&mut self, base: ExprId, index: ExprId, span: Span) -> Checked<Expr> {
        let (base, index) = (self.value(base, None), self.index(index));
        let base = base?;
        let TypeKind::Array { item, length } = *self.types.kind(base.ty) else {
            return Err(self.reporter.error(base.span, format!("cannot index `{}`", self.type_name(base.ty))));
        };
        let index = index?;
        if let Some(known) = index.known_int().filter(|&known| known as u64 >= length) {
            let message = format!("index {known} is out of range for `{}`", self.type_name(base.ty));
            let hint = length.checked_sub(1).map(|last| format!("its indexes go from 0 to {last}"));
            return Err(self.reporter.report(Diagnostic { hint, ..Diagnostic::error(index.span, message) }));
        }
        Ok(node(ExprKind::Index(Box::new(base), Box::new(index)), item, span))
    }

    fn index(&mut self, syntax: ExprId) -> Checked<Expr> {
        let index = self.value(syntax, None)?;
        if !index.ty.is_integer() {
            let message = format!("an index must be an integer, not `{}`", self.type_name(index.ty));
            let hint = index.ty.is_float().then(|| "convert it with `int(x)`".into());
            return Err(self.reporter.report(Diagnostic { hint, ..Diagnostic::error(index.span, message) }));
        }
        Ok(index)
    }
}
