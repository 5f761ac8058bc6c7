//! Finding everything that is reachable, with a worklist so that long chains need no deep recursion.

use super::allocator::push_or_overflow;
use super::block::Block;
use crate::list::Buffer;
use crate::object::Kind;
use crate::record::references_of;
use crate::{Dict, Gc, Header, List, Str};

/// How many objects may be on their way from memory at once. Marking mostly waits for them.
const IN_FLIGHT: usize = 32;

#[derive(Default)]
pub(super) struct Marker {
    pub colour: u8,
    /// Marked objects whose references are still to be followed.
    worklist: Vec<Gc<Header>>,
    /// Whether there was no memory to list some marked object, so that all of them must be followed again.
    pub has_overflowed: bool,
    /// The objects and references visited, as a measure of the time taken.
    pub work: usize,
    /// A queue of objects that have been prefetched, and are still to be marked.
    arriving: [u64; IN_FLIGHT],
    queued: usize,
    taken: usize,
}

impl Marker {
    pub fn new() -> Marker {
        Marker { colour: 1, ..Marker::default() }
    }

    /// # Safety
    /// `reference` is null, an object or a dynamic value.
    #[inline(always)]
    pub unsafe fn visit(&mut self, reference: u64) {
        self.work += 1;
        if !fourge_bytecode::dynamic::is_object(reference) {
            return;
        }
        if self.queued - self.taken == IN_FLIGHT
            && let Some(object) = self.mark_arrival()
        {
            self.follow_later(object);
        }
        prefetch(reference);
        // The fields of a small object may lie in the next cache line.
        prefetch(reference + 32);
        self.arriving[self.queued % IN_FLIGHT] = reference;
        self.queued += 1;
    }

    /// Takes the oldest object off the queue, and gives it unless it was marked already.
    #[inline(always)]
    fn mark_arrival(&mut self) -> Option<Gc<Header>> {
        // SAFETY: only objects are queued.
        let object = unsafe { Gc::at(self.arriving[self.taken % IN_FLIGHT] as usize) };
        self.taken += 1;
        self.mark(object).then_some(object)
    }

    #[inline(always)]
    pub fn follow_later(&mut self, object: Gc<Header>) {
        push_or_overflow(&mut self.worklist, object, &mut self.has_overflowed);
    }

    /// Marks the object and makes it old. False if it was marked already.
    #[inline(always)]
    fn mark(&self, object: Gc<Header>) -> bool {
        let flags = object.flags.get();
        if flags & self.colour != 0 {
            return false;
        }
        object.flags.set(flags & Header::LARGE | self.colour | Header::WATCHED);
        if flags & Header::LARGE == 0 {
            // SAFETY: an object that is neither permanent nor large is in a block.
            unsafe { Block::containing(object.address()) }.mark(object.address());
        }
        true
    }

    pub fn drain(&mut self) {
        loop {
            // With the queue half full, an object's references fit in it, and need not go by way of the worklist.
            let waiting = self.queued - self.taken;
            let next = if waiting > IN_FLIGHT / 2 || waiting > 0 && self.worklist.is_empty() {
                self.mark_arrival()
            } else if self.worklist.is_empty() {
                return;
            } else {
                self.worklist.pop()
            };
            if let Some(object) = next {
                // SAFETY: it is an object.
                unsafe { trace(object, self) };
            }
        }
    }

    /// Recovers from an overflow of the worklist, given a way to list all objects.
    pub fn finish<Objects: Iterator<Item = Gc<Header>>>(&mut self, objects: impl Fn() -> Objects) {
        let colour = self.colour;
        while std::mem::take(&mut self.has_overflowed) {
            for object in objects().filter(|object| object.has(colour)) {
                // SAFETY: a marked object is initialised.
                unsafe { trace(object, self) };
                self.drain();
            }
        }
    }

    pub fn release_worklist(&mut self) {
        self.worklist.shrink_to(1024);
    }
}

impl Tracer for Marker {
    #[inline(always)]
    unsafe fn reference(&mut self, word: u64) {
        // SAFETY: the contract is the same.
        unsafe { self.visit(word) };
    }

    #[inline(always)]
    fn storage(&mut self, storage: Gc<Header>) {
        self.mark(storage);
    }
}

/// Is told what an object refers to.
pub(super) trait Tracer {
    /// # Safety
    /// `word` is null, an object or a dynamic value.
    unsafe fn reference(&mut self, word: u64);

    /// The object that has the elements or bytes. It needs no tracing of its own.
    fn storage(&mut self, storage: Gc<Header>);
}

/// # Safety
/// The object is fully initialised.
#[inline(always)]
pub(super) unsafe fn trace(object: Gc<Header>, tracer: &mut impl Tracer) {
    let address = object.address();
    // SAFETY: each cast agrees with the kind, and each word visited is a reference by that type's layout.
    unsafe {
        match object.kind {
            Kind::Record | Kind::Closure | Kind::Map | Kind::Opaque => {
                references_of(object).iter().for_each(|&it| tracer.reference(it))
            }
            Kind::Str => Str::at(address).other_owner().into_iter().for_each(|it| tracer.storage(it)),
            Kind::List => {
                let list = List::at(address);
                list.buffer().into_iter().for_each(|it| tracer.storage(it.erased()));
                list.references().iter().for_each(|&item| tracer.reference(item));
            }
            Kind::Dict => {
                let dict = Dict::at(address);
                dict.buffer().into_iter().for_each(|it| tracer.storage(it.erased()));
                dict.for_each_reference(|reference| tracer.reference(reference));
            }
            // Reached only from a stack, by code that kept a pointer to the elements and dropped the collection.
            Kind::Buffer => tracer.reference(Gc::<Buffer>::at(address).owner.address() as u64),
            Kind::TextBuffer | Kind::BigInt => {}
        }
    }
}

#[inline(always)]
#[allow(unused_variables)]
fn prefetch(address: u64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch has no effect but on the cache.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address as *const i8, std::arch::x86_64::_MM_HINT_T0);
    }
}
