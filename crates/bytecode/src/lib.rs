//! Typed register bytecode: the instruction table, its verifier and its disassembler. Internal to Fourge, with no
//! stable API.
//!
//! Each register of a function has one type for good, and holds 64 bits with no tag.

#![forbid(unsafe_code)]

mod disassemble;
pub mod dynamic;
mod instr;
mod liveness;
mod operand;
mod ops;
mod program;
mod reg_set;
mod types;
mod verify;

pub use disassemble::disassemble;
pub use fourge_source::Span;
pub use instr::Instr;
pub use liveness::Liveness;
pub use operand::{Args, ForeignId, FuncId, GlobalId, ImportId, KeysId, Label, Operand, Reg, StrId, TableId};
pub use ops::{BinaryOp, Cond, UnaryOp};
pub use program::{Foreign, Function, Global, Import, JumpTable, Program, Traits};
pub use reg_set::RegMask;
pub use types::{Field, Notation, Record, Type, TypeKind, Types};
pub use verify::{VerifyError, verify};
