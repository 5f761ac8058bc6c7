//! What a name means in a module, and what to say when it means nothing.

use std::collections::hash_map::Entry;

use fourge_ir::Type;
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol};
use rustc_hash::FxHashMap;

use super::builtins::Intrinsic;
use super::functions::Variable;
use super::{Checker, FunctionId};
use crate::library;

/// A module's top-level names. Types and values do not clash: a class and a function may share a name.
#[derive(Default)]
pub struct Namespace {
    pub types: Table<Type>,
    pub values: Table<FunctionId>,
    /// After a failed import or an abandoned parse, any name may have been meant to exist.
    pub incomplete: bool,
}

pub type Table<T> = FxHashMap<Symbol, Binding<T>>;

#[derive(Clone, Copy)]
pub struct Binding<T> {
    pub item: Checked<T>,
    pub rank: Rank,
    pub exported: bool,
    /// The declaration or the import that made it.
    pub span: Span,
    /// Another wildcard import that brings in something else by this name.
    pub rival: Option<Span>,
}

/// A higher rank takes a name from a lower one, so that a module can export more without breaking its importers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    StandardWildcard,
    Wildcard,
    /// Declared here, or imported by name.
    Explicit,
}

/// Adds a binding to a table. Fails with the other one's place if both are explicit.
pub fn bind<T: Copy + PartialEq>(table: &mut Table<T>, symbol: Symbol, new: Binding<T>) -> Result<(), Span> {
    let old = match table.entry(symbol) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => {
            entry.insert(new);
            return Ok(());
        }
    };
    let same_item = old.item == new.item;
    let exported_before = same_item && old.exported;
    if new.rank > old.rank {
        *old = new;
    } else if new.rank == old.rank && !same_item {
        match new.rank {
            _ if old.item.is_err() || new.item.is_err() => old.item = Err(Reported),
            Rank::Explicit => return Err(old.span),
            _ => (old.rival, old.exported) = (Some(new.span), old.exported || new.exported),
        }
    }
    old.exported |= exported_before || (same_item && new.exported);
    Ok(())
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Variable),
    Function(FunctionId),
    Intrinsic(Intrinsic),
}

impl<'a> Checker<'a> {
    pub(super) fn namespace(&self) -> &Namespace {
        &self.definitions.namespaces[self.module.0]
    }

    pub(super) fn resolve(&mut self, name: Name) -> Checked<Meaning> {
        self.try_resolve(name).unwrap_or_else(|| Err(self.unknown_value(name, None)))
    }

    pub(super) fn try_resolve(&mut self, name: Name) -> Option<Checked<Meaning>> {
        if let Some(&variable) = self.scopes.get(name.symbol) {
            return Some(Ok(Meaning::Variable(variable)));
        }
        if let Some(&binding) = self.namespace().values.get(&name.symbol) {
            return Some(self.unambiguous(name, binding).map(Meaning::Function));
        }
        Intrinsic::named(self.spelling(name.symbol)).map(|intrinsic| Ok(Meaning::Intrinsic(intrinsic)))
    }

    pub(super) fn resolve_class(&mut self, name: Name) -> Checked<Type> {
        match self.namespace().types.get(&name.symbol) {
            Some(&binding) => self.unambiguous(name, binding),
            None => Err(self.unknown_type(name)),
        }
    }

    pub(super) fn unambiguous<T>(&mut self, name: Name, binding: Binding<T>) -> Checked<T> {
        let Some(rival) = binding.rival else { return binding.item };
        let text = self.spelling(name.symbol);
        let error = Diagnostic::error(name.span, format!("`{text}` is ambiguous: two modules export it"))
            .with_label(binding.span, "one comes from here")
            .with_label(rival, "and the other from here")
            .with_hint(format!("choose one with `use {text} from \"…\"`"));
        Err(self.reporter.report(error))
    }

    pub(super) fn duplicate(&mut self, name: Name, other: Span, place: &str) -> Reported {
        let (first, second) = (name.span.min(other), name.span.max(other));
        let message = format!("`{}` is already declared in this {place}", self.spelling(name.symbol));
        self.reporter.report(Diagnostic::error(second, message).with_label(first, "first declared here"))
    }

