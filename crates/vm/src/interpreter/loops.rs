//! Jumps, the counting of loop passes, and the entry into a compiled loop.

use fourge_runtime::{ItemKind, List};

use super::cursor::steps;
use super::{Cursor, Resume};
use crate::native_call::{self, Arguments};

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    /// Takes the instruction's jump, counting it if it goes back.
    #[inline(always)]
    pub unsafe fn jump<const BACK: bool>(self) -> Resume {
        if BACK {
            self.op().count.update(|left| left - 1);
            if self.op().count.get() < 0 {
                return self.defer_to::<ReviewLoop>();
            }
        }
        self.target().dispatch()
    }

    #[inline(always)]
    pub unsafe fn jump_if<const BACK: bool>(self, taken: bool) -> Resume {
        if taken {
            // Keeps this a branch. As a conditional move, it would leave the prediction to the one shared dispatch.
            std::arch::asm!("", options(nomem, nostack, preserves_flags));
            self.jump::<BACK>()
        } else {
            self.next()
        }
    }
}

steps! {
    ForBelow(at) {
        let [counter, end, ..] = &at.op().regs;
        let (next, end) = (at.get::<i64>(*counter).wrapping_add(1), at.get(*end));
        at.set(*counter, next);
        at.jump_if::<true>(next < end)
    }

    ForThrough(at) {
        let [counter, end, ..] = &at.op().regs;
        let (current, end) = (at.get::<i64>(*counter), at.get(*end));
        at.set(*counter, current.wrapping_add(1));
        at.jump_if::<true>(current < end)
    }

    ForItem<KIND: u16>(at) {
        let [item, list, index, _] = &at.op().regs;
        let (list, next) = (at.get::<List>(*list), at.get::<u64>(*index).wrapping_add(1));
        at.set(*index, next);
        if next as usize >= list.length() {
            return at.next();
        }
        at.set(*item, list.read(ItemKind::from_bits(KIND), next as usize));
        at.jump::<true>()
    }

    /// A jump back whose countdown has run out.
    ReviewLoop(at) {
        if let Err(interrupted) = at.runtime().outcome(()) {
            return at.unwind(interrupted);
        }
        let header = at.target();
        let compiled = match (*at.machine).review_loop(header.op) {
            Ok(compiled) => compiled,
            Err(countdown) => {
                at.op().count.set(countdown);
                return header.suspend();
            }
        };
        at.op().count.set(0);
        Cursor { op: compiled.waiting_op, ..at }.allocator();
        let args = Arguments { ints: [at.frame as u64, 0, 0, 0, 0], ..Arguments::default() };
        let exit = native_call::call(&raw const (*at.machine).runtime.heap, compiled.code, at.closure(), &args).int;
        match at.runtime().outcome(()) {
            // The compiled loop has traced this frame itself.
            Err(failed) if !at.runtime().trace.is_empty() => at.caller().unwind(failed),
            // It ran out of stack or memory in what belongs to no instruction.
            Err(failed) if at.runtime().has_fault() => at.unwind(failed),
            // An interruption that came as the loop ended is for the next look.
            _ => Cursor { op: compiled.first_op.add(exit as usize), ..at }.suspend(),
        }
    }
}
