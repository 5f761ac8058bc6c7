//! The space for objects too large for a block. Each is an allocation of its own.

use std::alloc::{self, Layout};
use std::collections::BTreeMap;

use super::allocator::fallibly;
use super::pages::{HUGE, prefer_huge_pages};
use super::verify::{Verdict, require};
use crate::{Gc, Header};

#[derive(Default)]
pub(super) struct LargeSpace {
    /// By address.
    objects: BTreeMap<usize, Layout>,
    /// Allocated since the last collection. Some may have moved since, by growing.
    young: Vec<usize>,
    bytes: usize,
}

impl LargeSpace {
    pub fn bytes_in_use(&self) -> usize {
        self.bytes
    }

    pub fn allocate(&mut self, size: usize) -> Option<usize> {
        let layout = Layout::from_size_align(size, 8).ok()?;
        // SAFETY: a large object is never empty.
        self.adopt(fallibly(|| unsafe { alloc::alloc(layout) }), layout)
    }

    /// # Safety
    /// The object may move, so the caller holds the only reference to it.
    pub unsafe fn grow(&mut self, object: usize, size: usize) -> Option<usize> {
        let (old, new) = (self.objects[&object], Layout::from_size_align(size, 8).ok()?);
        // SAFETY: the object was allocated with `old`, and `new` is valid.
        let moved = fallibly(|| unsafe { alloc::realloc(object as *mut u8, old, size) });
        if !moved.is_null() {
            self.objects.remove(&object);
            self.bytes -= old.size();
        }
        self.adopt(moved, new)
    }

    fn adopt(&mut self, memory: *mut u8, layout: Layout) -> Option<usize> {
        let address = std::ptr::NonNull::new(memory)?.as_ptr() as usize;
        if layout.size() >= HUGE {
            prefer_huge_pages(address, layout.size());
        }
        self.objects.insert(address, layout);
        self.young.push(address);
        self.bytes += layout.size();
        Some(address)
    }

    pub fn object_containing(&self, address: usize) -> Option<usize> {
        let (&start, layout) = self.objects.range(..=address).next_back()?;
        (address <= start + layout.size()).then_some(start)
    }

    pub fn objects(&self) -> impl Iterator<Item = Gc<Header>> {
        // SAFETY: what the table lists is an object.
        self.objects.keys().map(|&address| unsafe { Gc::at(address) })
    }

    pub fn verify_accounts(&self) -> Verdict {
        let bytes: usize = self.objects.values().map(Layout::size).sum();
        require(bytes == self.bytes, "the sizes of the large objects do not add up")
    }

    /// Has the allocator give its free pages back. Unless it is told to, glibc's keeps all that lie below any in use.
    pub fn release_free_memory(&self) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: it touches only free memory.
        unsafe {
            libc::malloc_trim(0);
        }
    }

    /// Frees the objects without this colour: the young ones, or all of them.
    pub fn sweep(&mut self, colour: u8, full: bool) {
        if full {
            self.young.clear();
            self.young.extend(self.objects.keys());
        }
        while let Some(object) = self.young.pop() {
            // SAFETY: what the table lists is an object.
            if self.objects.contains_key(&object) && !unsafe { Gc::<Header>::at(object) }.has(colour) {
                self.free(object);
            }
        }
    }

    pub fn free(&mut self, object: usize) {
        if let Some(layout) = self.objects.remove(&object) {
            self.bytes -= layout.size();
            // SAFETY: the object was allocated with this layout, and nothing refers to it.
            unsafe { alloc::dealloc(object as *mut u8, layout) };
        }
    }
}

impl Drop for LargeSpace {
    fn drop(&mut self) {
        while let Some((&object, _)) = self.objects.first_key_value() {
            self.free(object);
        }
    }
}
