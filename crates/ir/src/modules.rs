//! Where front ends meet each other, and the host.

use std::io;
use std::path::Path;
use std::sync::Arc;

use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap};

use crate::{Builtin, Comparison, Expr, ExprKind, FuncId, Function, Global, Place, Program, Span, Stmt, Type};

/// What a front end reads from and adds to.
pub struct Workspace<'a> {
    pub sources: &'a mut SourceMap,
    pub files: &'a dyn FileSystem,
    pub program: &'a mut Program,
    /// The other languages' front ends.
    pub others: Option<&'a mut dyn Importer>,
    /// Whether to look ahead at imports that only running would settle: to read the files that they might name, and to
    /// warn of those that would fail.
    pub looks_ahead: bool,
}

impl<'a> Workspace<'a> {
    pub fn new(sources: &'a mut SourceMap, files: &'a dyn FileSystem, program: &'a mut Program) -> Self {
        Workspace { sources, files, program, others: None, looks_ahead: false }
    }

    pub fn with_others<'b>(&'b mut self, others: &'b mut dyn Importer) -> Workspace<'b> {
        Workspace {
            sources: self.sources,
            files: self.files,
            program: self.program,
            others: Some(others),
            looks_ahead: self.looks_ahead,
        }
    }

    pub fn read(&mut self, path: &Path) -> io::Result<Arc<SourceFile>> {
        self.sources.add_bytes(path.into(), self.files.read(path)?)
    }

    /// Adds a module of another language to the program, where it stays whatever becomes of its importer.
    pub fn import(&mut self, path: &Path) -> Result<Interface, ImportError> {
        let others = self.others.as_mut().ok_or(io::Error::from(io::ErrorKind::Unsupported))?;
        others.import(path, &mut Workspace::new(self.sources, self.files, self.program))
    }
}

pub trait Importer {
    /// A module is compiled once, so all that import it share its variables.
    fn import(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Interface, ImportError>;
}

#[derive(Debug)]
pub enum ImportError {
    Unreadable(io::Error),
    Invalid(Vec<Diagnostic>),
}

impl From<io::Error> for ImportError {
    fn from(error: io::Error) -> Self {
        ImportError::Unreadable(error)
    }
}

/// The functions of a module in a statically typed language.
#[derive(Clone, Debug)]
pub struct Interface {
    pub file: Arc<SourceFile>,
    /// Is to be called before any of them. It initialises the module and its imports, the first time.
    pub start: Option<FuncId>,
    /// In the order of the source. Overloads share a name.
    pub exports: Vec<Export>,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    pub span: Span,
    /// Otherwise only the host may call it.
    pub is_public: bool,
    /// It takes and gives only bools, numbers, strings and lists of those. Or else, why it cannot be called.
    pub function: Result<FuncId, &'static str>,
}

/// A module whose functions the host can ask for.
pub struct Hosted {
    /// Takes nothing and gives nothing.
    pub start: Option<FuncId>,
    pub functions: Box<dyn Functions>,
}

pub trait Functions: Send {
    /// Finds or makes a function of just the wanted types. Gives nothing if the module has none of that name.
    fn fetch(&mut self, wanted: &Wanted, program: &mut Program) -> Option<Result<Fetched, Diagnostic>>;
}

pub struct Fetched {
    pub function: FuncId,
    /// Takes nothing and gives nothing, and is to be called first.
    pub start: Option<FuncId>,
}

impl From<FuncId> for Fetched {
    fn from(function: FuncId) -> Fetched {
        Fetched { function, start: None }
    }
}

pub struct Wanted<'a> {
    pub name: &'a str,
    pub params: Vec<Type>,
    pub result: Type,
}

impl Wanted<'_> {
    /// The error for a function at `span` that has this name, but does not fit.
    pub fn refusal(&self, span: Span, reason: &str, program: &Program) -> Diagnostic {
        let wanted = program.signature_name(self.params.iter().copied(), self.result);
        Diagnostic::error(span, format!("cannot call `{}` as `{wanted}`: {reason}", self.name))
    }
}

impl From<Interface> for Hosted {
    fn from(interface: Interface) -> Hosted {
        Hosted { start: interface.start, functions: Box::new(interface.exports) }
    }
}

