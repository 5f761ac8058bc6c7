//! What `signal-hook` does not offer.

use std::ffi::c_int;

/// As Ctrl-C is in a job that a shell script has put in the background.
pub fn is_signal_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid action, and with no new action the call only reads the current one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Ends the process so that its parent sees the signal. Nothing is flushed.
pub fn die_by_signal(signal: c_int) -> ! {
    // SAFETY: none of these touches memory.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        // The first process of a container outlives the signal.
        libc::_exit(128 + signal)
    }
}
