//! What a name means: in a block, at the top of its file, in an imported file, or built in.

use fourge_ir::{Builtin, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol};

use super::Checker;
use super::declarations::{Item, ItemId};
use crate::ast::{Annotation, Declaration, Variable};
use crate::typed::{Constant, GlobalId, LocalId, ProcId, Value};
use crate::types::primitive_names;

#[derive(Clone, Copy)]
pub enum Meaning {
    Local(LocalId),
    Global(GlobalId),
    Constant(Constant, Type),
    Type(Type),
    Proc(ProcId),
    Intrinsic(Intrinsic),
    /// The host's function of this name.
    Host(Symbol),
}

#[derive(Clone, Copy)]
pub enum Intrinsic {
    Print,
    Len,
    Abs,
    /// Takes floats and gives one.
    Math(Builtin),
}

pub struct Binding {
    meaning: Checked<Meaning>,
    span: Span,
}

const fn truth(value: bool) -> Meaning {
    Meaning::Constant(Constant { value: Value::Bool(value), flexible: false }, Type::BOOL)
}

const BUILT_IN: [(&str, Meaning); 12] = [
    ("true", truth(true)),
    ("false", truth(false)),
    ("print", Meaning::Intrinsic(Intrinsic::Print)),
    ("len", Meaning::Intrinsic(Intrinsic::Len)),
    ("abs", Meaning::Intrinsic(Intrinsic::Abs)),
    ("sqrt", Meaning::Intrinsic(Intrinsic::Math(Builtin::Sqrt))),
    ("sin", Meaning::Intrinsic(Intrinsic::Math(Builtin::Sin))),
    ("cos", Meaning::Intrinsic(Intrinsic::Math(Builtin::Cos))),
    ("exp", Meaning::Intrinsic(Intrinsic::Math(Builtin::Exp))),
    ("log", Meaning::Intrinsic(Intrinsic::Math(Builtin::Log))),
    ("pow", Meaning::Intrinsic(Intrinsic::Math(Builtin::Pow))),
    ("floor", Meaning::Intrinsic(Intrinsic::Math(Builtin::Floor))),
];

impl Meaning {
    pub fn noun(self) -> &'static str {
        match self {
            Meaning::Local(_) | Meaning::Global(_) => "a variable",
            Meaning::Constant(..) => "a constant",
            Meaning::Type(_) => "a type",
            Meaning::Proc(_) | Meaning::Intrinsic(_) | Meaning::Host(_) => "a proc",
        }
    }
}

impl Item {
    fn is_exported(&self) -> bool {
        !matches!(self.syntax, Declaration::Variable(Variable { constant: false, .. }))
    }
}

