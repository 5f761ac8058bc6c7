//! A check of the heap's invariants, which comes before collections under `--gc-stress`.
//!
//! They hold of every object that has not been swept, reachable or not, as a stale word on a stack may revive any.

use fourge_bytecode::dynamic;

use super::Heap;
use super::mark::{Tracer, trace};
use crate::list::Buffer;
use crate::object::Kind;
use crate::{Gc, Header};

/// A heap of more objects than this is checked at fewer collections, in proportion.
const OBJECTS_PER_COLLECTION: usize = 128;

/// Which invariant is broken.
pub(super) type Verdict = Result<(), &'static str>;

pub(super) fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl Heap {
    /// # Panics
    /// If an invariant is broken.
    pub(super) fn verify_if_due(&mut self) {
        if self.stats.collections >= self.next_verification {
            let objects = self.verify().unwrap_or_else(|violation| panic!("the heap is corrupt: {violation}"));
            self.next_verification = self.stats.collections + (objects / OBJECTS_PER_COLLECTION) as u64;
        }
    }

    /// Gives the number of objects. The runs must have been given back.
    fn verify(&self) -> Result<usize, String> {
        self.small.verify_accounts().and_then(|()| self.large.verify_accounts())?;
        let mut remembered: Vec<usize> = self.remembered.iter().map(|object| object.address()).collect();
        remembered.sort_unstable();
        require(remembered.is_sorted_by(|a, b| a < b), "an object is in the remembered set twice")?;
        for &address in &remembered {
            require(self.is_object(address), "the remembered set has something that is no object")?;
        }
        for global in &self.globals {
            self.verify_reference(global.get()).map_err(|violation| format!("a global {violation}"))?;
        }

        let mut count = 0;
        for object in self.small.objects().chain(self.large.objects()) {
            // SAFETY: the first byte of a cell is readable, whatever it holds.
            let kind = unsafe { (object.address() as *const u8).read() };
            require((Kind::Record as u8..=Kind::Opaque as u8).contains(&kind), "an object has no valid kind")?;
            self.verify_object(object, remembered.binary_search(&object.address()).is_ok())
                .map_err(|violation| format!("the {:?} at {:#x} {violation}", object.kind, object.address()))?;
            count += 1;
        }
        Ok(count)
    }

    fn verify_object(&self, object: Gc<Header>, is_remembered: bool) -> Verdict {
        let is_old = self.is_old(object);
        require(!object.has(self.marker.colour ^ Header::COLOURS), "has the last full collection's colour")?;
        let is_marked = self.small.is_marked(object.address());
        require(object.has(Header::LARGE) == is_marked.is_none(), "is wrong about which space it is in")?;
        require(is_marked.is_none_or(|is_marked| is_marked == is_old), "has a colour and a mark that disagree")?;
        // A full collection needs no remembered set.
        let needs_barrier = !self.schedule.is_full_demanded();
        if needs_barrier {
            let states = usize::from(object.is_watched()) + usize::from(is_remembered);
            require(states == usize::from(is_old), "must be either watched or remembered if old, and else neither")?;
        }
        let mut fields =
            Fields { heap: self, object, may_be_young: !(needs_barrier && object.is_watched()), verdict: Ok(()) };
        // SAFETY: its kind is valid, and that every object is initialised is what is being checked.
        unsafe { trace(object, &mut fields) };
        fields.verdict
    }

    fn is_old(&self, object: Gc<Header>) -> bool {
        object.has(self.marker.colour)
    }

    fn is_object(&self, address: usize) -> bool {
        self.object_containing(address).map_or_else(|| self.is_permanent(address), |start| start == address)
    }

    /// Gives the object, if the word is the address of one.
    fn verify_reference(&self, word: u64) -> Result<Option<Gc<Header>>, &'static str> {
        if !dynamic::is_object(word) {
            return Ok(None);
        }
        require(self.is_object(word as usize), "refers to freed memory")?;
        // SAFETY: as just checked.
        let target = unsafe { Gc::<Header>::at(word as usize) };
        require(!matches!(target.kind, Kind::Buffer | Kind::TextBuffer), "has storage in place of a value")?;
        Ok(Some(target))
    }
}

/// Checks what one object refers to.
struct Fields<'a> {
    heap: &'a Heap,
    object: Gc<Header>,
    may_be_young: bool,
    verdict: Verdict,
}

