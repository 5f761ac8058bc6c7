//! A direct-threaded interpreter: each instruction becomes an [`Op`] that holds the address of its handler, and each
//! handler ends by jumping to the next one.
//!
//! Handlers make no check that the verifier has already made.

mod aggregates;
mod calls;
mod cursor;
mod dynamic;
mod loops;
mod objects;
mod scalars;
mod select;
mod stack;
mod threaded;

use cursor::{Cursor, FRAME_HEADER, Resume};
use fourge_runtime::{Fault, stack_pointer, wipe_stack};
pub(crate) use stack::CallStack;
pub(crate) use threaded::{Op, Threaded};

use crate::machine::Machine;

/// The machine stack that handlers may take before they return to the outer loop. Their frames are full of stale
/// references, so it is little.
const HANDLER_STACK: usize = 1024;

/// Interprets one call to its end. The result means nothing if the runtime has failed.
///
/// # Safety
/// `code` is an op of the closure's function, and `registers` has every one that is live there, by index. This is the
/// work of [`in_gap`](crate::bridge::in_gap).
pub(crate) unsafe fn run(
    machine: *mut Machine,
    code: *const Op,
    closure: u64,
    registers: impl Iterator<Item = (usize, u64)>,
) -> u64 {
    // SAFETY: the frames below are no larger than the room beyond the limit, and the caller vouches for the rest.
    unsafe {
        let (op, frame) = (*machine).stack.innermost;
        let outer = Cursor { op, frame, machine };
        if outer.is_stack_full() {
            (*machine).runtime.fail(Fault::StackOverflow);
            return 0;
        }
        // A stand-in caller, with one register for the result.
        let caller = Cursor { op: (*machine).stack.stand_in.as_ptr(), frame: outer.push_frame(0), machine };
        let frame = caller.push_frame(closure);
        registers.for_each(|(index, value)| frame.add(index).write(value));

        (*machine).runtime.heap.move_gap(stack_pointer());
        let outer_floor = std::mem::replace(&mut (*machine).stack.handler_floor, stack_pointer() - HANDLER_STACK);
        (*machine).suspended = Some((code, frame));
        let mut wiped_after = (*machine).runtime.heap.collections();
        while let Some((op, frame)) = (*machine).suspended.take() {
            // Only from here can the part of the stack that the handlers' own frames take be wiped.
            if (*machine).runtime.heap.collections() != wiped_after {
                wiped_after = (*machine).runtime.heap.collections();
                wipe_stack();
            }
            ((*op).handler)(op, frame, machine);
        }
        (*machine).stack.handler_floor = outer_floor;
        outer.allocator();
        caller.frame.read()
    }
}
