//! The regions of large objects that have died, kept for the next of their size.
//!
//! A program that makes a large list at every step would otherwise hand its pages back to the system each time, and
//! take a fault for each of them again.

use std::collections::BTreeMap;

use super::region::Region;

/// Spares go once this many times their size has been allocated with no use for any of them.
const PATIENCE: usize = 8;

#[derive(Default)]
pub(super) struct Spares {
    /// By capacity, then address.
    regions: BTreeMap<(usize, usize), Region>,
    bytes: usize,
    /// The bytes allocated in the whole heap since a spare was last taken.
    idle_for: usize,
}

impl Spares {
    pub fn keep(&mut self, region: Region) {
        self.bytes += region.capacity();
        self.regions.insert((region.capacity(), region.start()), region);
    }

    /// A region with room for `size` bytes, and not much more.
    pub fn take(&mut self, size: usize) -> Option<Region> {
        let (&key, _) = self.regions.range((size, 0)..(size.saturating_add(size / 8), usize::MAX)).next()?;
        self.bytes -= key.0;
        self.idle_for = 0;
        self.regions.remove(&key)
    }

    /// Frees at least so many bytes, or all, so that taking as many from the system does not make the process larger.
    pub fn make_way_for(&mut self, bytes: usize) {
        self.release_beyond(self.bytes.saturating_sub(bytes));
    }

    pub fn release_beyond(&mut self, allowed: usize) {
        while self.bytes > allowed
            && let Some(((capacity, _), _)) = self.regions.pop_first()
        {
            self.bytes -= capacity;
        }
    }

    /// Comes before each collection, with the bytes allocated since the last.
    pub fn age(&mut self, allocated: usize) {
        self.idle_for += allocated;
        if self.idle_for > PATIENCE * self.bytes {
            self.release_beyond(0);
            self.idle_for = 0;
        }
    }
}