impl Functions for Vec<Export> {
    fn fetch(&mut self, wanted: &Wanted, program: &mut Program) -> Option<Result<Fetched, Diagnostic>> {
        let named = || self.iter().filter(|export| export.name == wanted.name);
        let params = |id| program.function(id).params().iter().map(|param| param.ty);
        let fits =
            |&id: &FuncId| params(id).eq(wanted.params.iter().copied()) && program.function(id).result == wanted.result;
        let describe = |export: &Export| match export.function {
            Ok(id) => format!("it is `{}`", program.signature_name(params(id), program.function(id).result)),
            Err(reason) => reason.into(),
        };
        let span = named().next()?.span;
        let refusal = || wanted.refusal(span, &named().map(describe).collect::<Vec<_>>().join(", or "), program);
        Some(named().filter_map(|export| export.function.ok()).find(fits).map(Fetched::from).ok_or_else(refusal))
    }
}

/// A front end at the prompt, with what has been defined there. The first input is an empty one. After an error the
/// front end is of no more use, so the caller keeps a duplicate.
pub trait Interactive {
    /// Whether the input stops in the middle of something.
    fn is_cut_short(&self, input: &SourceFile) -> bool;

    /// Gives a function that takes nothing and gives nothing, unless there is nothing to run. It runs the input's
    /// statements, and prints the value of each that is an expression.
    fn compile(
        &mut self,
        input: &Arc<SourceFile>,
        workspace: &mut Workspace,
    ) -> Result<Option<FuncId>, Vec<Diagnostic>>;

    /// The last input failed in the statement that is there.
    fn stopped_at(&mut self, _statement: Span, _workspace: &mut Workspace) {}

    /// The functions that the name stands for now.
    fn functions(&mut self, name: &str, workspace: &mut Workspace) -> Result<Vec<FuncId>, Vec<Diagnostic>>;

    /// All that is worth completing. A member is `owner.member`.
    fn names(&mut self, workspace: &mut Workspace) -> Vec<String>;

    fn duplicate(&self) -> Box<dyn Interactive>;
}

impl Program {
    /// Makes a function that calls these in order the first time that it runs. After that it does nothing, or fails if
    /// they did. Makes none if there are none to call.
    pub fn run_once(&mut self, functions: impl IntoIterator<Item = FuncId>, span: Span) -> Option<FuncId> {
        const UNSTARTED: i64 = 0;
        const UNFINISHED: i64 = 1;
        const FINISHED: i64 = 2;
        let calls: Vec<_> = functions.into_iter().map(|id| self.call(id, span)).collect();
        if calls.is_empty() {
            return None;
        }
        let progress = self.add_global(Global { name: "<progress>".into(), ty: Type::INT, constant: false });
        let node = |kind, ty| Expr { kind, ty, span };
        let int = |kind| Box::new(node(kind, Type::INT));
        let is = |state| {
            node(
                ExprKind::Compare(Comparison::Equal, int(ExprKind::Global(progress)), int(ExprKind::Int(state))),
                Type::BOOL,
            )
        };
        let note =
            |state| Stmt::Expr(*int(ExprKind::Assign(Place::Global(progress).into(), int(ExprKind::Int(state)))));
        let message = node(ExprKind::Str("this module failed when it was first imported".into()), Type::STR);
        let arms = vec![
            (is(UNSTARTED), [note(UNFINISHED)].into_iter().chain(calls).chain([note(FINISHED)]).collect()),
            (is(UNFINISHED), vec![Stmt::Expr(node(ExprKind::Builtin(Builtin::Panic, vec![message]), Type::UNIT))]),
        ];
        let body = vec![Stmt::If { arms, otherwise: Vec::new() }];
        Some(self.add_function(Function::synthetic("<start>", span, Vec::new(), Type::UNIT, body)))
    }

    /// Calls a function that takes nothing, for its effect.
    pub fn call(&self, function: FuncId, span: Span) -> Stmt {
        Stmt::Expr(Expr { kind: ExprKind::Call(function, Vec::new()), ty: self.function(function).result, span })
    }

    /// As Nuua writes the type of a function: `(int, [float] -> bool)`.
    pub fn signature_name(&self, params: impl Iterator<Item = Type>, result: Type) -> String {
        let name = |ty| {
            let (innermost, depth) = self.types.innermost(ty);
            let word = match innermost {
                Type::BOOL => "bool",
                Type::INT => "int",
                Type::FLOAT => "float",
                _ => "string",
            };
            format!("{}{word}{}", "[".repeat(depth), "]".repeat(depth))
        };
        let params = params.map(name).collect::<Vec<_>>().join(", ");
        match result {
            Type::UNIT => format!("({params})"),
            _ if params.is_empty() => format!("(-> {})", name(result)),
            _ => format!("({params} -> {})", name(result)),
        }
    }
}
