//! Calls and returns. A call between interpreted functions takes no machine stack.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::ForeignId;
use fourge_runtime::dynamic::Dyn;
use fourge_runtime::{Callee, Closure, Fault, ItemKind, Kind, NativeFn, Outcome, Word};
use smallvec::SmallVec;

use super::cursor::steps;
use super::objects::UsedNull;
use super::{Cursor, Op, Resume};
use crate::bridge;
use crate::machine::Machine;
use crate::tiers::Tier;

/// Stands for any number of arguments that the op itself has no room for.
pub(super) const MANY: usize = 4;

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    /// Copies the arguments to a new frame. Unless there are `MANY`, they are the op's registers from `first` on.
    #[inline(always)]
    unsafe fn enter<const ARGS: usize>(self, callee: &Callee, closure: u64, first: usize) -> Cursor {
        let frame = self.push_frame(closure);
        if ARGS == MANY {
            for (index, value) in self.args().enumerate() {
                // Volatile, or the optimiser would unroll a loop that makes four or five passes.
                frame.add(index).write_volatile(value);
            }
        } else {
            (0..ARGS).for_each(|index| frame.add(index).write(self.get(self.op().regs[first + index])));
        }
        Cursor { op: callee.threaded.load(Relaxed) as *const Op, frame, ..self }
    }

    #[inline(always)]
    unsafe fn note_target(self, callee: &Callee) {
        let feedback = &*(self.op().imm as *const AtomicU64);
        let seen = feedback.load(Relaxed);
        if seen != callee as *const Callee as u64 {
            feedback.store(callee.added_to_targets(seen), Relaxed);
        }
    }

    /// Counts the call, unless it needs a review or overflows the stack.
    #[inline(always)]
    unsafe fn is_routine_call(self, callee: &Callee) -> bool {
        let left = callee.countdown.load(Relaxed) - 1;
        let routine = left >= 0 && !self.is_stack_full();
        if routine {
            callee.countdown.store(left, Relaxed);
        }
        routine
    }

    #[inline(always)]
    unsafe fn review_call(self, callee: &Callee, closure: u64) -> Resume {
        if self.is_stack_full() {
            return self.unwind(self.runtime().fail(Fault::StackOverflow));
        }
        if let Err(interrupted) = self.runtime().outcome(()) {
            return self.unwind(interrupted);
        }
        let Tier::Native(code) = (*self.machine).count_call(callee) else {
            return self.enter::<MANY>(callee, closure, 0).suspend();
        };
        self.allocator();
        let result = bridge::call_native(code, closure, self.args());
        match self.runtime().outcome(result) {
            Ok(result) => {
                self.set(self.op().regs[0], result);
                Cursor { op: self.op.add(1), ..self }.suspend()
            }
            Err(failed) => self.unwind(failed),
        }
    }
}

/// Out of line, as a handler with an array on its stack could not end in a jump.
///
/// # Safety
/// The three are a cursor at a `CallForeign`.
#[inline(never)]
unsafe fn call_foreign(op: *const Op, frame: *mut u64, machine: *mut Machine) -> Outcome<u64> {
    let at = Cursor { op, frame, machine };
    // SAFETY: the verifier has checked the arguments, and the frame keeps them alive.
    unsafe { at.allocator().call_foreign(ForeignId(at.op().imm as u32), &mut at.args().collect::<SmallVec<[_; 8]>>()) }
}

steps! {
    Call<ARGS: usize>(at) {
        let callee = &*(at.op().imm as *const Callee);
        if at.is_routine_call(callee) { at.enter::<ARGS>(callee, 0, 1).dispatch() } else { at.defer_to::<ReviewCall>() }
    }

    ReviewCall(at) {
        let callee = &*(at.op().imm as *const Callee);
        at.review_call(callee, callee.closure)
    }

    CallValue<ARGS: usize>(at) {
        let closure = at.get::<u64>(at.op().regs[1]);
        if closure == 0 {
            return at.defer_to::<UsedNull<1>>();
        }
        let callee = Closure::from_word(closure).callee();
        at.note_target(callee);
        if at.is_routine_call(callee) {
            at.enter::<ARGS>(callee, closure, 2).dispatch()
        } else {
            at.defer_to::<ReviewCallValue>()
        }
    }

    ReviewCallValue(at) {
        let closure = at.get::<Closure>(at.op().regs[1]);
        at.review_call(closure.callee(), closure.to_word())
    }

    CallDynamic<ARGS: usize>(at) {
        let callee = at.get::<Dyn>(at.op().regs[1]);
        let count = if ARGS == MANY { at.args().len() } else { ARGS };
        if callee.kind() == Some(Kind::Closure) && Closure::from_word(callee.to_word()).callee().arity == count as u64 {
            CallValue::<ARGS>::run(at)
        } else {
            at.defer_to::<CallAdapted>()
        }
    }

    CallAdapted(at) {
        let callee = at.get::<Dyn>(at.op().regs[1]);
        if callee.kind() != Some(Kind::Closure) {
            return at.unwind(at.runtime().fail_call(callee));
        }
        at.note_target(Closure::from_word(callee.to_word()).callee());
        (*at.machine).stack.is_before_call = true;
        let args = at.list_of_args(ItemKind::Reference);
        (*at.machine).stack.is_before_call = false;
        let result = args.map(|args| bridge::call_adapted(at.machine, callee.to_word(), args));
        at.finish_slowly(result.and_then(|result| at.runtime().outcome(result)))
    }

    CallNative<ARGS: usize>(at) {
        let code = std::mem::transmute::<usize, NativeFn>(at.op().imm as usize);
        let arg = |index: usize| if index < ARGS { at.get(*Op::args(at.op).get_unchecked(index)) } else { 0 };
        let result = code(at.allocator(), arg(0), arg(1), arg(2), arg(3), arg(4));
        at.finish(at.runtime().outcome(result))
    }

    CallForeign(at) {
        let result = call_foreign(at.op, at.frame, at.machine);
        at.finish_slowly(result.and_then(|result| at.runtime().outcome(result)))
    }

    Return(at) { at.caller().finish(Ok(at.get::<u64>(at.op().regs[0]))) }

    ProfileEnter(at) {
        at.runtime().linkage.shadow_stack.as_ref().inspect(|stack| stack.enter(&*(at.op().imm as *const Callee)));
        at.next()
    }

    ProfileLeave(at) {
        at.runtime().linkage.shadow_stack.as_ref().inspect(|stack| stack.leave());
        at.next()
    }

    /// Follows the call that the interpreter was started for.
    Leave(at) { at.leave() }
}
