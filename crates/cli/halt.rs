//! Ending the process under a script that is still running, without losing what it has printed.
//!
//! Compiled loops do not look for Ctrl-C, which would slow them. So the script is not asked to stop.

use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use fourge::internal::{EndingAllocator, Fault, Machine, PendingOutput, os};
use signal_hook::consts::SIGINT;
use signal_hook::iterator::Signals;

use crate::output;
use crate::status::Status;

/// How long the last output may wait for a reader that has stalled.
const PATIENCE: Duration = Duration::from_millis(80);

/// That of the script which is running.
static OUTPUT: Mutex<Weak<PendingOutput>> = Mutex::new(Weak::new());

#[global_allocator]
static ALLOCATOR: EndingAllocator = EndingAllocator(out_of_memory);

/// It is this machine's output that is to be saved from now on.
pub fn watch(machine: &Machine) {
    *OUTPUT.lock().unwrap_or_else(PoisonError::into_inner) = Arc::downgrade(&machine.pending_output());
}

fn watched_output() -> Option<Arc<PendingOutput>> {
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner).upgrade()
}

/// Has Ctrl-C end the process, for the rest of its life.
pub fn end_at_ctrl_c() {
    on_ctrl_c(|| interrupt(watched_output()));
}

/// Has another thread answer each Ctrl-C, for the rest of the process's life, unless our parent has it ignored.
pub fn on_ctrl_c(answer: impl Fn() + Send + 'static) {
    if os::is_signal_ignored(SIGINT) {
        return;
    }
    // If either step fails, the system's own answer stands. A handler stays once it is installed, so the thread comes
    // first.
    let (send, receive) = channel();
    let wait = move || receive.recv().map(|mut signals: Signals| signals.forever().for_each(|_| answer()));
    if thread::Builder::new().name("fourge-ctrl-c".into()).spawn(wait).is_ok() {
        let _ = Signals::new([SIGINT]).map(|signals| send.send(signals));
    }
}

/// Dies by the signal. A shell takes any exit status to mean that Ctrl-C was dealt with, and goes on with its loop.
pub fn interrupt(output: Option<Arc<PendingOutput>>) -> ! {
    save(output);
    os::die_by_signal(SIGINT)
}

/// For a script that has not noticed its time limit.
pub fn overrun(output: Arc<PendingOutput>, fault: Fault) {
    save(Some(output));
    with_patience(move || output::error(&fault.to_string()));
    // The ordinary `exit` flushes C's streams, and would wait for their reader without end.
    signal_hook::low_level::exit(Status::RUNTIME_ERROR.into())
}

/// For memory that the system refuses outside the heap, where no error can be returned. It allocates nothing.
fn out_of_memory() -> ! {
    drop(watched_output().map(|output| output.save_and_freeze()));
    drop(os::flush_c_streams());
    output::note("error: out of memory\n");
    signal_hook::low_level::exit(Status::RUNTIME_ERROR.into())
}

fn save(output: Option<Arc<PendingOutput>>) {
    with_patience(move || drop(output.map(|output| output.save_and_freeze())));
    with_patience(|| drop(os::flush_c_streams()));
}

/// Waits for a write, but not for ever.
fn with_patience(write: impl FnOnce() + Send + 'static) {
    let (finished, waiting) = channel::<()>();
    let _ = thread::Builder::new().spawn(move || {
        write();
        drop(finished);
    });
    let _ = waiting.recv_timeout(PATIENCE);
}
