//! Calls of procs and built-ins, and the conversions that look like them.

use fourge_ir::{Builtin, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol, check_all, counted};

use super::constants::constant;
use super::names::{Intrinsic, Meaning};
use super::{Checker, node};
use crate::ast::{self, ExprId};
use crate::typed::{Expr, ExprKind, ProcId, Value};
use crate::types::TypeExt;

impl Checker<'_> {
    pub(super) fn call(&mut self, callee: ExprId, args: &[ExprId], span: Span) -> Checked<Expr> {
        let meaning = self.callee(callee).and_then(|meaning| self.check_count(meaning, callee, args.len(), span));
        match meaning {
            Ok(Meaning::Proc(proc)) => self.call_proc(proc, args, span),
            Ok(Meaning::Host(name)) => self.call_host(name, args, span),
            Ok(Meaning::Type(ty)) => self.value_as(args[0], Ok(ty)).map(|value| self.conversion(value, span)),
            Ok(Meaning::Intrinsic(Intrinsic::Print)) => {
                let args = check_all(args.iter().map(|&arg| self.printable(arg)))?;
                Ok(node(ExprKind::Print(args), Type::UNIT, span))
            }
            Ok(Meaning::Intrinsic(Intrinsic::Len)) => self.len(args[0], span),
            Ok(Meaning::Intrinsic(Intrinsic::Abs)) => self.abs(args[0], span),
            Ok(Meaning::Intrinsic(Intrinsic::Math(builtin))) => {
                let args = check_all(args.iter().map(|&arg| self.value_as(arg, Ok(Type::FLOAT))))?;
                Ok(node(ExprKind::Math(builtin, args), Type::FLOAT, span))
            }
            _ => {
                for &arg in args.iter().filter(|&&arg| !matches!(self.ast[arg].kind, ast::ExprKind::Str(_))) {
                    let _ = self.value(arg, Some(Err(Reported)));
                }
                Err(Reported)
            }
        }
    }

    fn callee(&mut self, syntax: ExprId) -> Checked<Meaning> {
        let ast::Expr { kind, span } = self.ast[syntax];
        match kind {
            ast::ExprKind::Name(symbol) => self.resolve(Name { symbol, span }, "name"),
            ast::ExprKind::Primitive(ty) => Ok(Meaning::Type(ty)),
            _ => {
                let ty = self.value(syntax, None)?.ty;
                Err(self.reporter.error(span, format!("cannot call `{}`, which is not a proc", self.type_name(ty))))
            }
        }
    }

    /// Passes on what can be called with that many arguments.
    fn check_count(&mut self, meaning: Meaning, callee: ExprId, given: usize, span: Span) -> Checked<Meaning> {
        let name = self.quote(self.ast[callee].span);
        let expected = match meaning {
            Meaning::Proc(proc) => self.signatures[proc.0].params.len(),
            Meaning::Host(name) => self.hosts[&name].1.params.len(),
            Meaning::Intrinsic(Intrinsic::Print) => given,
            Meaning::Intrinsic(Intrinsic::Math(builtin)) => builtin.params().len(),
            Meaning::Intrinsic(Intrinsic::Len | Intrinsic::Abs) => 1,
            Meaning::Type(ty) if !ty.is_aggregate() => 1,
            _ => {
                let error = Diagnostic::error(span, format!("cannot call `{name}`: it is {}", meaning.noun()));
                let hint = matches!(meaning, Meaning::Type(_)).then(|| format!("make one with `{name}{{…}}`"));
                return Err(self.reporter.report(Diagnostic { hint, ..error }));
            }
        };
        if given == expected {
            return Ok(meaning);
        }
        let message = format!("`{name}` takes {}, but is given {given}", counted(expected, "argument"));
        let mut error = Diagnostic::error(span, message);
        if let Meaning::Proc(proc) = meaning {
            error = error.with_label(self.signatures[proc.0].syntax.name.span, "declared here");
        }
        Err(self.reporter.report(error))
    }

    fn call_proc(&mut self, proc: ProcId, args: &[ExprId], span: Span) -> Checked<Expr> {
        self.frame.last_call = self.frame.tick();
        let args = args.iter().enumerate();
        let args = check_all(args.map(|(position, &arg)| self.value_as(arg, self.signatures[proc.0].params[position])));
        Ok(node(ExprKind::Call(proc, args?), self.signatures[proc.0].result?, span))
    }

    fn call_host(&mut self, name: Symbol, args: &[ExprId], span: Span) -> Checked<Expr> {
        self.frame.last_call = self.frame.tick();
        let (id, host) = self.hosts[&name].clone();
        if host.result == Type::STR || host.params.iter().chain([&host.result]).any(|ty| ty.is_aggregate()) {
            let message = format!("cannot call `{}` from Fur, which has no lists or strings", host.name);
            return Err(self.reporter.error_with_hint(span, message, "it can pass numbers, bools and string literals"));
        }
        let args = check_all(args.iter().zip(host.params).map(|(&arg, param)| match self.ast[arg].kind {
            ast::ExprKind::Str(_) if param == Type::STR => self.printable(arg),
            _ if param == Type::STR => Err(self.reporter.error(self.ast[arg].span, "expected a string literal")),
            _ => self.value_as(arg, Ok(param)),
        }));
        Ok(node(ExprKind::Host(id, args?), host.result, span))
    }

    /// Even one that changes nothing gives a value, which is neither a variable nor a call.
    fn conversion(&self, value: Expr, span: Span) -> Expr {
        match value.kind {
            ExprKind::Constant(_) | ExprKind::Convert(_) => Expr { span, ..value },
            _ => Expr { ty: value.ty, kind: ExprKind::Convert(Box::new(value)), span },
        }
    }

    fn printable(&mut self, syntax: ExprId) -> Checked<Expr> {
        if let ast::Expr { kind: ast::ExprKind::Str(text), span } = self.ast[syntax] {
            return Ok(node(ExprKind::Text(self.ast[text].clone()), Type::STR, span));
        }
        let value = self.value(syntax, None)?;
        if value.ty.is_aggregate() {
            let message = format!("cannot print `{}`", self.type_name(value.ty));
            let hint = "`print` takes numbers, bools and string literals; print the parts one by one";
            return Err(self.reporter.error_with_hint(value.span, message, hint));
        }
        Ok(value)
    }

    /// A constant, unless it takes a call to get the array.
    fn len(&mut self, array: ExprId, span: Span) -> Checked<Expr> {
        let (start, reach) = (self.frame.clock, self.frame.reach);
        let array = self.value(array, None)?;
        let TypeKind::Array { length, .. } = *self.types.kind(array.ty) else {
            let message = format!("`len` takes an array, not `{}`", self.type_name(array.ty));
            return Err(self.reporter.error(array.span, message));
        };
        if self.frame.last_call > start {
            return Ok(node(ExprKind::Length(Box::new(array)), Type::INT, span));
        }
        self.frame.reach = reach;
        Ok(constant(Value::Int(length as i64), Type::INT, span))
    }

    fn abs(&mut self, number: ExprId, span: Span) -> Checked<Expr> {
        let number = self.value(number, None)?;
        let ty = number.ty;
        if !ty.is_number() {
            return Err(self
                .reporter
                .error(number.span, format!("`abs` takes a number, not `{}`", self.type_name(ty))));
        }
        Ok(node(ExprKind::Math(Builtin::Abs, vec![number]), ty, span))
    }
}
