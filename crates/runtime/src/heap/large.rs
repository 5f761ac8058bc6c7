//! The space for objects too large for a block. Each is an allocation of its own.

use std::collections::BTreeMap;

use super::region::Region;
use super::spares::Spares;
use super::verify::{Verdict, require};
use crate::{Gc, Header};

struct LargeObject {
    size: usize,
    region: Region,
    history: History,
}

/// How an object came by its region.
#[derive(Clone, Copy, PartialEq, Eq)]
enum History {
    New,
    Reused,
    Grown,
}

#[derive(Default)]
pub(super) struct LargeSpace {
    /// By address.
    objects: BTreeMap<usize, LargeObject>,
    /// Allocated since the last collection. Some may have moved since, by growing.
    young: Vec<usize>,
    bytes: usize,
    allocations: usize,
    pub spares: Spares,
}

impl LargeSpace {
    pub fn bytes_in_use(&self) -> usize {
        self.bytes
    }

    pub fn allocate(&mut self, size: usize) -> Option<usize> {
        let (region, history) = match self.spares.take(size) {
            Some(region) => (region, History::Reused),
            None => {
                self.spares.make_way_for(size);
                (Region::new(size)?, History::New)
            }
        };
        self.allocations += 1;
        Some(self.adopt(region.place(size, self.allocations), LargeObject { size, region, history }))
    }

    /// # Safety
    /// The object may move, so the caller holds the only reference to it.
    pub unsafe fn grow(&mut self, address: usize, size: usize) -> Option<usize> {
        let object = self.objects.get_mut(&address)?;
        self.spares.make_way_for(size - object.size);
        let offset = address - object.region.start();
        let replacement = if object.region.extend_for(size) { None } else { Some(Region::new(size)?) };

        let old = self.remove(address)?;
        let contents = old.region.start() + offset;
        let moved = replacement.as_ref().unwrap_or(&old.region).place_like(size, address);
        if moved != contents {
            // SAFETY: each range is within a region that is still there.
            unsafe { (moved as *mut u8).copy_from(contents as *const u8, old.size) };
        }
        let region = replacement.unwrap_or(old.region);
        Some(self.adopt(moved, LargeObject { size, region, history: History::Grown }))
    }

    fn adopt(&mut self, address: usize, object: LargeObject) -> usize {
        self.bytes += object.size;
        self.objects.insert(address, object);
        self.young.push(address);
        address
    }

    fn remove(&mut self, address: usize) -> Option<LargeObject> {
        self.objects.remove(&address).inspect(|object| self.bytes -= object.size)
    }

    /// Whether the object was given pages that the system had just zeroed.
    pub fn came_zeroed(&self, address: usize) -> bool {
        let object = self.objects.get(&address);
        matches!(object, Some(LargeObject { region: Region::Mapped(_), history: History::New, .. }))
    }

    pub fn object_containing(&self, address: usize) -> Option<usize> {
        let (&start, object) = self.objects.range(..=address).next_back()?;
        (address <= start + object.size).then_some(start)
    }

    pub fn objects(&self) -> impl Iterator<Item = Gc<Header>> {
        // SAFETY: what the table lists is an object.
        self.objects.keys().map(|&address| unsafe { Gc::at(address) })
    }

    pub fn verify_accounts(&self) -> Verdict {
        let bytes: usize = self.objects.values().map(|object| object.size).sum();
        require(bytes == self.bytes, "the sizes of the large objects do not add up")
    }

    /// Frees the spares, and has the allocator give its free pages back. Unless it is told to, glibc's keeps all that
    /// lie below any in use.
    pub fn release_free_memory(&mut self) {
        self.spares.release_beyond(0);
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
        while let Some(address) = self.young.pop() {
            // SAFETY: what the table lists is an object.
            let is_dead = self.objects.contains_key(&address) && !unsafe { Gc::<Header>::at(address) }.has(colour);
            // The successor of a list that grew will start small too, and have no use for its region.
            if is_dead
                && let Some(object) = self.remove(address)
                && object.history != History::Grown
            {
                self.spares.keep(object.region);
            }
        }
    }

    pub fn free(&mut self, address: usize) {
        self.remove(address);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::list::Buffer;

    const SIZES: [usize; 5] = [5000, 65_000, 80_000, 1 << 20, 5 << 20];

    fn elements(object: usize) -> usize {
        object + size_of::<Buffer>()
    }

    /// Allocates an object that no collection has marked.
    fn garbage(space: &mut LargeSpace, size: usize) -> usize {
        let object = space.allocate(size).unwrap();
        // SAFETY: the memory is new, and that is its size.
        unsafe { (object as *mut u8).write_bytes(0, size) };
        // SAFETY: as above.
        unsafe { (object as *mut Header).write(Header::new(crate::Kind::Buffer, 0, 0)) };
        object
    }

    #[test]
    fn elements_stay_on_a_cache_line_as_they_grow() {
        let mut space = LargeSpace::default();
        let mut object = space.allocate(4200).unwrap();
        // SAFETY: those bytes are in the object.
        unsafe { (object as *mut [u8; 4200]).write([7; 4200]) };
        for size in SIZES.into_iter().chain([20 << 20]) {
            assert_eq!(elements(garbage(&mut space, size)) % 64, 0);
            // SAFETY: nothing else refers to the object, and it only gets larger.
            let contents = unsafe {
                object = space.grow(object, size).unwrap();
                (object as *const [u8; 4200]).read()
            };
            assert_eq!((elements(object) % 64, contents), (0, [7; 4200]));
        }
        assert_eq!(space.verify_accounts(), Ok(()));
    }

    #[test]
    fn long_lists_start_far_apart_in_their_pages() {
        for size in [1 << 17, 4 << 20] {
            let mut space = LargeSpace::default();
            let mut offsets = [(); 5].map(|()| elements(space.allocate(size).unwrap()) % 4096);
            offsets.sort_unstable();
            assert!(offsets.is_sorted_by(|a, b| a + 512 <= *b), "{offsets:?}");
        }
    }

    #[test]
    fn a_dead_object_s_region_serves_the_next_for_a_while() {
        for size in [5000, 80_000, 5 << 20] {
            let mut space = LargeSpace::default();
            let first = garbage(&mut space, size);
            assert_eq!(space.came_zeroed(first), size == 5 << 20);
            space.sweep(1, false);
            let second = garbage(&mut space, size);
            assert!(space.objects[&second].history == History::Reused && !space.came_zeroed(second));
            space.sweep(1, false);
            space.spares.age(100 * size);
            let third = garbage(&mut space, size);
            assert!(space.objects[&third].history == History::New);
        }
    }
}
