//! The functions that a profiled program is in, kept where another thread can sample them.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use fourge_bytecode::FuncId;

use crate::Callee;

/// Only the program's own thread writes to it. Native code does so inline, as `enter` and `leave` do.
pub struct ShadowStack {
    pub depth: AtomicU64,
    pub frames: Box<[AtomicU32]>,
}

impl Default for ShadowStack {
    fn default() -> Self {
        ShadowStack { depth: 0.into(), frames: (0..=Self::LAST_FRAME).map(|_| 0.into()).collect() }
    }
}

impl ShadowStack {
    /// All deeper calls share this frame.
    pub const LAST_FRAME: u64 = 1 << 17;

    #[inline(always)]
    pub fn enter(&self, callee: &Callee) {
        let depth = self.depth.load(Relaxed);
        callee.calls.store(callee.calls.load(Relaxed) + 1, Relaxed);
        self.frames[depth.min(Self::LAST_FRAME) as usize].store(callee.id.0, Relaxed);
        self.depth.store(depth + 1, Relaxed);
    }

    #[inline(always)]
    pub fn leave(&self) {
        self.depth.store(self.depth.load(Relaxed).wrapping_sub(1), Relaxed);
    }

    /// Outermost first. The program goes on meanwhile, so the inner frames may be from slightly different moments.
    pub fn sample(&self) -> impl DoubleEndedIterator<Item = FuncId> + ExactSizeIterator {
        let depth = self.depth.load(Relaxed).min(Self::LAST_FRAME + 1) as usize;
        self.frames[..depth].iter().map(|frame| FuncId(frame.load(Relaxed)))
    }
}
