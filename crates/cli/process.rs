//! What every command changes about the process that it has been given.

use std::io::IsTerminal;
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd};
use std::sync::Arc;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{FileType, Mode, OFlags, fcntl_getfl, fcntl_setfl, fstat, open};
use rustix::{pty, stdio};
use signal_hook::consts::SIGXFSZ;

pub fn prepare() {
    // A write beyond `ulimit -f` then fails like any other. Unlike ignoring the signal, this is not handed on to children.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let _ = reopened_to_block(stdio::stdin()).map(stdio::dup2_stdin);
    let _ = reopened_to_block(stdio::stdout()).map(stdio::dup2_stdout);
    let _ = reopened_to_block(stdio::stderr()).map(stdio::dup2_stderr);
}

/// Our own reads and writes wait for a non-blocking stream, but those of C functions and the line editor do not. A pipe
/// or a terminal can be opened afresh, which gives us a mode of our own and leaves the parent's as it is.
fn reopened_to_block(stream: BorrowedFd) -> Option<OwnedFd> {
    let flags = fcntl_getfl(stream).ok().filter(|flags| flags.contains(OFlags::NONBLOCK))?;
    let can_reopen = match FileType::from_raw_mode(fstat(stream).ok()?.st_mode) {
        // A named pipe that is opened after its other end has closed never reports that.
        FileType::Fifo => poll(&mut [PollFd::new(&stream, PollFlags::empty())], Some(&Timespec::default())) == Ok(0),
        // Opening the master side of a terminal would make a new terminal.
        _ => stream.is_terminal() && pty::ptsname(stream, Vec::new()).is_err(),
    };
    let path = can_reopen.then(|| format!("/proc/self/fd/{}", stream.as_raw_fd()))?;
    let reopened = open(path, flags | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).ok()?;
    fcntl_setfl(&reopened, flags - OFlags::NONBLOCK).ok()?;
    Some(reopened)
}
