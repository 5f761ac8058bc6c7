//! Statements and expressions. Operands are evaluated once each, from left to right.
//!
//! On `Dyn` operands:
//! - `Null` is none. `Convert` goes between `Dyn` and `Bool`, `Int`, `Float`, `Str` or a list of `Dyn`, and fails
//!   unless the value is just that. It also makes a `Dyn` of a function whose parameters and result are all `Dyn`.
//! - `Negate`, `Add`, `Subtract`, `Multiply`, `Divide` and the orderings take numbers, and `Remainder` ints. An int
//!   beside a float becomes one. Any division by zero fails.
//! - Values of different classes are never equal. Strings, lists, maps and buffers are equal by content.
//! - `Dict` makes a map. `Index` gives none for whatever is not there. Assigning just past a list's end appends.
//! - `CallValue` fills missing arguments with none, and drops extra ones.

use crate::{Builtin, ForeignId, FuncId, GlobalId, LocalId, Span, Type};

/// A local lives from its `Let` to the end of the block that holds it.
pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub enum Stmt {
    /// Makes a new variable each time it runs, so closures from different passes of a loop do not share it.
    Let(LocalId, Expr),
    InitGlobal(GlobalId, Expr),
    Expr(Expr),
    Block(Block),
    /// Runs the first arm whose condition holds.
    If {
        arms: Vec<(Expr, Block)>,
        otherwise: Block,
    },
    /// `step` runs after `body`, and after a `Continue`.
    While {
        condition: Expr,
        body: Block,
        step: Block,
    },
    /// Counts up from `start`. Each pass has its own `variable`, and assigning to it does not steer the loop.
    ForRange {
        variable: LocalId,
        start: Expr,
        end: Expr,
        inclusive: bool,
        body: Block,
    },
    /// Visits the elements and indexes of a list or string, or the values and keys of a dictionary. The collection is
    /// evaluated once and its length read at each step. The variables behave as in `ForRange`.
    ForEach {
        element: LocalId,
        key: Option<LocalId>,
        collection: Expr,
        body: Block,
    },
    Break,
    Continue,
    Return(Option<Expr>),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    /// Where a run-time error in this operation is reported.
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Box<str>),
    /// The record or function that is not there.
    Null,
    Local(LocalId),
    Global(GlobalId),
    /// A function that captures nothing, as a value.
    Function(FuncId),
    /// A function that shares these variables with the current one.
    Closure {
        function: FuncId,
        captures: Vec<LocalId>,
    },
    /// Of a list type, or `Dyn`.
    List(Vec<Expr>),
    /// Keys and values; a repeated key overwrites.
    Dict(Vec<(Expr, Expr)>),
    /// Every field once, by index, in the order of evaluation.
    Record(Vec<(u32, Expr)>),
    /// An array or struct in the current call's frame, with any contents. Each `Storage` in a function has its own, the
    /// same one every time that it is evaluated in a call.
    Storage,
    /// Of a record or struct. Fails on null.
    Field(Box<Expr>, u32),
    /// An element of a list or array, a string's character as a string, or a dictionary's value. Fails if there is
    /// none.
    Index(Box<Expr>, Box<Expr>),
    /// Evaluates the parts of the place, then the value, then stores. Gives the value.
    Assign(Box<Place>, Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// On two values of one type. Bools, numbers and strings are ordered. Lists and dictionaries are equal by content,
    /// records and functions by identity, inside collections too.
    Compare(Comparison, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// From one of `Bool`, `Int` and `Float` to this expression's type, another of them. A float truncates and
    /// saturates, NaN giving 0; a number is true unless it equals zero.
    Convert(Box<Expr>),
    /// Gives its record or function, and fails on null.
    NotNull(Box<Expr>),
    Call(FuncId, Vec<Expr>),
    /// Fails on null, once the arguments are evaluated.
    CallValue(Box<Expr>, Vec<Expr>),
    /// The host's function gets copies of its arguments. A C function may change the elements of a list.
    CallForeign(ForeignId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// Runs the statements, which neither loop nor jump out, and gives the expression.
    Sequence(Block, Box<Expr>),
}

#[derive(Debug)]
pub enum Place {
    Local(LocalId),
    Global(GlobalId),
    /// Fails on null, at `span`.
    Field {
        record: Expr,
        field: u32,
        span: Span,
    },
    /// An element that a list or array has, or else a failure at `span`; or any key of a dictionary.
    Index {
        collection: Expr,
        index: Expr,
        span: Span,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// Of an int, wrapping, or of a float.
    Negate,
    /// Of a bool, or of each bit of an int.
    Not,
}

/// Both operands have one type. Int arithmetic wraps; float arithmetic is IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// Also joins two strings.
    Add,
    Subtract,
    Multiply,
    /// Ints: toward zero, and a zero divisor fails.
    Divide,
    /// Has the sign of the dividend. Ints: a zero divisor fails.
    Remainder,
    /// Divides two ints as floats, giving a float. A zero divisor fails.
    Ratio,
    /// On ints, or on dynamic numbers, and failing where the result is an int that does not fit.
    ExactAdd,
    ExactSubtract,
    ExactMultiply,
    ExactDivide,
    /// On dynamic numbers, floats too.
    NumberRemainder,
    BitAnd,
    BitOr,
    BitXor,
    /// The count is taken modulo 64.
    ShiftLeft,
    /// Keeps the sign. The count is taken modulo 64.
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
