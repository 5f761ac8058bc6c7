//! Reading the machine stack, for the collector's roots.

use std::arch::asm;
use std::ops::Range;

/// Visits every word of the stack below `base`, and of the registers that callers may have left values in.
#[inline(never)]
pub(super) fn scan_machine_stack(base: usize, mut visit: impl FnMut(usize)) -> usize {
    let mut saved = [0usize; 12];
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
    let stack = saved.as_ptr() as usize..base;
    // SAFETY: all of that is the stack in use.
    unsafe { scan_words(stack.clone(), &mut visit) };
    std::hint::black_box(&saved);
    stack.len()
}

/// # Safety
/// The range is readable, and aligned to a word.
pub(super) unsafe fn scan_words(range: Range<usize>, mut visit: impl FnMut(usize)) {
    for address in range.step_by(8) {
        // SAFETY: the caller vouches for the range. The read is volatile as the word may belong to no Rust value.
        visit(unsafe { (address as *const usize).read_volatile() });
    }
}
