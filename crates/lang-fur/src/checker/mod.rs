//! Resolves names, checks types and folds constants, giving the typed tree.
//!
//! Whatever has an error becomes `Err(Reported)`: an expression, or the meaning of a name. A rule checks all its
//! operands before it gives up on any, so independent errors are all found and none is reported twice.

mod assignments;
mod calls;
mod constants;
mod control;
mod declarations;
mod entry;
mod expressions;
mod flow;
mod functions;
mod globals;
mod graph;
mod literals;
mod names;
mod operators;
mod statements;
mod types;

use std::sync::Arc;

use fourge_ir::{self as ir, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Names, Reporter, Scopes, Symbol, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

use self::declarations::{Item, ItemId};
use self::functions::{Frame, Signature};
use self::names::Binding;
use crate::ast::Ast;
use crate::loader::{Module, ModuleId, Modules};
use crate::typed::{self, Expr, ExprKind};
use crate::types::type_name;

/// The type that an expression's surroundings want, if they want one. It gives `[…]` and `{…}` their types.
type Wanted = Option<Checked<Type>>;

/// The struct declared at each place, for a module that is checked more than once.
pub type Structs = FxHashMap<Span, Type>;

pub struct Checker<'a> {
    modules: &'a [Arc<Module>],
    names: &'a Names,
    types: &'a mut ir::Types,
    structs: &'a mut Structs,
    hosts: FxHashMap<Symbol, (ir::ForeignId, ir::Foreign)>,
    reporter: &'a mut Reporter,
    program: typed::Program,

    /// The top-level declarations of all modules, in source order, imported modules first.
    items: Vec<Item>,
    declared: FxHashMap<(ModuleId, Symbol), ItemId>,
    /// Every item of each name.
    namesakes: FxHashMap<Symbol, Vec<ItemId>>,
    /// Pairs of a module and one that it imports.
    imports: FxHashSet<(ModuleId, ModuleId)>,
    /// Indexed by `ProcId`.
    signatures: Vec<Signature>,
    field_positions: FxHashMap<(Type, Symbol), u32>,
    aggregate_globals: u32,

    /// The module being checked, and its tree.
    module: ModuleId,
    ast: &'a Ast,
    scopes: Scopes<Binding>,
    frame: Frame,
}

impl<'a> Checker<'a> {
    pub fn new(
        modules: &'a Modules,
        structs: &'a mut Structs,
        program: &'a mut ir::Program,
        reporter: &'a mut Reporter,
    ) -> Self {
        let mentioned = |(id, host): (_, &ir::Foreign)| Some((modules.names.get(&host.name)?, (id, host.clone())));
        let hosts = program.host_functions().filter_map(mentioned).collect();
        Checker {
            modules: &modules.loaded,
            names: &modules.names,
            types: &mut program.types,
            structs,
            hosts,
            reporter,
            program: typed::Program::default(),
            items: Vec::new(),
            declared: FxHashMap::default(),
            namesakes: FxHashMap::default(),
            imports: FxHashSet::default(),
            signatures: Vec::new(),
            field_positions: FxHashMap::default(),
            aggregate_globals: 0,
            module: ModuleId(0),
            ast: &modules.loaded[0].ast,
            scopes: Scopes::default(),
            frame: Frame::default(),
        }
    }

    pub fn check_modules(&mut self) {
        for module in (0..self.modules.len()).map(ModuleId) {
            self.declare_module(module);
        }
        self.define_items();
        self.check_bodies();
        self.follow_uses();
    }

    /// It is complete only if nothing was reported.
    pub fn into_program(self) -> typed::Program {
        self.program
    }

    fn enter_module(&mut self, module: ModuleId) {
        (self.module, self.ast) = (module, &self.modules[module.0].ast);
    }

    fn spelling(&self, symbol: Symbol) -> &'a str {
        &self.names[symbol]
    }

    fn type_name(&self, ty: Type) -> String {
        type_name(self.types, ty)
    }

    /// Source text of the current module, for a message.
    fn quote(&self, span: Span) -> &'a str {
        excerpt(&self.modules[self.module.0].file, span)
    }
}

fn node(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

fn type_of(expr: &Checked<Expr>) -> Checked<Type> {
    expr.as_ref().map(|expr| expr.ty).map_err(|&reported| reported)
}
