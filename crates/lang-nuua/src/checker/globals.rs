//! Module variables.

use fourge_ir::{self as ir, Global, GlobalId, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol};

use super::functions::Context;
use super::{Checker, node, type_of};
use crate::ast::{self, Target};
use crate::loader::ModuleId;

/// They count up in the order of initialisation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableId(usize);

#[derive(Clone)]
pub struct ModuleVariable {
    pub module: ModuleId,
    syntax: ast::Variable,
    /// Unless it is declared, the type is unknown until the initialiser is lowered.
    pub ty: Option<Checked<Type>>,
    /// Given out when the variable is first needed.
    global: Option<GlobalId>,
}

impl Checker<'_> {
    pub(super) fn variable(&self, id: VariableId) -> &ModuleVariable {
        &self.definitions.variables[id.0]
    }

    pub(super) fn declare_variable(&mut self, syntax: ast::Variable) -> VariableId {
        let ty = syntax.ty.map(|ty| self.resolve_type(ty));
        self.add_variable(syntax, ty)
    }

    pub(super) fn add_variable(&mut self, syntax: ast::Variable, ty: Option<Checked<Type>>) -> VariableId {
        self.definitions.variables.push(ModuleVariable { module: self.module, syntax, ty, global: None });
        VariableId(self.definitions.variables.len() - 1)
    }

    /// Lowers the initialisers of the current module's variables in the current frame.
    pub(super) fn initialise_variables(&mut self) -> ir::Block {
        let first = self.definitions.variables.partition_point(|variable| variable.module.0 < self.module.0);
        let own = (first..first + self.ast.variables.len()).map(VariableId);
        own.filter_map(|id| self.initialise(id).ok()).collect()
    }

    fn initialise(&mut self, id: VariableId) -> Checked<ir::Stmt> {
        let syntax = self.variable(id).syntax;
        let name = self.spelling(syntax.name.symbol).into();
        self.context = Context { name, initialising: Some(id), ..Context::default() };
        let declared = syntax.ty.and(self.variable(id).ty);
        let value = self.initial_value(syntax, declared);
        let ty = *self.definitions.variables[id.0].ty.get_or_insert(type_of(&value));
        Ok(ir::Stmt::InitGlobal(self.global_of(id, ty?), value?))
    }

    pub(super) fn global_of(&mut self, id: VariableId, ty: Type) -> GlobalId {
        let ModuleVariable { module, syntax, global, .. } = *self.variable(id);
        let name = self.spelling(syntax.name.symbol);
        let constant = !self.may_be_assigned_later(module, syntax.name.symbol, ty);
        let global = global.unwrap_or_else(|| self.program.add_global(Global { name: name.into(), ty, constant }));
        *self.definitions.variables[id.0].global.insert(global)
    }

    /// Whether code that is lowered once the module has been compiled may assign to its variable: a later input at the
    /// prompt, or a new instance of a generic function.
    fn may_be_assigned_later(&self, module: ModuleId, name: Symbol, ty: Type) -> bool {
        let targets = &self.modules[module.0].ast.generic_targets;
        self.is_input(module)
            || targets.contains(&Target::Name(name))
            || (ty == Type::STR && targets.contains(&Target::ElementOf(name)))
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
        let name = self.variable(id).syntax.name;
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
        if self.home(variable.module) == self.home(self.module) {
            let global = variable.global.expect("reading a variable gives it a global");
            self.program.globals[global.0 as usize].constant = false;
            return Ok(());
        }
        let error = Diagnostic::error(name.span, format!("cannot assign to `{text}`, which belongs to another module"));
        let error = match self.is_library(variable.module) {
            true => error.with_hint(format!("to declare a variable of your own, write `{text} := …`")),
            false => (error.with_label(self.variable(id).syntax.name.span, "declared here"))
                .with_hint("only its own module can assign to it, so export a function from there that does"),
        };
        Err(self.reporter.report(error))
    }
}
