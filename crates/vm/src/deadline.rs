//! The time limit.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use fourge_runtime::{Alarm, Fault, PendingOutput};

use crate::config::OverrunHandler;

/// Ample for a program to notice the alarm and unwind.
const GRACE: Duration = Duration::from_millis(300);

#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    pub limit: Duration,
    pub on_overrun: Option<OverrunHandler>,
}

impl Deadline {
    /// Raises the alarm if `work` takes longer than the limit.
    pub fn keep<R>(self, alarm: &Alarm, output: Arc<PendingOutput>, work: impl FnOnce() -> R) -> R {
        let (finished, waiting) = channel::<()>();
        let watch = move || {
            let outlasts = |time| waiting.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if outlasts(self.limit) {
                alarm.interrupt(Fault::TimeLimit(self.limit));
                if let Some(on_overrun) = self.on_overrun.filter(|_| outlasts(GRACE)) {
                    on_overrun(output, Fault::TimeLimit(self.limit));
                }
            }
        };
        thread::scope(|scope| {
            if let Err(error) = thread::Builder::new().name("fourge-timer".into()).spawn_scoped(scope, watch) {
                alarm.interrupt(Fault::Other(format!("cannot keep the time limit: {error}")));
            }
            let result = work();
            drop(finished);
            result
        })
    }
}
