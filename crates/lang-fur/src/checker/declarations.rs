//! The top-level declarations, which may come in any order.

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Name, Reported, Run};

use super::Checker;
use super::functions::Frame;
use super::graph::{components, is_cycle};
use super::names::Meaning;
use crate::ast::{Annotation, Declaration, TypedName};
use crate::loader::ModuleId;
use crate::typed::{Expr, Reach};

pub type ItemId = usize;

pub struct Item {
    pub module: ModuleId,
    pub name: Name,
    pub syntax: Declaration,
    /// An error until the item is defined.
    pub meaning: Checked<Meaning>,
    /// A variable's first value.
    pub value: Option<Expr>,
    /// The procs and variables that its body or value names.
    pub uses: Vec<ItemId>,
    pub reach: Reach,
}

impl Checker<'_> {
    pub(super) fn declare_module(&mut self, module: ModuleId) {
        self.enter_module(module);
        self.imports.extend(self.modules[module.0].imported.iter().flatten().map(|&imported| (module, imported)));
        let declarations = &self.ast.declarations;
        // The types go first, because they settle which word of `var a b` is the name.
        for &syntax in declarations {
            if let Declaration::Type(declared) = syntax {
                self.declare_item(declared.name, syntax);
            }
        }
        for &syntax in declarations {
            match syntax {
                Declaration::Proc(proc) => self.declare_item(proc.name, syntax),
                Declaration::Variable(variable) => {
                    let variable = self.type_first(variable);
                    self.declare_item(variable.name, Declaration::Variable(variable));
                }
                Declaration::Type(_) => {}
            }
        }
    }

    fn declare_item(&mut self, name: Name, syntax: Declaration) {
        let (module, id) = (self.module, self.items.len());
        let first = *self.declared.entry((module, name.symbol)).or_insert(id);
        if first == id {
            self.namesakes.entry(name.symbol).or_default().push(id);
        } else {
            self.redeclared(name, self.items[first].name.span, "file");
        }
        let (meaning, uses, reach) = (Err(Reported), Vec::new(), Reach::default());
        self.items.push(Item { module, name, syntax, meaning, value: None, uses, reach });
    }

    /// Gives each item its meaning, after those that it is written in terms of.
    pub(super) fn define_items(&mut self) {
        let needs: Vec<_> = (0..self.items.len()).map(|item| self.needs(item)).collect();
        for group in components(&needs) {
            if is_cycle(&group, &needs) {
                self.circular(&group);
            } else {
                self.in_item(group[0], |checker| checker.items[group[0]].meaning = checker.define(group[0]));
            }
        }
    }

    /// Checks some code of an item, and notes what it uses.
    pub(super) fn in_item(&mut self, item: ItemId, check: impl FnOnce(&mut Self)) {
        self.enter_module(self.items[item].module);
        self.frame = Frame::default();
        check(self);
        (self.items[item].uses, self.items[item].reach) = (std::mem::take(&mut self.frame.uses), self.frame.reach);
    }

    fn define(&mut self, item: ItemId) -> Checked<Meaning> {
        match self.items[item].syntax {
            Declaration::Proc(proc) => Ok(Meaning::Proc(self.declare_proc(item, proc))),
            Declaration::Type(declared) => self.struct_type(declared).map(Meaning::Type),
            Declaration::Variable(variable) if variable.constant => self.named_constant(variable),
            Declaration::Variable(variable) => self.global(item, variable),
        }
    }

    /// The items that are named in this one, outside any body.
    fn needs(&mut self, item: ItemId) -> Vec<ItemId> {
        self.enter_module(self.items[item].module);
        let types = |all: Run<TypedName>| self.ast[all].iter().map(|typed| typed.ty);
        let (parts, word) = match self.items[item].syntax {
            Declaration::Proc(proc) => (types(proc.params).chain(proc.result).collect(), None),
            Declaration::Type(declared) => (types(declared.fields.unwrap_or(Run::EMPTY)).collect(), None),
            Declaration::Variable(variable) => match variable.annotation {
                Some(Annotation::Type(ty)) => (variable.value.into_iter().chain([ty]).collect(), None),
                Some(Annotation::Word(word)) => (Vec::from_iter(variable.value), Some(word.symbol)),
                None => (Vec::from_iter(variable.value), None),
            },
        };
        self.ast.names_in(parts).into_iter().chain(word).filter_map(|name| self.visible_items(name).next()).collect()
    }

    /// Reports items that need each other, at the first that is not a proc.
    pub(super) fn circular(&mut self, group: &[ItemId]) {
        let is_proc = |item: &ItemId| matches!(self.items[*item].syntax, Declaration::Proc(_));
        let first = group.iter().copied().find(|item| !is_proc(item)).unwrap_or(group[0]);
        let Item { name, syntax, .. } = self.items[first];
        let text = self.spelling(name.symbol);
        let message = match syntax {
            Declaration::Type(_) => format!("the struct `{text}` contains itself"),
            Declaration::Variable(_) => format!("the value of `{text}` depends on itself"),
            Declaration::Proc(_) => format!("the type of `{text}` depends on itself"),
        };
        let mut error = Diagnostic::error(name.span, message);
        for other in group.iter().filter(|&&other| other != first).take(3).map(|&other| self.items[other].name) {
            error = error.with_label(other.span, format!("by way of `{}`", self.spelling(other.symbol)));
        }
        if let Declaration::Type(_) = syntax {
            error = error.with_hint("a struct holds its fields by value; keep an index into an array instead");
        }
        self.reporter.report(error);
    }
}
