//! Resolves names, checks types and lowers to the IR, in one walk over each function.
//!
//! Whatever has an error becomes `Err(Reported)`: an expression, a variable's type, a parameter's. A rule checks all
//! its operands before it gives up on any, so independent errors are all found and none is reported twice.

mod assignments;
mod builtins;
mod calls;
mod declarations;
mod entry;
mod expressions;
mod flow;
mod functions;
mod literals;
mod names;
mod operators;
mod statements;
mod types;

use fourge_ir::{self as ir, FuncId, GlobalId, Program, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Names, Reporter, Scopes, Symbol};
use rustc_hash::FxHashMap;

use self::functions::{Frame, Variable};
use self::names::Namespace;
use crate::ast::{self, Ast};
use crate::loader::{Module, ModuleId, Modules};

/// What the modules checked so far declare. It outlives a [`Checker`], so more modules can be checked against it.
#[derive(Default)]
pub struct Definitions {
    /// Indexed by [`ModuleId`].
    namespaces: Vec<Namespace>,
    /// Indexed by [`FunctionId`].
    functions: Vec<Function>,
    classes: FxHashMap<Type, Class>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FunctionId(usize);

/// A declared function or method.
struct Function {
    module: ModuleId,
    declaration: Declaration,
    /// The receiver's type, for a method.
    receiver: Option<Type>,
    /// Without the receiver.
    params: Box<[Checked<Type>]>,
    result: Checked<Type>,
    /// Given out when the function is first needed.
    code: Option<FuncId>,
    /// Holds the function if its name is ever assigned to. Otherwise calls are direct.
    variable: Option<GlobalId>,
    /// A method that assigns to `self` cannot count on its being an object.
    assigns_self: bool,
}

/// Where a function is in its module's syntax tree.
#[derive(Clone, Copy)]
enum Declaration {
    Function(usize),
    Method { class: usize, method: usize },
}

struct Class {
    module: ModuleId,
    members: Members,
}

/// Fields and methods, with where they are declared.
type Members = FxHashMap<Symbol, (Member, Span)>;

#[derive(Clone, Copy)]
enum Member {
    Field { index: u32, ty: Checked<Type> },
    Method(Checked<FunctionId>),
}

/// The type that an expression's surroundings want, if they want one. It gives `[]`, `{}` and `none` their types.
type Wanted = Option<Checked<Type>>;

pub struct Checker<'a> {
    modules: &'a [Module],
    names: &'a Names,
    definitions: &'a mut Definitions,
    program: &'a mut Program,
    reporter: &'a mut Reporter,
    self_symbol: Symbol,

    /// The module being checked, and its tree.
    module: ModuleId,
    ast: &'a Ast,
    scopes: Scopes<Variable>,
    frame: Frame,

    /// The functions that were given a `FuncId`, which is a promise to lower them.
    needed: Vec<FunctionId>,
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
            frame: Frame::default(),
            needed: Vec::new(),
            stale: false,
        }
    }

    /// Checks and lowers the modules that the definitions do not cover yet.
    pub fn check_new_modules(&mut self) {
        for module in self.definitions.namespaces.len()..self.modules.len() {
            self.declare_module(ModuleId(module));
        }
        self.lower_needed();
        // Few programs assign to a function's name or to `self`. Those that do are lowered again, knowing it from the
        // start, which spares all the others a pass to look for such assignments.
        if std::mem::take(&mut self.stale) {
            self.lower_needed();
        }
    }

    fn lower_needed(&mut self) {
        let mut next = 0;
        while let Some(&function) = self.needed.get(next).filter(|_| !self.reporter.is_full()) {
            self.lower_function(function);
            next += 1;
        }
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

    fn spelling(&self, symbol: Symbol) -> &'a str {
        &self.names[symbol]
    }

    /// Source text of the current module to quote in a message, or `…` if it is too long for that.
    fn quote(&self, span: Span) -> &'a str {
        let file = &self.modules[self.module.0].file;
        let text = &file.text[(span.start - file.start) as usize..(span.end - file.start) as usize];
        if text.len() > 40 || text.contains('\n') { "…" } else { text }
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

/// Like `collect`, but goes on after a failure so that the later items report their errors too.
fn check_all<T>(items: impl Iterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut all = Ok(Vec::with_capacity(items.size_hint().0));
    for item in items {
        match (&mut all, item) {
            (Ok(all), Ok(item)) => all.push(item),
            (_, Err(reported)) => all = Err(reported),
            (Err(_), Ok(_)) => {}
        }
    }
    all
}
