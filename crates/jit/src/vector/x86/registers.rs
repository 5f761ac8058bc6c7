//! Vector registers. The code is a straight line, so a register is taken when a value is made, and is free again when
//! the last handle to that value is dropped.

use std::cell::Cell;
use std::rc::Rc;

use super::encode::{Address, Rm};

/// AVX-512 has sixteen more, which a kernel seldom needs.
pub const REGISTER_COUNT: u8 = 16;

#[derive(Default)]
pub struct Registers {
    taken: Rc<Cell<u32>>,
    /// The registers that have been taken are all below this. Beyond `REGISTER_COUNT`, the code is of no use.
    pub peak: u8,
}

pub struct Held {
    number: u8,
    taken: Rc<Cell<u32>>,
}

#[derive(Clone)]
pub enum Vector {
    Register(Rc<Held>),
    /// It has not been loaded, and an instruction may be able to read it from there.
    Memory(Address),
}

impl Registers {
    pub fn take(&mut self) -> Vector {
        let number = self.taken.get().trailing_ones().min(REGISTER_COUNT.into()) as u8;
        self.taken.set(self.taken.get() | 1 << number);
        self.peak = self.peak.max(number + 1);
        Vector::Register(Rc::new(Held { number, taken: self.taken.clone() }))
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.taken.set(self.taken.get() & !(1 << self.number));
    }
}

impl Vector {
    /// # Panics
    /// If it is in memory.
    pub fn number(&self) -> u8 {
        match self {
            Vector::Register(held) => held.number % REGISTER_COUNT,
            Vector::Memory(_) => panic!("the vector has not been loaded"),
        }
    }

    pub fn rm(&self) -> Rm {
        match self {
            Vector::Register(_) => Rm::Register(self.number()),
            Vector::Memory(address) => Rm::Memory(*address),
        }
    }
}