    /// Whether an earlier error may be why the name is missing.
    pub(super) fn may_be_lost(&self, symbol: Symbol) -> bool {
        self.namespace().incomplete || self.ast.skipped_names.contains(&symbol)
    }

    /// Reports a name once for each function that uses it. `fallback` is the hint if there is no better one.
    #[cold]
    pub(super) fn unknown_value(&mut self, name: Name, fallback: Option<String>) -> Reported {
        if self.reporter.is_full() || self.may_be_lost(name.symbol) || !self.frame.unknown.insert(name.symbol) {
            return Reported;
        }
        let text = self.spelling(name.symbol);
        let declared = self.scopes.symbols().chain(self.namespace().values.keys().copied());
        let candidates = declared.map(|symbol| self.spelling(symbol)).chain(Intrinsic::names());
        let hint = (self.explain_unknown_value(name.symbol))
            .or_else(|| self.reporter.did_you_mean(text, candidates.chain(["true", "false", "print", "return"])))
            .or(fallback);
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, format!("unknown name `{text}`")) })
    }

    fn explain_unknown_value(&self, symbol: Symbol) -> Option<String> {
        let text = self.spelling(symbol);
        let receiver = self.frame.function.and_then(|function| self.function(function).receiver);
        Some(match text {
            _ if receiver.is_some_and(|class| self.definitions.classes[&class].members.contains_key(&symbol)) => {
                format!("write `self.{text}`")
            }
            _ if self.namespace().types.contains_key(&symbol) => {
                format!("`{text}` is a class; make an object with `{text}{{field: value}}`")
            }
            _ if self.frame.locals.iter().any(|local| local.name == text) => {
                format!("the `{text}` declared earlier ended with its block")
            }
            "self" => "only a method has `self`".into(),
            "this" if receiver.is_some() => "write `self`".into(),
            "null" | "nil" | "None" | "NULL" | "undefined" => "write `none`".into(),
            "println" | "printf" | "puts" | "echo" | "console" => "write `print value`".into(),
            "int" | "float" | "bool" | "string" => format!("convert with `value as {text}`"),
            "str" => "convert with `value as string`".into(),
            "range" => "a range is written `0..10`".into(),
            "length" | "size" => "did you mean `len`?".into(),
            "append" => "did you mean `push`?".into(),
            _ => match library::exporter_of(text) {
                Some(module) => format!("add `use {text} from \"{module}\"`"),
                None => return self.explain_unimported(|namespace| namespace.values.get(&symbol).map(|b| b.exported)),
            },
        })
    }

    /// Points to an imported module that has a name, given a test that says whether it exports it.
    fn explain_unimported(&self, find: impl Fn(&Namespace) -> Option<bool>) -> Option<String> {
        self.ast.imports.iter().zip(&self.modules[self.module.0].imported).find_map(|(import, module)| {
            let exported = find(&self.definitions.namespaces[module.ok()?.0])?;
            let advice = if exported { "add it to the names that `use` imports" } else { "mark it `export` there" };
            Some(format!("the module \"{}\" has it: {advice}", import.path))
        })
    }

    #[cold]
    fn unknown_type(&mut self, name: Name) -> Reported {
        if self.reporter.is_full() || self.may_be_lost(name.symbol) {
            return Reported;
        }
        let text = self.spelling(name.symbol);
        let classes = self.namespace().types.keys().map(|&symbol| self.spelling(symbol));
        let hint = match text {
            "str" | "char" | "text" => Some("did you mean `string`?".into()),
            "double" | "f32" | "f64" | "number" | "real" => Some("did you mean `float`?".into()),
            "integer" | "long" | "i32" | "i64" => Some("did you mean `int`?".into()),
            "boolean" => Some("did you mean `bool`?".into()),
            "void" => Some("a function that returns nothing has no result type".into()),
            "list" | "array" => Some("a list's type is written like `[int]`".into()),
            "dict" | "map" => Some("a dictionary's type is written like `{int}`".into()),
            "int" | "float" | "bool" | "string" => Some("only a class makes objects".into()),
            _ => (self.explain_unimported(|namespace| namespace.types.get(&name.symbol).map(|b| b.exported)))
                .or_else(|| self.reporter.did_you_mean(text, classes.chain(["int", "float", "bool", "string"]))),
        };
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, format!("unknown type `{text}`")) })
    }
}
