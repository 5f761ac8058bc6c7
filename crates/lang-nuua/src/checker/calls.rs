//! Calls of functions, methods and function values.

use fourge_ir::{self as ir, LocalId, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, counted};

use super::builtins::Intrinsic;
use super::names::Meaning;
use super::{Checker, FunctionId, Member, check_all, node};
use crate::ast::{Expr, ExprKind};

enum Callee {
    Function(FunctionId),
    Method(FunctionId, ir::Expr),
    Intrinsic(Intrinsic),
    Value(ir::Expr),
}

impl Checker<'_> {
    pub(super) fn call(&mut self, callee: &Expr, args: &[Expr], span: Span) -> Checked<ir::Expr> {
        match self.callee(callee) {
            Ok(Callee::Function(function)) => self.call_directly(function, None, args, span),
            Ok(Callee::Method(method, receiver)) => self.call_directly(method, Some(receiver), args, span),
            Ok(Callee::Intrinsic(intrinsic)) => self.call_intrinsic(intrinsic, self.quote(callee.span), args, span),
            Ok(Callee::Value(value)) => self.call_value(value, callee, args, span),
            Err(_) => Err(self.check_unused(args)),
        }
    }

    fn callee(&mut self, callee: &Expr) -> Checked<Callee> {
        let span = callee.span;
        Ok(match callee.kind {
            ExprKind::Name(symbol) => match self.resolve(Name { symbol, span })? {
                Meaning::Function(id) if self.function(id).variable.is_none() => Callee::Function(id),
                Meaning::Intrinsic(intrinsic) => Callee::Intrinsic(intrinsic),
                meaning => Callee::Value(self.read(meaning, span)?),
            },
            ExprKind::Member { object, name } => {
                let object = self.value(&self.ast[object], None)?;
                match self.member(object.ty, name, "method")? {
                    Member::Method(method) => Callee::Method(method?, self.receiver(object, span)),
                    Member::Field { index, ty } => {
                        Callee::Value(node(ir::ExprKind::Field(Box::new(object), index), ty?, span))
                    }
                }
            }
            _ => Callee::Value(self.value(callee, None)?),
        })
    }

    /// An uninitialised object is reported at the call, so a method can trust its `self`.
    fn receiver(&self, object: ir::Expr, span: Span) -> ir::Expr {
        let caller = self.frame.function.map(|function| self.function(function));
        let trusts_self = caller.is_some_and(|caller| caller.receiver.is_some() && !caller.assigns_self);
        let ty = object.ty;
        match object.kind {
            ir::ExprKind::Local(LocalId(0)) if trusts_self => object,
            _ => node(ir::ExprKind::NotNull(Box::new(object)), ty, span),
        }
    }

    /// Wrong arguments leave no doubt about a call's type, so what is done with its result is still checked.
    fn call_directly(
        &mut self,
        id: FunctionId,
        receiver: Option<ir::Expr>,
        args: &[Expr],
        span: Span,
    ) -> Checked<ir::Expr> {
        let mut lowered = Vec::with_capacity(args.len() + usize::from(receiver.is_some()));
        lowered.extend(receiver);
        let expected = self.function(id).params.len();
        if args.len() == expected {
            let args = args.iter().enumerate();
            lowered.extend(args.filter_map(|(index, arg)| self.expect(arg, self.function(id).params[index]).ok()));
        } else {
            let error = wrong_count(&self.function_name(id), expected, args, span);
            self.reporter.report(error.with_label(self.syntax_of(id).span, "declared here"));
            self.check_unused(args);
        }
        Ok(node(ir::ExprKind::Call(self.code_of(id), lowered), self.function(id).result?, span))
    }

    fn call_value(&mut self, value: ir::Expr, callee: &Expr, args: &[Expr], span: Span) -> Checked<ir::Expr> {
        let (params, result) = match self.kind(value.ty) {
            TypeKind::Func { params, result } if params.len() == args.len() => (params.clone(), *result),
            _ => {
                let error = self.uncallable(value.ty, callee, args, span);
                self.reporter.report(error);
                return Err(self.check_unused(args));
            }
        };
        let args = check_all(args.iter().zip(params).map(|(arg, param)| self.expect(arg, Ok(param))));
        Ok(node(ir::ExprKind::CallValue(Box::new(value), args.unwrap_or_default()), result, span))
    }

    #[cold]
    fn uncallable(&self, ty: Type, callee: &Expr, args: &[Expr], span: Span) -> Diagnostic {
        let name = self.quote(callee.span);
        if let TypeKind::Func { params, .. } = self.kind(ty) {
            return wrong_count(name, params.len(), args, span);
        }
        let message = format!("cannot call `{name}`: it is `{}`, not a function", self.type_name(ty));
        let hides_function = matches!(callee.kind, ExprKind::Name(symbol)
            if self.namespace().values.contains_key(&symbol) || Intrinsic::named(name).is_some());
        let hint = hides_function.then(|| format!("the variable hides the function `{name}`; rename the variable"));
        Diagnostic { hint, ..Diagnostic::error(callee.span, message) }
    }

    /// Looks for errors within the arguments of a call that has already failed.
    pub(super) fn check_unused(&mut self, args: &[Expr]) -> Reported {
        for arg in args {
            _ = self.value(arg, Some(Err(Reported)));
        }
        Reported
    }
}

pub fn wrong_count(name: &str, expected: usize, args: &[Expr], span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` takes {}, but is given {}", counted(expected, "argument"), args.len()))
}
