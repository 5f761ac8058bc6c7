//! Entering native code from the interpreter, so that it inherits no stale references.
//!
//! The code may run for the rest of the program. All that time, the collector would take for roots whatever the
//! interpreter had left in its machine frames, in registers, and in the stack that the code's frame is laid over.

use fourge_jit::abi::{FLOAT_REGISTERS, INT_REGISTERS};
use fourge_runtime::{Heap, stack_pointer, wipe_stack};

/// The arguments that travel in registers, after the closure.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arguments {
    pub ints: [u64; INT_REGISTERS],
    pub floats: [f64; FLOAT_REGISTERS],
}

/// What the code leaves in the two registers for results. Its type says which of them means something.
pub(crate) struct Results {
    pub int: u64,
    pub float: f64,
}

/// # Safety
/// The code takes these arguments, and this is the work of [`Heap::in_gap`].
#[inline(always)]
pub(crate) unsafe fn call(heap: *const Heap, code: usize, closure: u64, args: &Arguments) -> Results {
    wipe_stack();
    // SAFETY: the code has its arguments in registers before it can allocate.
    unsafe {
        let start = (*heap).move_gap(stack_pointer() - PUSHED_BYTES);
        let results = call_with_clear_registers(code, closure, args);
        (*heap).move_gap(start);
        results
    }
}

/// What `call_with_clear_registers` adds to its caller's frame.
const PUSHED_BYTES: usize = if cfg!(target_arch = "x86_64") { 16 } else { 0 };

#[cfg(target_arch = "x86_64")]
#[inline(always)]
unsafe fn call_with_clear_registers(code: usize, closure: u64, Arguments { ints, floats }: &Arguments) -> Results {
    let (int, float);
    // SAFETY: it is a call by the C convention. Neither rbx nor rbp can be an operand, so the code saves them itself.
    unsafe {
        std::arch::asm!(
            "push rbx", "push rbp", "xor ebx, ebx", "xor ebp, ebp", "call rax", "pop rbp", "pop rbx",
            inout("rax") code => int,
            in("rdi") closure,
            in("rsi") ints[0], in("rdx") ints[1], in("rcx") ints[2], in("r8") ints[3], in("r9") ints[4],
            inout("xmm0") floats[0] => float, in("xmm1") floats[1], in("xmm2") floats[2], in("xmm3") floats[3],
            in("xmm4") floats[4], in("xmm5") floats[5], in("xmm6") floats[6], in("xmm7") floats[7],
            in("r10") 0u64, in("r11") 0u64, in("r12") 0u64, in("r13") 0u64, in("r14") 0u64, in("r15") 0u64,
            clobber_abi("C"),
        );
    }
    Results { int, float }
}

#[cfg(target_arch = "aarch64")]
#[inline(always)]
unsafe fn call_with_clear_registers(code: usize, closure: u64, Arguments { ints, floats }: &Arguments) -> Results {
    let (int, float);
    // SAFETY: it is a call by the C convention.
    unsafe {
        std::arch::asm!(
            "blr x9",
            in("x9") code,
            inout("x0") closure => int,
            in("x1") ints[0], in("x2") ints[1], in("x3") ints[2], in("x4") ints[3], in("x5") ints[4],
            inout("v0") floats[0] => float, in("v1") floats[1], in("v2") floats[2], in("v3") floats[3],
            in("v4") floats[4], in("v5") floats[5], in("v6") floats[6], in("v7") floats[7],
            clobber_abi("C"),
        );
    }
    Results { int, float }
}
