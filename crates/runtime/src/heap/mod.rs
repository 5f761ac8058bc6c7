//! A generational mark-and-sweep collector that never moves an object.
//!
//! - The machine stack is scanned conservatively, pointers into the middle of an object included. So native code needs
//!   no stack maps, and the runtime no handles. The interpreter's frames and the heap are scanned precisely.
//! - Small objects are bump-allocated from runs of free cells, in blocks of one size class.
//! - Marks stay set between collections: a marked object is old. A minor collection traces only from the roots and the
//!   remembered set, and sweeps only the blocks allocated from.
//!
//! Two invariants hold whenever a collection can start, which is at any allocation: every object is fully initialised,
//! and every old object that refers to a young one is in the remembered set. `verify` checks them.

mod address_space;
mod allocator;
mod block;
mod capacity;
mod collect;
mod large;
mod mark;
mod pages;
mod region;
mod schedule;
mod size_class;
mod small;
mod spares;
mod stack;
mod verify;

use std::cell::OnceCell;
use std::ptr::NonNull;
use std::sync::Arc;
use std::time::Duration;

use address_space::AddressSpace;
pub use address_space::share_of_address_space;
pub use allocator::EndingAllocator;
pub(crate) use allocator::fallibly;
use large::LargeSpace;
use mark::Marker;
pub use pages::Pages;
use schedule::{Schedule, Scope};
pub use size_class::SizeClass;
use small::SmallSpace;
use stack::Gap;
pub use stack::{Frames, stack_pointer, wipe_stack};

use crate::string::CharIndex;
use crate::{Gc, GlobalCell, Header};

/// An object this large costs too much to be kept by a stale word, and far more to fill than the stack does to wipe.
const WORTH_A_WIPE: usize = 64 << 10;
/// Below this, the heap is not worth the system calls that find the default limit.
const ALWAYS_AVAILABLE: usize = 32 << 20;

/// Free cells of one size class. Native code allocates from it directly.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Run {
    pub cursor: usize,
    pub limit: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct HeapStats {
    pub collections: u64,
    pub time: Duration,
    pub peak_bytes: usize,
}

#[repr(C)]
pub struct Heap {
    pub runs: [Run; SizeClass::COUNT],
    /// The interpreter's, which outlive the heap's use.
    pub frames: Option<NonNull<dyn Frames>>,
    /// The far end of the machine stack, while it is in use. Nothing is collected at other times.
    pub stack_base: Option<usize>,
    /// The innermost part of that stack that has no roots, or null.
    gaps: *const Gap,
    is_wipe_due: bool,
    /// The globals that hold references.
    pub(crate) globals: Vec<Arc<GlobalCell>>,
    pub(crate) char_index: CharIndex,
    small: SmallSpace,
    large: LargeSpace,
    /// Never swept.
    permanent: LargeSpace,
    marker: Marker,
    remembered: Vec<Gc<Header>>,
    schedule: Schedule,
    address_space: AddressSpace,
    limit: OnceCell<usize>,
    /// Bytes outside the heap that count towards the limit.
    pub(crate) charged: usize,
    /// Collects at every allocation.
    stress: bool,
    /// The collection before which the invariants are next checked, under stress.
    next_verification: u64,
    stats: HeapStats,
}

impl Heap {
    pub(crate) fn new(stress: bool, limit: Option<usize>) -> Heap {
        Heap {
            runs: [Run::default(); SizeClass::COUNT],
            frames: None,
            stack_base: None,
            gaps: std::ptr::null(),
            is_wipe_due: false,
            globals: Vec::new(),
            char_index: CharIndex::default(),
            small: SmallSpace::new(stress),
            large: LargeSpace::default(),
            permanent: LargeSpace::default(),
            marker: Marker::new(),
            remembered: Vec::new(),
            schedule: Schedule::new(),
            address_space: AddressSpace::default(),
            limit: limit.map_or_else(OnceCell::new, OnceCell::from),
            charged: 0,
            stress,
            next_verification: 0,
            stats: HeapStats::default(),
        }
    }

