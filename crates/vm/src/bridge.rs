//! Calls between the interpreter and native code.
//!
//! The platform's C convention hands out integer and float registers independently. So one signature that fills them
//! all can call, or stand in for, every compiled function, and no glue code has to be generated.

use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::{Function, Type, dynamic};
use fourge_jit::abi::{self, FLOAT_REGISTERS, INT_REGISTERS, Slot};
use fourge_runtime::{Callee, Closure, Fault, HostValue, HostValues, List, Word};

use crate::interpreter;
use crate::machine::Machine;
use crate::tiers::Tier;

type Universal<R> = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64, f64, f64, f64, f64, f64, f64, f64, f64) -> R;

type WordsOnly = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64) -> u64;

/// What native code calls in place of a function that is not compiled.
pub(crate) fn interpreter_entry(result: Type) -> usize {
    match result {
        Type::FLOAT => from_native::<f64> as Universal<f64> as usize,
        _ => from_native::<u64> as Universal<u64> as usize,
    }
}

/// # Safety
/// `closure` is one. The references are valid until the machine loads more code.
#[inline(always)]
unsafe fn resolve<'a>(closure: u64) -> (*mut Machine, &'a Callee, &'a Function) {
    // SAFETY: a closure points to its callee and that to its machine, both of which outlive it.
    unsafe {
        let callee = &*Closure::from_word(closure).callee;
        let machine = callee.runtime as *mut Machine;
        let linkage = &(*machine).runtime.linkage;
        (machine, callee, linkage.program.function(callee.id))
    }
}

/// Calls a function for the host, in whichever tier it is in. The types are known here, so placing the arguments
/// takes no time.
///
/// # Safety
/// The function has these types and captures nothing, and this is the machine's stack.
#[inline(always)]
pub(crate) unsafe fn call_typed<A: HostValues, R: HostValue>(machine: *mut Machine, callee: &Callee, args: &A) -> u64 {
    // SAFETY: the caller vouches for the types.
    unsafe {
        let Ok(words) = args.copy_in(&mut (*machine).runtime) else { return 0 };
        let (closure, words) = (callee.closure, words.as_ref().iter().copied());
        match (*machine).count_call(callee) {
            Tier::Native(code) => {
                call_by_types(machine, code, closure, A::REPRESENTATIONS, R::TYPE.representation(), words)
            }
            Tier::Interpreter(_) => {
                interpreter::run(machine, callee.threaded.load(Relaxed) as _, closure, words.enumerate())
            }
        }
    }
}

/// Calls a function on dynamic values with a list of any number of them.
///
/// # Safety
/// `closure` is such a function, and this is the machine's stack.
pub(crate) unsafe extern "C" fn call_adapted(machine: *mut Machine, closure: u64, args: List) -> u64 {
    // SAFETY: the caller vouches for the function, whose parameters are all dynamic.
    unsafe {
        let (_, _, function) = resolve(closure);
        if (&raw const closure as usize) < (*machine).runtime.stack_limit {
            (*machine).runtime.fail(Fault::StackOverflow);
            return 0;
        }
        let arg =
            |index| if function.traits.is_variadic { args.to_word() } else { args.get(index).unwrap_or(dynamic::NONE) };
        call_with(machine, closure, (0..function.param_count).map(arg))
    }
}

#[inline(always)]
unsafe fn call_with(machine: *mut Machine, closure: u64, args: impl ExactSizeIterator<Item = u64>) -> u64 {
    // SAFETY: the caller vouches for the closure and the arguments.
    unsafe {
        let (_, callee, _) = resolve(closure);
        match (*machine).count_call(callee) {
            Tier::Native(code) => call_native(code, closure, args),
            Tier::Interpreter(_) => {
                interpreter::run(machine, callee.threaded.load(Relaxed) as _, closure, args.enumerate())
            }
        }
    }
}

/// # Safety
/// `code` is the closure's machine code, and the arguments have its types.
#[inline(always)]
pub(crate) unsafe fn call_native(code: usize, closure: u64, args: impl ExactSizeIterator<Item = u64>) -> u64 {
    // SAFETY: the caller vouches for the closure.
    let callee = unsafe { &*Closure::from_word(closure).callee };
    if callee.uses_floats || args.len() > INT_REGISTERS {
        // SAFETY: the caller vouches for the rest.
        return unsafe { call_native_by_types(code, closure, args) };
    }
    let mut args = args.fuse();
    let [a, b, c, d, e] = std::array::from_fn(|_| args.next().unwrap_or_default());
    // SAFETY: every argument is in its register.
    unsafe { std::mem::transmute::<usize, WordsOnly>(code)(closure, a, b, c, d, e) }
}

#[inline(never)]
unsafe fn call_native_by_types(code: usize, closure: u64, args: impl Iterator<Item = u64>) -> u64 {
    // SAFETY: the caller vouches for the closure, the code and the arguments.
    unsafe {
        let (machine, _, function) = resolve(closure);
        call_by_types(machine, code, closure, function.params(), function.result, args)
    }
}

#[inline(always)]
unsafe fn call_by_types(
    machine: *mut Machine,
    code: usize,
    closure: u64,
    params: &[Type],
    result: Type,
    args: impl Iterator<Item = u64>,
) -> u64 {
    let (mut i, mut f, mut spilled) = ([0; INT_REGISTERS], [0.0; FLOAT_REGISTERS], Vec::new());
    for (slot, value) in abi::slots(params).zip(args) {
        match slot {
            Slot::Int(index) => i[index] = value,
            Slot::Float(index) => f[index] = f64::from_bits(value),
            Slot::Memory(_) => spilled.push(value),
        }
    }
    // SAFETY: every argument is where the code expects it, and it reads those in memory before it does anything else.
    unsafe {
        (*machine).runtime.scratch[0] = spilled.as_ptr() as u64;
        if result == Type::FLOAT { enter::<f64>(code, closure, i, f).to_bits() } else { enter(code, closure, i, f) }
    }
}

#[inline(always)]
unsafe fn enter<R>(code: usize, closure: u64, i: [u64; INT_REGISTERS], f: [f64; FLOAT_REGISTERS]) -> R {
    // SAFETY: the caller vouches for the code.
    unsafe {
        let code: Universal<R> = std::mem::transmute(code);
        code(closure, i[0], i[1], i[2], i[3], i[4], f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7])
    }
}

#[rustfmt::skip]
unsafe extern "C" fn from_native<R: Word>(
    closure: u64, i0: u64, i1: u64, i2: u64, i3: u64, i4: u64,
    f0: f64, f1: f64, f2: f64, f3: f64, f4: f64, f5: f64, f6: f64, f7: f64,
) -> R {
    let (ints, floats) = ([i0, i1, i2, i3, i4], [f0, f1, f2, f3, f4, f5, f6, f7]);
    // SAFETY: native code has passed a closure and its arguments as `abi` lays them out, and any word is an `R`.
    unsafe {
        let (machine, _, function) = resolve(closure);
        if (&raw const ints as usize) < (*machine).runtime.stack_limit {
            (*machine).runtime.fail(Fault::StackOverflow);
            return R::from_word(0);
        }
        let spilled = (*machine).runtime.scratch[0] as *const u64;
        let read = |slot| match slot {
            Slot::Int(index) => ints[index],
            Slot::Float(index) => f64::to_bits(floats[index]),
            Slot::Memory(index) => spilled.add(index).read(),
        };
        R::from_word(call_with(machine, closure, abi::slots(function.params()).map(read)))
    }
}
