//! Hands out typed registers, and takes them back in the order of a stack.

use fourge_bytecode::{Reg, Type};
use rustc_hash::FxHashMap;

/// A moment to come back to, releasing every register taken since.
#[derive(Clone, Copy)]
pub struct Mark(usize);

#[derive(Default)]
pub struct Registers {
    types: Vec<Type>,
    held: Vec<Reg>,
    /// The free registers of each type form a chain, from `first_free` through `next_free`.
    first_free: FxHashMap<Type, Option<Reg>>,
    next_free: Vec<Option<Reg>>,
    unit: Option<Reg>,
    exhausted: bool,
}

impl Registers {
    /// Once they have run out, any register is given, so that callers need not check.
    pub fn take(&mut self, ty: Type) -> Reg {
        if ty == Type::UNIT {
            return self.unit();
        }
        let Some(reg) = self.reuse(ty).or_else(|| self.add(ty)) else { return Reg(0) };
        self.held.push(reg);
        reg
    }

    /// The one register for results that are no value.
    pub fn unit(&mut self) -> Reg {
        self.unit = self.unit.or_else(|| self.add(Type::UNIT));
        self.unit.unwrap_or(Reg(0))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.held.len())
    }

    pub fn release(&mut self, mark: Mark) {
        self.release_except(mark, None);
    }

    pub fn release_except(&mut self, mark: Mark, keep: Option<Reg>) {
        let mut kept = None;
        // The first one taken ends up first in its chain, which keeps the busy registers close together.
        for reg in self.held.drain(mark.0..).rev() {
            if Some(reg) == keep {
                kept = keep;
            } else {
                self.next_free[reg.index()] = self.first_free.insert(self.types[reg.index()], Some(reg)).flatten();
            }
        }
        self.held.extend(kept);
    }

    pub fn ran_out(&self) -> bool {
        self.exhausted
    }

    pub fn into_types(self) -> Vec<Type> {
        self.types
    }

    fn reuse(&mut self, ty: Type) -> Option<Reg> {
        let first = self.first_free.get_mut(&ty)?;
        let reg = (*first)?;
        *first = self.next_free[reg.index()];
        Some(reg)
    }

    fn add(&mut self, ty: Type) -> Option<Reg> {
        if self.types.len() == Reg::LIMIT {
            self.exhausted = true;
            return None;
        }
        self.types.push(ty);
        self.next_free.push(None);
        Some(Reg(self.types.len() as u16 - 1))
    }
}