    pub fn stats(&self) -> HeapStats {
        HeapStats { peak_bytes: self.stats.peak_bytes.max(self.bytes_in_use()), ..self.stats }
    }

    #[inline]
    pub fn collections(&self) -> u64 {
        self.stats.collections
    }

    fn bytes_in_use(&self) -> usize {
        self.small.bytes_in_use() + self.large.bytes_in_use()
    }

    /// Room for an object, with this header and nothing else written. `None` if memory has run out.
    #[inline(always)]
    pub(crate) fn allocate(&mut self, size: usize, header: u64) -> Option<usize> {
        match self.allocate_from_run(size, header) {
            Some(object) => Some(object),
            None => self.allocate_slowly(size, header),
        }
    }

    /// As `allocate`, but only if that takes no more than a bump of the cursor.
    #[inline(always)]
    pub fn allocate_from_run(&mut self, size: usize, header: u64) -> Option<usize> {
        let (class, cell_size) = SizeClass::with_cell_size(size)?;
        let run = &mut self.runs[class.index()];
        if run.cursor == run.limit {
            return None;
        }
        let object = run.cursor;
        run.cursor += cell_size;
        // SAFETY: a run holds whole free cells.
        unsafe { (object as *mut u64).write(header) };
        Some(object)
    }

    /// Among survivors runs are short, so going on to the next one in the same block has to be quick too.
    #[cold]
    #[inline(never)]
    fn allocate_slowly(&mut self, size: usize, header: u64) -> Option<usize> {
        if !self.stress
            && let Some(class) = SizeClass::of(size)
            && let Some(run) = self.small.take_run_from_current(class)
        {
            return self.allocate_from_new_run(class, run, header);
        }
        self.allocate_from_new_memory(size, header)
    }

    #[inline(always)]
    fn allocate_from_new_run(&mut self, class: SizeClass, run: Run, header: u64) -> Option<usize> {
        self.schedule.allocated += run.limit - run.cursor;
        self.runs[class.index()] = run;
        self.allocate_from_run(class.cell_size(), header)
    }

    #[cold]
    #[inline(never)]
    fn allocate_from_new_memory(&mut self, size: usize, header: u64) -> Option<usize> {
        let Some(class) = SizeClass::of(size) else {
            let object = self.obtain(size, |heap, fits| fits.then(|| heap.allocate_large(size))?)?;
            self.schedule.allocated += size;
            self.is_wipe_due |= size >= WORTH_A_WIPE;
            // SAFETY: the memory is new, and larger than a header.
            unsafe {
                (object as *mut u64).write(header);
                Gc::<Header>::at(object).flags.set(Header::LARGE);
            }
            return Some(object);
        };
        let mut run =
            self.obtain(block::BLOCK_SIZE, |heap, fits| heap.small.take_run(class, fits, &mut heap.address_space))?;
        if self.stress {
            run.limit = run.cursor + class.cell_size();
        }
        self.allocate_from_new_run(class, run, header)
    }

    fn allocate_large(&mut self, size: usize) -> Option<usize> {
        let has_room = self.address_space.claim(size);
        let object = self.large.allocate(size)?;
        // The allocator may have had the memory already, and then the margin is as it was.
        if has_room || self.address_space.has_room_for(0) {
            return Some(object);
        }
        self.large.free(object);
        None
    }

    /// Makes a large object larger, in place if the system can.
    ///
    /// # Safety
    /// The object may move, so the caller holds the only reference to it.
    pub(crate) unsafe fn grow_large(&mut self, object: Gc<Header>, added: usize, size: usize) -> Option<usize> {
        let grown = self.obtain(added, |heap, fits| {
            // SAFETY: the caller vouches for it.
            (fits && heap.address_space.claim(added)).then(|| unsafe { heap.large.grow(object.address(), size) })?
        })?;
        self.schedule.allocated += added;
        Some(grown)
    }

    /// Whether all but the fields of a new object is known to be zero.
    pub(crate) fn came_zeroed(&self, object: Gc<Header>) -> bool {
        self.large.came_zeroed(object.address())
    }

