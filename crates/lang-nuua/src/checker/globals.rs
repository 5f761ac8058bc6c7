//! Module variables.

use std::ops::Range;

use fourge_ir::{self as ir, Global, GlobalId, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported};

use super::functions::Context;
use super::{Checker, node, type_of};
use crate::ast;
use crate::loader::ModuleId;

/// Within a module, they count up in the order of initialisation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableId(usize);

pub struct ModuleVariable {
    module: ModuleId,
    /// Its place among the module's variables.
    index: usize,
    /// Unless it is declared, the type is unknown until the initialiser is lowered.
    ty: Option<Checked<Type>>,
    /// Given out when the variable is first needed.
    global: Option<GlobalId>,
}

impl<'a> Checker<'a> {
    fn variable(&self, id: VariableId) -> &ModuleVariable {
        &self.definitions.variables[id.0]
    }

    fn variable_syntax(&self, id: VariableId) -> &'a ast::ModuleVariable {
        let variable = self.variable(id);
        &self.modules[variable.module.0].ast.variables[variable.index]
    }

    pub(super) fn declare_variable(&mut self, index: usize) -> VariableId {
        let ty = self.ast.variables[index].variable.ty.map(|ty| self.resolve_type(ty));
        self.definitions.variables.push(ModuleVariable { module: self.module, index, ty, global: None });
        VariableId(self.definitions.variables.len() - 1)
    }

    /// Lowers the initialisers of the program's own variables in the current frame. Modules are declared after their
    /// imports, so this is the order in which they run.
    pub(super) fn initialise_own_variables(&mut self, variables: Range<usize>) -> ir::Block {
        let own: Vec<_> = variables.map(VariableId).filter(|&id| !self.is_library(self.variable(id).module)).collect();
        own.into_iter().filter_map(|id| self.initialise(id).ok()).collect()
    }

    /// As `initialise_own_variables`, for those of the library's that are used. They have declared types, and need
    /// neither each other nor any function.
    pub(super) fn initialise_library_variables(&mut self, variables: Range<usize>) -> ir::Block {
        let is_used = |variable: &ModuleVariable| self.is_library(variable.module) && variable.global.is_some();
        let used: Vec<_> = variables.map(VariableId).filter(|&id| is_used(self.variable(id))).collect();
        used.into_iter().filter_map(|id| self.initialise(id).ok()).collect()
    }

    fn initialise(&mut self, id: VariableId) -> Checked<ir::Stmt> {
        let syntax = self.variable_syntax(id).variable;
        self.enter_module(self.variable(id).module);
        let name = self.spelling(syntax.name.symbol).into();
        self.context = Context { name, initialising: Some(id), ..Context::default() };
        let declared = syntax.ty.and(self.variable(id).ty);
        let value = self.initial_value(syntax, declared);
        let ty = *self.definitions.variables[id.0].ty.get_or_insert(type_of(&value));
        Ok(ir::Stmt::InitGlobal(self.global_of(id, ty?), value?))
    }

    fn global_of(&mut self, id: VariableId, ty: Type) -> GlobalId {
        let global = self.variable(id).global.unwrap_or_else(|| {
            let name = self.spelling(self.variable_syntax(id).variable.name.symbol).into();
            self.add_global(Global { name, ty, constant: true })
        });
        *self.definitions.variables[id.0].global.insert(global)
    }

    pub(super) fn add_global(&mut self, global: Global) -> GlobalId {
        self.program.globals.push(global);
        GlobalId(self.program.globals.len() as u32 - 1)
    }

    pub(super) fn read_variable(&mut self, id: VariableId, span: Span) -> Checked<ir::Expr> {
        // A closure may run later, so all that it needs now is the type.
        let is_early = self.enclosing.is_empty()
            && self.variable(id).module == self.module
            && self.context.initialising.is_some_and(|current| id >= current);
        match self.variable(id).ty {
            Some(ty) if !is_early => Ok(node(ir::ExprKind::Global(self.global_of(id, ty?)), ty?, span)),
            _ => Err(self.used_too_early(id, span)),
        }
    }

    #[cold]
    fn used_too_early(&mut self, id: VariableId, span: Span) -> Reported {
        let name = self.variable_syntax(id).variable.name;
        let text = self.spelling(name.symbol);
        let is_own = self.context.initialising == Some(id);
        let message = match is_own {
            true => format!("`{text}` is used in its own initialiser"),
            false => format!("`{text}` is used before it is initialised"),
        };
        let hint = match (self.enclosing.is_empty(), is_own) {
            (true, true) => "it has no value yet".into(),
            (true, false) => format!("module variables are initialised in order, so move `{text}` further up"),
            (false, _) => format!("a closure can use it here if its type is declared: `{text}: type = …`"),
        };
        self.reporter.report(Diagnostic::error(span, message).with_label(name.span, "declared here").with_hint(hint))
    }

    /// Notes that the current module assigns to a variable that it has just read.
    pub(super) fn assign_variable(&mut self, id: VariableId, name: Name) -> Checked<()> {
        let (variable, text) = (self.variable(id), self.spelling(name.symbol));
        if variable.module == self.module {
            let global = variable.global.expect("reading a variable gives it a global");
            self.program.globals[global.0 as usize].constant = false;
            return Ok(());
        }
        let error = Diagnostic::error(name.span, format!("cannot assign to `{text}`, which belongs to another module"));
        let error = match self.is_library(variable.module) {
            true => error.with_hint(format!("to declare a variable of your own, write `{text} := …`")),
            false => (error.with_label(self.variable_syntax(id).variable.name.span, "declared here"))
                .with_hint("only its own module can assign to it, so export a function from there that does"),
        };
        Err(self.reporter.report(error))
    }
}
