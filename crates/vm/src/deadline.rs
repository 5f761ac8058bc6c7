//! The time limit.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use fourge_runtime::{Alarm, Fault};

/// Raises the alarm if `work` takes longer than `limit`.
pub(crate) fn within<R>(limit: Duration, alarm: &Alarm, work: impl FnOnce() -> R) -> R {
    let (finished, waiting) = channel::<()>();
    thread::scope(|scope| {
        let timer = thread::Builder::new().name("fourge-timer".into()).spawn_scoped(scope, move || {
            if waiting.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                alarm.interrupt(Fault::TimeLimit(limit));
            }
        });
        if let Err(error) = timer {
            alarm.interrupt(Fault::Other(format!("cannot keep the time limit: {error}")));
        }
        let result = work();
        drop(finished);
        result
    })
}
