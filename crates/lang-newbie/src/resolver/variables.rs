//! One function's variables, and which of them are sure to be set at the point that a walk has reached.

use fourge_syntax::{Name, Symbol};
use rustc_hash::FxHashMap;

use crate::ast::{Declaration, ExprId, Variable, VariableId};

#[derive(Default)]
pub struct Variables {
    pub all: Vec<Variable>,
    pub visible: FxHashMap<Symbol, VariableId>,
    pub is_unreachable: bool,
    is_set: Vec<bool>,
    /// Those that are set, in order, so that a block's can be taken back.
    trail: Vec<VariableId>,
    /// The depth and number of the block in which each is first used.
    homes: Vec<Option<(usize, usize)>>,
    open_blocks: Vec<usize>,
    block_count: usize,
}

/// The state in which a block was entered.
pub struct Entry {
    trail: usize,
    is_unreachable: bool,
}

impl Variables {
    /// Gives the new variable, and the one that it hides.
    pub fn declare(&mut self, name: Name, declaration: Declaration) -> (VariableId, Option<VariableId>) {
        let id = self.all.len();
        self.all.push(Variable {
            name,
            declaration,
            needs_default: false,
            is_shared: false,
            writes: 0,
            is_set_unconditionally: false,
        });
        self.is_set.push(declaration != Declaration::Hoisted);
        self.homes.push(None);
        (id, self.visible.insert(name.symbol, id))
    }

    pub fn read(&mut self, id: VariableId) {
        self.visit(id, None);
        self.all[id].needs_default |= !self.is_set[id] && !self.is_unreachable;
    }

    /// `statement` is the store, if it is a whole statement.
    pub fn write(&mut self, id: VariableId, statement: Option<ExprId>) {
        self.visit(id, statement);
        self.all[id].writes += 1;
        self.all[id].is_set_unconditionally |= self.open_blocks.len() == 1;
        self.mark_set(id);
    }

    fn visit(&mut self, id: VariableId, store: Option<ExprId>) {
        let declaration = &mut self.all[id].declaration;
        match (self.homes[id], *declaration) {
            (None, Declaration::Hoisted) => {
                self.homes[id] = self.open_blocks.last().map(|&block| (self.open_blocks.len() - 1, block));
                *declaration = store.map_or(Declaration::Hoisted, Declaration::At);
            }
            (Some((depth, block)), _) if self.open_blocks.get(depth) != Some(&block) => {
                *declaration = Declaration::Hoisted
            }
            _ => {}
        }
    }

    fn mark_set(&mut self, id: VariableId) {
        if !std::mem::replace(&mut self.is_set[id], true) {
            self.trail.push(id);
        }
    }

    pub fn enter(&mut self) -> Entry {
        self.block_count += 1;
        self.open_blocks.push(self.block_count);
        Entry { trail: self.trail.len(), is_unreachable: self.is_unreachable }
    }

    /// Goes back to how things were before the block. Gives what it is sure to set, if its end can be reached.
    pub fn leave(&mut self, entry: Entry) -> Option<Vec<VariableId>> {
        self.open_blocks.pop();
        let set = self.trail.split_off(entry.trail);
        set.iter().for_each(|&id| self.is_set[id] = false);
        (!std::mem::replace(&mut self.is_unreachable, entry.is_unreachable)).then_some(set)
    }

    /// Goes on from the end of any one of several blocks, each given by what it sets.
    pub fn merge(&mut self, branches: &[Vec<VariableId>]) {
        self.is_unreachable |= branches.is_empty();
        let mut counts = FxHashMap::<VariableId, usize>::default();
        for &id in branches.iter().flatten() {
            let count = counts.entry(id).or_default();
            *count += 1;
            if *count == branches.len() {
                self.mark_set(id);
            }
        }
    }
}
