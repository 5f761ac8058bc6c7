//! Functions and module variables.

use crate::{Block, Span, Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FuncId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

/// All that an engine has loaded, in any language. It only grows, so ids stay valid as more modules load.
#[derive(Debug, Default)]
pub struct Program {
    pub types: Types,
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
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
}

/// What matters of a function only when it is a dynamic value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Its one parameter receives a list of the arguments.
    pub is_variadic: bool,
    /// Its class is `NativeFunction`.
    pub is_built_in: bool,
}

#[derive(Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
}

/// A module variable. Until it is first stored to, it holds zero, the empty string, an empty collection or null.
/// A dynamic one is `Builtin::Undefined`. An array or struct is storage of its own, all zeros at first, and is itself never stored to.
#[derive(Debug)]
pub struct Global {
    pub name: String,
    pub ty: Type,
    /// Nothing stores to it but one `Stmt::InitGlobal`, which runs once.
    pub constant: bool,
}
