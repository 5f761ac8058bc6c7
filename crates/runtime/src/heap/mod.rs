//! A generational mark-and-sweep collector that never moves an object.
//!
//! - Stacks are scanned conservatively, pointers into the middle of an object included, and the heap precisely. So
//!   native code needs no stack maps, and the runtime no handles.
//! - Small objects are bump-allocated from runs of free cells, in blocks of one size class.
//! - Marks stay set between collections: a marked object is old. A minor collection traces only from the roots and the
//!   remembered set, and sweeps only the blocks allocated from.
//!
//! Two invariants hold whenever a collection can start, which is at any allocation: every object is fully initialised,
//! and every old object that refers to a young one is in the remembered set.

mod block;
mod large;
mod mark;
mod pages;
mod size_class;
mod small;
mod stack;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use large::LargeSpace;
use mark::Marker;
pub use pages::Pages;
pub use size_class::SizeClass;
use small::SmallSpace;

use crate::string::CharIndex;
use crate::{Gc, GlobalCell, Header};

/// Fits a core's own cache, and is still large enough to make a minor collection's fixed cost negligible.
const SMALLEST_NURSERY: usize = 256 << 10;
/// The least that the old generation grows by between full collections.
const SMALLEST_GROWTH: usize = 1 << 20;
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
    /// The interpreter's frames. It brings the end up to date before anything that allocates.
    pub registers: Range<usize>,
    /// The far end of the machine stack, while it is in use. Nothing is collected at other times.
    pub stack_base: Option<usize>,
    /// The globals that hold references.
    pub(crate) globals: Vec<Arc<GlobalCell>>,
    pub(crate) char_index: CharIndex,
    small: SmallSpace,
    large: LargeSpace,
    /// Never swept.
    permanent: LargeSpace,
    marker: Marker,
    remembered: Vec<Gc<Header>>,
    /// Bytes handed out since the last collection, and how many may be before the next.
    allocated: usize,
    nursery_size: usize,
    /// The bytes in use after the last collection, and the number at which the next one is full.
    old_size: usize,
    full_at: usize,
    limit: OnceCell<usize>,
    /// Bytes outside the heap that count towards the limit.
    pub(crate) charged: usize,
    /// Collects at every allocation.
    stress: bool,
    stats: HeapStats,
}

impl Heap {
    pub(crate) fn new(stress: bool, limit: Option<usize>) -> Heap {
        Heap {
            runs: [Run::default(); SizeClass::COUNT],
            registers: 0..0,
            stack_base: None,
            globals: Vec::new(),
            char_index: CharIndex::default(),
            small: SmallSpace::new(stress),
            large: LargeSpace::default(),
            permanent: LargeSpace::default(),
            marker: Marker::new(),
            remembered: Vec::new(),
            allocated: 0,
            nursery_size: SMALLEST_NURSERY,
            old_size: 0,
            full_at: SMALLEST_GROWTH,
            limit: limit.map_or_else(OnceCell::new, OnceCell::from),
            charged: 0,
            stress,
            stats: HeapStats::default(),
        }
    }

    pub fn stats(&self) -> HeapStats {
        HeapStats { peak_bytes: self.stats.peak_bytes.max(self.bytes_in_use()), ..self.stats }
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
        let class = SizeClass::of(size)?;
        let run = &mut self.runs[class.index()];
        if run.cursor == run.limit {
            return None;
        }
        let object = run.cursor;
        run.cursor += class.cell_size();
        // SAFETY: a run holds whole free cells.
        unsafe { (object as *mut u64).write(header) };
        Some(object)
    }

    #[cold]
    #[inline(never)]
    fn allocate_slowly(&mut self, size: usize, header: u64) -> Option<usize> {
        let Some(class) = SizeClass::of(size) else {
            let object = self.obtain(size, |heap, fits| fits.then(|| heap.large.allocate(size))?)?;
            self.allocated += size;
            // SAFETY: the memory is new, and larger than a header.
            unsafe {
                (object as *mut u64).write(header);
                Gc::<Header>::at(object).flags.set(Header::LARGE);
            }
            return Some(object);
        };
        let mut run = self.obtain(block::BLOCK_SIZE, |heap, fits| heap.small.take_run(class, fits))?;
        if self.stress {
            run.limit = run.cursor + class.cell_size();
        }
        self.allocated += run.limit - run.cursor;
        self.runs[class.index()] = run;
        self.allocate_from_run(size, header)
    }

