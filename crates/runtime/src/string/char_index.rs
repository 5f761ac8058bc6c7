//! Finding the nth character of a string that is not ASCII, in constant time.
//!
//! Whatever is learnt on the way is kept here, in the heap's one [`CharIndex`], and never in the string.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::{Runtime, Str};

/// How many characters lie between two checkpoints. One that is nearer than this to an end is simply walked to.
const SPACING: usize = 32;

#[derive(Default)]
pub(crate) struct CharIndex {
    /// By the address of the bytes' owner, so a string that grows or is eaten keeps its checkpoints.
    by_owner: FxHashMap<usize, Checkpoints>,
    /// The owners added since the last collection, which are all that a minor one can free.
    recent: Vec<usize>,
    /// The last character found, from which the next one of a scan is a single step.
    last: Position,
}

/// Where every `SPACING`th character of an owner starts, over the stretch of it that has been indexed.
struct Checkpoints {
    /// `offsets[0]` is that of character `first * SPACING`.
    first: usize,
    offsets: VecDeque<u32>,
}

#[derive(Clone, Copy, Default)]
struct Position {
    /// Of the string's bytes.
    address: usize,
    index: usize,
    offset: usize,
}

impl CharIndex {
    /// Forgets the owners that a collection has freed, before their addresses are used again.
    pub fn forget_dead(&mut self, full: bool, is_alive: impl Fn(usize) -> bool) {
        for address in self.recent.drain(..).filter(|&address| !is_alive(address)) {
            self.by_owner.remove(&address);
        }
        if full {
            self.by_owner.retain(|&address, _| is_alive(address));
        }
        self.last = Position::default();
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        self.by_owner.values().map(|checkpoints| checkpoints.offsets.len() * size_of::<u32>()).sum()
    }

    fn find(&mut self, string: Str, index: usize) -> usize {
        let bytes = string.as_str().as_bytes();
        let address = bytes.as_ptr() as usize;
        let last = self.last;
        let offset = if last.address == address && (last.index..last.index + 4).contains(&index) {
            advance(bytes, last.offset, index - last.index)
        } else if string.length() - index < SPACING.min(index) {
            retreat(bytes, bytes.len(), string.length() - index)
        } else if index < SPACING {
            advance(bytes, 0, index)
        } else {
            self.find_by_checkpoint(string, index)
        };
        self.last = Position { address, index, offset };
        offset
    }

    /// `index` is at least `SPACING`, so the checkpoint before it is inside the string.
    #[inline(never)]
    fn find_by_checkpoint(&mut self, string: Str, index: usize) -> usize {
        let bytes = string.as_str().as_bytes();
        let start = string.origin().byte as usize;
        let first_character = string.origin().character as usize;
        let owner = string.owner().address();
        let checkpoints = self.by_owner.entry(owner).or_insert_with(|| {
            self.recent.push(owner);
            let first = first_character.div_ceil(SPACING);
            let offset = start + advance(bytes, 0, first * SPACING - first_character);
            Checkpoints { first, offsets: [offset as u32].into() }
        });
        let character = first_character + index;
        advance(bytes, checkpoints.reach(string, character / SPACING) - start, character % SPACING)
    }
}

impl Checkpoints {
    /// The offset of that checkpoint in the owner of `string`, after indexing as far as it.
    #[inline]
    fn reach(&mut self, string: Str, checkpoint: usize) -> usize {
        if let Some(&offset) = self.offsets.get(checkpoint.wrapping_sub(self.first)) {
            return offset as usize;
        }
        let text = string.owner_text();
        let start = string.owner_range().start;
        while checkpoint < self.first {
            self.offsets.push_front((start + retreat(text, self.offsets[0] as usize - start, SPACING)) as u32);
            self.first -= 1;
        }
        while checkpoint >= self.first + self.offsets.len() {
            let last = self.offsets[self.offsets.len() - 1] as usize;
            self.offsets.push_back((start + advance(text, last - start, SPACING)) as u32);
        }
        self.offsets[checkpoint - self.first] as usize
    }
}

/// The offset of the character that is `count` after the one at `offset`.
#[inline]
fn advance(bytes: &[u8], mut offset: usize, count: usize) -> usize {
    for _ in 0..count {
        offset += (bytes[offset].leading_ones() as usize).max(1);
    }
    offset
}

/// The offset of the character that is `count` before the one at `offset`.
#[inline]
fn retreat(bytes: &[u8], mut offset: usize, mut count: usize) -> usize {
    while count > 0 {
        offset -= 1;
        count -= usize::from(bytes[offset].leading_ones() != 1);
    }
    offset
}

impl Runtime {
    /// Where the character at `index` starts. `index` is at most the string's length.
    #[inline(always)]
    pub(super) fn byte_offset(&mut self, string: Str, index: usize) -> usize {
        if string.is_ascii() { index } else { self.heap.char_index.find(string, index) }
    }
}
