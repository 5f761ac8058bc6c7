//! The syntax tree of one file. Nodes live in pools and refer to each other by index: `ast[id]`, `ast[run]`.

use std::ops::Index;
use std::path::PathBuf;

use fourge_ir::{Builtin, Comparison, ForeignId, FuncId, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Id, Name, Pool, Run, Symbol};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Ast {
    pub imports: Vec<Import>,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    pub variables: Vec<ModuleVariable>,
    /// The C library of each `extern`.
    pub libraries: Vec<PathBuf>,
    /// Only in what is typed at the prompt, where statements stand among the declarations.
    pub statements: Option<Block>,
    /// What the bodies of generic functions assign to. Those may be lowered long after the rest of the module.
    pub generic_targets: FxHashSet<Target>,
    /// The names in text that a syntax error made the parser skip. That text may have declared any of them.
    pub skipped_names: FxHashSet<Symbol>,
    /// The parser gave up early, so the file may declare anything.
    pub truncated: bool,
    /// An import had a syntax error, so it may have brought in anything.
    pub lost_import: bool,
    /// A whole declaration was skipped, so importers may miss an export.
    pub lost_declaration: bool,

    pub stmts: Pool<Stmt>,
    pub arms: Pool<Arm>,
    pub exprs: Pool<Expr>,
    pub closures: Pool<Closure>,
    pub entries: Pool<Entry>,
    pub field_values: Pool<FieldValue>,
    pub types: Pool<TypeExpr>,
    pub strings: Pool<Box<str>>,
}

macro_rules! index_pools {
    ($($pool:ident: $node:ty),*) => {$(
        impl Index<Id<$node>> for Ast {
            type Output = $node;

            fn index(&self, id: Id<$node>) -> &$node {
                &self.$pool[id]
            }
        }

        impl Index<Run<$node>> for Ast {
            type Output = [$node];

            fn index(&self, run: Run<$node>) -> &[$node] {
                &self.$pool[run]
            }
        }
    )*};
}

index_pools! {
    stmts: Stmt, arms: Arm, exprs: Expr, closures: Closure, entries: Entry, field_values: FieldValue,
    types: TypeExpr, strings: Box<str>
}

/// What an assignment or a `delete` changes, as far as the syntax shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Name(Symbol),
    ElementOf(Symbol),
}

pub struct Import {
    /// From `use` to the end of the path.
    pub span: Span,
    pub exported: bool,
    /// `None` takes all that the module exports.
    pub names: Option<Vec<Name>>,
    pub path: Box<str>,
}

pub struct Class {
    pub name: Name,
    pub exported: bool,
    pub fields: Vec<TypedName>,
    pub methods: Vec<Function>,
}

pub struct Function {
    /// From `fun` to the end of the name.
    pub span: Span,
    pub name: Name,
    pub exported: bool,
    pub type_parameters: Vec<Name>,
    pub signature: Checked<Signature>,
    /// Fails if the braces do not pair up, which leaves the scopes in doubt.
    pub body: Checked<Body>,
}

pub struct Closure {
    /// Its `fun`.
    pub span: Span,
    pub signature: Signature,
    /// As a function's.
    pub body: Checked<Body>,
}

pub struct ModuleVariable {
    pub variable: Variable,
    pub exported: bool,
}

/// `name: ty`, `name: ty = value` or `name := value`.
#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub ty: Option<Id<TypeExpr>>,
    pub value: Option<Id<Expr>>,
}

pub struct Signature {
    pub params: Vec<TypedName>,
    pub result: Option<Id<TypeExpr>>,
}

#[derive(Clone, Copy)]
pub enum Body {
    /// `-> value`
    Value(Id<Expr>),
    Block(Block),
    /// `= name`, which only the library may write. Also stands for a function that is not in Nuua.
    Intrinsic(Intrinsic),
    /// An index into [`Ast::libraries`].
    Extern(usize),
}

/// An operation that takes the place of a call.
#[derive(Clone, Copy, Debug)]
pub enum Intrinsic {
    Builtin(Builtin),
    /// The quotient of two ints, which is an operator in the IR.
    Div,
    Assert,
    /// Of another language.
    Call(FuncId),
    Foreign(ForeignId),
}

impl Intrinsic {
    pub fn named(name: &str) -> Option<Intrinsic> {
        match name {
            "div" => Some(Intrinsic::Div),
            "assert" => Some(Intrinsic::Assert),
            _ => Builtin::from_name(name).map(Intrinsic::Builtin),
        }
    }
}

#[derive(Clone, Copy)]
pub struct TypedName {
    pub name: Name,
    pub ty: Id<TypeExpr>,
}

#[derive(Clone, Copy)]
pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum TypeExprKind {
    Named(Symbol),
    /// In the signature of a function that is not in Nuua.
    Known(Type),
    List(Id<TypeExpr>),
    Dict {
        key: Option<Id<TypeExpr>>,
        value: Id<TypeExpr>,
    },
    Function {
        params: Run<TypeExpr>,
        result: Option<Id<TypeExpr>>,
    },
}

pub type Block = Run<Stmt>;

#[derive(Clone, Copy)]
pub enum Stmt {
    Declare(Variable),
    If {
        arms: Run<Arm>,
        otherwise: Option<Block>,
    },
    While {
        condition: Id<Expr>,
        body: Block,
    },
    For {
        element: Name,
        key: Option<Name>,
        collection: Id<Expr>,
        body: Block,
    },
    Break(Span),
    Continue(Span),
    Return(Span, Option<Id<Expr>>),
    Print(Span, Option<Id<Expr>>),
    Delete(Id<Expr>),
    Expr(Id<Expr>),
    /// Had a syntax error.
    Broken,
}

#[derive(Clone, Copy)]
pub struct Arm {
    pub condition: Id<Expr>,
    pub body: Block,
}

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    /// Includes the parentheses, if it has any.
    pub span: Span,
    pub parenthesized: bool,
}

#[derive(Clone, Copy)]
pub enum ExprKind {
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Id<Box<str>>),
    None,
    Name(Symbol),
    Closure(Id<Closure>),
    List(Run<Expr>),
    Dict(Run<Entry>),
    Object {
        class: Name,
        fields: Run<FieldValue>,
    },
    Member {
        object: Id<Expr>,
        name: Name,
    },
    Index {
        collection: Id<Expr>,
        index: Id<Expr>,
    },
    Slice {
        collection: Id<Expr>,
        start: Option<Id<Expr>>,
        end: Option<Id<Expr>>,
        step: Option<Id<Expr>>,
    },
    Call {
        callee: Id<Expr>,
        args: Run<Expr>,
    },
    Unary {
        operator: Prefix,
        operand: Id<Expr>,
    },
    Cast {
        value: Id<Expr>,
        ty: Id<TypeExpr>,
    },
    Binary {
        operator: Operator,
        at: Span,
        left: Id<Expr>,
        right: Id<Expr>,
    },
    /// Had a syntax error.
    Broken,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Expr { kind, span, parenthesized: false }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub key: Expr,
    pub value: Expr,
}

#[derive(Clone, Copy)]
pub struct FieldValue {
    pub name: Name,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Complement,
}

impl Prefix {
    pub fn sign(self) -> char {
        match self {
            Prefix::Plus => '+',
            Prefix::Minus => '-',
            Prefix::Not => '!',
            Prefix::Complement => '~',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Assign,
    /// `+=` and its like.
    Update(Arithmetic),
    Range {
        inclusive: bool,
    },
    Or,
    And,
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}
