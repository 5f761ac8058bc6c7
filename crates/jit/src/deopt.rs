//! Leaving compiled code for the interpreter, when something that it assumed turns out to be untrue.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use fourge_bytecode::Reg;
use fourge_runtime::{Assumption, CodePoint};

use crate::Unit;

/// Finishes the unit's work in the interpreter, and gives what the unit would have returned. For each frame, `values`
/// has the words that [`FrameShape::word_count`] lists.
pub type DeoptHandler = unsafe extern "C" fn(runtime: u64, exit: &DeoptExit, values: *const u64) -> u64;

/// One way out of a unit.
pub struct DeoptExit {
    pub unit: Unit,
    /// The address of the code that this is an exit of.
    pub code: usize,
    pub failed: Assumption,
    /// Under guard stress, an exit that is taken although the assumption holds counts the times that it was passed.
    pub forced: Option<AtomicU64>,
    /// Innermost first. That one goes on at its instruction, and each of the rest after its call.
    pub frames: Vec<FrameShape>,
}

#[derive(Clone, Debug)]
pub struct FrameShape {
    pub point: CodePoint,
    /// The ones that the interpreter needs and does not have.
    pub registers: Vec<Reg>,
    /// The others, if the unit keeps some in an array of its own, each at its number.
    pub in_memory: Option<Arc<[Reg]>>,
}

impl FrameShape {
    /// The closure, or in a compiled loop's own frame that frame's address; the registers; the address of any array.
    pub fn word_count(&self) -> usize {
        1 + self.registers.len() + usize::from(self.in_memory.is_some())
    }
}
