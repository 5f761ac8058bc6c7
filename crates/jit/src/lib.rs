//! Bytecode to machine code. Internal to Fourge, with no stable API.
//!
//! ```text
//! bytecode ─ build ─▶ graph ─ passes ─▶ graph ─ lower ─▶ Cranelift IR ─▶ machine code
//! ```
//!
//! Cranelift selects instructions and allocates registers. What needs to know about types, lists and calls is done
//! before it, on a graph of our own.

pub mod abi;
mod budget;
mod build;
mod c_calls;
mod deopt;
mod disassemble;
mod effects;
mod error;
mod graph;
mod interval;
mod isa;
mod jit;
mod loops;
mod lower;
mod memory;
mod object;
mod options;
mod passes;
mod pipeline;
mod placement;
mod unit;
mod vector;

pub use budget::{Cancellation, Ticket};
pub use c_calls::Stubs;
pub use deopt::{DeoptExit, DeoptHandler};
pub use error::CompileError;
pub use jit::{Code, Jit, Listing};
pub use object::{ObjectFile, Processor, RuntimeOffsets, object_file};
pub use options::Options;
pub use passes::Pass;
pub use unit::Unit;
