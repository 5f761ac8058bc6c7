//! How compiled code is called.
//!
//! A function takes its closure, then its parameters, by the platform's C convention. Those that get no register are
//! in an array, whose address is the first word of the runtime's scratch area. After any call, the runtime's alarm
//! tells whether there is a result.
//!
//! A compiled loop takes the closure and the interpreter's frame. It brings the frame up to date when it ends, and
//! gives the instruction to go on from.

use fourge_bytecode::Type;

/// Besides the closure's. Both x86-64 and AArch64 have at least this many.
pub const INT_REGISTERS: usize = 5;
pub const FLOAT_REGISTERS: usize = 8;

/// Where an argument travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Int(usize),
    Float(usize),
    Memory(usize),
}

#[inline]
pub fn slots(params: &[Type]) -> impl ExactSizeIterator<Item = Slot> {
    let (mut ints, mut floats, mut spilled) = (0..INT_REGISTERS, 0..FLOAT_REGISTERS, 0);
    params.iter().map(move |&ty| {
        let register = if ty == Type::FLOAT { floats.next().map(Slot::Float) } else { ints.next().map(Slot::Int) };
        register.unwrap_or_else(|| {
            spilled += 1;
            Slot::Memory(spilled - 1)
        })
    })
}
