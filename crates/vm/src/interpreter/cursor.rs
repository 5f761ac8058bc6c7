//! The interpreter's place in a program, and how a handler passes control on.

use fourge_runtime::{Failed, Outcome, Runtime, Word, stack_pointer};

use super::Op;
use crate::machine::Machine;

/// The bytes before a frame's registers: the running closure, then the caller's call instruction.
pub(super) const FRAME_HEADER: usize = 16;

/// The three parts of a [`Cursor`] travel separately, so that they stay in machine registers.
pub(super) type Handler = unsafe fn(*const Op, *mut u64, *mut Machine) -> Resume;

/// Proof that a handler has told the outer loop how to go on. Only calls that return nothing reliably become jumps.
pub(super) struct Resume(());

/// The work of one kind of instruction, and of what follows it.
pub(super) trait Step {
    /// # Safety
    /// The cursor is at a verified instruction of this kind, in a frame of its function.
    unsafe fn run(at: Cursor) -> Resume;
}

/// # Safety
/// As for [`Step::run`].
#[inline(never)]
pub(super) unsafe fn handler<S: Step>(op: *const Op, frame: *mut u64, machine: *mut Machine) -> Resume {
    // SAFETY: the caller vouches for it.
    unsafe { S::run(Cursor { op, frame, machine }) }
}

/// Declares [`Step`]s. Their bodies are unsafe blocks, whose reason is the contract of [`Step::run`].
macro_rules! steps {
    ($($(#[$doc:meta])* $name:ident $(<$($constant:ident: $ty:ty),+>)? ($at:ident) $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name$(<$(const $constant: $ty),+>)?;

        impl$(<$(const $constant: $ty),+>)? $crate::interpreter::cursor::Step for $name$(<$($constant),+>)? {
            #[inline(always)]
            #[allow(unused_unsafe)]
            unsafe fn run($at: $crate::interpreter::Cursor) -> $crate::interpreter::Resume {
                // SAFETY: the verifier has checked the operands and their types.
                unsafe { $body }
            }
        }
    )*};
}

pub(super) use steps;

/// Every method has the contract of [`Step::run`], and takes registers from the instruction at the types they have.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub op: *const Op,
    pub frame: *mut u64,
    pub machine: *mut Machine,
}

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    #[inline(always)]
    pub unsafe fn op<'a>(self) -> &'a Op {
        &*self.op
    }

    #[inline(always)]
    pub unsafe fn get<T: Word>(self, register: u16) -> T {
        T::from_word(self.frame.add(register.into()).read())
    }

    #[inline(always)]
    pub unsafe fn set(self, register: u16, value: impl Word) {
        self.frame.add(register.into()).write(value.to_word());
    }

    /// The values of the instruction's list of registers.
    #[inline(always)]
    pub unsafe fn args(self) -> impl ExactSizeIterator<Item = u64> {
        Op::args(self.op).iter().map(move |&register| self.get(register))
    }

    #[inline(always)]
    pub unsafe fn runtime<'a>(self) -> &'a mut Runtime {
        &mut (*self.machine).runtime
    }

    /// The runtime, with this frame made known to the collector. Not for jumps, which do not know their frame's size.
    #[inline(always)]
    pub unsafe fn allocator<'a>(self) -> &'a mut Runtime {
        (*self.machine).stack.innermost = (self.op, self.frame);
        self.runtime()
    }

    #[inline(always)]
    pub unsafe fn next_frame(self) -> *mut u64 {
        self.frame.byte_add(self.op().frame_size())
    }

    #[inline(always)]
    pub unsafe fn is_stack_full(self) -> bool {
        self.next_frame() as usize > (*self.machine).stack.limit
    }

    /// Writes the header of the frame for this call.
    #[inline(always)]
    pub unsafe fn push_frame(self, closure: u64) -> *mut u64 {
        let frame = self.next_frame();
        frame.sub(2).cast::<[u64; 2]>().write([closure, self.op as u64]);
        frame
    }

    #[inline(always)]
    pub unsafe fn closure(self) -> u64 {
        self.frame.sub(2).read()
    }

    /// The call that made this frame.
    #[inline(always)]
    pub unsafe fn caller(self) -> Cursor {
        let op = self.frame.sub(1).read() as *const Op;
        Cursor { op, frame: self.frame.byte_sub((*op).frame_size()), ..self }
    }

    /// Runs the instruction at the cursor.
    #[inline(always)]
    pub unsafe fn dispatch(self) -> Resume {
        if cfg!(tail_calls) { (self.op().handler)(self.op, self.frame, self.machine) } else { self.dispatch_checked() }
    }

    /// As `dispatch`, where the call may not become a jump. Once such calls have taken some stack, they all return.
    #[inline(always)]
    unsafe fn dispatch_checked(self) -> Resume {
        if stack_pointer() < (*self.machine).stack.handler_floor {
            std::hint::cold_path();
            return self.suspend();
        }
        (self.op().handler)(self.op, self.frame, self.machine)
    }

    /// Goes on at the cursor by way of the outer loop.
    #[inline(always)]
    pub unsafe fn suspend(self) -> Resume {
        (*self.machine).suspended = Some((self.op, self.frame));
        Resume(())
    }

    /// Returns to whatever started the interpreter.
    #[inline(always)]
    pub fn leave(self) -> Resume {
        Resume(())
    }

    #[inline(always)]
    pub unsafe fn next(self) -> Resume {
        Cursor { op: self.op.add(1), ..self }.dispatch()
    }

    /// Where the instruction jumps to.
    #[inline(always)]
    pub unsafe fn target(self) -> Cursor {
        Cursor { op: self.op.byte_offset(self.op().offset.get() as isize), ..self }
    }

    /// Leaves the instruction to a slower step, out of line, so that the fast one needs no stack frame.
    #[inline(always)]
    pub unsafe fn defer_to<S: Step>(self) -> Resume {
        std::hint::cold_path();
        handler::<S>(self.op, self.frame, self.machine)
    }

    /// Stores the result in the instruction's first register and goes on, or unwinds.
    #[inline(always)]
    pub unsafe fn finish(self, result: Outcome<impl Word>) -> Resume {
        match result {
            Ok(value) => {
                self.set(self.op().regs[0], value);
                self.next()
            }
            Err(failed) => self.unwind(failed),
        }
    }

    /// As `finish`, for a slow step. Whether that ends in a jump depends on what the optimiser has inlined in it.
    #[inline(always)]
    pub unsafe fn finish_slowly(self, result: Outcome<impl Word>) -> Resume {
        self.proceed(result.map(|value| self.set(self.op().regs[0], value)))
    }

    /// Goes on after a slow step, or unwinds.
    #[inline(always)]
    pub unsafe fn proceed(self, result: Outcome<()>) -> Resume {
        match result {
            Ok(()) => Cursor { op: self.op.add(1), ..self }.dispatch_checked(),
            Err(failed) => self.unwind(failed),
        }
    }

    /// Adds this frame and its interpreted callers to the trace, and leaves the interpreter.
    #[inline(always)]
    pub unsafe fn unwind(self, _: Failed) -> Resume {
        self.defer_to::<Unwind>()
    }
}

steps! {
    Unwind(at) {
        let mut at = at;
        while let Some(point) = (*at.machine).stack.locate(at.op) {
            at.runtime().trace.push(point);
            at = at.caller();
        }
        at.leave()
    }
}
