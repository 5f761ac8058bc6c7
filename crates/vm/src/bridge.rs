//! Calls between the interpreter and native code.
//!
//! The platform's C convention hands out integer and float registers independently. So one signature that fills them
//! all can call, or stand in for, every compiled function, and no glue code has to be generated.

use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::{Function, Type, dynamic};
use fourge_jit::abi::{self, INT_REGISTERS, Slot};
use fourge_runtime::{Callee, Closure, Fault, Heap, HostValue, HostValues, List, Word, stack_pointer};

use crate::interpreter;
use crate::machine::Machine;
use crate::native_call::{self, Arguments};
use crate::tiers::Tier;

type Universal<R> = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64, f64, f64, f64, f64, f64, f64, f64, f64) -> R;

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
                let mut spilled = Vec::new();
                let args = place(machine, A::REPRESENTATIONS, words, &mut spilled);
                match R::TYPE.representation() {
                    Type::FLOAT => enter::<f64>(code, closure, args).to_bits(),
                    _ => enter(code, closure, args),
                }
            }
            Tier::Interpreter(_) => in_gap(machine, move || {
                interpreter::run(machine, callee.threaded.load(Relaxed) as _, closure, words.enumerate())
            }),
        }
    }
}

/// Runs the interpreter, or what leads to it. Its references are in its own frames, so its machine frames are no roots.
///
/// # Safety
/// `work` allocates nothing before the arguments are in their frame, or in native code's registers.
#[inline(always)]
pub(crate) unsafe fn in_gap(machine: *mut Machine, work: impl FnOnce() -> u64) -> u64 {
    // SAFETY: the caller vouches for it.
    unsafe { Heap::in_gap(&raw mut (*machine).runtime.heap, work) }
}

/// Calls a function on dynamic values with a list of any number of them.
///
/// # Safety
/// `closure` is such a function, and this is the machine's stack.
#[inline(never)]
pub(crate) unsafe extern "C" fn call_adapted(machine: *mut Machine, closure: u64, args: List) -> u64 {
    // SAFETY: the caller vouches for the function, whose parameters are all dynamic.
    unsafe {
        in_gap(machine, move || {
            let (_, _, function) = resolve(closure);
            let is_variadic = function.traits.is_variadic;
            let arg = |index| if is_variadic { args.to_word() } else { args.get(index).unwrap_or(dynamic::NONE) };
            call_with(machine, closure, (0..function.param_count).map(arg))
        })
    }
}

#[inline(always)]
unsafe fn call_with(machine: *mut Machine, closure: u64, args: impl ExactSizeIterator<Item = u64>) -> u64 {
    // SAFETY: the caller vouches for the closure and the arguments.
    unsafe {
        if stack_pointer() < (*machine).runtime.stack_limit {
            (*machine).runtime.fail(Fault::StackOverflow);
            return 0;
        }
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
/// `code` is the closure's machine code, the arguments have its types, and this is the work of [`in_gap`].
#[inline(never)]
pub(crate) unsafe fn call_native(code: usize, closure: u64, args: impl ExactSizeIterator<Item = u64>) -> u64 {
    // SAFETY: the caller vouches for the closure, the code and the arguments.
    unsafe {
        let (machine, callee, function) = resolve(closure);
        let returns_float = function.result == Type::FLOAT;
        let mut spilled = Vec::new();
        let args = if callee.uses_floats || args.len() > INT_REGISTERS {
            place(machine, function.params(), args, &mut spilled)
        } else {
            let mut args = args.fuse();
            Arguments { ints: std::array::from_fn(|_| args.next().unwrap_or_default()), ..Arguments::default() }
        };
        let results = native_call::call(&raw const (*machine).runtime.heap, code, closure, &args);
        if returns_float { results.float.to_bits() } else { results.int }
    }
}

/// Puts each argument where compiled code expects it. That reads those in `spilled` before it does anything else.
#[inline(always)]
unsafe fn place(
    machine: *mut Machine,
    params: &[Type],
    args: impl Iterator<Item = u64>,
    spilled: &mut Vec<u64>,
) -> Arguments {
    let mut placed = Arguments::default();
    for (slot, value) in abi::slots(params).zip(args) {
        match slot {
            Slot::Int(index) => placed.ints[index] = value,
            Slot::Float(index) => placed.floats[index] = f64::from_bits(value),
            Slot::Memory(_) => spilled.push(value),
        }
    }
    // SAFETY: the caller vouches for the machine.
    unsafe { (*machine).runtime.scratch[0] = spilled.as_ptr() as u64 };
    placed
}

#[inline(always)]
unsafe fn enter<R>(code: usize, closure: u64, Arguments { ints: i, floats: f }: Arguments) -> R {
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
    // SAFETY: native code has passed a closure and its arguments as `abi` lays them out, and any word is an `R`.
    unsafe {
        let machine = Closure::from_word(closure).callee().runtime as *mut Machine;
        (*machine).incoming = Arguments { ints: [i0, i1, i2, i3, i4], floats: [f0, f1, f2, f3, f4, f5, f6, f7] };
        R::from_word(in_gap(machine, move || {
            let (machine, _, function) = resolve(closure);
            let spilled = (*machine).runtime.scratch[0] as *const u64;
            let read = |slot| match slot {
                Slot::Int(index) => (*machine).incoming.ints[index],
                Slot::Float(index) => (*machine).incoming.floats[index].to_bits(),
                Slot::Memory(index) => spilled.add(index).read(),
            };
            call_with(machine, closure, abi::slots(function.params()).map(read))
        }))
    }
}
