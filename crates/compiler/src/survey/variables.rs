//! Finds which locals change, and which of those closures share.

use fourge_ir::{Function, LocalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Never assigned to, so its value can be folded, shared and copied freely.
    Fixed,
    /// Assigned to, and seen by one function alone.
    Variable,
    /// Assigned to and captured, so it lives on the heap.
    Cell,
}

/// The locals of all new functions, in disjoint sets: a captured variable and its stand-ins in closures form one.
pub struct Variables {
    starts: Vec<usize>,
    locals: Vec<Local>,
}

struct Local {
    parent: usize,
    captured: bool,
    /// Kept up to date in the root of each set.
    assigned: bool,
}

impl Variables {
    pub fn new(functions: &[Function]) -> Variables {
        let mut starts = vec![0];
        let mut count = 0;
        for function in functions {
            count += function.locals.len();
            starts.push(count);
        }
        let locals = (0..count).map(|parent| Local { parent, captured: false, assigned: false }).collect();
        Variables { starts, locals }
    }

    pub fn assign(&mut self, function: usize, local: LocalId) {
        let root = self.root(self.index(function, local));
        self.locals[root].assigned = true;
    }

    pub fn capture(&mut self, (owner, variable): (usize, LocalId), (closure, stand_in): (usize, LocalId)) {
        let [outer, inner] = [self.index(owner, variable), self.index(closure, stand_in)].map(|index| {
            self.locals[index].captured = true;
            self.root(index)
        });
        self.locals[outer].assigned |= self.locals[inner].assigned;
        self.locals[inner].parent = outer;
    }

    /// The storage of every local, and where each function's locals start.
    pub fn into_storage(mut self) -> (Vec<Storage>, Vec<usize>) {
        let storage = (0..self.locals.len()).map(|index| {
            let root = self.root(index);
            match (self.locals[root].assigned, self.locals[index].captured) {
                (false, _) => Storage::Fixed,
                (true, false) => Storage::Variable,
                (true, true) => Storage::Cell,
            }
        });
        (storage.collect(), self.starts)
    }

    fn index(&self, function: usize, local: LocalId) -> usize {
        self.starts[function] + local.0 as usize
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.locals[index].parent != index {
            self.locals[index].parent = self.locals[self.locals[index].parent].parent;
            index = self.locals[index].parent;
        }
        index
    }
}
