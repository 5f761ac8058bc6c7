//! Leaving compiled code for the interpreter, when something that it assumed turns out to be untrue.

use fourge_bytecode::Reg;
use fourge_runtime::{Assumption, CodePoint};

use crate::Unit;

/// Finishes the unit's work in the interpreter, and gives what the unit would have returned. For each frame, `values`
/// has its closure and then its registers; a compiled loop's own frame has its address in place of the closure.
pub type DeoptHandler = unsafe extern "C" fn(runtime: u64, exit: &DeoptExit, values: *const u64) -> u64;

/// One way out of a unit.
pub struct DeoptExit {
    pub unit: Unit,
    /// The address of the code that this is an exit of.
    pub code: usize,
    pub failed: Assumption,
    /// Innermost first. That one goes on at its instruction, and each of the rest after its call.
    pub frames: Vec<FrameShape>,
}

#[derive(Clone, Debug)]
pub struct FrameShape {
    pub point: CodePoint,
    /// The ones that the interpreter needs and does not have.
    pub registers: Vec<Reg>,
}
