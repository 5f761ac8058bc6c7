//! The syntax tree.

use std::rc::Rc;

use fourge_ir::{BinaryOp, Builtin, Comparison};
use fourge_source::Span;
use fourge_syntax::Name;

#[derive(Default)]
pub struct Ast {
    pub body: Vec<Stmt>,
    /// Indexed by [`ScopeId`].
    pub scopes: Vec<Scope>,
    /// How many [`ReadId`]s there are.
    pub read_count: usize,
    /// The string literals, any of which may go into the path of an import.
    pub strings: Vec<Rc<str>>,
}

/// The file, or one of its functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub usize);

impl ScopeId {
    pub const FILE: ScopeId = ScopeId(0);
}

/// A place where a name is read.
#[derive(Clone, Copy)]
pub struct ReadId(pub usize);

#[derive(Default)]
pub struct Scope {
    pub param_count: usize,
    /// Each parameter, `fun` statement and assignment to a name.
    pub assigned: Vec<Name>,
    /// The most results beyond the first that any `return` gives.
    pub extra_results: usize,
}

pub struct Function {
    pub name: Name,
    pub scope: ScopeId,
    pub params: Vec<Param>,
    /// Only in the library: the one parameter is a list of the arguments.
    pub is_variadic: bool,
    pub body: Vec<Stmt>,
    pub span: Span,
}

pub struct Param {
    pub name: Name,
    pub assertion: Option<Expr>,
    pub default: Option<Expr>,
}

/// Braces make no scope, so they leave no trace in the tree.
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

pub enum StmtKind {
    Expr(Expr),
    Fun(Rc<Function>),
    If { arms: Vec<(Expr, Vec<Stmt>)>, otherwise: Vec<Stmt> },
    While { condition: Expr, body: Vec<Stmt> },
    DoWhile { body: Vec<Stmt>, condition: Expr },
    Break,
    Continue,
    Return(Vec<Expr>),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rc<str>),
    Name(Name, ReadId),
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// The value of a map's `fun` entry.
    Function(Rc<Function>),
    /// Also `a.b`.
    Index(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    MethodCall {
        receiver: Box<Expr>,
        name: Box<Expr>,
        args: Vec<Expr>,
    },
    Unary(Prefix, Box<Expr>),
    Binary {
        operator: Operator,
        at: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Each target is a name or an index. With several, the value is a call.
    Assign {
        targets: Vec<Expr>,
        value: Box<Expr>,
    },
    /// `a, b` where neither an assignment nor a `return` has taken it apart, which is an error.
    Several(Vec<Expr>),
    /// Only in the library: `@name(…)`.
    Builtin(Builtin, Vec<Expr>),
    /// Only in the library: `@script_path()`.
    ScriptPath,
}

#[derive(Clone, Copy, Debug)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Nullable,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Arithmetic(BinaryOp),
    Compare(Comparison),
    And,
    Or,
    /// `A | B`.
    Sum,
}

impl Expr {
    /// The items of `a, b`, or else the expression alone.
    pub fn into_items(self) -> Vec<Expr> {
        match self.kind {
            ExprKind::Several(items) => items,
            _ => vec![self],
        }
    }
}

impl Stmt {
    /// The name that the statement assigns to as its last act, if it is `name = …;` or `fun name…`.
    pub fn defined_name(&self) -> Option<Name> {
        match &self.kind {
            StmtKind::Fun(function) => Some(function.name),
            StmtKind::Expr(Expr { kind: ExprKind::Assign { targets, .. }, .. }) => match targets[..] {
                [Expr { kind: ExprKind::Name(name, _), .. }] => Some(name),
                _ => None,
            },
            _ => None,
        }
    }
}
