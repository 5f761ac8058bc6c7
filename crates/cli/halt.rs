//! Ending the process under a script that is still running, without losing what it has printed.
//!
//! Compiled loops do not look for Ctrl-C, which would slow them. So the script is not asked to stop.

use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;
use std::{process, thread};

use fourge::internal::{Fault, Machine, PendingOutput};
use signal_hook::consts::SIGINT;
use signal_hook::iterator::Signals;

use crate::output;
use crate::status::Status;

/// How long the last output may wait for a reader that has stalled.
const PATIENCE: Duration = Duration::from_millis(80);

/// Answers Ctrl-C for the rest of the process's life.
#[derive(Clone, Default)]
pub struct CtrlC {
    output: Arc<Mutex<Weak<PendingOutput>>>,
}

impl CtrlC {
    pub fn listen() -> CtrlC {
        let ctrl_c = CtrlC::default();
        let listener = ctrl_c.clone();
        on_ctrl_c(move || {
            let output = listener.output.lock().unwrap_or_else(PoisonError::into_inner).upgrade();
            halt(output, Status::INTERRUPTED, || {})
        });
        ctrl_c
    }

    /// It is this machine's output that is to be saved from now on.
    pub fn watch(&self, machine: &Machine) {
        *self.output.lock().unwrap_or_else(PoisonError::into_inner) = Arc::downgrade(&machine.pending_output());
    }
}

/// Has another thread answer each Ctrl-C, for the rest of the process's life.
pub fn on_ctrl_c(answer: impl Fn() + Send + 'static) {
    // If either step fails, the system's own answer stands. A handler stays once it is installed, so the thread comes
    // first.
    let (send, receive) = channel();
    let wait = move || receive.recv().map(|mut signals: Signals| signals.forever().for_each(|_| answer()));
    if thread::Builder::new().name("fourge-ctrl-c".into()).spawn(wait).is_ok() {
        let _ = Signals::new([SIGINT]).map(|signals| send.send(signals));
    }
}

/// For a script that has not noticed its time limit.
pub fn overrun(output: Arc<PendingOutput>, fault: Fault) {
    halt(Some(output), Status::RUNTIME_ERROR, move || output::error(&fault.to_string()));
}

fn halt(output: Option<Arc<PendingOutput>>, status: Status, report: impl FnOnce() + Send + 'static) -> ! {
    with_patience(move || drop(output.map(|output| output.save_and_freeze())));
    with_patience(report);
    process::exit(status.into())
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
