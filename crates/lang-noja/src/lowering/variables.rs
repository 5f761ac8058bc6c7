//! Reading and assigning variables.

use std::iter;

use fourge_ir::{Block, Expr, ExprKind, GlobalId, LocalId, Place, Span, Stmt, Type};
use fourge_syntax::{Name, Symbol};

use super::Lowerer;
use super::build::{assign, boxed, failure, global, is_undefined, local, repeated, sequence, store, undefined, when};
use crate::ast::ReadId;
use crate::library::built_in_names;
use crate::resolver::{Home, VariableId};

impl Lowerer<'_, '_> {
    pub(super) fn own_variable(&self, name: Symbol) -> VariableId {
        self.context.file.resolution[self.context.scope].names[&name]
    }

    pub(super) fn home(&self, variable: VariableId) -> Home {
        self.context.file.resolution[variable].home
    }

    /// Gives the current scope's variables their locals, and starts those that begin undefined.
    pub(super) fn open_scope(&mut self, params: &[LocalId], span: Span) -> Block {
        let (file, mut block) = (self.context.file.clone(), Block::new());
        for variable in file.resolution[self.context.scope].variables() {
            let slot = match self.home(variable) {
                Home::Nowhere | Home::Global { .. } => continue,
                Home::Parameter(index) => params[index],
                Home::Statement(_) | Home::Scope => {
                    let name = self.text(file.resolution[variable].symbol).into();
                    self.frame().add_local(name, Type::DYN)
                }
            };
            self.frame().slots.insert((file.id, variable), slot);
            if self.home(variable) == Home::Scope {
                block.push(Stmt::Let(slot, undefined(span)));
            }
        }
        block
    }

    /// Each function between here and the variable's own captures it, if it has not yet.
    pub(super) fn slot(&mut self, variable: VariableId) -> LocalId {
        let key = (self.context.file.id, variable);
        let owner = self.frames.iter().rposition(|frame| frame.slots.contains_key(&key));
        let owner = owner.expect("a variable's scope is open wherever it is used");
        let mut slot = self.frames[owner].slots[&key];
        for frame in &mut self.frames[owner + 1..] {
            let name = &self.loader.names[self.context.file.resolution[variable].symbol];
            let stand_in = frame.add_local(name.into(), Type::DYN);
            frame.slots.insert(key, stand_in);
            frame.captures.push((slot, stand_in));
            slot = stand_in;
        }
        slot
    }

    pub(super) fn global_of(&mut self, variable: VariableId) -> GlobalId {
        self.globals.get(&variable).copied().unwrap_or_else(|| {
            let name = self.text(self.context.file.resolution[variable].symbol).into();
            let id = self.new_global(name, Type::DYN, self.home(variable) == Home::Global { is_constant: true });
            self.globals.insert(variable, id);
            id
        })
    }

    /// What the variable holds, which may be undefined.
    pub(super) fn load(&mut self, variable: VariableId, span: Span) -> Expr {
        match self.home(variable) {
            Home::Global { .. } => global(self.global_of(variable), span),
            _ => local(self.slot(variable), span),
        }
    }

    fn load_assigned(&mut self, variable: VariableId, span: Span) -> Expr {
        let file = self.context.file.clone();
        match file.resolution.known_function(variable).filter(|&function| file.resolution[function].is_made_once) {
            Some(function) => {
                let id = self.function_id(file.id, function);
                self.function_value(ExprKind::Function(id), file.ast.scopes[function.0].param_count, span)
            }
            None => self.load(variable, span),
        }
    }

    pub(super) fn read(&mut self, name: Name, read: ReadId, span: Span) -> Expr {
        let file = self.context.file.clone();
        let read = &file.resolution[read];
        let (doubtful, fallback) = match read.candidates.split_last() {
            Some((&last, before)) if read.is_certain => (before, self.load_assigned(last, span)),
            _ if let Some(item) = self.built_in(name.symbol) => (&read.candidates[..], self.item_value(item, span)),
            Some((&only, [])) => {
                let (mut value, mut block) = (self.load(only, span), Block::new());
                self.hold(&mut value, &mut block);
                block.push(self.demand_assigned(repeated(&value), name.symbol));
                return sequence(block, value);
            }
            Some(_) => (&read.candidates[..], self.not_assigned(name.symbol, span)),
            None => return self.unknown(name.symbol, span),
        };
        let Some((&first, others)) = doubtful.split_first() else { return fallback };
        let found = self.new_local("found", Type::DYN);
        let mut block = vec![Stmt::Let(found, self.load(first, span))];
        for next in others.iter().map(|&variable| self.load(variable, span)).chain([boxed(fallback)]) {
            block.push(when(is_undefined(local(found, span)), vec![store(Place::Local(found), next)]));
        }
        sequence(block, local(found, span))
    }

    pub(super) fn demand_assigned(&self, value: Expr, name: Symbol) -> Stmt {
        let failure = self.not_assigned(name, value.span);
        when(is_undefined(value), vec![Stmt::Expr(failure)])
    }

    fn not_assigned(&self, name: Symbol, span: Span) -> Expr {
        failure(&format!("undefined variable `{}`: nothing has been assigned to it yet", self.text(name)), span)
    }

    /// For a name that no variable can answer to here.
    fn unknown(&mut self, name: Symbol, span: Span) -> Expr {
        if self.context.file.resolution[self.context.scope].names.contains_key(&name) {
            return self.not_assigned(name, span);
        }
        let suggestion = self.suggestion(name).map(|hint| format!("; {hint}")).unwrap_or_default();
        failure(&format!("undefined variable `{}`{suggestion}", self.text(name)), span)
    }

    fn suggestion(&mut self, name: Symbol) -> Option<String> {
        self.suggestions_left = self.suggestions_left.checked_sub(1)?;
        let resolution = &self.context.file.resolution;
        let scopes = iter::successors(Some(self.context.scope), |&scope| resolution[scope].parent);
        let variables = scopes.flat_map(|scope| resolution[scope].names.keys()).map(|&symbol| self.text(symbol));
        self.reporter.did_you_mean(self.text(name), variables.chain(built_in_names().map(|name| name as &str)))
    }

    /// Gives the value, which is a `Dyn`.
    pub(super) fn assign_variable(&mut self, name: Symbol, value: Expr) -> Expr {
        let (variable, span) = (self.own_variable(name), value.span);
        self.assignments += 1;
        match self.home(variable) {
            Home::Global { is_constant: true } => {
                let id = self.global_of(variable);
                sequence(vec![Stmt::InitGlobal(id, value)], global(id, span))
            }
            Home::Global { is_constant: false } => assign(Place::Global(self.global_of(variable)), value),
            _ => assign(Place::Local(self.slot(variable)), value),
        }
    }

    /// The statement `name = value;` that starts at this offset.
    pub(super) fn define_variable(&mut self, name: Symbol, value: Expr, at: u32) -> Option<Stmt> {
        let variable = self.own_variable(name);
        Some(match self.home(variable) {
            Home::Nowhere => return None,
            Home::Global { is_constant: true } => Stmt::InitGlobal(self.global_of(variable), value),
            Home::Statement(start) if start == at => Stmt::Let(self.slot(variable), value),
            _ => Stmt::Expr(self.assign_variable(name, value)),
        })
    }
}
