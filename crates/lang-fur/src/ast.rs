//! The syntax tree. Types are expressions here: only the checker can tell `Point[3]` from `points[3]`.

use std::ops::Index;

use fourge_ir::{Comparison, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Id, Name, Pool, Run, Symbol};
use rustc_hash::FxHashSet;

pub type ExprId = Id<Expr>;
pub type Block = Run<Stmt>;

#[derive(Default)]
pub struct Ast {
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
    /// The names in text that did not parse, which may have declared them.
    pub doubtful: FxHashSet<Symbol>,
    /// The parser gave up before the end of the file.
    pub truncated: bool,

    pub exprs: Pool<Expr>,
    pub expr_lists: Pool<ExprId>,
    pub strings: Pool<Box<str>>,
    pub elements: Pool<Element>,
    pub typed_names: Pool<TypedName>,
    pub statements: Pool<Stmt>,
    pub arms: Pool<Arm>,
    pub cases: Pool<Case>,
}

macro_rules! index_pools {
    ($($handle:ty => $pool:ident: $output:ty,)*) => {$(
        impl Index<$handle> for Ast {
            type Output = $output;

            fn index(&self, handle: $handle) -> &$output {
                &self.$pool[handle]
            }
        }
    )*};
}

index_pools! {
    ExprId => exprs: Expr,
    Run<ExprId> => expr_lists: [ExprId],
    Id<Box<str>> => strings: Box<str>,
    Run<Element> => elements: [Element],
    Run<TypedName> => typed_names: [TypedName],
    Id<Stmt> => statements: Stmt,
    Block => statements: [Stmt],
    Run<Arm> => arms: [Arm],
    Run<Case> => cases: [Case],
}

pub struct Import {
    pub path: Box<str>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Declaration {
    Proc(Proc),
    Variable(Variable),
    Type(TypeDeclaration),
}

#[derive(Clone, Copy)]
pub struct Proc {
    pub name: Name,
    pub params: Run<TypedName>,
    pub result: Option<ExprId>,
    pub body: Block,
    pub closing_brace: Span,
    /// Some of the body did not parse, and may have been a `return`.
    pub damaged: bool,
}

/// A parameter or a field.
#[derive(Clone, Copy)]
pub struct TypedName {
    pub ty: ExprId,
    pub name: Name,
}

/// A variable or a constant. It has a type, a value or both.
#[derive(Clone, Copy)]
pub struct Variable {
    pub constant: bool,
    pub name: Name,
    pub annotation: Option<Annotation>,
    pub value: Option<ExprId>,
}

#[derive(Clone, Copy)]
pub enum Annotation {
    Type(ExprId),
    /// In `var a b`, either word may be the type. This is the first.
    Word(Name),
}

#[derive(Clone, Copy)]
pub struct TypeDeclaration {
    pub name: Name,
    pub fields: Checked<Run<TypedName>>,
}

#[derive(Clone, Copy)]
pub enum Stmt {
    Variable(Variable),
    Type(TypeDeclaration),
    Assign {
        target: ExprId,
        value: ExprId,
    },
    /// `+=` and its like, `++` and `--`.
    Update {
        target: ExprId,
        operator: Arithmetic,
        at: Span,
        value: ExprId,
    },
    Expr(ExprId),
    Block(Block),
    If {
        init: Option<Id<Stmt>>,
        arms: Run<Arm>,
        otherwise: Option<Block>,
    },
    For {
        init: Option<Id<Stmt>>,
        condition: Option<ExprId>,
        step: Option<Id<Stmt>>,
        body: Block,
    },
    Switch {
        init: Option<Id<Stmt>>,
        subject: Option<ExprId>,
        cases: Run<Case>,
    },
    Break(Span),
    Continue(Span),
    Fallthrough(Span),
    Return(Span, Option<ExprId>),
    Defer(Span, ExprId),
}

#[derive(Clone, Copy)]
pub struct Arm {
    pub condition: ExprId,
    pub body: Block,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub keyword: Span,
    /// None for `default`.
    pub values: Run<ExprId>,
    pub body: Block,
}

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    Str(Id<Box<str>>),
    Name(Symbol),
    Primitive(Type),
    Prefix {
        operator: Prefix,
        operand: ExprId,
    },
    Binary {
        operator: Operator,
        at: Span,
        left: ExprId,
        right: ExprId,
    },
    Field {
        base: ExprId,
        name: Name,
    },
    Index {
        base: ExprId,
        index: ExprId,
    },
    Call {
        callee: ExprId,
        args: Run<ExprId>,
    },
    /// `[…]`, `{…}` or `Type{…}`.
    Literal {
        ty: Option<ExprId>,
        braces: bool,
        elements: Run<Element>,
    },
    /// Its error is reported.
    Broken,
}

#[derive(Clone, Copy)]
pub struct Element {
    pub key: Option<Name>,
    pub value: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    And,
    Or,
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
    BitClear,
    ShiftLeft,
    ShiftRight,
}

impl Ast {
    /// Splits `base[a][b]` into `base` and its indexes, the last one first.
    pub fn unindexed(&self, mut expr: ExprId) -> (Expr, Vec<ExprId>) {
        let mut indexes = Vec::new();
        while let ExprKind::Index { base, index } = self[expr].kind {
            indexes.push(index);
            expr = base;
        }
        (self[expr], indexes)
    }

    /// The names that these expressions look up.
    pub fn names_in(&self, mut pending: Vec<ExprId>) -> Vec<Symbol> {
        let mut names = Vec::new();
        while let Some(expr) = pending.pop() {
            match self[expr].kind {
                ExprKind::Name(symbol) => names.push(symbol),
                ExprKind::Prefix { operand: part, .. } | ExprKind::Field { base: part, .. } => pending.push(part),
                ExprKind::Binary { left, right, .. } => pending.extend([left, right]),
                ExprKind::Index { base, index } => pending.extend([base, index]),
                ExprKind::Call { callee, args } => pending.extend(self[args].iter().chain([&callee])),
                ExprKind::Literal { ty, elements, .. } => {
                    pending.extend(self[elements].iter().map(|element| element.value).chain(ty));
                }
                ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Str(_) => {}
                ExprKind::Primitive(_) | ExprKind::Broken => {}
            }
        }
        names
    }
}
