//! Finds the constant globals that nothing can read before they are initialised.
//!
//! Code that uses a global runs only once that global's initialising function has started. So an early read can come
//! only from that function, or from one that it has named by then, directly or through others.

use fourge_ir::GlobalId;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub enum Mention {
    /// A new function is called, or taken as a value that anything might call.
    Function(usize),
    Read(GlobalId),
    /// A constant gets its value, in a statement that its function cannot skip.
    Init(GlobalId),
}

/// What each new function mentions, in the order of evaluation.
#[derive(Default)]
pub struct Mentions {
    all: Vec<Mention>,
    ends: Vec<usize>,
}

impl Mentions {
    pub fn add(&mut self, mention: Mention) {
        self.all.push(mention);
    }

    pub fn end_function(&mut self) {
        self.ends.push(self.all.len());
    }

    pub fn initialises(&self, function: usize) -> bool {
        self.last_init(function).is_some()
    }

    pub fn ready_globals(&self) -> FxHashSet<GlobalId> {
        let mut ready = FxHashSet::default();
        for function in 0..self.ends.len() {
            if let Some(last) = self.last_init(function) {
                self.follow(&self.of(function)[..=last], &mut ready);
            }
        }
        ready
    }

    fn of(&self, function: usize) -> &[Mention] {
        let start = function.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.all[start..self.ends[function]]
    }

    fn last_init(&self, function: usize) -> Option<usize> {
        self.of(function).iter().rposition(|mention| matches!(mention, Mention::Init(_)))
    }

    fn follow(&self, initialiser: &[Mention], ready: &mut FxHashSet<GlobalId>) {
        let (mut named, mut read) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = Vec::new();
        for &mention in initialiser {
            match mention {
                Mention::Init(global) => ready.extend((!read.contains(&global)).then_some(global)),
                other => pending.push(other),
            }
            while let Some(mention) = pending.pop() {
                match mention {
                    Mention::Function(function) if named.insert(function) => pending.extend(self.of(function)),
                    Mention::Read(global) => drop(read.insert(global)),
                    Mention::Function(_) | Mention::Init(_) => {}
                }
            }
        }
    }
}