    /// Frees storage that has been replaced, if it is large enough to be worth not waiting for a collection.
    ///
    /// # Safety
    /// Nothing refers to the object.
    pub(crate) unsafe fn discard(&mut self, object: Gc<Header>) {
        if object.has(Header::LARGE) {
            self.large.free(object.address());
        }
    }

    /// Gets memory with `take`, which is told whether `growth` more bytes fit under the limit. Collects first if that
    /// is due, and collects everything before it gives up.
    #[inline]
    fn obtain<T>(&mut self, growth: usize, take: impl Fn(&mut Heap, bool) -> Option<T>) -> Option<T> {
        if self.stress {
            self.collect(self.schedule.scope_under_stress(self.stats.collections));
        } else if self.schedule.is_collection_due() {
            self.collect(self.schedule.next_scope());
        }
        let attempt = |heap: &mut Heap| take(heap, heap.has_room_for(growth));
        attempt(self).or_else(|| self.collect_until(attempt))
    }

    /// For when `attempt` has failed for want of memory.
    #[cold]
    #[inline(never)]
    fn collect_until<T>(&mut self, attempt: impl Fn(&mut Heap) -> Option<T>) -> Option<T> {
        if self.schedule.may_minor_make_room() {
            self.collect(Scope::Minor);
            if let Some(result) = attempt(self) {
                return Some(result);
            }
        }
        self.collect(Scope::Full);
        if self.schedule.gives_up() {
            return None;
        }
        attempt(self).or_else(|| {
            // What the heap keeps for small objects may be the address space that a large one needs.
            self.small.release_beyond(0);
            self.large.release_free_memory();
            attempt(self)
        })
    }

    #[inline]
    fn has_room_for(&self, growth: usize) -> bool {
        let size = (self.bytes_in_use() + self.charged).saturating_add(growth);
        size <= ALWAYS_AVAILABLE && self.limit.get().is_none() || size <= self.limit()
    }

    fn limit(&self) -> usize {
        *self.limit.get_or_init(|| capacity::available_memory() / 4 * 3)
    }

    /// The bytes left under the limit.
    pub(crate) fn room(&self) -> usize {
        self.limit().saturating_sub(self.bytes_in_use() + self.charged)
    }

    /// Whether so many bytes outside the heap fit under the limit. Collects everything before it says no.
    #[inline]
    pub(crate) fn make_room_for(&mut self, bytes: usize) -> bool {
        let fits = |heap: &mut Heap| heap.has_room_for(bytes) && heap.address_space.has_room_for(bytes);
        fits(self) || self.collect_until(|heap| fits(heap).then_some(())).is_some()
    }

    /// Collects everything if the heap takes more than it leaves under the limit.
    pub(crate) fn collect_if_crowded(&mut self) {
        if !self.has_room_for(self.bytes_in_use()) {
            self.collect(Scope::Full);
        }
    }

    pub(crate) fn make_next_collection_full(&mut self) {
        self.schedule.demand_full();
    }

    /// Room for an object that lives as long as the heap and refers to no collected one.
    pub(crate) fn allocate_permanent(&mut self, size: usize) -> usize {
        self.permanent.allocate(size.next_multiple_of(8)).expect("constants are no larger than their source")
    }

    /// The write barrier: follows every store of a reference into an object that may have survived a collection.
    #[inline(always)]
    pub fn note_store(&mut self, object: Gc<Header>) {
        if object.is_watched() {
            self.remember(object);
        }
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, object: Gc<Header>) {
        object.flags.update(|flags| flags & !Header::WATCHED);
        let mut has_overflowed = self.schedule.is_full_demanded();
        allocator::push_or_overflow(&mut self.remembered, object, &mut has_overflowed);
        if has_overflowed {
            self.schedule.demand_full();
        }
    }

    /// The collected object that `address` points into.
    fn object_containing(&self, address: usize) -> Option<usize> {
        self.small.object_containing(address).or_else(|| self.large.object_containing(address))
    }

    fn is_permanent(&self, address: usize) -> bool {
        self.permanent.object_containing(address).is_some()
    }
}
