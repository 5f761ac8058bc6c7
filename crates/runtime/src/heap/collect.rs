//! One collection: finding the roots, marking, sweeping, and giving memory back.

use std::ops::Range;
use std::time::Instant;

use fourge_bytecode::dynamic;

use super::allocator::push_or_overflow;
use super::schedule::{Report, Scope};
use super::{Heap, SizeClass, stack};
use crate::Header;

/// No system maps the first page.
const LOWEST_ADDRESS: usize = 4096;

impl Heap {
    #[inline(never)]
    pub(super) fn collect(&mut self, scope: Scope) {
        if let Some(base) = self.stack_base {
            stack::with_saved_registers(|top| self.collect_with_stack(scope, top..base));
            stack::wipe_stack();
            self.is_wipe_due = true;
        }
    }

    #[inline(never)]
    pub(super) fn collect_with_stack(&mut self, scope: Scope, stack: Range<usize>) {
        let started = Instant::now();
        let before = self.bytes_in_use();
        self.stats = self.stats();
        self.large.spares.age(self.schedule.allocated);
        // Spares may keep the heap at its peak, but raise that by no more than their padding.
        self.large.spares.release_beyond(self.stats.peak_bytes + self.stats.peak_bytes / 8 - before);
        self.give_back_runs();
        if self.stress {
            self.verify_if_due();
        }

        // The old marks tell which cells are objects, so the stacks are read before a full collection clears them.
        let Some((roots, stack_bytes)) = self.objects_on_stacks(stack) else {
            self.schedule.allocated = 0;
            return;
        };
        self.mark(scope, roots);
        self.sweep(scope == Scope::Full);

        let report = Report { before, after: self.bytes_in_use(), work: stack_bytes + 8 * self.marker.work };
        match scope {
            Scope::Minor => self.schedule.note_minor(report),
            Scope::Full => {
                self.schedule.note_full(report);
                self.release_surplus();
            }
        }
        self.stats.collections += 1;
        self.stats.time += started.elapsed();
    }

    pub(super) fn give_back_runs(&mut self) {
        for (index, run) in self.runs.iter_mut().enumerate() {
            self.small.give_back(SizeClass(index as u8), std::mem::take(run).cursor);
        }
    }

    /// Every object that either stack may refer to, and the size of the stacks. `None` if there is no memory for that.
    fn objects_on_stacks(&self, machine_stack: Range<usize>) -> Option<(Vec<u64>, usize)> {
        let mut objects = Vec::new();
        let mut has_overflowed = false;
        let mut consider = |word: usize| {
            // Most words are zeros, counts or floats, and need no look-up.
            if word >= LOWEST_ADDRESS
                && dynamic::is_object(word as u64)
                && let Some(object) = self.object_containing(word)
            {
                push_or_overflow(&mut objects, object as u64, &mut has_overflowed);
            }
        };
        // SAFETY: that is the stack in use, and something is being allocated.
        let frame_bytes = unsafe {
            self.scan_machine_stack(machine_stack.clone(), &mut consider);
            self.frames.map_or(0, |frames| frames.as_ref().scan(&mut consider))
        };
        (!has_overflowed).then_some((objects, machine_stack.len() + frame_bytes))
    }

    fn mark(&mut self, scope: Scope, roots: Vec<u64>) {
        if scope == Scope::Full {
            self.small.clear_marks();
            self.marker.colour ^= Header::COLOURS;
            self.remembered.clear();
        }
        self.marker.work = 0;
        for object in self.remembered.drain(..) {
            object.flags.update(|flags| flags | Header::WATCHED);
            self.marker.follow_later(object);
        }
        for root in roots.into_iter().chain(self.globals.iter().map(|global| global.get())) {
            // SAFETY: the roots were checked to be objects, and these globals hold references.
            unsafe { self.marker.visit(root) };
        }
        self.marker.drain();
        self.marker.finish(|| self.small.objects().chain(self.large.objects()));
    }

    fn sweep(&mut self, full: bool) {
        self.small.sweep(full);
        self.large.sweep(self.marker.colour, full);
        self.char_index.forget_dead(full, |bytes| {
            self.small.object_containing(bytes).or_else(|| self.large.object_containing(bytes)).is_some()
                || self.permanent.object_containing(bytes).is_some()
        });
    }

    fn release_surplus(&mut self) {
        let shrinks = self.schedule.shrinks();
        self.small.release_beyond(self.schedule.headroom());
        self.marker.release_worklist();
        if shrinks {
            self.remembered.shrink_to_fit();
            self.small.discard_beyond(self.schedule.headroom());
            self.large.release_free_memory();
        }
    }
}