impl Fields<'_> {
    fn verify_age(&self, target: Gc<Header>) -> Verdict {
        // Compiled code stores the value of a constant global with no barrier.
        let is_global = || self.heap.globals.iter().any(|global| global.get() == target.address() as u64);
        let is_found = self.may_be_young || self.heap.is_old(target) || is_global();
        require(is_found, "is old and refers to a young object, but has missed the write barrier")
    }

    fn verify_storage(&self, storage: Gc<Header>) -> Verdict {
        require(self.heap.is_object(storage.address()), "has storage that is freed")?;
        let fits = match (self.object.kind, storage.kind) {
            (Kind::Str, kind) => matches!(kind, Kind::TextBuffer | Kind::Str),
            (_, Kind::Buffer) => {
                // SAFETY: its kind tells its type.
                unsafe { Gc::<Buffer>::at(storage.address()) }.owner.address() == self.object.address()
            }
            _ => false,
        };
        require(fits, "has storage of the wrong kind, or another's")?;
        self.verify_age(storage)
    }
}

impl Tracer for Fields<'_> {
    unsafe fn reference(&mut self, word: u64) {
        let target = self.heap.verify_reference(word);
        self.verdict = self.verdict.and(target.and_then(|target| target.map_or(Ok(()), |it| self.verify_age(it))));
    }

    fn storage(&mut self, storage: Gc<Header>) {
        self.verdict = self.verdict.and(self.verify_storage(storage));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::heap::schedule::Scope;
    use crate::{GlobalCell, Word};

    /// A record of one reference.
    fn new_link(heap: &mut Heap, next: u64) -> Gc<Header> {
        let link = heap.allocate(16, Header::new(Kind::Record, 0, 1).into_word()).unwrap();
        // SAFETY: the memory is new, and `set_next` fills the rest of it.
        let link = unsafe { Gc::at(link) };
        set_next(link, next);
        link
    }

    fn set_next(link: Gc<Header>, next: u64) {
        // SAFETY: a link has one field.
        unsafe { link.tail().cast::<u64>().write(next) };
    }

    /// The heap has no stack, so it collects only when it is told to, and only the global is a root.
    fn heap_with_old_link() -> (Heap, Gc<Header>) {
        let mut heap = Heap::new(false, None);
        let link = new_link(&mut heap, 0);
        heap.globals.push(Arc::new(GlobalCell::default()));
        heap.globals[0].set(link.to_word());
        heap.collect_with_stack(Scope::Minor, 0..0);
        (heap, link)
    }

    fn verdict(heap: &mut Heap) -> Result<usize, String> {
        heap.give_back_runs();
        heap.verify()
    }

    #[test]
    fn a_missed_barrier_is_caught() {
        let (mut heap, old) = heap_with_old_link();
        set_next(old, new_link(&mut heap, 0).to_word());
        assert!(verdict(&mut heap).unwrap_err().contains("missed the write barrier"));
        heap.note_store(old);
        assert_eq!(verdict(&mut heap), Ok(2));
    }

    #[test]
    #[should_panic(expected = "missed the write barrier")]
    fn a_collection_under_stress_checks() {
        let (mut heap, old) = heap_with_old_link();
        set_next(old, new_link(&mut heap, 0).to_word());
        heap.stress = true;
        heap.collect_with_stack(Scope::Minor, 0..0);
    }

    #[test]
    fn a_reference_to_a_freed_object_is_caught() {
        let (mut heap, old) = heap_with_old_link();
        let dead = new_link(&mut heap, 0);
        heap.collect_with_stack(Scope::Minor, 0..0);
        set_next(old, dead.to_word());
        heap.note_store(old);
        assert!(verdict(&mut heap).unwrap_err().contains("refers to freed memory"));
    }

    #[test]
    fn an_old_object_that_nothing_watches_is_caught() {
        let (mut heap, old) = heap_with_old_link();
        heap.note_store(old);
        heap.remembered.clear();
        assert!(verdict(&mut heap).unwrap_err().contains("either watched or remembered"));
    }

    #[test]
    fn marking_recovers_what_its_worklist_had_no_room_for() {
        let (mut heap, old) = heap_with_old_link();
        let chain = (0..100).fold(0, |next, _| new_link(&mut heap, next).to_word());
        // With no barrier, the link is as an object that was marked and then left off the worklist.
        set_next(old, chain);
        heap.marker.has_overflowed = true;
        heap.collect_with_stack(Scope::Minor, 0..0);
        assert_eq!(verdict(&mut heap), Ok(101));
    }
}