impl Checker<'_> {
    /// `what` says what kind of name is wanted, in case there is none.
    pub(super) fn resolve(&mut self, name: Name, what: &str) -> Checked<Meaning> {
        if let Some(binding) = self.scopes.get(name.symbol) {
            return binding.meaning;
        }
        let mut visible = self.visible_items(name.symbol);
        let found = (visible.next(), visible.next());
        drop(visible);
        match found {
            (Some(first), Some(second)) => Err(self.ambiguous(name, [first, second])),
            (Some(item), None) => {
                let meaning = self.items[item].meaning?;
                self.frame.uses.extend(matches!(meaning, Meaning::Proc(_) | Meaning::Global(_)).then_some(item));
                Ok(meaning)
            }
            (None, _) if self.hosts.contains_key(&name.symbol) => Ok(Meaning::Host(name.symbol)),
            (None, _) => {
                let built_in = BUILT_IN.iter().find(|built_in| built_in.0 == self.spelling(name.symbol));
                built_in.map(|built_in| built_in.1).ok_or_else(|| self.unknown(name, what))
            }
        }
    }

    /// The current module's item of that name, or else all those that it imports.
    pub(super) fn visible_items(&self, symbol: Symbol) -> impl Iterator<Item = ItemId> {
        let own = self.declared.get(&(self.module, symbol)).copied();
        let others = if own.is_some() { None } else { self.namesakes.get(&symbol) };
        own.into_iter().chain(others.into_iter().flatten().copied().filter(|&item| self.is_imported(item)))
    }

    fn is_imported(&self, item: ItemId) -> bool {
        self.items[item].is_exported() && self.imports.contains(&(self.module, self.items[item].module))
    }

    pub(super) fn bind(&mut self, name: Name, meaning: Checked<Meaning>) {
        let earlier = self.scopes.declare(name.symbol, Binding { meaning, span: name.span });
        if let Some(first) = earlier.map(|earlier| earlier.span).filter(|_| !self.is_blank(name.symbol)) {
            self.redeclared(name, first, "block");
        }
    }

    pub(super) fn is_blank(&self, symbol: Symbol) -> bool {
        self.spelling(symbol) == "_"
    }

    /// Puts the words of `var a b` in the order of type and name.
    pub(super) fn type_first(&self, variable: Variable) -> Variable {
        let Some(Annotation::Word(first)) = variable.annotation else { return variable };
        // If neither is a type, a capital letter is the best guess at which one to complain of.
        let likelihood =
            |word: Name| (self.is_type(word.symbol), self.spelling(word.symbol).starts_with(char::is_uppercase));
        if self.is_type(first.symbol) || likelihood(first) >= likelihood(variable.name) {
            return variable;
        }
        Variable { name: first, annotation: Some(Annotation::Word(variable.name)), ..variable }
    }

    fn is_type(&self, symbol: Symbol) -> bool {
        match self.scopes.get(symbol) {
            Some(binding) => matches!(binding.meaning, Ok(Meaning::Type(_))),
            None => self.visible_items(symbol).any(|item| matches!(self.items[item].syntax, Declaration::Type(_))),
        }
    }

    pub(super) fn redeclared(&mut self, name: Name, other: Span, place: &str) -> Reported {
        let message = format!("`{}` is already declared in this {place}", self.spelling(name.symbol));
        let error = Diagnostic::error(other.max(name.span), message);
        self.reporter.report(error.with_label(other.min(name.span), "first declared here"))
    }

    fn ambiguous(&mut self, name: Name, items: [ItemId; 2]) -> Reported {
        let message = format!("`{}` is ambiguous: two modules declare it", self.spelling(name.symbol));
        let [first, second] = items.map(|item| self.items[item].name.span);
        let error = Diagnostic::error(name.span, message).with_label(first, "one is here");
        self.reporter.report(error.with_label(second, "the other is here").with_hint("rename one of them"))
    }

    /// Whether an earlier error may be why the name is missing.
    pub(super) fn may_be_lost(&self, symbol: Symbol) -> bool {
        let lost_in =
            |module: usize| self.modules[module].ast.truncated || self.modules[module].ast.doubtful.contains(&symbol);
        let imported = &self.modules[self.module.0].imported;
        lost_in(self.module.0) || imported.iter().any(|module| module.map_or(true, |module| lost_in(module.0)))
    }

    fn unknown(&mut self, name: Name, what: &str) -> Reported {
        if self.reporter.is_full() || self.may_be_lost(name.symbol) {
            return Reported;
        }
        let text = self.spelling(name.symbol);
        let hint = self.declared_elsewhere(name.symbol).or_else(|| {
            let is_visible = |item: &ItemId| self.items[*item].module == self.module || self.is_imported(*item);
            let items = (0..self.items.len()).filter(is_visible).map(|item| self.items[item].name.symbol);
            let declared = self.scopes.symbols().chain(items).map(|symbol| self.spelling(symbol));
            let built_in = BUILT_IN.iter().map(|built_in| built_in.0).chain(primitive_names());
            self.reporter.did_you_mean(text, declared.chain(built_in))
        });
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, format!("unknown {what} `{text}`")) })
    }

    fn declared_elsewhere(&self, symbol: Symbol) -> Option<String> {
        let text = self.spelling(symbol);
        if self.frame.locals.iter().any(|local| local.name == text) {
            return Some(format!("the `{text}` declared earlier ended with its block"));
        }
        let item = &self.items[*self.namesakes.get(&symbol)?.first()?];
        let file = self.modules[item.module.0].file.path.display();
        Some(match item.is_exported() {
            true => format!("it is declared in `{file}`, which this file does not import"),
            false => format!("it is a variable of `{file}`; an import brings only procs, types and constants"),
        })
    }
}
