//! Infers a call's type arguments.
//!
//! Each argument is lowered once. Those with a type of their own go first. The rest, such as `[]`, `none` and the name
//! of an overloaded function, wait: they are judged by their syntax, and lowered when their parameter's type is known.

use fourge_ir::{self as ir, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Reported};

use super::instances::InstanceId;
use super::overloads::{Candidate, best};
use super::patterns::{Inferred, Pattern};
use super::{Checker, FunctionId, Wanted};
use crate::ast::{Arithmetic, Expr, ExprKind, Operator};

pub struct Argument<'e> {
    pub syntax: &'e Expr,
    /// `None` while it waits.
    pub lowered: Option<Checked<ir::Expr>>,
}

impl Argument<'_> {
    pub fn failed(&self) -> bool {
        matches!(self.lowered, Some(Err(_)))
    }
}

impl<'a> Checker<'a> {
    /// Whether only its surroundings can tell the expression's type, as with `none` or `[[]]`.
    pub(super) fn needs_context(&self, expr: &Expr) -> bool {
        let ast = self.ast;
        match expr.kind {
            ExprKind::None => true,
            ExprKind::List(elements) => ast[elements].iter().all(|element| self.needs_context(element)),
            ExprKind::Dict(entries) => ast[entries].iter().all(|entry| self.needs_context(&entry.value)),
            ExprKind::Binary { operator: Operator::Arithmetic(Arithmetic::Add), left, right, .. } => {
                self.needs_context(&ast[right]) && self.needs_context(&ast[left])
            }
            ExprKind::Binary { .. } => self.repeated_list(expr).is_some_and(|list| self.needs_context(list)),
            _ => self.overloads_named(expr).is_some_and(|all| all.len() > 1 || self.is_generic(all[0].function)),
        }
    }

