//! The syntax tree. The parser builds it, and the resolver fills in what its names mean.

use fourge_ir::{self as ir, Comparison};
use fourge_source::Span;
use fourge_syntax::{Name, Names, Symbol};
use rustc_hash::FxHashMap;

use crate::builtins::Builtin;

/// An index into its function's `exprs`.
pub type ExprId = usize;
/// An index into its function's `variables`.
pub type VariableId = usize;
pub type FunctionId = usize;
pub type ClassId = usize;

/// The function that holds the program's top-level statements.
pub const TOP_LEVEL: FunctionId = 0;

/// A file. Each has its own names for classes, fields and private functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Module(pub usize);

impl Module {
    pub const USER: Module = Module(0);
    pub const CORE: Module = Module(1);
}

#[derive(Default)]
pub struct Ast {
    pub names: Names,
    pub functions: Vec<Function>,
    pub classes: Vec<Class>,
    pub definitions: FxHashMap<(Module, Symbol), Callee>,
    /// The classes that have a field of each name.
    pub owners: FxHashMap<(Module, Symbol), Vec<ClassId>>,
    /// The host's functions that the program mentions.
    pub hosts: FxHashMap<Symbol, Host>,
}

pub struct Host {
    pub id: ir::ForeignId,
    pub signature: Signature,
}

/// The types of a call between the program and its host.
pub struct Signature {
    pub params: Vec<Plain>,
    pub result: Plain,
}

/// A type that the host has too: so many lists round nothing, a bool, a number or a string.
#[derive(Clone, Copy)]
pub struct Plain {
    pub ty: ir::Type,
    pub innermost: ir::Type,
    pub depth: usize,
}

impl Signature {
    pub fn new(params: &[ir::Type], result: ir::Type, types: &ir::Types) -> Signature {
        let plain = |ty| {
            let (innermost, depth) = types.innermost(ty);
            Plain { ty, innermost, depth }
        };
        Signature { params: params.iter().copied().map(plain).collect(), result: plain(result) }
    }
}

impl Ast {
    pub fn function_named(&self, module: Module, name: &str) -> Option<FunctionId> {
        match self.definitions.get(&(module, self.names.get(name)?)) {
            Some(&Callee::Function(function)) => Some(function),
            _ => None,
        }
    }

    /// What `to_list` means for a class of the library.
    pub fn to_list_of(&self, class: ClassId) -> Option<FunctionId> {
        self.size_field(class).and_then(|_| self.function_named(self.classes[class].module, "to_list"))
    }

    /// The field that `length` gives, for a class of the library.
    pub fn size_field(&self, class: ClassId) -> Option<usize> {
        let class = &self.classes[class];
        class.field(self.names.get("size")?).filter(|_| class.module != Module::USER)
    }
}

pub struct Class {
    pub name: Name,
    pub module: Module,
    pub fields: Vec<Name>,
}

impl Class {
    pub fn field(&self, name: Symbol) -> Option<usize> {
        self.fields.iter().position(|field| field.symbol == name)
    }
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    pub span: Span,
    pub module: Module,
    pub params: Vec<Name>,
    pub body: Block,
    pub exprs: Vec<Expr>,
    /// Each name that it sets, other than a loop's variable inside that loop.
    pub sets: Vec<Name>,
    pub returns_value: bool,
    /// The parameters come first. This and the rest come from the resolver.
    pub variables: Vec<Variable>,
    pub calls: Vec<FunctionId>,
    /// It can finish without saying what its result is.
    pub may_omit_result: bool,
}

impl Function {
    pub fn add(&mut self, op: Op, operands: Vec<ExprId>, span: Span) -> ExprId {
        self.exprs.push(Expr { op, operands, span, meaning: Meaning::None });
        self.exprs.len() - 1
    }
}

pub struct Variable {
    pub name: Name,
    pub declaration: Declaration,
    /// It may be read before it is set.
    pub needs_default: bool,
    /// It belongs to the top level, and a function uses it.
    pub is_shared: bool,
    pub writes: usize,
    /// A statement that is in no block sets it.
    pub is_set_unconditionally: bool,
}

/// Where a variable's life starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declaration {
    Parameter,
    Loop,
    /// At this `set`, in whose block all its uses are.
    At(ExprId),
    Hoisted,
}

pub type Block = Vec<Stmt>;

pub enum Stmt {
    Expr(ExprId),
    If { arms: Vec<(ExprId, Block)>, otherwise: Block },
    While { condition: ExprId, body: Block },
    Count { variable: ExprId, start: ExprId, end: ExprId, body: Block },
    Each { variable: ExprId, collection: ExprId, body: Block },
    Break,
    Continue,
    Return(Option<ExprId>),
}

pub struct Expr {
    pub op: Op,
    /// In the order of evaluation.
    pub operands: Vec<ExprId>,
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub enum Op {
    Bool(bool),
    Whole(i64),
    Floating(f64),
    Char(Box<str>),
    String(Box<str>),
    Null,
    List,
    Get(Name),
    Set(Name),
    Item,
    SetItem,
    Field(Name),
    SetField(Name),
    Slice { has_start: bool, has_end: bool },
    Call(Name),
    Print,
    Negate,
    Not,
    And,
    Or,
    Arithmetic(Arithmetic),
    Power,
    Compare(Comparison),
    Is,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    None,
    Local(VariableId),
    /// A variable of the top level, seen from a function.
    Global(VariableId),
    Call(Callee),
}

#[derive(Clone, Copy)]
pub enum Callee {
    Function(FunctionId),
    Class(ClassId),
    Builtin(Builtin),
    Host(Symbol),
}

pub fn is_ordering(comparison: Comparison) -> bool {
    !matches!(comparison, Comparison::Equal | Comparison::NotEqual)
}
