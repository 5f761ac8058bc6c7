//! Calling the functions of C libraries and of the host.
//!
//! Either may write where the program does, and a C function may never return. So what the program has printed is
//! flushed before each call, and what C has buffered before the program prints again.

use std::ffi::{CStr, c_char};
use std::io;

use fourge_bytecode::{ForeignId, Type, TypeKind};

use crate::{List, Outcome, Runtime, Str, Word, os};

/// Takes its arguments as registers hold them, at the types that it was bound with.
pub type HostFunction = Box<dyn FnMut(&mut Runtime, &[u64]) -> Outcome<u64> + Send>;

/// Calls a C function with an array of its arguments, in which strings and lists are addresses already.
pub type Stub = unsafe extern "C" fn(*const u64) -> u64;

/// Where a foreign function is.
#[derive(Clone, Copy)]
pub enum Binding {
    /// Native code calls `code`, and the interpreter `stub`.
    C { code: usize, stub: Stub },
    /// The address of a [`HostFunction`].
    Host(usize),
}

impl Runtime {
    /// # Safety
    /// The arguments have the function's types, and something else keeps them alive.
    pub unsafe fn call_foreign(&mut self, id: ForeignId, args: &mut [u64]) -> Outcome<u64> {
        // Native code goes on after a failure here too, and finds the alarm raised after the call.
        if self.has_pending_output() {
            let _ = self.flush();
        }
        // SAFETY: the caller vouches for the arguments. The VM keeps a host function, which cannot reach the VM to
        // call itself, for as long as its binding.
        unsafe {
            match self.linkage.foreign[id.index()] {
                Binding::C { stub, .. } => self.call_stub(stub, id, args),
                Binding::Host(function) => (*(function as *mut HostFunction))(self, args),
            }
        }
    }

    unsafe fn call_stub(&mut self, stub: Stub, id: ForeignId, args: &mut [u64]) -> Outcome<u64> {
        // SAFETY: the caller vouches for the arguments, and the program for the declaration.
        unsafe {
            for (position, arg) in args.iter_mut().enumerate() {
                let program = &self.linkage.program;
                match program.types.kind(program.foreign[id.index()].params[position]) {
                    TypeKind::Str => *arg = self.c_string(Str::from_word(*arg), position)? as u64,
                    TypeKind::List(_) => *arg = List::from_word(*arg).data.get() as u64,
                    _ => {}
                }
            }
            let result = stub(args.as_ptr());
            match self.linkage.program.foreign[id.index()].result {
                Type::STR => self.copy_c_string(result as *const c_char).map(Word::to_word),
                _ => Ok(result),
            }
        }
    }

    /// A copy with a terminator, which lasts until the next string is passed at that position.
    pub(crate) fn c_string(&mut self, text: Str, position: usize) -> Outcome<*const u8> {
        if text.as_str().contains('\0') {
            return Err(self.complain("cannot pass a string with a NUL character to a C function"));
        }
        self.c_strings.resize_with(self.c_strings.len().max(position + 1), Vec::new);
        let copy = &mut self.c_strings[position];
        copy.clear();
        copy.extend_from_slice(text.as_str().as_bytes());
        copy.push(0);
        Ok(copy.as_ptr())
    }

    /// Null gives the empty string, and bytes that are not UTF-8 give U+FFFD.
    ///
    /// # Safety
    /// `text` is null, or a terminated string.
    pub(crate) unsafe fn copy_c_string(&mut self, text: *const c_char) -> Outcome<Str> {
        // SAFETY: the caller vouches for it.
        let text = if text.is_null() { c"" } else { unsafe { CStr::from_ptr(text) } };
        self.new_str(&text.to_string_lossy())
    }

    #[inline]
    pub(crate) fn flush_c_streams(&self) -> io::Result<()> {
        if self.calls_c { os::flush_c_streams() } else { Ok(()) }
    }
}
