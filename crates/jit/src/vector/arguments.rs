//! The block of memory through which a kernel gets its arguments and gives its results.

use super::{Plan, VectorWidth};

/// Gives offsets into the block, in bytes.
#[derive(Clone, Copy)]
pub struct Arguments {
    pub streams: usize,
    pub inputs: usize,
}

impl Arguments {
    /// How far the streams are to move, in elements, and afterwards how far they have.
    pub const DISTANCE: usize = 0;
    /// The address of the byte that says that the program has been interrupted.
    pub const ALARM: usize = 8;

    /// The address of the stream's first lane.
    pub fn stream(self, index: usize) -> usize {
        16 + 8 * index
    }

    pub fn input(self, index: usize) -> usize {
        self.stream(self.streams + index)
    }

    /// A vector of partial results, or for a sum in order, the sum before and after.
    pub fn reduction(self, index: usize) -> usize {
        self.input(self.inputs) + VectorWidth::Bits512.bytes() * index
    }
}

impl Plan {
    pub fn arguments(&self) -> Arguments {
        Arguments { streams: self.streams.len(), inputs: self.inputs.len() }
    }
}
