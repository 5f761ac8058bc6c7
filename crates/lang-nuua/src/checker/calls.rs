//! Calls of functions, methods and function values.

use fourge_ir::{self as ir, Builtin, LocalId, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, check_all, counted};

use super::inference::Argument;
use super::instances::InstanceId;
use super::names::Meaning;
use super::overloads::Overloads;
use super::patterns::Pattern;
use super::{Checker, FunctionId, Member, Wanted, node};
use crate::ast::{Expr, ExprKind, Intrinsic};

enum Callee {
    Named { name: Name, overloads: Overloads, receiver: Option<ir::Expr> },
    Value(ir::Expr),
}

impl Checker<'_> {
    pub(super) fn call(&mut self, callee: &Expr, args: &[Expr], wanted: Wanted, span: Span) -> Checked<ir::Expr> {
        let (name, overloads, receiver) = match self.callee(callee) {
            Ok(Callee::Named { name, overloads, receiver }) => (name, overloads, receiver),
            Ok(Callee::Value(value)) => return self.call_value(value, callee, args, span),
            Err(_) => return Err(self.check_unused(args)),
        };
        let mut args: Vec<_> = args.iter().map(|syntax| Argument { syntax, lowered: None }).collect();
        let function = self.choose(name, &overloads, &mut args, span);
        let instance = function.and_then(|function| {
            self.check_count(function, args.len(), span)?;
            self.infer(function, &mut args, wanted, span)
        });
        let args = check_all(args.into_iter().enumerate().map(|(index, Argument { syntax, lowered })| {
            lowered.unwrap_or_else(|| self.expect(syntax, instance.and_then(|id| self.instance(id).params[index])))
        }));
        if let Some(Intrinsic::Builtin(Builtin::Panic | Builtin::Exit)) = self.function(function?).intrinsic {
            self.context.dead_ends.insert(span);
        }
        // Wrong arguments may leave no doubt about a call's type, and then what is done with it is still checked.
        match (instance, args, &self.function(function?).result) {
            (Ok(instance), Ok(args), _) => self.call_instance(instance, receiver, args, span),
            (Ok(instance), ..) => Ok(self.zero_state(self.instance(instance).result?, span)),
            (.., &Ok(Pattern::Exact(result))) => Ok(self.zero_state(result, span)),
            _ => Err(Reported),
        }
    }

    fn callee(&mut self, callee: &Expr) -> Checked<Callee> {
        let span = callee.span;
        Ok(match callee.kind {
            ExprKind::Name(symbol) => {
                let name = Name { symbol, span };
                match self.resolve(name)? {
                    Meaning::Functions(overloads) => Callee::Named { name, overloads, receiver: None },
                    meaning => Callee::Value(self.read(name, meaning, None)?),
                }
            }
            ExprKind::Member { object, name } => {
                let object = self.value(&self.ast[object], None)?;
                match self.member(object.ty, name, "method")? {
                    Member::Methods(methods) => {
                        Callee::Named { name, overloads: methods?, receiver: Some(self.receiver(object, span)) }
                    }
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
        let caller = self.current_function().filter(|_| self.enclosing.is_empty()).map(|id| self.function(id));
        let trusts_self = caller.is_some_and(|caller| caller.receiver.is_some() && !caller.assigns_self);
        let ty = object.ty;
        match object.kind {
            ir::ExprKind::Local(LocalId(0)) if trusts_self => object,
            _ => node(ir::ExprKind::NotNull(Box::new(object)), ty, span),
        }
    }

    fn check_count(&mut self, id: FunctionId, given: usize, span: Span) -> Checked<()> {
        let function = self.function(id);
        if given == function.params.len() {
            return Ok(());
        }
        let mut error = wrong_count(&self.function_name(id), function.params.len(), given, span);
        if !self.is_library(function.module) {
            error = error.with_label(self.syntax_of(id).span, "declared here");
        }
        Err(self.reporter.report(error))
    }

    fn call_instance(
        &mut self,
        instance: InstanceId,
        receiver: Option<ir::Expr>,
        mut args: Vec<ir::Expr>,
        span: Span,
    ) -> Checked<ir::Expr> {
        let (function, result) = (self.instance(instance).function, self.instance(instance).result?);
        if self.function(function).variable.is_some() {
            let callee = Box::new(self.instance_value(instance, span)?);
            return Ok(node(ir::ExprKind::CallValue(callee, args), result, span));
        }
        if let Some(intrinsic) = self.function(function).intrinsic {
            return Ok(self.intrinsic(intrinsic, args, result, span));
        }
        args.splice(..0, receiver);
        Ok(node(ir::ExprKind::Call(self.code_of(instance), args), result, span))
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
            return wrong_count(name, params.len(), args.len(), span);
        }
        let message = format!("cannot call `{name}`: it is `{}`, not a function", self.type_name(ty));
        let hides_function = matches!(callee.kind, ExprKind::Name(symbol)
            if self.top_level_overloads(symbol).is_some() || self.prelude().values.contains_key(&symbol));
        let hint = hides_function.then(|| format!("the variable hides the function `{name}`; rename the variable"));
        Diagnostic { hint, ..Diagnostic::error(callee.span, message) }
    }

    /// Looks for errors within the arguments of a call that has already failed.
    fn check_unused(&mut self, args: &[Expr]) -> Reported {
        for arg in args {
            _ = self.value(arg, Some(Err(Reported)));
        }
        Reported
    }
}

fn wrong_count(name: &str, expected: usize, given: usize, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` takes {}, but is given {given}", counted(expected, "argument")))
}
