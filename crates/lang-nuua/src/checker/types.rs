//! Types: what they allow, and explaining a mismatch.

use fourge_ir::{self as ir, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Limit, Reported};

use super::instances::InstanceId;
use super::{Checker, node};
use crate::ast::{Arithmetic, Expr, ExprKind, Operator};

pub fn primitive(name: &str) -> Option<Type> {
    match name {
        "int" => Some(Type::INT),
        "float" => Some(Type::FLOAT),
        "bool" => Some(Type::BOOL),
        "string" => Some(Type::STR),
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn kind(&self, ty: Type) -> &TypeKind {
        self.program.types.kind(ty)
    }

    /// Whether it has a length: a string, a list or a dictionary.
    pub(super) fn is_sized(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Str | TypeKind::List(_) | TypeKind::Dict { .. })
    }

    /// Whether it can be `none`: an object or a function.
    pub(super) fn is_nullable(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Record(_) | TypeKind::Func { .. })
    }

    /// What a string, list or dictionary is indexed by, and what it holds.
    pub(super) fn key_and_element(&self, ty: Type) -> Option<(Type, Type)> {
        match *self.kind(ty) {
            TypeKind::Str => Some((Type::INT, Type::STR)),
            TypeKind::List(element) => Some((Type::INT, element)),
            TypeKind::Dict { key, value } => Some((key, value)),
            _ => None,
        }
    }

    pub(super) fn record_of(&self, ty: Type) -> Option<&ir::Record> {
        let TypeKind::Record(record) = self.kind(ty) else { return None };
        Some(&self.program.types.records[record.0 as usize])
    }

    /// Interns the inferred type of a collection. Each variable could wrap the last one's type, so its depth is checked.
    pub(super) fn collection_type(&mut self, kind: TypeKind, span: Span) -> Checked<Type> {
        let levels = std::iter::successors(Some(&kind), |kind| match kind {
            TypeKind::List(inner) | TypeKind::Dict { value: inner, .. } => Some(self.kind(*inner)),
            _ => None,
        });
        Limit::TypeDepth.check(levels.count() - 1).map_err(|limit| self.reporter.report(limit.diagnostic(span)))?;
        Ok(self.program.types.intern(kind))
    }

    pub(super) fn instance_type(&mut self, id: InstanceId) -> Checked<Type> {
        let instance = self.instance(id);
        let params = instance.params.iter().copied().collect::<Checked<_>>()?;
        let kind = TypeKind::Func { params, result: instance.result? };
        Ok(self.program.types.intern(kind))
    }

    /// What a variable or a field holds when it is given nothing.
    pub(super) fn zero_state(&self, ty: Type, span: Span) -> ir::Expr {
        let kind = match self.kind(ty) {
            TypeKind::Bool => ir::ExprKind::Bool(false),
            TypeKind::Int => ir::ExprKind::Int(0),
            TypeKind::Float => ir::ExprKind::Float(0.0),
            TypeKind::Str => ir::ExprKind::Str("".into()),
            TypeKind::List(_) => ir::ExprKind::List(Vec::new()),
            TypeKind::Dict { .. } => ir::ExprKind::Dict(Vec::new()),
            _ => ir::ExprKind::Null,
        };
        node(kind, ty, span)
    }

    #[cold]
    pub(super) fn mismatch(&mut self, expr: &Expr, found: Type, wanted: Type) -> Reported {
        let (found_name, wanted_name) = (self.type_name(found), self.type_name(wanted));
        let hint = if found_name == wanted_name && self.is_input(self.module) {
            Some("the class has been defined again; objects and classes from before that still have the old one".into())
        } else if found_name == wanted_name {
            Some("two modules each declare a class of this name, and the two are different types".into())
        } else {
            self.conversion_hint(expr, found, wanted)
        };
        let message = format!("expected `{wanted_name}`, found `{found_name}`");
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(expr.span, message) })
    }

    /// How to get a `wanted` from `expr`, which is a `found`.
    pub(super) fn conversion_hint(&self, expr: &Expr, found: Type, wanted: Type) -> Option<String> {
        let text = self.quote(expr.span);
        let operand = match expr.kind {
            ExprKind::Binary { .. } if !expr.parenthesized => format!("({text})"),
            _ => text.into(),
        };
        let cast = format!("`{operand} as {}`", self.type_name(wanted));
        let operator = if let ExprKind::Binary { operator, .. } = expr.kind { Some(operator) } else { None };
        Some(match (self.kind(found), wanted) {
            (_, Type::BOOL) if operator == Some(Operator::Assign) => "`=` assigns; write `==` to compare".into(),
            (TypeKind::Float, Type::INT) if operator == Some(Operator::Arithmetic(Arithmetic::Divide)) => {
                format!("`/` always gives a float; write `div(a, b)` for the whole quotient of two ints, or {cast}")
            }
            (TypeKind::Func { result, .. }, _) if *result == wanted => format!("call it: `{operand}(…)`"),
            (TypeKind::Record(_) | TypeKind::Func { .. }, Type::BOOL) => format!("write `{operand} != none`"),
            (TypeKind::Int, Type::FLOAT) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("write `{text}.0` or {cast}")
            }
            (TypeKind::Str, Type::INT | Type::FLOAT) if !matches!(expr.kind, ExprKind::Str(_)) => {
                format!("to read a number from text, use `parse_{}` from \"string\"", self.type_name(wanted))
            }
            // These casts exist, but give the length, which is seldom what was meant.
            (_, Type::INT) if self.is_sized(found) => return None,
            _ => return self.can_cast(found, wanted).then(|| format!("write {cast}")),
        })
    }

    pub(super) fn can_cast(&self, from: Type, to: Type) -> bool {
        let is_scalar = matches!(from, Type::BOOL | Type::INT | Type::FLOAT);
        match to {
            Type::FLOAT => is_scalar,
            Type::BOOL | Type::INT | Type::STR => is_scalar || self.is_sized(from),
            _ => from == to,
        }
    }
}
