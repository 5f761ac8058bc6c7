//! What a name means in a module, and what to say when it means nothing.

use fourge_ir::Type;
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol};

use super::Checker;
use super::functions::Variable;
use super::globals::VariableId;
use super::namespaces::{Binding, Item, Namespace, Rank, Table, Value};
use super::overloads::{Candidate, Overloads};
use crate::ast::{Expr, ExprKind};
use crate::library;
use crate::loader::ModuleId;

pub enum Meaning {
    Local(Variable),
    Global(VariableId),
    Functions(Overloads),
}

impl<'a> Checker<'a> {
    pub(super) fn namespace(&self) -> &Namespace {
        &self.definitions.namespaces[self.home(self.module).0]
    }

    pub(super) fn prelude(&self) -> &Namespace {
        &self.definitions.namespaces[ModuleId::PRELUDE.0]
    }

    pub(super) fn resolve(&mut self, name: Name) -> Checked<Meaning> {
        self.try_resolve(name).unwrap_or_else(|| Err(self.unknown_value(name, None)))
    }

    pub(super) fn try_resolve(&mut self, name: Name) -> Option<Checked<Meaning>> {
        if let Some(&variable) = self.scopes.get(name.symbol) {
            return Some(Ok(Meaning::Local(variable)));
        }
        if let Some(overloads) = self.top_level_overloads(name.symbol) {
            return Some(Ok(Meaning::Functions(overloads)));
        }
        let binding = self.namespace().values.get(&name.symbol)?[0];
        Some(match binding.item {
            Ok(Value::Variable(variable)) => self.unambiguous(name, binding).map(|_| Meaning::Global(variable)),
            _ => Err(Reported),
        })
    }

    /// The functions that the expression names, if it is such a name. Reports nothing.
    pub(super) fn overloads_named(&self, expr: &Expr) -> Option<Overloads> {
        match expr.kind {
            ExprKind::Name(symbol) if self.scopes.get(symbol).is_none() => self.top_level_overloads(symbol),
            _ => None,
        }
    }

    /// The module's functions of this name, and those always in scope that they do not replace. `None` if there are
    /// none, or the name is a variable's or in error.
    pub(super) fn top_level_overloads(&self, symbol: Symbol) -> Option<Overloads> {
        let [own, prelude] = [self.namespace(), self.prelude()]
            .map(|namespace| namespace.values.get(&symbol).map_or(&[][..], |bindings| bindings));
        let overloads =
            |a: Value, b: &Binding<Value>| b.item.is_ok_and(|b| a.overloads(b, &self.definitions.functions));
        let unreplaced = (prelude.iter())
            .filter(|binding| binding.item.is_ok_and(|item| own.iter().all(|other| overloads(item, other))))
            .map(|&binding| Binding { rank: Rank::AlwaysInScope, ..binding });
        let candidates = own.iter().copied().chain(unreplaced).map(|binding| {
            let Ok(Value::Function(function)) = binding.item else { return None };
            Some(Candidate {
                function,
                generic: self.is_generic(function),
                rank: binding.rank,
                rivals: binding.rivals(),
            })
        });
        candidates.collect::<Option<Overloads>>().filter(|overloads| !overloads.is_empty())
    }

    pub(super) fn resolve_class(&mut self, name: Name) -> Checked<Type> {
        match self.namespace().types.get(&name.symbol) {
            Some(bindings) => self.unambiguous(name, bindings[0]),
            None => Err(self.unknown_type(name)),
        }
    }

    pub(super) fn unambiguous<T>(&mut self, name: Name, binding: Binding<T>) -> Checked<T> {
        binding.rivals().map_or(binding.item, |rivals| Err(self.ambiguous_import(name, rivals)))
    }

    #[cold]
    pub(super) fn ambiguous_import(&mut self, name: Name, [one, other]: [Span; 2]) -> Reported {
        let text = self.spelling(name.symbol);
        let error = Diagnostic::error(name.span, format!("`{text}` is ambiguous: two modules export it"))
            .with_label(one, "one comes from here")
            .with_label(other, "and the other from here")
            .with_hint(format!("choose one with `use {text} from \"…\"`"));
        self.reporter.report(error)
    }

