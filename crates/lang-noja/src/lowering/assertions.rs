//! The types of parameters.

use fourge_ir::{Builtin, Class, Comparison, ExprKind, LocalId, Stmt, Type};
use fourge_syntax::Name;

use super::Lowerer;
use super::build::{boxed, compare, int, local, node, string, when};
use crate::ast::{self, Operator, Prefix};

/// A type whose values can be told by their class alone.
enum Accepts {
    Anything,
    Classes(Vec<Class>),
}

impl Lowerer<'_, '_> {
    /// Where classes settle it, the type is not even evaluated unless the argument is wrong.
    pub(super) fn assertion(&mut self, assertion: &ast::Expr, arg: LocalId, name: Name) -> Option<Stmt> {
        let span = self.at(name.span.to(assertion.span));
        let classes = match self.accepts(assertion) {
            Some(Accepts::Anything) => return None,
            Some(Accepts::Classes(classes)) => classes,
            None => Vec::new(),
        };
        let args = vec![self.value(assertion), local(arg, span), boxed(string(self.text(name.symbol), span))];
        let check = Stmt::Expr(self.call_private("_check_argument", args, span));
        let differs = |&class: &Class| {
            let actual = node(ExprKind::Builtin(Builtin::ClassOf, vec![local(arg, span)]), Type::INT, span);
            compare(Comparison::NotEqual, actual, int(class as i64, span), span)
        };
        let mismatch =
            classes.iter().map(differs).reduce(|a, b| node(ExprKind::And(a.into(), b.into()), Type::BOOL, span));
        Some(match mismatch {
            Some(mismatch) => when(mismatch, vec![check]),
            None => check,
        })
    }

    fn accepts(&self, assertion: &ast::Expr) -> Option<Accepts> {
        match &assertion.kind {
            ast::ExprKind::Name(..) => built_in_type(self.text(self.unshadowed(assertion)?)),
            ast::ExprKind::Unary(Prefix::Nullable, inner) => {
                Some(self.accepts(inner)?.or(Accepts::Classes(vec![Class::None])))
            }
            ast::ExprKind::Binary { operator: Operator::Sum, left, right, .. } => {
                Some(self.accepts(left)?.or(self.accepts(right)?))
            }
            _ => None,
        }
    }
}

impl Accepts {
    fn or(self, other: Accepts) -> Accepts {
        let (Accepts::Classes(mut classes), Accepts::Classes(others)) = (self, other) else { return Accepts::Anything };
        classes.retain(|class| !others.contains(class));
        classes.extend(others);
        Accepts::Classes(classes)
    }
}

fn built_in_type(name: &str) -> Option<Accepts> {
    Some(Accepts::Classes(match name {
        "any" => return Some(Accepts::Anything),
        "None" => vec![Class::None],
        "bool" => vec![Class::Bool],
        "int" => vec![Class::Int],
        "float" => vec![Class::Float],
        "String" => vec![Class::Str],
        "List" => vec![Class::List],
        "Map" => vec![Class::Map],
        "Buffer" => vec![Class::Buffer],
        "Func" => vec![Class::Function],
        "NFunc" => vec![Class::NativeFunction],
        "Numeric" => vec![Class::Int, Class::Float],
        "Callable" => vec![Class::Function, Class::NativeFunction],
        "Collection" => vec![Class::List, Class::Map],
        _ => return None,
    }))
}
