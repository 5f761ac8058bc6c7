//! Finding everything that is reachable, with a worklist so that long chains need no deep recursion.

use super::block::Block;
use crate::list::Buffer;
use crate::object::Kind;
use crate::record::references_of;
use crate::{Dict, Gc, Header, List, Str};

/// How many objects may be on their way from memory at once. Marking mostly waits for them.
const IN_FLIGHT: usize = 16;

#[derive(Default)]
pub(super) struct Marker {
    pub colour: u8,
    /// Marked objects whose references are still to be followed.
    pub worklist: Vec<Gc<Header>>,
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
        if self.queued - self.taken == IN_FLIGHT {
            self.mark_arrival();
        }
        prefetch(reference);
        self.arriving[self.queued % IN_FLIGHT] = reference;
        self.queued += 1;
    }

    #[inline(always)]
    fn mark_arrival(&mut self) {
        // SAFETY: only objects are queued.
        let object = unsafe { Gc::at(self.arriving[self.taken % IN_FLIGHT] as usize) };
        self.taken += 1;
        if self.mark(object) {
            self.worklist.push(object);
        }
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
            match self.worklist.pop() {
                // SAFETY: the worklist holds objects.
                Some(object) => unsafe { self.follow(object) },
                None if self.taken < self.queued => self.mark_arrival(),
                None => return,
            }
        }
    }

    /// # Safety
    /// The object is fully initialised.
    #[inline(always)]
    unsafe fn follow(&mut self, object: Gc<Header>) {
        let address = object.address();
        // SAFETY: each cast agrees with the kind, and each word visited is a reference by that type's layout.
        unsafe {
            match object.kind {
                Kind::Record | Kind::Closure | Kind::Map | Kind::Opaque => {
                    references_of(object).iter().for_each(|&it| self.visit(it))
                }
                Kind::Str => self.mark_storage(Str::at(address).other_owner()),
                Kind::List => {
                    let list = List::at(address);
                    self.mark_storage(list.buffer().map(Gc::erased));
                    list.references().iter().for_each(|&item| self.visit(item));
                }
                Kind::Dict => {
                    let dict = Dict::at(address);
                    self.mark_storage(dict.buffer().map(Gc::erased));
                    dict.for_each_reference(|reference| self.visit(reference));
                }
                // Reached only from a stack, by code that kept a pointer to the elements and dropped the collection.
                Kind::Buffer => self.visit(Gc::<Buffer>::at(address).owner.address() as u64),
                Kind::TextBuffer | Kind::BigInt => {}
            }
        }
    }

    #[inline(always)]
    fn mark_storage(&self, buffer: Option<Gc<Header>>) {
        if let Some(buffer) = buffer {
            self.mark(buffer);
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