    pub(super) fn duplicate(&self, name: Name, other: Span, place: &str) -> Diagnostic {
        let (first, second) = (name.span.min(other), name.span.max(other));
        let message = format!("`{}` is already declared in this {place}", self.spelling(name.symbol));
        Diagnostic::error(second, message).with_label(first, "first declared here")
    }

    /// Whether an earlier error may be why the name is missing.
    pub(super) fn may_be_lost(&self, symbol: Symbol) -> bool {
        self.namespace().incomplete || self.ast.skipped_names.contains(&symbol)
    }

    /// Reports a name once for each function that uses it. `fallback` is the hint if there is no better one.
    #[cold]
    pub(super) fn unknown_value(&mut self, name: Name, fallback: Option<String>) -> Reported {
        if self.reporter.is_full() || self.may_be_lost(name.symbol) || !self.context.unknown.insert(name.symbol) {
            return Reported;
        }
        let text = self.spelling(name.symbol);
        let top_level = self.namespace().values.keys().chain(self.prelude().values.keys());
        let declared = self.scopes.symbols().chain(top_level.copied());
        let candidates = declared.map(|symbol| self.spelling(symbol));
        let hint = (self.explain_unknown_value(name.symbol))
            .or_else(|| self.reporter.did_you_mean(text, candidates.chain(["true", "false", "print", "return"])))
            .or(fallback);
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, format!("unknown name `{text}`")) })
    }

    fn explain_unknown_value(&self, symbol: Symbol) -> Option<String> {
        let text = self.spelling(symbol);
        let receiver = self.current_function().and_then(|function| self.function(function).receiver);
        Some(match text {
            _ if receiver.is_some_and(|class| self.definitions.classes[&class].members.contains_key(&symbol)) => {
                format!("write `self.{text}`")
            }
            _ if self.namespace().types.contains_key(&symbol) => {
                format!("`{text}` is a class; make an object with `{text}{{field: value}}`")
            }
            _ if !self.enclosing.is_empty() && self.context.declaring.contains(&symbol) => {
                format!("for a closure to call itself, declare `{text}` with its type first, and then assign to it")
            }
            _ if self.enclosing.iter().chain([&self.frame]).any(|f| f.locals.iter().any(|l| l.name == text)) => {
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
            _ => {
                let standard = || Some(format!("add `use {text} from \"{}\"`", library::exporter_of(text)?));
                return self.explain_unimported(symbol, |namespace| &namespace.values).or_else(standard);
            }
        })
    }

    /// Points to one of the program's modules that is imported here and has the name.
    fn explain_unimported<T>(&self, symbol: Symbol, table: fn(&Namespace) -> &Table<T>) -> Option<String> {
        self.ast.imports.iter().zip(&self.modules[self.module.0].imported).find_map(|(import, module)| {
            let module = module.ok().filter(|&module| !self.is_library(module))?;
            let bindings = table(&self.definitions.namespaces[module.0]).get(&symbol)?;
            let advice = if bindings.iter().any(|binding| binding.exported) {
                "has it: add it to the names that `use` imports"
            } else if bindings.iter().all(|binding| self.is_import(module, binding.span)) {
                "imports it but does not pass it on: import it here too, or write `export use` there"
            } else {
                "has it: mark it `export` there"
            };
            Some(format!("the module \"{}\" {advice}", import.path))
        })
    }

    /// Whether a binding's place is in one of its module's imports.
    pub(super) fn is_import(&self, module: ModuleId, span: Span) -> bool {
        self.modules[module.0].ast.imports.iter().any(|import| import.span.to(span) == import.span)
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
            _ => (self.explain_unimported(name.symbol, |namespace| &namespace.types))
                .or_else(|| self.reporter.did_you_mean(text, classes.chain(["int", "float", "bool", "string"])))
                .or_else(|| {
                    let is_capital = matches!(text.as_bytes(), [b'A'..=b'Z']);
                    is_capital.then(|| format!("a type parameter follows its function's name: `fun name<{text}>(…)`"))
                }),
        };
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, format!("unknown type `{text}`")) })
    }
}
