//! The functions that are always in scope, and calls checked against the IR's signatures.

use fourge_ir::{self as ir, BinaryOp, Builtin, Shape, Type, TypeKind};
use fourge_source::Span;
use fourge_syntax::{Checked, Reported};

use super::calls::wrong_count;
use super::operators::primitive;
use super::{Checker, builtin, check_all};
use crate::ast::Expr;

#[derive(Clone, Copy)]
pub enum Intrinsic {
    Builtin(Builtin),
    /// The quotient of two ints, which is an operator in the IR.
    Div,
}

const ALWAYS_IN_SCOPE: &[(&str, Intrinsic)] = &[
    ("len", Intrinsic::Builtin(Builtin::Length)),
    ("push", Intrinsic::Builtin(Builtin::Push)),
    ("pop", Intrinsic::Builtin(Builtin::Pop)),
    ("has", Intrinsic::Builtin(Builtin::Has)),
    ("get", Intrinsic::Builtin(Builtin::Get)),
    ("div", Intrinsic::Div),
    ("abs", Intrinsic::Builtin(Builtin::Abs)),
    ("min", Intrinsic::Builtin(Builtin::Min)),
    ("max", Intrinsic::Builtin(Builtin::Max)),
];

impl Intrinsic {
    pub fn named(name: &str) -> Option<Intrinsic> {
        ALWAYS_IN_SCOPE.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        ALWAYS_IN_SCOPE.iter().map(|row| row.0)
    }

    fn params(self) -> &'static [Shape] {
        match self {
            Intrinsic::Builtin(builtin) => builtin.params(),
            Intrinsic::Div => &[Shape::Int, Shape::Int],
        }
    }
}

/// What the arguments so far have settled about a signature.
#[derive(Default)]
struct Settled {
    number: Option<Type>,
    item: Option<Type>,
    key: Option<Type>,
    /// An argument was wrong, so what it would have settled is unknown.
    failed: bool,
}

impl Checker<'_> {
    pub(super) fn call_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        name: &str,
        args: &[Expr],
        span: Span,
    ) -> Checked<ir::Expr> {
        let params = intrinsic.params();
        if args.len() != params.len() {
            self.reporter.report(wrong_count(name, params.len(), args, span));
            return Err(self.check_unused(args));
        }
        let mut settled = Settled::default();
        let args = check_all(args.iter().zip(params).map(|(arg, &shape)| {
            self.argument(name, arg, shape, &mut settled).inspect_err(|_| settled.failed = true)
        }))?;
        Ok(match intrinsic {
            Intrinsic::Builtin(operation) => {
                let result = self.type_of_shape(operation.result(), &settled).expect("the arguments settle the result");
                builtin(operation, args, result, span)
            }
            Intrinsic::Div => {
                let [dividend, divisor] = args.try_into().expect("the arguments were counted");
                primitive(BinaryOp::Divide, dividend, divisor, Type::INT, span)
            }
        })
    }

    fn argument(&mut self, name: &str, arg: &Expr, shape: Shape, settled: &mut Settled) -> Checked<ir::Expr> {
        match self.type_of_shape(shape, settled) {
            Some(ty) => return self.expect(arg, Ok(ty)),
            None if settled.failed => return self.expect(arg, Err(Reported)),
            None => {}
        }
        let value = self.value(arg, None)?;
        let Err(needed) = self.settle(shape, value.ty, settled) else { return Ok(value) };
        let message = format!("`{name}` needs {needed} here, not `{}`", self.type_name(value.ty));
        Err(self.reporter.error(arg.span, message))
    }

    /// Learns from an argument's type, or else says what the shape needs.
    fn settle(&self, shape: Shape, ty: Type, settled: &mut Settled) -> Result<(), &'static str> {
        match (shape, self.kind(ty)) {
            (Shape::Any, _) => {}
            (Shape::Sized, _) if self.is_sized(ty) => {}
            (Shape::Sized, _) => return Err("a string, a list or a dictionary"),
            (Shape::Number, TypeKind::Int | TypeKind::Float) => settled.number = Some(ty),
            (Shape::Number, _) => return Err("an `int` or a `float`"),
            (Shape::Item, _) => settled.item = Some(ty),
            (Shape::List, &TypeKind::List(item)) => settled.item = Some(item),
            (Shape::Dict, &TypeKind::Dict { key, value }) => (settled.key, settled.item) = (Some(key), Some(value)),
            (Shape::Dict, _) => return Err("a dictionary"),
            _ => return Err("a list"),
        }
        Ok(())
    }

    /// The one type that fits the shape, if enough is settled to tell.
    fn type_of_shape(&mut self, shape: Shape, settled: &Settled) -> Option<Type> {
        let kind = match shape {
            Shape::Unit => return Some(Type::UNIT),
            Shape::Bool => return Some(Type::BOOL),
            Shape::Int => return Some(Type::INT),
            Shape::Float => return Some(Type::FLOAT),
            Shape::Str => return Some(Type::STR),
            Shape::Number => return settled.number,
            Shape::Item => return settled.item,
            Shape::Key => return settled.key,
            Shape::Sized | Shape::Any => return None,
            Shape::List => TypeKind::List(settled.item?),
            Shape::Lists => TypeKind::List(self.type_of_shape(Shape::List, settled)?),
            Shape::Keys => TypeKind::List(settled.key?),
            Shape::Ints => TypeKind::List(Type::INT),
            Shape::Strs => TypeKind::List(Type::STR),
            Shape::Dict => TypeKind::Dict { key: settled.key?, value: settled.item? },
        };
        Some(self.program.types.intern(kind))
    }
}
