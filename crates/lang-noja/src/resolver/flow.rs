//! The variables of a scope that are assigned on every path to some point.

use smallvec::{SmallVec, smallvec};

#[derive(Clone)]
pub struct Assigned(SmallVec<[u64; 2]>);

impl Assigned {
    pub fn none_of(count: usize) -> Assigned {
        Assigned(smallvec![0; count.div_ceil(64)])
    }

    /// For a point that no path reaches, where anything holds.
    pub fn unreachable(&self) -> Assigned {
        Assigned(smallvec![u64::MAX; self.0.len()])
    }

    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 != 0
    }

    pub fn add(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// Another path joins this one.
    pub fn meet(&mut self, other: &Assigned) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours &= theirs);
    }
}
