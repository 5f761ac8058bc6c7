//! Types that may mention a generic function's type parameters: resolving, matching and naming them.

use fourge_ir::{Type, TypeKind};
use fourge_syntax::{Checked, Id, Name, check_all};
use smallvec::SmallVec;

use super::Checker;
use super::types::primitive;
use crate::ast::{TypeExpr, TypeExprKind};

/// As resolved, a pattern that mentions no type parameter is `Exact`, so equal types have equal patterns.
#[derive(Clone, PartialEq, Eq)]
pub enum Pattern {
    Exact(Type),
    /// By its place among the function's type parameters.
    Parameter(usize),
    List(Box<Pattern>),
    Dict(Box<Pattern>, Box<Pattern>),
    Func(Vec<Pattern>, Box<Pattern>),
}

/// What is known so far of each type parameter.
pub type Inferred = SmallVec<[Option<Type>; 2]>;

impl Checker<'_> {
    /// Resolves a type outside a signature, where each type parameter stands for a known type.
    pub(super) fn resolve_type(&mut self, ty: Id<TypeExpr>) -> Checked<Type> {
        let pattern = self.resolve_pattern(&self.ast[ty])?;
        Ok(self.apply(&pattern, &[]).expect("only a signature has open type parameters"))
    }

    pub(super) fn resolve_pattern(&mut self, &TypeExpr { kind, span }: &TypeExpr) -> Checked<Pattern> {
        let ast = self.ast;
        let pattern = match kind {
            TypeExprKind::Named(symbol) => return self.named_pattern(Name { symbol, span }),
            TypeExprKind::Known(ty) => return Ok(Pattern::Exact(ty)),
            TypeExprKind::List(element) => Pattern::List(self.resolve_pattern(&ast[element])?.into()),
            TypeExprKind::Dict { key, value } => {
                let key = key.map_or(Ok(Pattern::Exact(Type::STR)), |key| self.key_pattern(&ast[key]));
                let value = self.resolve_pattern(&ast[value]);
                Pattern::Dict(key?.into(), value?.into())
            }
            TypeExprKind::Function { params, result } => {
                let params = check_all(ast[params].iter().map(|param| self.resolve_pattern(param)));
                let result = self.result_pattern(result);
                Pattern::Func(params?, result?.into())
            }
        };
        Ok(self.apply(&pattern, &[]).map_or(pattern, Pattern::Exact))
    }

    pub(super) fn result_pattern(&mut self, result: Option<Id<TypeExpr>>) -> Checked<Pattern> {
        result.map_or(Ok(Pattern::Exact(Type::UNIT)), |result| self.resolve_pattern(&self.ast[result]))
    }

    fn named_pattern(&mut self, name: Name) -> Checked<Pattern> {
        if let Some(pattern) = self.context.type_parameters.get(&name.symbol) {
            return Ok(pattern.clone());
        }
        primitive(self.spelling(name.symbol)).map_or_else(|| self.resolve_class(name), Ok).map(Pattern::Exact)
    }

    fn key_pattern(&mut self, key: &TypeExpr) -> Checked<Pattern> {
        let pattern = self.resolve_pattern(key)?;
        let found = match pattern {
            Pattern::Exact(Type::INT | Type::STR) | Pattern::Parameter(_) => return Ok(pattern),
            Pattern::Exact(ty) => self.type_name(ty),
            _ => self.quote(key.span).into(),
        };
        Err(self.reporter.error(key.span, format!("a dictionary's keys are `string` or `int`, not `{found}`")))
    }

    /// The type that the pattern stands for, if enough is inferred and there is such a type.
    pub(super) fn apply(&mut self, pattern: &Pattern, inferred: &[Option<Type>]) -> Option<Type> {
        let kind = match pattern {
            Pattern::Exact(ty) => return Some(*ty),
            Pattern::Parameter(index) => return *inferred.get(*index)?,
            Pattern::List(element) => TypeKind::List(self.apply(element, inferred)?),
            Pattern::Dict(key, value) => TypeKind::Dict {
                key: self.apply(key, inferred).filter(|&key| matches!(key, Type::INT | Type::STR))?,
                value: self.apply(value, inferred)?,
            },
            Pattern::Func(params, result) => TypeKind::Func {
                params: params.iter().map(|param| self.apply(param, inferred)).collect::<Option<_>>()?,
                result: self.apply(result, inferred)?,
            },
        };
        Some(self.program.types.intern(kind))
    }

    /// Whether the type fits the pattern. Only if it does is anything learnt from it.
    pub(super) fn unify(&self, pattern: &Pattern, ty: Type, inferred: &mut Inferred) -> bool {
        let mut trial = inferred.clone();
        let fits = self.unify_parts(pattern, ty, &mut trial);
        if fits {
            *inferred = trial;
        }
        fits
    }

    fn unify_parts(&self, pattern: &Pattern, ty: Type, inferred: &mut Inferred) -> bool {
        let mut unify = |pattern, ty: &Type| self.unify_parts(pattern, *ty, inferred);
        match (pattern, self.kind(ty)) {
            (Pattern::Exact(exact), _) => *exact == ty,
            (Pattern::Parameter(index), _) => ty != Type::UNIT && *inferred[*index].get_or_insert(ty) == ty,
            (Pattern::List(pattern), TypeKind::List(element)) => unify(pattern, element),
            (Pattern::Dict(keys, values), TypeKind::Dict { key, value }) => unify(keys, key) && unify(values, value),
            (Pattern::Func(patterns, gives), TypeKind::Func { params, result }) => {
                patterns.len() == params.len()
                    && patterns.iter().zip(params).all(|(pattern, param)| unify(pattern, param))
                    && unify(gives, result)
            }
            _ => false,
        }
    }

    /// The same pattern with its outermost level spelt out: `Exact` is left only for a type without parts, and
    /// `Parameter` for one that is still unknown.
    pub(super) fn open(&self, pattern: &Pattern, inferred: &[Option<Type>]) -> Pattern {
        let ty = match *pattern {
            Pattern::Exact(ty) => Some(ty),
            Pattern::Parameter(index) => inferred[index],
            _ => None,
        };
        let Some(ty) = ty else { return pattern.clone() };
        let exact = |ty: &Type| Pattern::Exact(*ty);
        match self.kind(ty) {
            TypeKind::List(element) => Pattern::List(exact(element).into()),
            TypeKind::Dict { key, value } => Pattern::Dict(exact(key).into(), exact(value).into()),
            TypeKind::Func { params, result } => {
                Pattern::Func(params.iter().map(exact).collect(), exact(result).into())
            }
            _ => Pattern::Exact(ty),
        }
    }

    /// The type as a program writes it.
    pub(super) fn type_name(&self, ty: Type) -> String {
        self.pattern_name(&Pattern::Exact(ty), &[], &[])
    }

    /// Writes what is inferred in the place of its type parameter.
    pub(super) fn pattern_name(&self, pattern: &Pattern, parameters: &[Name], inferred: &[Option<Type>]) -> String {
        let name = |part: &Pattern| self.pattern_name(part, parameters, inferred);
        match self.open(pattern, inferred) {
            Pattern::Exact(Type::BOOL) => "bool".into(),
            Pattern::Exact(Type::INT) => "int".into(),
            Pattern::Exact(Type::FLOAT) => "float".into(),
            Pattern::Exact(Type::STR) => "string".into(),
            Pattern::Exact(ty) => self.record_of(ty).map_or("nothing".into(), |record| record.name.clone()),
            Pattern::Parameter(index) => self.spelling(parameters[index].symbol).into(),
            Pattern::List(element) => format!("[{}]", name(&element)),
            Pattern::Dict(key, value) if *key == Pattern::Exact(Type::STR) => format!("{{{}}}", name(&value)),
            Pattern::Dict(key, value) => format!("{{{}: {}}}", name(&key), name(&value)),
            Pattern::Func(params, result) => {
                let params = params.iter().map(name).collect::<Vec<_>>().join(", ");
                match *result {
                    Pattern::Exact(Type::UNIT) => format!("({params})"),
                    result if params.is_empty() => format!("(-> {})", name(&result)),
                    result => format!("({params} -> {})", name(&result)),
                }
            }
        }
    }
}
