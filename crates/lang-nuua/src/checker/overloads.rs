//! Chooses among the functions that share a name, for a call or as a value.

use std::fmt::Write;

use fourge_ir::{self as ir, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Name, Reported};
use smallvec::SmallVec;

use super::inference::Argument;
use super::instances::InstanceId;
use super::namespaces::Rank;
use super::patterns::{Inferred, Pattern};
use super::{Checker, FunctionId, Wanted, listed, node};

const MOST_LISTED: usize = 10;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub function: FunctionId,
    pub generic: bool,
    pub rank: Rank,
    /// Two wildcard imports, which each bring in a function with these parameters.
    pub rivals: Option<[Span; 2]>,
}

/// Never empty, where it is what a name means.
pub type Overloads = SmallVec<[Candidate; 3]>;

/// Of candidates that all fit, those that none beats. The program's own functions come before what the library offers
/// unasked; then an exact function beats a generic one; then the higher rank wins.
pub fn best(fitting: &[Candidate]) -> Overloads {
    foremost(fitting, |candidate| (candidate.rank > Rank::StandardWildcard, !candidate.generic, candidate.rank))
}

/// Those that the name most plainly means, when no types are there to go by.
pub fn nearest(overloads: &[Candidate]) -> Overloads {
    foremost(overloads, |candidate| candidate.rank)
}

fn foremost<K: Ord>(candidates: &[Candidate], merit: impl Fn(&Candidate) -> K) -> Overloads {
    let highest = candidates.iter().map(&merit).max();
    candidates.iter().copied().filter(|candidate| Some(merit(candidate)) == highest).collect()
}

