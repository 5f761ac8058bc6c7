//! Resolves names, checks types and lowers to the IR, in one walk over each function.
//!
//! Whatever has an error becomes `Err(Reported)`: an expression, a variable's type, a parameter's. A rule checks all
//! its operands before it gives up on any, so independent errors are all found and none is reported twice.

mod assignments;
mod builtins;
mod calls;
mod closures;
mod declarations;
mod entry;
mod exports;
mod expressions;
mod externs;
mod flow;
mod functions;
mod globals;
mod inference;
mod instances;
mod literals;
mod names;
mod namespaces;
mod operators;
mod overloads;
mod patterns;
mod session;
mod statements;
mod types;

use std::ops::Range;
use std::sync::Arc;

use fourge_ir::{self as ir, FuncId, GlobalId, Program, Type};
use fourge_source::{Origin, Span};
use fourge_syntax::{Checked, Name, Names, Reporter, Scopes, Symbol, excerpt};
use rustc_hash::FxHashMap;

use self::functions::{Context, Frame, Variable};
use self::globals::ModuleVariable;
use self::instances::{Instance, InstanceId, TypeArgs};
use self::namespaces::Namespace;
use self::overloads::Overloads;
use self::patterns::Pattern;
use self::session::Session;
use crate::ast::{self, Ast, Intrinsic};
use crate::loader::{Module, ModuleId, Modules};

/// What the modules checked so far declare. It outlives a [`Checker`], so more modules can be checked against it.
#[derive(Clone, Default)]
pub struct Definitions {
    /// Indexed by [`ModuleId`].
    namespaces: Vec<Namespace>,
    /// For each module, what initialises it and its imports.
    starts: Vec<Option<FuncId>>,
    /// Initialises the variables of all the functions whose names are assigned to.
    function_variables: Option<FuncId>,
    /// Indexed by [`FunctionId`].
    functions: Vec<Function>,
    /// Indexed by [`InstanceId`].
    instances: Vec<Instance>,
    instance_ids: FxHashMap<(FunctionId, TypeArgs), InstanceId>,
    /// How many of the instances have type arguments.
    generic_instances: usize,
    variables: Vec<ModuleVariable>,
    classes: FxHashMap<Type, Class>,
    session: Option<Session>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FunctionId(usize);

/// A declared function or method.
#[derive(Clone)]
pub struct Function {
    module: ModuleId,
    declaration: Declaration,
    /// The receiver's type, for a method.
    receiver: Option<Type>,
    /// Without the receiver.
    params: Params,
    result: Checked<Pattern>,
    /// What takes the place of a call.
    intrinsic: Option<Intrinsic>,
    /// How often it has asked for itself with larger type arguments.
    growths: usize,
    /// Holds the function if its name is ever assigned to. Otherwise calls are direct.
    variable: Option<GlobalId>,
    /// A method that assigns to `self` cannot count on its being an object.
    assigns_self: bool,
}

type Params = Arc<[Checked<Pattern>]>;

/// Where a function is in its module's syntax tree.
#[derive(Clone, Copy)]
enum Declaration {
    Function(usize),
    Method { class: usize, method: usize },
}

#[derive(Clone)]
struct Class {
    module: ModuleId,
    members: Members,
}

/// Fields and methods, with where they are declared.
type Members = FxHashMap<Symbol, (Member, Span)>;

#[derive(Clone)]
enum Member {
    Field { index: u32, ty: Checked<Type> },
    Methods(Checked<Overloads>),
}

/// The type that an expression's surroundings want, if they want one. It gives `[]`, `{}` and `none` their types,
/// and chooses among the functions that a name may mean.
type Wanted = Option<Checked<Type>>;

pub struct Checker<'a> {
    modules: &'a [Arc<Module>],
    names: &'a Names,
    definitions: &'a mut Definitions,
    program: &'a mut Program,
    reporter: &'a mut Reporter,
    self_symbol: Symbol,

    /// The module being checked, and its tree.
    module: ModuleId,
    ast: &'a Ast,
    scopes: Scopes<Variable>,
    context: Context,
    frame: Frame,
    /// The frames around the closure being lowered, outermost first.
    enclosing: Vec<Frame>,

    /// The instances that were given a `FuncId`, which is a promise to lower them.
    needed: Vec<InstanceId>,
    /// How many of those are lowered.
    lowered: usize,
    /// The functions whose names have been found to be assigned to.
    assigned: Vec<FunctionId>,
    /// An assignment has undone something that code lowered before it may rely on.
    stale: bool,
}

