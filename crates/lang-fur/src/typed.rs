//! A checked program. Names are resolved, constants are folded and every conversion is written out, but arrays and
//! structs are still values.
//!
//! Fur has no pointers and assigns only in statements, so evaluating an expression can change nothing but globals.

use fourge_ir::{BinaryOp, Builtin, Comparison, ForeignId, Type, UnaryOp};
use fourge_source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub usize);

#[derive(Default)]
pub struct Program {
    pub procs: Vec<Proc>,
    pub globals: Vec<Global>,
    /// Each global's first value, in the order of evaluation.
    pub initialisers: Vec<(GlobalId, Expr)>,
    /// Of every array and struct.
    pub layouts: FxHashMap<Type, Layout>,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub bytes: u64,
    pub alignment: u64,
    /// Levels of arrays and structs.
    pub depth: usize,
}

pub struct Proc {
    pub name: String,
    pub span: Span,
    /// The parameters are the first `param_count` locals.
    pub param_count: usize,
    pub locals: Vec<Variable>,
    pub result: Type,
    pub body: Block,
    /// The locals that some `return` names.
    pub returned: Vec<LocalId>,
    /// In source order.
    pub deferred: Vec<Deferred>,
    /// What a call may touch, directly or through further calls.
    pub reach: Reach,
}

pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// Some statement assigns to it, or to a part of it.
    pub assigned: bool,
}

pub struct Global {
    pub variable: Variable,
    pub span: Span,
    /// Stands for it in a [`Reach`]. Only arrays and structs have one.
    pub bit: GlobalSet,
}

/// Globals share bits when there are many, which costs at worst a needless copy.
pub type GlobalSet = u128;

#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// Read or written.
    pub used: GlobalSet,
    pub written: GlobalSet,
}

pub struct Deferred {
    /// The locals that hold the arguments until the call.
    pub saved: Vec<LocalId>,
    pub call: Expr,
}

pub type Block = Vec<Stmt>;

pub enum Stmt {
    Let(LocalId, Expr),
    Assign(Expr, Expr),
    /// An assignment whose value reads the target through [`ExprKind::Current`].
    Update(Expr, Expr),
    Expr(Expr),
    Block(Block),
    If {
        arms: Vec<(Expr, Block)>,
        otherwise: Block,
    },
    Switch {
        cases: Vec<Case>,
        has_break: bool,
    },
    Loop {
        condition: Expr,
        body: Block,
        step: Block,
    },
    /// Counts up to a bound that cannot change, with no risk of wrapping.
    Count {
        counter: LocalId,
        start: Expr,
        end: Box<Expr>,
        inclusive: bool,
        body: Block,
    },
    Break,
    Continue,
    Return(Option<Expr>),
    /// Saves the arguments of one of [`Proc::deferred`], and marks it as due.
    Defer {
        index: usize,
        save: Block,
    },
}

pub struct Case {
    /// Any one of them selects the case. The default has none.
    pub tests: Vec<Expr>,
    pub body: Block,
    pub falls_through: bool,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

pub enum ExprKind {
    Constant(Constant),
    /// Only as an argument of `Print` or `Host`.
    Text(Box<str>),
    Variable(Root),
    /// What the target of the enclosing [`Stmt::Update`] holds.
    Current,
    Field(Box<Expr>, u32),
    Index(Box<Expr>, Box<Expr>),
    /// Elements or fields by position, in the order of evaluation. The rest are zero.
    Literal(Vec<(u32, Expr)>),
    Unary(UnaryOp, Box<Expr>),
    /// The operands have this expression's type, except for the count of a shift. The span is the operator's.
    Binary(BinaryOp, Span, Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// From a number of any type, or from a bool to itself.
    Convert(Box<Expr>),
    /// Of an array that has to be evaluated.
    Length(Box<Expr>),
    Call(ProcId, Vec<Expr>),
    Host(ForeignId, Vec<Expr>),
    Math(Builtin, Vec<Expr>),
    Print(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    Local(LocalId),
    Global(GlobalId),
}

#[derive(Clone, Copy)]
pub struct Constant {
    pub value: Value,
    /// It was given no type, so it takes that of another operand where it fits.
    pub flexible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Float(f64),
}

impl Expr {
    pub fn constant(&self) -> Option<Constant> {
        if let ExprKind::Constant(constant) = self.kind { Some(constant) } else { None }
    }

    pub fn known_int(&self) -> Option<i64> {
        if let Value::Int(value) = self.constant()?.value { Some(value) } else { None }
    }

    /// The variable that this is, or is a part of.
    pub fn root(&self) -> Option<Root> {
        match &self.kind {
            ExprKind::Variable(root) => Some(*root),
            ExprKind::Field(base, _) | ExprKind::Index(base, _) => base.root(),
            _ => None,
        }
    }

    pub fn is_local(&self, local: LocalId) -> bool {
        matches!(self.kind, ExprKind::Variable(root) if root == Root::Local(local))
    }

    /// Whether the test holds for this expression or for one within it.
    pub fn any(&self, test: &mut impl FnMut(&ExprKind) -> bool) -> bool {
        use ExprKind as E;
        test(&self.kind)
            || match &self.kind {
                E::Constant(_) | E::Text(_) | E::Variable(_) | E::Current => false,
                E::Field(a, _) | E::Unary(_, a) | E::Convert(a) | E::Length(a) => a.any(test),
                E::Index(a, b) | E::Binary(_, _, a, b) | E::Compare(_, a, b) | E::And(a, b) | E::Or(a, b) => {
                    a.any(test) || b.any(test)
                }
                E::Literal(parts) => parts.iter().any(|(_, part)| part.any(test)),
                E::Call(_, args) | E::Host(_, args) | E::Math(_, args) | E::Print(args) => {
                    args.iter().any(|arg| arg.any(test))
                }
            }
    }
}