    /// The literal in `[…] * count` or `count * […]`.
    fn repeated_list(&self, expr: &Expr) -> Option<&'a Expr> {
        let ExprKind::Binary { operator: Operator::Arithmetic(Arithmetic::Multiply), left, right, .. } = expr.kind
        else {
            return None;
        };
        [&self.ast[left], &self.ast[right]].into_iter().find(|operand| matches!(operand.kind, ExprKind::List(_)))
    }

    pub(super) fn nothing_inferred(&self, function: FunctionId) -> Inferred {
        Inferred::from_elem(None, self.type_parameters(function).len())
    }

    /// Whether the function could take the arguments, which are as many as its parameters. Reports nothing.
    pub(super) fn accepts(&mut self, function: FunctionId, args: &[Argument]) -> bool {
        let (params, mut inferred) = (self.function(function).params.clone(), self.nothing_inferred(function));
        let fit = args.iter().zip(&*params).all(|(arg, param)| match (&arg.lowered, param) {
            (Some(Ok(value)), Ok(param)) => self.unify(param, value.ty, &mut inferred),
            _ => true,
        });
        fit && self.waiting_may_fit(&params, args, &mut inferred)
    }

    /// The instance for these arguments, which are as many as the parameters. Some of them may be left waiting.
    pub(super) fn infer(
        &mut self,
        function: FunctionId,
        args: &mut [Argument],
        wanted: Wanted,
        span: Span,
    ) -> Checked<InstanceId> {
        if !self.is_generic(function) {
            return Ok(self.sole_instance(function));
        }
        let (params, result) = (self.function(function).params.clone(), self.function(function).result.clone()?);
        let mut inferred = self.nothing_inferred(function);
        for (arg, param) in args.iter_mut().zip(&*params) {
            self.learn_from(arg, function, param.as_ref().map_err(|&reported| reported)?, &mut inferred);
        }
        self.waiting_may_fit(&params, args, &mut inferred);
        // What the arguments leave open, the wanted result may settle, as in `names: [string] = empty()`.
        if inferred.contains(&None)
            && let Some(wanted) = wanted.transpose()?
            && self.unify(&result, wanted, &mut inferred)
        {
            self.waiting_may_fit(&params, args, &mut inferred);
        }
        for (index, param) in params.iter().flatten().enumerate() {
            if inferred.contains(&None) && !args.iter().any(Argument::failed) {
                self.stop_waiting(&mut args[index], function, param, &mut inferred);
            }
        }
        match inferred.iter().position(Option::is_none) {
            None => self.instantiate(function, inferred.into_iter().flatten().collect(), span),
            Some(_) if args.iter().any(Argument::failed) => Err(Reported),
            Some(unknown) => Err(self.uninferred(function, unknown, span)),
        }
    }

    /// Lowers an argument unless it has to wait, and learns from its type.
    fn learn_from(&mut self, arg: &mut Argument, function: FunctionId, param: &Pattern, inferred: &mut Inferred) {
        if arg.lowered.is_none() {
            arg.lowered = match self.apply(param, inferred) {
                Some(ty) => Some(self.expect(arg.syntax, Ok(ty))),
                None => (!self.needs_context(arg.syntax)).then(|| self.value(arg.syntax, None)),
            };
        }
        if let Some(Ok(value)) = &arg.lowered
            && !self.unify(param, value.ty, inferred)
        {
            let error = self.misfit(arg.syntax, &self.type_name(value.ty), function, param, inferred);
            arg.lowered = Some(Err(self.reporter.report(error)));
        }
    }

    /// Nothing more will be known about the parameter, so the argument has to do without.
    fn stop_waiting(&mut self, arg: &mut Argument, function: FunctionId, param: &Pattern, inferred: &mut Inferred) {
        if arg.lowered.is_some() || self.apply(param, inferred).is_some() {
            return;
        }
        if self.may_fit(arg.syntax, param, inferred) {
            arg.lowered = Some(self.value(arg.syntax, None));
            return self.learn_from(arg, function, param, inferred);
        }
        let error = self.misfit(arg.syntax, self.quote(arg.syntax.span), function, param, inferred);
        let hint =
            self.overloads_named(arg.syntax).map(|overloads| self.list_candidates("the choices are", &overloads));
        arg.lowered = Some(Err(self.reporter.report(Diagnostic { hint, ..error })));
    }

    /// Goes round until the waiting arguments have nothing more to tell each other.
    fn waiting_may_fit(&mut self, params: &[Checked<Pattern>], args: &[Argument], inferred: &mut Inferred) -> bool {
        loop {
            let before = inferred.clone();
            let fit = args.iter().zip(params).all(|(arg, param)| match (&arg.lowered, param) {
                (None, Ok(param)) => self.may_fit(arg.syntax, param, inferred),
                _ => true,
            });
            if !fit || *inferred == before {
                return fit;
            }
        }
    }

    /// Whether an expression that needs context could have a type that fits the pattern.
    fn may_fit(&mut self, expr: &Expr, pattern: &Pattern, inferred: &mut Inferred) -> bool {
        let ast = self.ast;
        match (expr.kind, self.open(pattern, inferred)) {
            (_, Pattern::Parameter(_)) | (ExprKind::None, Pattern::Func(..)) => true,
            (ExprKind::None, Pattern::Exact(ty)) => self.is_nullable(ty),
            (ExprKind::List(elements), Pattern::List(pattern)) => {
                ast[elements].iter().all(|element| self.may_fit(element, &pattern, inferred))
            }
            (ExprKind::Dict(entries), Pattern::Dict(keys, values)) => ast[entries].iter().all(|entry| {
                let key = if matches!(entry.key.kind, ExprKind::Int(_)) { Type::INT } else { Type::STR };
                self.unify(&keys, key, inferred) && self.may_fit(&entry.value, &values, inferred)
            }),
            (ExprKind::Binary { left, right, .. }, _) => match self.repeated_list(expr) {
                Some(list) => self.may_fit(list, pattern, inferred),
                None => self.may_fit(&ast[left], pattern, inferred) && self.may_fit(&ast[right], pattern, inferred),
            },
            (ExprKind::Name(_), Pattern::Func(params, result)) => {
                let overloads = self.overloads_named(expr).unwrap_or_default();
                self.function_may_fit(&overloads, &params, &result, inferred)
            }
            _ => false,
        }
    }

    /// Whether any of the functions could be one with these parameters and this result. Learns from it, if it is
    /// clear which.
    fn function_may_fit(
        &mut self,
        overloads: &[Candidate],
        params: &[Pattern],
        result: &Pattern,
        inferred: &mut Inferred,
    ) -> bool {
        let parts = || params.iter().chain([result]);
        let known: Vec<_> = parts().map(|part| self.apply(part, inferred)).collect();
        let mut outcome = |candidate: &Candidate| {
            let mut learnt = inferred.clone();
            let offered = self.signature_given(candidate.function, &known)?;
            let agree = parts().zip(offered).all(|(part, ty)| ty.is_none_or(|ty| self.unify(part, ty, &mut learnt)));
            agree.then_some(learnt)
        };
        let mut fitting: Vec<_> = overloads.iter().copied().filter(|candidate| outcome(candidate).is_some()).collect();
        if !known[..params.len()].contains(&None) {
            fitting = best(&fitting).into_vec();
        }
        if let [only] = &fitting[..]
            && let Some(learnt) = outcome(only)
        {
            *inferred = learnt;
        }
        !fitting.is_empty()
    }

    /// What follows about a function's parameters and result, in that order, from knowing some of them. `None` if it
    /// cannot have those.
    fn signature_given(&mut self, function: FunctionId, known: &[Option<Type>]) -> Option<Vec<Option<Type>>> {
        let (params, result) = (self.function(function).params.clone(), self.function(function).result.clone());
        let parts = params.iter().chain([&result]).map(|part| part.as_ref().ok()).collect::<Option<Vec<_>>>()?;
        let mut inferred = self.nothing_inferred(function);
        let fit = parts.len() == known.len()
            && parts.iter().zip(known).all(|(part, ty)| ty.is_none_or(|ty| self.unify(part, ty, &mut inferred)));
        fit.then(|| parts.iter().map(|part| self.apply(part, &inferred)).collect())
    }

    #[cold]
    fn misfit(
        &self,
        arg: &Expr,
        found: &str,
        function: FunctionId,
        param: &Pattern,
        inferred: &Inferred,
    ) -> Diagnostic {
        let is_open = |part: &Pattern| matches!(*part, Pattern::Parameter(index) if inferred[index].is_none());
        let needed = match param {
            Pattern::List(element) if is_open(element) => "a list".into(),
            Pattern::Dict(key, value) if is_open(key) && is_open(value) && key != value => "a dictionary".into(),
            _ => format!("`{}`", self.pattern_name(param, self.type_parameters(function), inferred)),
        };
        Diagnostic::error(arg.span, format!("`{}` needs {needed} here, not `{found}`", self.function_name(function)))
    }

    #[cold]
    pub(super) fn uninferred(&mut self, function: FunctionId, unknown: usize, span: Span) -> Reported {
        let parameter = self.spelling(self.type_parameters(function)[unknown].symbol);
        let message = format!("cannot tell what `{parameter}` is in this use of `{}`", self.function_name(function));
        let hint = "a type parameter is inferred from the arguments, or else from the type declared for the result";
        self.reporter.error_with_hint(span, message, hint)
    }
}
