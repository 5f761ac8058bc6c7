//! The memory of one large object, and where in it the object starts.

use std::alloc::{self, Layout};

use super::SizeClass;
use super::allocator::fallibly;
use super::pages::{HUGE, HUGE_PAGE, Pages};
use crate::list::Buffer;

const CACHE_LINE: usize = 64;
/// The processor takes a load for dependent on a recent store if their addresses are equal modulo this.
const ALIASING_PERIOD: usize = 4096;
/// From this size on, that much padding is a small share of an object.
const WORTH_STAGGERING: usize = 64 << 10;
/// The period over the golden ratio squared, in an odd number of lines: any few objects in a row start far apart.
const STAGGER: usize = 25 * CACHE_LINE;
/// A multiple of every system's page size.
const LARGEST_PAGE: usize = 64 << 10;

pub(super) enum Region {
    Allocated { start: usize, layout: Layout },
    Mapped(Pages),
}

impl Region {
    /// With room for an object of `size` bytes, wherever `place` puts it.
    pub fn new(size: usize) -> Option<Region> {
        let layout = padded(size)?;
        if size >= HUGE {
            let pages = Pages::map_aligned(layout.size().next_multiple_of(LARGEST_PAGE), HUGE_PAGE).ok()?;
            return Some(Region::Mapped(pages.preferring_huge()));
        }
        // SAFETY: an object is never empty.
        let start = fallibly(|| unsafe { alloc::alloc(layout) }) as usize;
        (start != 0).then(|| Region::Allocated { start, layout })
    }

    /// Makes room for `size` bytes and keeps the contents, though perhaps at another address. False if it cannot.
    pub fn extend_for(&mut self, size: usize) -> bool {
        let Some(wanted) = padded(size) else { return false };
        if size <= self.capacity() {
            return true;
        }
        match self {
            Region::Mapped(pages) => pages.extend_to(wanted.size().next_multiple_of(LARGEST_PAGE)),
            Region::Allocated { .. } if size >= HUGE => false,
            Region::Allocated { start, layout } => {
                // SAFETY: the memory was allocated with `layout`, and `wanted` is valid.
                let moved = fallibly(|| unsafe { alloc::realloc(*start as *mut u8, *layout, wanted.size()) });
                if !moved.is_null() {
                    *start = moved as usize;
                    *layout = wanted;
                }
                !moved.is_null()
            }
        }
    }

    pub fn start(&self) -> usize {
        match self {
            Region::Allocated { start, .. } => *start,
            Region::Mapped(pages) => pages.start(),
        }
    }

    /// The size of the largest object that it is sure to have room for.
    pub fn capacity(&self) -> usize {
        let len = match self {
            Region::Allocated { layout, .. } => layout.size(),
            Region::Mapped(pages) => pages.end() - pages.start(),
        };
        len - padding(len)
    }

    /// The address for the `nth` object. If it is a list's buffer, the elements start on a cache line, and those of a
    /// long list at another offset in the page than those of the lists made just before.
    pub fn place(&self, size: usize, nth: usize) -> usize {
        self.place_like(size, nth.wrapping_mul(STAGGER).wrapping_sub(size_of::<Buffer>()))
    }

    /// The address for an object that is to be aligned and staggered as one at `model` is.
    pub fn place_like(&self, size: usize, model: usize) -> usize {
        self.start() + model.wrapping_sub(self.start()) % padding(size).max(1)
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        if let Region::Allocated { start, layout } = *self {
            // SAFETY: the memory was allocated with this layout.
            unsafe { alloc::dealloc(start as *mut u8, layout) };
        }
    }
}

/// How far into its region an object may have to start. Only permanent ones are too small for any padding.
fn padding(size: usize) -> usize {
    match size {
        0..=SizeClass::LARGEST => 0,
        WORTH_STAGGERING.. => ALIASING_PERIOD,
        _ => CACHE_LINE,
    }
}

fn padded(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.checked_add(padding(size))?, 8).ok()
}
