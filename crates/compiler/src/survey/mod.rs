//! What must be known about the new functions before any of them is compiled.
//!
//! Functions are numbered here from the first new one. A closure is always as new as the function that makes it.

mod constants;
mod drafts;
mod variables;
mod walk;

use fourge_ir::{Expr, GlobalId, Program, Type};
use rustc_hash::{FxHashMap, FxHashSet};

pub use drafts::Access;
pub use variables::Storage;

pub struct Survey {
    storage: Vec<Storage>,
    /// Where each function's locals start in `storage`, and where the last one's end.
    local_starts: Vec<usize>,
    initialisers: Vec<bool>,
    ready_globals: FxHashSet<GlobalId>,
    assigning: FxHashSet<*const Expr>,
    draft_reads: FxHashMap<*const Expr, Access>,
    frames: walk::Frames,
}

impl Survey {
    pub fn of(program: &Program, first: usize) -> Survey {
        let walk::Findings { variables, mentions, assigning, strings, frames } = walk::functions(program, first);
        let (storage, local_starts) = variables.into_storage();
        let initialisers = (0..program.functions.len() - first).map(|index| mentions.initialises(index)).collect();
        let ready_globals = mentions.ready_globals();
        let draft_reads = strings.into_draft_reads();
        Survey { storage, local_starts, initialisers, ready_globals, assigning, draft_reads, frames }
    }

    /// How each of the function's locals is kept.
    pub fn storage(&self, function: usize) -> &[Storage] {
        &self.storage[self.local_starts[function]..self.local_starts[function + 1]]
    }

    /// The types of the arrays and structs in the function's frame.
    pub fn frame_slots(&self, function: usize) -> &[Type] {
        self.frames.slot_types.get(&function).map_or(&[], Vec::as_slice)
    }

    /// Which of those a `Storage` expression is.
    pub fn slot_of(&self, storage: &Expr) -> u32 {
        self.frames.slots[&std::ptr::from_ref(storage)]
    }

    /// Whether the function gives any constant global its value.
    pub fn is_initialiser(&self, function: usize) -> bool {
        self.initialisers[function]
    }

    /// Whether the global is constant, and nothing can read it before it has its value.
    pub fn is_ready(&self, global: GlobalId) -> bool {
        self.ready_globals.contains(&global)
    }

    /// What is done with the string that this reads, if it is a local that a character is stored in.
    pub fn draft_access(&self, read: &Expr) -> Option<Access> {
        self.draft_reads.get(&std::ptr::from_ref(read)).copied()
    }

    /// Whether evaluating this operand may assign to a local.
    pub fn assigns(&self, operand: &Expr) -> bool {
        !self.assigning.is_empty() && self.assigning.contains(&std::ptr::from_ref(operand))
    }
}
