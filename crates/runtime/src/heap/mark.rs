//! Finding everything that is reachable, with a worklist so that long chains need no deep recursion.

use super::block::Block;
use crate::list::Buffer;
use crate::object::Kind;
use crate::record::references_of;
use crate::{Dict, Gc, Header, List, Str};

pub(super) struct Marker {
    pub colour: u8,
    /// Marked objects whose references are still to be followed.
    pub worklist: Vec<Gc<Header>>,
    /// The objects and references visited, as a measure of the time taken.
    pub work: usize,
}

impl Marker {
    /// # Safety
    /// `reference` is null or an object.
    #[inline(always)]
    pub unsafe fn visit(&mut self, reference: u64) {
        self.work += 1;
        if reference != 0 {
            // SAFETY: the caller vouches for it.
            let object = unsafe { Gc::at(reference as usize) };
            if self.mark(object) {
                self.worklist.push(object);
            }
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
        while let Some(object) = self.worklist.pop() {
            // SAFETY: the worklist holds objects, and an object's kind tells its type and where its references are.
            unsafe { self.follow(object) };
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
                // Last to first, so that objects come off the worklist in the order of their fields.
                Kind::Record | Kind::Closure => references_of(object).iter().rev().for_each(|&it| self.visit(it)),
                Kind::Str => self.mark_storage(Str::at(address).buffer().map(Gc::erased)),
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
                Kind::TextBuffer => {}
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
