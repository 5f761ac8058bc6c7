//! Resolved syntax trees to the IR.
//!
//! Every variable is a `Dyn`, but an expression keeps a plain type for as long as that is evident, and is boxed only
//! where a `Dyn` is needed.

mod assertions;
pub mod boundary;
pub mod build;
mod calls;
mod expressions;
mod functions;
mod imports;
mod inline;
mod library;
mod results;
mod statements;
mod top_level;
mod variables;

use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use fourge_ir::{
    self as ir, Block, Expr, ExprKind, FuncId, GlobalId, LocalId, Program, Span, Stmt, Traits, Type, Workspace,
};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Reporter, Symbol};
use rustc_hash::FxHashMap;

use self::build::{int, node};
use self::results::Channel;
pub use self::top_level::TopLevel;
use crate::ast::ScopeId;
use crate::library::Part;
use crate::loader::{File, FileId, Loader};
use crate::resolver::{Role, VariableId};

/// Loads a script, and gives its entry. `top_level` gains the script's variables, unless it is a program's.
pub fn lower(
    root: &Arc<SourceFile>,
    role: Role,
    top_level: &mut TopLevel,
    workspace: &mut Workspace,
) -> Result<FuncId, Vec<Diagnostic>> {
    let loader = Loader::load(root, role, top_level, workspace)?;
    let is_counted = role == Role::Input
        || loader.imports_late()
        || loader.files.iter().any(|file| file.resolution.unpacks_unknown_calls);
    let globals = top_level.globals_of(&loader.files[0], &loader.names);
    Lowerer { globals, ..Lowerer::new(loader, is_counted) }.lower_from(FileId::ROOT, |lowerer| {
        let entry = lowerer.entry();
        if role != Role::Main {
            lowerer.record(top_level);
        }
        entry
    })
}

/// Loads what `path` names as seen from `importer`, and gives a function that imports it, or else says why not.
pub fn lower_import(importer: &Arc<SourceFile>, path: &str, workspace: &mut Workspace) -> Result<FuncId, String> {
    let loader = Loader::load_import(importer, path, workspace)?;
    let lowered =
        Lowerer::new(loader, true).lower_from(FileId(1), |lowerer| lowerer.late_import(path, importer.opening()));
    lowered.map_err(|errors| errors[0].message.clone())
}

struct Lowerer<'a, 'w> {
    loader: Loader<'a, 'w>,
    /// Only the library can be at fault by now.
    reporter: Reporter,
    context: Context,
    /// The functions being written, innermost last.
    frames: Vec<Frame>,
    /// By the function, then by the [`Context::caller`] that it was written for.
    functions: FxHashMap<(FileId, ScopeId, FileId), FuncId>,
    globals: FxHashMap<VariableId, GlobalId>,
    constants: FxHashMap<Constant, GlobalId>,
    /// `import` as a value, for each file that has it so.
    importers: FxHashMap<FileId, FuncId>,
    /// The functions that stand for typed ones, by the first of those.
    adapters: FxHashMap<boundary::Target, calls::Callee>,
    /// The functions that give `constants` their values, each after those that it needs.
    initialisers: Vec<FuncId>,
    /// The library functions being written in place.
    inlining: Vec<(FileId, ScopeId)>,
    channel: Channel,
    /// How many assignments to variables there have been. No call can change a variable that its caller sees, so
    /// reads may move freely while this stays the same.
    assignments: usize,
    /// Each one searches every name in scope.
    suggestions_left: usize,
}

/// Where the code being lowered stands.
#[derive(Clone)]
struct Context {
    file: Rc<File>,
    scope: ScopeId,
    /// The user's file on whose behalf it runs.
    caller: FileId,
    /// The call that it is written in place of, where its errors are reported.
    site: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Constant {
    Definition(FileId, Symbol),
    Module(Part),
}

#[derive(Default)]
struct Frame {
    locals: Vec<ir::Local>,
    slots: FxHashMap<(FileId, VariableId), LocalId>,
    /// The enclosing function's local, and the one that stands for it here.
    captures: Vec<(LocalId, LocalId)>,
    extra_results: usize,
}

/// What a function is, apart from its code.
struct Heading {
    name: String,
    span: Span,
    synthetic: bool,
    traits: Traits,
    param_count: usize,
    extra_results: usize,
    result: Type,
}

impl Heading {
    fn synthetic(name: &str, span: Span, result: Type) -> Heading {
        let traits = Traits::default();
        Heading { name: name.into(), span, synthetic: true, traits, param_count: 0, extra_results: 0, result }
    }