impl<'a> Checker<'a> {
    pub fn new(
        modules: &'a mut Modules,
        definitions: &'a mut Definitions,
        program: &'a mut Program,
        reporter: &'a mut Reporter,
    ) -> Self {
        let self_symbol = modules.names.intern("self");
        Checker {
            modules: &modules.loaded,
            names: &modules.names,
            definitions,
            program,
            reporter,
            self_symbol,
            module: ModuleId(0),
            ast: &modules.loaded[0].ast,
            scopes: Scopes::default(),
            context: Context::default(),
            frame: Frame::new(Ok(Type::UNIT)),
            enclosing: Vec::new(),
            needed: Vec::new(),
            lowered: 0,
            assigned: Vec::new(),
            stale: false,
        }
    }

    /// Checks and lowers the modules that the definitions do not cover yet.
    pub fn check_new_modules(&mut self) {
        let (modules, functions) =
            (self.definitions.namespaces.len()..self.modules.len(), self.definitions.functions.len());
        modules.clone().for_each(|module| self.declare_module(ModuleId(module)));
        let functions = functions..self.definitions.functions.len();
        let first_code = self.program.functions.len();
        let mut initialisers = self.lower(modules.clone(), functions.clone());
        // Few programs assign to a function's name or to `self`. Those that do are lowered again, knowing it from the
        // start, which spares all the others a pass to look for such assignments.
        if std::mem::take(&mut self.stale) && self.reporter.count() == 0 {
            self.forget_needed();
            self.undeclare_from(0);
            self.program.functions.truncate(first_code);
            initialisers = self.lower(modules.clone(), functions);
        }
        self.add_starts(modules, initialisers);
    }

    /// Gives the function that initialises each module's own variables.
    fn lower(&mut self, modules: Range<usize>, functions: Range<usize>) -> Vec<Option<FuncId>> {
        // Where there are no errors to find, only what a program uses is lowered.
        for id in functions.map(FunctionId) {
            let function = self.function(id);
            if !self.is_library(function.module) && !self.is_generic(id) && function.intrinsic.is_none() {
                let instance = self.sole_instance(id);
                self.code_of(instance);
            }
        }
        // Initialisers go before functions, which need the types that they infer.
        let initialisers = modules.map(|module| self.initialiser(ModuleId(module))).collect();
        self.lower_needed();
        initialisers
    }

    fn is_library(&self, module: ModuleId) -> bool {
        self.modules[module.0].file.origin == Origin::Library
    }

    fn enter_module(&mut self, module: ModuleId) {
        (self.module, self.ast) = (module, &self.modules[module.0].ast);
    }

    fn function(&self, id: FunctionId) -> &Function {
        &self.definitions.functions[id.0]
    }

    fn syntax_of(&self, id: FunctionId) -> &'a ast::Function {
        let function = self.function(id);
        let ast = &self.modules[function.module.0].ast;
        match function.declaration {
            Declaration::Function(index) => &ast.functions[index],
            Declaration::Method { class, method } => &ast.classes[class].methods[method],
        }
    }

    fn type_parameters(&self, id: FunctionId) -> &'a [Name] {
        &self.syntax_of(id).type_parameters
    }

    fn is_generic(&self, id: FunctionId) -> bool {
        !self.type_parameters(id).is_empty()
    }

    fn spelling(&self, symbol: Symbol) -> &'a str {
        &self.names[symbol]
    }

    /// Source text of the current module, for a message.
    fn quote(&self, span: Span) -> &'a str {
        excerpt(&self.modules[self.module.0].file, span)
    }
}

fn node(kind: ir::ExprKind, ty: Type, span: Span) -> ir::Expr {
    ir::Expr { kind, ty, span }
}

fn int(value: i64, span: Span) -> ir::Expr {
    node(ir::ExprKind::Int(value), Type::INT, span)
}

fn builtin(builtin: ir::Builtin, args: Vec<ir::Expr>, ty: Type, span: Span) -> ir::Expr {
    node(ir::ExprKind::Builtin(builtin, args), ty, span)
}

/// Runs `setup`, if there is any, before `value`.
fn sequence(setup: ir::Block, value: ir::Expr) -> ir::Expr {
    let (ty, span) = (value.ty, value.span);
    if setup.is_empty() { value } else { node(ir::ExprKind::Sequence(setup, Box::new(value)), ty, span) }
}

fn type_of(expr: &Checked<ir::Expr>) -> Checked<Type> {
    expr.as_ref().map(|expr| expr.ty).map_err(|&reported| reported)
}

/// `a`, `a and b`, `a, b and c`.
fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