    /// Makes a large object larger, in place if the system can.
    ///
    /// # Safety
    /// The object may move, so the caller holds the only reference to it.
    pub(crate) unsafe fn grow_large(&mut self, object: Gc<Header>, added: usize, size: usize) -> Option<usize> {
        // SAFETY: the caller vouches for it.
        let grown =
            self.obtain(added, |heap, fits| fits.then(|| unsafe { heap.large.grow(object.address(), size) })?)?;
        self.allocated += added;
        Some(grown)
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
            // Full collections grow rarer as the heap grows, or a big test would never end.
            self.collect(self.full_at == 0 || self.stats.collections.is_multiple_of(8 + self.old_size as u64 / 4096));
        } else if self.allocated >= self.nursery_size {
            self.collect(self.old_size >= self.full_at);
        }
        take(self, self.has_room_for(growth)).or_else(|| {
            self.collect(true);
            take(self, self.has_room_for(growth))
        })
    }

    #[inline]
    fn has_room_for(&self, growth: usize) -> bool {
        let size = (self.bytes_in_use() + self.charged).saturating_add(growth);
        size <= ALWAYS_AVAILABLE && self.limit.get().is_none() || size <= self.limit()
    }

    fn limit(&self) -> usize {
        *self.limit.get_or_init(|| pages::available_memory() / 4 * 3)
    }

    /// The bytes left under the limit.
    pub(crate) fn room(&self) -> usize {
        self.limit().saturating_sub(self.bytes_in_use() + self.charged)
    }

    /// Whether so many bytes outside the heap fit under the limit. Collects everything before it says no.
    #[inline]
    pub(crate) fn make_room_for(&mut self, bytes: usize) -> bool {
        self.has_room_for(bytes) || {
            self.collect(true);
            self.has_room_for(bytes)
        }
    }

    /// Collects everything if the heap takes more than it leaves under the limit.
    pub(crate) fn collect_if_crowded(&mut self) {
        self.make_room_for(self.bytes_in_use());
    }

    pub(crate) fn make_next_collection_full(&mut self) {
        self.full_at = 0;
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
        self.remembered.push(object);
    }

    #[inline(never)]
    fn collect(&mut self, full: bool) {
        let Some(stack_base) = self.stack_base else { return };
        let started = Instant::now();
        self.stats = self.stats();
        for (index, run) in self.runs.iter_mut().enumerate() {
            self.small.give_back(SizeClass(index as u8), std::mem::take(run).cursor);
        }

        // The old marks tell which cells are objects, so the stacks are read before a full collection clears them.
        let (roots, stack_bytes) = self.objects_on_stacks(stack_base);
        if full {
            self.small.clear_marks();
            self.marker.colour ^= Header::COLOURS;
            self.remembered.clear();
        }
        self.marker.work = stack_bytes / 8;
        for object in self.remembered.drain(..) {
            object.flags.update(|flags| flags | Header::WATCHED);
            self.marker.worklist.push(object);
        }
        for root in roots.into_iter().chain(self.globals.iter().map(|global| global.get())) {
            // SAFETY: the roots were checked to be objects, and these globals hold references.
            unsafe { self.marker.visit(root) };
        }
        self.marker.drain();
        self.small.sweep(full);
        self.large.sweep(self.marker.colour, full);
        self.char_index.forget_dead(full, |bytes| {
            self.small.object_containing(bytes).or_else(|| self.large.object_containing(bytes)).is_some()
                || self.permanent.object_containing(bytes).is_some()
        });

        self.plan_next_collection(full);
        self.stats.collections += 1;
        self.stats.time += started.elapsed();
    }

    /// Every object that a word of either stack points into, and the size of the stacks.
    fn objects_on_stacks(&self, stack_base: usize) -> (Vec<u64>, usize) {
        let mut objects = Vec::new();
        let mut consider = |word: usize| {
            let object = self.small.object_containing(word).or_else(|| self.large.object_containing(word));
            objects.extend(object.map(|address| address as u64));
        };
        let machine_bytes = stack::scan_machine_stack(stack_base, &mut consider);
        // SAFETY: the interpreter keeps this range within its stack.
        unsafe { stack::scan_words(self.registers.clone(), &mut consider) };
        (objects, machine_bytes + self.registers.len())
    }

    fn plan_next_collection(&mut self, full: bool) {
        self.allocated = 0;
        self.old_size = self.bytes_in_use();
        if full {
            let growth = self.old_size.max(SMALLEST_GROWTH);
            self.full_at = self.old_size + growth;
            self.small.release_beyond(growth + self.nursery_size);
            self.marker.worklist.shrink_to(1024);
        } else {
            // A nursery in proportion to the last collection's work keeps that work a small share of the run. It is
            // capped by the size of what exists anyway, and shrinks slowly.
            let work_bytes = self.marker.work * 8;
            let cap = (self.old_size / 2).max(work_bytes).max(2 * SMALLEST_GROWTH);
            self.nursery_size = (16 * work_bytes).max(self.nursery_size / 8 * 7).clamp(SMALLEST_NURSERY, cap);
        }
    }
}
