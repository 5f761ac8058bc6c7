//! What C functions have buffered.

use std::io;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

unsafe extern "C" {
    static mut stdout: *mut libc::FILE;
}

/// Flushes all of C's streams. Fails if any of its standard output has been lost since the last time, other than to a
/// reader that has left. Errors on the other streams are for the program that opened them to find.
pub fn flush_c_streams() -> io::Result<()> {
    // SAFETY: null stands for every stream.
    let failure = (unsafe { libc::fflush(std::ptr::null_mut()) } != 0).then(io::Error::last_os_error);
    // SAFETY: C keeps its standard output for the life of the process.
    if unsafe { libc::ferror(stdout) } == 0 {
        return Ok(());
    }
    // SAFETY: as above.
    unsafe { libc::clearerr(stdout) };
    if has_no_reader() {
        return Ok(());
    }
    // C keeps no cause for a failure inside an earlier call.
    Err(failure.unwrap_or_else(|| io::Error::other("a C function could not write all of it")))
}

fn has_no_reader() -> bool {
    let output = io::stdout();
    // With no event asked for, only a broken or closed descriptor counts as ready.
    poll(&mut [PollFd::new(&output, PollFlags::empty())], Some(&Timespec::default())) == Ok(1)
}