    fn into_function(self, frame: Frame, body: Block) -> ir::Function {
        let Heading { name, span, synthetic, traits, param_count, result, .. } = self;
        let captures = frame.captures.iter().map(|&(_, stand_in)| stand_in).collect();
        let (locals, param_count) = (frame.locals, param_count as u32);
        ir::Function { name, span, synthetic, traits, param_count, locals, captures, result, body }
    }
}

impl<'a, 'w> Lowerer<'a, 'w> {
    fn new(loader: Loader<'a, 'w>, counts_results: bool) -> Self {
        Lowerer {
            context: Context { file: loader.files[0].clone(), scope: ScopeId::FILE, caller: FileId::ROOT, site: None },
            loader,
            channel: Channel::new(counts_results),
            reporter: Reporter::default(),
            frames: Vec::new(),
            functions: FxHashMap::default(),
            globals: FxHashMap::default(),
            constants: FxHashMap::default(),
            importers: FxHashMap::default(),
            adapters: FxHashMap::default(),
            initialisers: Vec::new(),
            inlining: Vec::new(),
            assignments: 0,
            suggestions_left: 100,
        }
    }

    /// Lowers the user's files from that one on, and then has `entry` make the way in.
    fn lower_from(mut self, first: FileId, entry: impl FnOnce(&mut Self) -> FuncId) -> Result<FuncId, Vec<Diagnostic>> {
        let (files, checkpoint) = (self.loader.files.clone(), self.program().checkpoint());
        files[first.0..].iter().for_each(|file| self.top_level(file));
        self.context.file = files[0].clone();
        let entry = entry(&mut self);
        self.reporter.finish(Ok(entry)).inspect_err(|_| self.loader.workspace.program.roll_back(checkpoint))
    }

    fn program(&mut self) -> &mut Program {
        self.loader.workspace.program
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("all code is in a function")
    }

    fn at(&self, span: Span) -> Span {
        self.context.site.unwrap_or(span)
    }

    fn text(&self, symbol: Symbol) -> &str {
        &self.loader.names[symbol]
    }

    fn in_context<T>(&mut self, context: Context, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.context, context);
        let lowered = lower(self);
        self.context = outer;
        lowered
    }

    fn new_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.frame().add_local(name.into(), ty)
    }

    fn new_global(&mut self, name: String, ty: Type, constant: bool) -> GlobalId {
        self.program().add_global(ir::Global { name, ty, constant })
    }

    /// Evaluates `value` at the end of `block`, and leaves in its place an expression that reads the outcome.
    fn hold(&mut self, value: &mut Expr, block: &mut Block) {
        if !build::is_literal(value) {
            let temporary = self.new_local("held", value.ty);
            let read = node(ExprKind::Local(temporary), value.ty, value.span);
            block.push(Stmt::Let(temporary, mem::replace(value, read)));
        }
    }

    fn reserve_function(&mut self) -> FuncId {
        let heading = Heading::synthetic("", Span::default(), Type::UNIT);
        self.program().add_function(heading.into_function(Frame::default(), Block::new()))
    }

    fn function_id(&mut self, file: FileId, scope: ScopeId) -> FuncId {
        let key = (file, scope, FileId::ROOT);
        self.functions.get(&key).copied().unwrap_or_else(|| {
            let id = self.reserve_function();
            self.functions.insert(key, id);
            id
        })
    }

    /// Fills in a reserved function, and gives the locals that it captures. `body` makes the parameters' locals first.
    fn define(&mut self, id: FuncId, heading: Heading, body: impl FnOnce(&mut Self) -> Block) -> Vec<LocalId> {
        self.frames.push(Frame { extra_results: heading.extra_results, ..Frame::default() });
        let assignments = self.assignments;
        let body = body(self);
        self.assignments = assignments;
        let frame = self.frames.pop().expect("the frame was pushed above");
        let captured = frame.captures.iter().map(|&(outer, _)| outer).collect();
        self.program().functions[id.0 as usize] = heading.into_function(frame, body);
        captured
    }

    fn entry(&mut self) -> FuncId {
        let (entry, script) = (self.reserve_function(), self.function_id(FileId::ROOT, ScopeId::FILE));
        let span = self.program().function(script).span;
        let calls = self.initialisers.iter().chain([&script]).map(|&id| self.loader.workspace.program.call(id, span));
        let body = calls.chain([Stmt::Return(Some(int(0, span)))]).collect();
        self.define(entry, Heading::synthetic("<entry>", span, Type::INT), |_| body);
        entry
    }
}

impl Frame {
    fn add_local(&mut self, name: String, ty: Type) -> LocalId {
        self.locals.push(ir::Local { name, ty });
        LocalId(self.locals.len() as u32 - 1)
    }
}