impl Checker<'_> {
    /// The function that a call means. If only one comes into question, the arguments are left for it to judge, which
    /// gives the more exact error.
    pub(super) fn choose(
        &mut self,
        name: Name,
        overloads: &[Candidate],
        args: &mut [Argument],
        span: Span,
    ) -> Checked<FunctionId> {
        let arity = |candidate: &Candidate| self.function(candidate.function).params.len();
        let mut fitting: Overloads = overloads.iter().copied().filter(|one| arity(one) == args.len()).collect();
        let first = nearest(overloads)[0];
        match fitting[..] {
            [only] if only.rank == first.rank => return self.unrivalled(name, only),
            [] if overloads.iter().all(|other| arity(other) == arity(&first)) => return self.unrivalled(name, first),
            _ => {}
        }
        for arg in args.iter_mut() {
            arg.lowered = (!self.needs_context(arg.syntax)).then(|| self.value(arg.syntax, None));
        }
        if args.iter().any(Argument::failed) || self.any_is_broken(overloads) {
            return Err(Reported);
        }
        fitting.retain(|candidate| self.accepts(candidate.function, args));
        match best(&fitting)[..] {
            [] => Err(self.no_overload(overloads, args, span)),
            [only] => self.unrivalled(name, only),
            ref tied => Err(self.ambiguous(tied, span)),
        }
    }

    pub(super) fn unrivalled(&mut self, name: Name, candidate: Candidate) -> Checked<FunctionId> {
        candidate.rivals.map_or(Ok(candidate.function), |rivals| Err(self.ambiguous_import(name, rivals)))
    }

    fn any_is_broken(&self, overloads: &[Candidate]) -> bool {
        overloads.iter().any(|candidate| self.signature(candidate.function).is_err())
    }

    /// The function's type, with its type parameters open.
    pub(super) fn signature(&self, id: FunctionId) -> Checked<Pattern> {
        let function = self.function(id);
        Ok(Pattern::Func(function.params.iter().cloned().collect::<Checked<_>>()?, function.result.clone()?.into()))
    }

    pub(super) fn function_value(&mut self, name: Name, overloads: &[Candidate], wanted: Wanted) -> Checked<ir::Expr> {
        let instance = self.choose_value(name, overloads, wanted)?;
        self.instance_value(instance, name.span)
    }

    pub(super) fn instance_value(&mut self, instance: InstanceId, span: Span) -> Checked<ir::Expr> {
        let (code, variable) = (self.code_of(instance), self.function(self.instance(instance).function).variable);
        let kind = variable.map_or(ir::ExprKind::Function(code), ir::ExprKind::Global);
        Ok(node(kind, self.instance_type(instance)?, span))
    }

    fn choose_value(&mut self, name: Name, overloads: &[Candidate], wanted: Wanted) -> Checked<InstanceId> {
        let inferred = |candidate: &Candidate| self.infer_from_type(candidate.function, wanted?.ok()?);
        let fitting: Overloads = overloads.iter().copied().filter(|one| inferred(one).is_some()).collect();
        match (&best(&fitting)[..], &nearest(overloads)[..]) {
            (&[only], _) => {
                let inferred = inferred(&only).unwrap_or_default();
                let function = self.unrivalled(name, only)?;
                match inferred.iter().position(Option::is_none) {
                    Some(unknown) => Err(self.uninferred(function, unknown, name.span)),
                    None => self.instantiate(function, inferred.into_iter().flatten().collect(), name.span),
                }
            }
            ([], &[only]) if !only.generic => self.unrivalled(name, only).map(|function| self.sole_instance(function)),
            _ if self.any_is_broken(overloads) => Err(Reported),
            ([], _) => Err(self.no_value_overload(name, overloads, wanted.transpose()?)),
            (tied, _) => Err(self.ambiguous(tied, name.span)),
        }
    }

    fn infer_from_type(&self, function: FunctionId, ty: Type) -> Option<Inferred> {
        let mut inferred = self.nothing_inferred(function);
        self.unify(&self.signature(function).ok()?, ty, &mut inferred).then_some(inferred)
    }

    #[cold]
    fn no_overload(&mut self, overloads: &[Candidate], args: &[Argument], span: Span) -> Reported {
        let given = listed(args.iter().map(|arg| match &arg.lowered {
            Some(Ok(value)) => format!("`{}`", self.type_name(value.ty)),
            _ => format!("`{}`", self.quote(arg.syntax.span)),
        }));
        let given = if args.is_empty() { "no arguments" } else { &given };
        let message = format!("cannot call `{}` with {given}", self.function_name(overloads[0].function));
        let hint = self.list_candidates("the choices are", overloads);
        self.reporter.error_with_hint(span, message, hint)
    }

    #[cold]
    fn no_value_overload(&mut self, name: Name, overloads: &[Candidate], wanted: Option<Type>) -> Reported {
        let text = self.spelling(name.symbol);
        let (message, heading) = match wanted {
            Some(ty) => {
                (format!("expected `{}`, but no `{text}` has that type", self.type_name(ty)), "the choices are".into())
            }
            None => (
                format!("cannot tell which `{text}` is meant here"),
                format!("declare the type, as in `f: (int -> int) = {text}`; the choices are"),
            ),
        };
        let hint = self.list_candidates(&heading, overloads);
        self.reporter.error_with_hint(name.span, message, hint)
    }

    #[cold]
    fn ambiguous(&mut self, tied: &[Candidate], span: Span) -> Reported {
        let message = format!("this use of `{}` is ambiguous", self.function_name(tied[0].function));
        let hint = self.list_candidates("each of these fits as well as the others", tied);
        self.reporter.error_with_hint(span, message, hint)
    }

    /// A heading, and a line for each candidate.
    pub(super) fn list_candidates(&self, heading: &str, candidates: &[Candidate]) -> String {
        let mut list = format!("{heading}:");
        for candidate in candidates.iter().take(MOST_LISTED) {
            _ = write!(list, "\n  {}", self.header(candidate.function));
        }
        if candidates.len() > MOST_LISTED {
            _ = write!(list, "\n  and {} more", candidates.len() - MOST_LISTED);
        }
        list
    }

    /// The function as it is declared, without `fun` and its body.
    fn header(&self, id: FunctionId) -> String {
        let (function, parameters, unknown) = (self.function(id), self.type_parameters(id), self.nothing_inferred(id));
        let type_name = |pattern: &Checked<Pattern>| {
            pattern.as_ref().map_or("…".into(), |pattern| self.pattern_name(pattern, parameters, &unknown))
        };
        let mut header = self.function_name(id);
        if !parameters.is_empty() {
            let names: Vec<_> = parameters.iter().map(|name| self.spelling(name.symbol)).collect();
            _ = write!(header, "<{}>", names.join(", "));
        }
        let names = self.syntax_of(id).signature.iter().flat_map(|signature| &signature.params);
        let params: Vec<_> = (names.zip(&*function.params))
            .map(|(param, pattern)| format!("{}: {}", self.spelling(param.name.symbol), type_name(pattern)))
            .collect();
        _ = write!(header, "({})", params.join(", "));
        if function.result != Ok(Pattern::Exact(Type::UNIT)) {
            _ = write!(header, ": {}", type_name(&function.result));
        }
        header
    }
}
