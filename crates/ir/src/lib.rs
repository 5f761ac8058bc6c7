//! The typed tree that every front end produces. Internal to Fourge, with no stable API.
//!
//! Nothing below this crate knows which language it runs: a difference between languages is a type or an operation
//! here. A front end hands over only trees that are well typed.

#![forbid(unsafe_code)]

mod builtin;
mod modules;
mod print;
mod program;
mod tree;
mod types;

pub use builtin::{Builtin, Shape};
pub use fourge_source::Span;
pub use modules::{
    Export, Fetched, Functions, Hosted, ImportError, Importer, Interactive, Interface, Wanted, Workspace,
};
pub use print::print_function;
pub use program::{
    Checkpoint, Foreign, ForeignId, FuncId, Function, Global, GlobalId, Local, LocalId, Program, Traits, read_params,
};
pub use tree::{BinaryOp, Block, Comparison, Expr, ExprKind, Place, Stmt, UnaryOp};
pub use types::{Class, Field, Notation, Record, RecordId, Type, TypeKind, Types};
