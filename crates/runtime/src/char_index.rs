//! Finding the nth character of a string that is not ASCII, in constant time.

use rustc_hash::FxHashMap;

use crate::{Heap, Runtime, Str};

/// How many characters lie between two milestones. Shorter strings are simply walked.
const SPACING: usize = 32;

/// The byte offsets of every `SPACING`th character of the long strings that have been indexed, as far as they have
/// been. They go by the address of the bytes, so a string that is appended to keeps its milestones.
#[derive(Default)]
pub(crate) struct Milestones {
    by_address: FxHashMap<usize, Vec<u32>>,
    /// The addresses added since the last collection, which are all that a minor one can free.
    recent: Vec<usize>,
    /// The last character found, from which the next one of a scan is a single step.
    last: Position,
}

#[derive(Clone, Copy, Default)]
struct Position {
    address: usize,
    index: usize,
    offset: usize,
}

impl Milestones {
    /// Forgets the strings that a collection has freed, before their addresses are used again.
    pub fn forget_dead(&mut self, full: bool, is_alive: impl Fn(usize) -> bool) {
        for address in self.recent.drain(..).filter(|&address| !is_alive(address)) {
            self.by_address.remove(&address);
        }
        if full {
            self.by_address.retain(|&address, _| is_alive(address));
        }
        self.last = Position::default();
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

impl Runtime {
    /// Where the character at `index` starts. `index` is at most the string's length.
    #[inline(always)]
    pub(crate) fn byte_offset(&mut self, string: Str, index: usize) -> usize {
        if string.is_ascii() { index } else { self.heap.find_char(string, index) }
    }
}

impl Heap {
    fn find_char(&mut self, string: Str, index: usize) -> usize {
        let (bytes, address) = (string.as_str().as_bytes(), string.data.get() as usize);
        let Milestones { by_address, recent, last } = &mut self.milestones;
        let offset = if last.address == address && (last.index..last.index + 4).contains(&index) {
            advance(bytes, last.offset, index - last.index)
        } else if index < SPACING {
            advance(bytes, 0, index)
        } else {
            let milestones = by_address.entry(address).or_insert_with(|| {
                recent.push(address);
                vec![0]
            });
            while milestones.len() <= index / SPACING {
                milestones.push(advance(bytes, milestones[milestones.len() - 1] as usize, SPACING) as u32);
            }
            advance(bytes, milestones[index / SPACING] as usize, index % SPACING)
        };
        *last = Position { address, index, offset };
        offset
    }
}
