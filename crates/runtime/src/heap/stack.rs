//! Reading the stacks, for the collector's roots.
//!
//! A stale word on the machine stack costs more than its object: if that was once at the front of a queue, it leads to
//! every element added since. So the scan leaves out each part that is known to have no roots, and the free part of the
//! stack is wiped now and then, as what lies there shows through the unused slots of later frames.

use std::arch::asm;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::Heap;

/// The interpreter's calls, whose registers only it can tell from the rest.
pub trait Frames {
    /// Visits each word that may be a reference that is still to be used. Gives the size of the frames in bytes.
    ///
    /// # Safety
    /// The interpreter is not running, or is at an instruction that may allocate.
    unsafe fn scan(&self, visit: &mut dyn FnMut(usize)) -> usize;
}

/// A part of the machine stack that has no roots. It is on that stack itself.
pub(super) struct Gap {
    start: Cell<usize>,
    end: usize,
    /// The next one towards the base, or null.
    outer: *const Gap,
}

impl Heap {
    /// Runs `work`, whose own frames the collector skips as far as [`Heap::move_gap`] says.
    ///
    /// # Safety
    /// `heap` is valid, and those frames never have the only reference to an object while something is allocated.
    #[inline(always)]
    pub unsafe fn in_gap<R>(heap: *mut Heap, work: impl FnOnce() -> R) -> R {
        // SAFETY: the caller vouches for the heap, and the gap is empty.
        with_saved_registers(|saved| unsafe { Heap::skipping(heap, saved..saved, work) })
    }

    /// Makes the innermost gap start at `start`, and gives where it did before.
    ///
    /// # Safety
    /// Only the work of `in_gap` calls it, with an address in its own frames.
    #[inline(always)]
    pub unsafe fn move_gap(&self, start: usize) -> usize {
        // SAFETY: there is a gap.
        unsafe { (*self.gaps).start.replace(start) }
    }

    /// # Safety
    /// `heap` is valid, and `range` is a part of the stack with no roots, below every other gap.
    #[inline(always)]
    unsafe fn skipping<R>(heap: *mut Heap, range: Range<usize>, work: impl FnOnce() -> R) -> R {
        // SAFETY: the gap is unlinked before it goes.
        unsafe {
            let gap = Gap { start: range.start.into(), end: range.end, outer: (*heap).gaps };
            (*heap).gaps = &gap;
            let result = work();
            (*heap).gaps = gap.outer;
            result
        }
    }

    /// Runs `work` for a function of Cranelift's that preserves all registers, and whose frame pointer is `frame`.
    ///
    /// On x86-64 that has the 16 vector registers just below. Generated code keeps no reference in those, but Rust
    /// leaves copies there, which a loop with no floats would never overwrite.
    ///
    /// # Safety
    /// `heap` is valid, and that function is the caller.
    #[inline(always)]
    pub(crate) unsafe fn in_slow_path(heap: *mut Heap, frame: usize, work: impl FnOnce() -> u64) -> u64 {
        let vector_bytes = if cfg!(target_arch = "x86_64") { 16 * 16 } else { 0 };
        // SAFETY: as explained.
        unsafe {
            let result = Heap::skipping(heap, frame - vector_bytes..frame, work);
            (*heap).wipe_stack_if_due(result)
        }
    }

    /// Wipes it once for each collection or very large object, so that no stale word in a short-lived frame lasts. It
    /// hands `result` back, so that a caller can end in it and have its own frame wiped too.
    #[inline(always)]
    pub fn wipe_stack_if_due(&mut self, result: u64) -> u64 {
        /// It calls nothing, so it saves no register, and leaves no copy of `result` on the stack that it has wiped.
        #[cold]
        #[inline(never)]
        fn wipe(heap: &mut Heap, mut result: u64) -> u64 {
            heap.is_wipe_due = false;
            zero_own_frame();
            // SAFETY: the code is empty. It hides that the result is the argument, or the caller would keep that itself.
            unsafe { asm!("/* {} */", inout(reg) result, options(nomem, nostack, preserves_flags)) };
            result
        }
        if self.is_wipe_due { wipe(self, result) } else { result }
    }

    /// Visits the words of `stack` that are in no gap.
    ///
    /// # Safety
    /// It is the part of the machine stack that is in use.
    pub(super) unsafe fn scan_machine_stack(&self, stack: Range<usize>, mut visit: impl FnMut(usize)) {
        let mut scan = |range: Range<usize>| {
            // SAFETY: the caller vouches for the stack. The read is volatile as the word may belong to no Rust value.
            range.step_by(8).for_each(|address| visit(unsafe { (address as *const usize).read_volatile() }));
        };
        let mut start = stack.start;
        let mut next = self.gaps;
        // SAFETY: a gap is linked only while it exists.
        while let Some(gap) = unsafe { next.as_ref() } {
            scan(start..gap.start.get());
            start = gap.end;
            next = gap.outer;
        }
        scan(start..stack.end);
    }
}

/// Gives `work` an address on the stack above which are all its callers' values, those that they left in registers too.
#[inline(never)]
pub(super) fn with_saved_registers<R>(work: impl FnOnce(usize) -> R) -> R {
    /// Keeps the locals of `work` out of this frame.
    #[inline(never)]
    fn call<R>(work: impl FnOnce(usize) -> R, saved: usize) -> R {
        work(saved)
    }
    let mut saved = [0usize; if cfg!(target_arch = "x86_64") { 6 } else { 12 }];
    // SAFETY: the code only stores registers into `saved`, which has room for them.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!(
            "mov [rdi], rbx", "mov [rdi + 8], rbp", "mov [rdi + 16], r12",
            "mov [rdi + 24], r13", "mov [rdi + 32], r14", "mov [rdi + 40], r15",
            in("rdi") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        asm!(
            "stp x19, x20, [x0]", "stp x21, x22, [x0, 16]", "stp x23, x24, [x0, 32]",
            "stp x25, x26, [x0, 48]", "stp x27, x28, [x0, 64]", "str x29, [x0, 80]",
            in("x0") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
    }
    // Whatever this function's prologue saved lies between its locals and its callers' frames.
    let result = call(work, saved.as_ptr() as usize);
    std::hint::black_box(&saved);
    result
}

/// Zeroes the stack just beyond the caller's frame.
#[inline(never)]
pub fn wipe_stack() {
    zero_own_frame();
}

#[inline(always)]
fn zero_own_frame() {
    let mut words = [MaybeUninit::<usize>::uninit(); 128];
    for word in &mut words {
        // SAFETY: the word is a local. The write is volatile, or it would be dropped, or become a call of `memset`.
        unsafe { word.as_mut_ptr().write_volatile(0) };
    }
    // SAFETY: the code is empty. It takes the address, so that the words stay together in this frame.
    unsafe { asm!("/* {} */", in(reg) words.as_ptr(), options(nostack, preserves_flags)) };
}

#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: the code only reads a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) address, options(nomem, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) address, options(nomem, preserves_flags));
    }
    address
}
