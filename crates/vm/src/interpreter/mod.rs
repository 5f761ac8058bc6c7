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
mod threaded;

pub(crate) use cursor::FRAME_HEADER;
use cursor::{Cursor, Resume};
use fourge_runtime::Fault;
pub(crate) use threaded::{Op, Threaded};

use crate::machine::Machine;

/// Interprets one call to its end. The result means nothing if the runtime has failed.
///
/// # Safety
/// `code` is an op of the closure's function, and `registers` has every one that is live there, by index.
pub(crate) unsafe fn run(
    machine: *mut Machine,
    code: *const Op,
    closure: u64,
    registers: impl Iterator<Item = (usize, u64)>,
) -> u64 {
    // SAFETY: the frames below are no larger than the room beyond the limit, and the caller vouches for the rest.
    unsafe {
        let top = (*machine).runtime.heap.registers.end;
        if top > (*machine).register_limit {
            (*machine).runtime.fail(Fault::StackOverflow);
            return 0;
        }
        // A stand-in caller, with one register for the result.
        let stand_in = threaded::stand_in_caller();
        let caller = Cursor { op: stand_in.as_ptr(), frame: top as *mut u64, machine };
        let frame = caller.push_frame(closure);
        registers.for_each(|(index, value)| frame.add(index).write(value));

        (*machine).suspended = Some((code, frame));
        while let Some((op, frame)) = (*machine).suspended.take() {
            ((*op).handler)(op, frame, machine);
        }
        (*machine).runtime.heap.registers.end = top;
        caller.frame.read()
    }
}
