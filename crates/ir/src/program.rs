//! Functions and module variables.

use std::path::PathBuf;

use crate::{Block, Expr, ExprKind, Span, Stmt, Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FuncId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ForeignId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

/// All that an engine has loaded, in any language. It only grows, so ids stay valid as more modules load.
#[derive(Debug, Default)]
pub struct Program {
    pub types: Types,
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    pub foreign: Vec<Foreign>,
}

/// How much a program held at some moment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Checkpoint {
    functions: usize,
    globals: usize,
    foreign: usize,
}

impl Program {
    pub fn function(&self, id: FuncId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn add_function(&mut self, function: Function) -> FuncId {
        self.functions.push(function);
        FuncId(self.functions.len() as u32 - 1)
    }

    pub fn add_global(&mut self, global: Global) -> GlobalId {
        self.globals.push(global);
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub fn add_foreign(&mut self, foreign: Foreign) -> ForeignId {
        self.foreign.push(foreign);
        ForeignId(self.foreign.len() as u32 - 1)
    }

    /// Oldest first. Of two with one name, the newer counts.
    pub fn host_functions(&self) -> impl Iterator<Item = (ForeignId, &Foreign)> {
        (0..).map(ForeignId).zip(&self.foreign).filter(|(_, foreign)| foreign.library.is_none())
    }

    pub fn host_function(&self, name: &str) -> Option<ForeignId> {
        self.host_functions().filter(|(_, foreign)| foreign.name == name).last().map(|(id, _)| id)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { functions: self.functions.len(), globals: self.globals.len(), foreign: self.foreign.len() }
    }

    /// Takes back what a front end added before it found an error, so that later stages meet only well-typed trees.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.functions.truncate(checkpoint.functions);
        self.globals.truncate(checkpoint.globals);
        self.foreign.truncate(checkpoint.foreign);
    }
}

/// A function that is in no script: a C library's, or the host's.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub name: String,
    /// Nothing, for a function of the host's.
    pub library: Option<PathBuf>,
    /// Of a C function's declaration.
    pub span: Span,
    /// A C function's may be `I32` and `F32`, which are passed and returned as `Int` and `Float`.
    pub params: Vec<Type>,
    pub result: Type,
}

#[derive(Debug)]
pub struct Function {
    /// As stack traces show it: `area`, `Point.length`.
    pub name: String,
    pub span: Span,
    /// Made by the front end rather than written by anyone. Stack traces and statistics leave it out.
    pub synthetic: bool,
    pub traits: Traits,
    /// The parameters are the first `param_count` locals.
    pub param_count: u32,
    pub locals: Vec<Local>,
    /// The locals that stand for an enclosing function's variables, in the order of `ExprKind::Closure::captures`.
    pub captures: Vec<LocalId>,
    pub result: Type,
    /// Control reaches the end only if `result` is `Unit`.
    pub body: Block,
}

impl Function {
    /// A synthetic function with neither parameters nor captures.
    pub fn synthetic(name: &str, span: Span, locals: Vec<Local>, result: Type, body: Block) -> Function {
        let (name, traits, captures) = (name.into(), Traits::default(), Vec::new());
        Function { name, span, synthetic: true, traits, param_count: 0, locals, captures, result, body }
    }

    /// A synthetic function that evaluates one expression of its parameters.
    pub fn wrapper(name: &str, params: Vec<Local>, value: Expr) -> Function {
        let (span, result, param_count) = (value.span, value.ty, params.len() as u32);
        let body = vec![if result == Type::UNIT { Stmt::Expr(value) } else { Stmt::Return(Some(value)) }];
        Function { param_count, ..Function::synthetic(name, span, params, result, body) }
    }

    pub fn params(&self) -> &[Local] {
        &self.locals[..self.param_count as usize]
    }
}

/// What matters of a function only when it is a dynamic value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Its one parameter receives a list of the arguments.
    pub is_variadic: bool,
    /// Its class is `NativeFunction`.
    pub is_built_in: bool,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
}

/// An expression for each of a function's parameters, which reads it.
pub fn read_params(params: &[Local], span: Span) -> impl Iterator<Item = Expr> {
    (0..).zip(params).map(move |(index, param)| Expr { kind: ExprKind::Local(LocalId(index)), ty: param.ty, span })
}

/// A module variable. Until it is first stored to, it holds zero, the empty string, an empty collection or null.
/// A dynamic one is `Builtin::Undefined`. An array or struct is storage of its own, all zeros at first, and is
/// itself never stored to.
#[derive(Debug)]
pub struct Global {
    pub name: String,
    pub ty: Type,
    /// Nothing stores to it but one `Stmt::InitGlobal`, which runs once.
    pub constant: bool,
}
