//! The time limit.
//!
//! A call may take nanoseconds, so it reads no clock. It only numbers itself, and a thread looks at that number now
//! and then to see how long it has stayed the same.

use std::io;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use fourge_runtime::{Alarm, Fault, PendingOutput};

use crate::config::OverrunHandler;

/// How late the start of a call may be noticed.
const TICK: Duration = Duration::from_millis(5);
/// Ample for a program to notice the alarm and unwind.
const GRACE: Duration = Duration::from_millis(300);
/// In place of the count, from when the running call is interrupted until it ends.
const EXPIRED: u64 = u64::MAX;

/// What the thread needs to end a call.
pub(crate) struct TimeLimit {
    pub limit: Duration,
    pub alarm: Arc<Alarm>,
    pub output: Arc<PendingOutput>,
    pub on_overrun: Option<OverrunHandler>,
}

#[derive(Default)]
struct Shared {
    /// Counts the starts and the ends of calls, so it is odd while one runs.
    count: AtomicU64,
    /// The thread has seen no call for a tick, and waits to be woken.
    is_dozing: AtomicBool,
    is_closed: AtomicBool,
    /// Held from expiring a call until its alarm is raised, so that the alarm cannot reach the next one.
    expiring: Mutex<()>,
}

pub(crate) struct Deadline {
    count: u64,
    shared: Arc<Shared>,
    watcher: Option<JoinHandle<()>>,
}

impl Deadline {
    pub fn new(limit: TimeLimit) -> io::Result<Deadline> {
        let shared = Arc::new(Shared::default());
        let watched = shared.clone();
        let watcher = thread::Builder::new().name("fourge-timer".into()).spawn(move || watched.watch(&limit))?;
        Ok(Deadline { count: 0, shared, watcher: Some(watcher) })
    }

    #[inline]
    pub fn start(&mut self) {
        self.count += 1;
        self.shared.count.store(self.count, SeqCst);
        if self.shared.is_dozing.load(SeqCst) {
            self.wake();
        }
    }

    /// Says whether the limit was reached, in which case the alarm has been raised.
    #[inline]
    pub fn finish(&mut self) -> bool {
        self.count += 1;
        let has_expired = self.shared.count.swap(self.count, SeqCst) == EXPIRED;
        if has_expired {
            drop(self.shared.expiring.lock());
        }
        has_expired
    }

    #[cold]
    fn wake(&self) {
        self.shared.is_dozing.store(false, SeqCst);
        self.watcher.iter().for_each(|watcher| watcher.thread().unpark());
    }
}

impl Drop for Deadline {
    fn drop(&mut self) {
        self.shared.is_closed.store(true, SeqCst);
        self.wake();
        self.watcher.take().map(JoinHandle::join);
    }
}

impl Shared {
    fn watch(&self, limit: &TimeLimit) {
        let (mut seen, mut since) = (0, Instant::now());
        while !self.is_closed.load(SeqCst) {
            match self.count.load(SeqCst) {
                count if count != seen => (seen, since) = (count, Instant::now()),
                count if count % 2 == 0 => {
                    self.doze(count);
                    continue;
                }
                EXPIRED => match limit.on_overrun {
                    Some(on_overrun) if since.elapsed() >= GRACE => {
                        return on_overrun(limit.output.clone(), Fault::TimeLimit(limit.limit));
                    }
                    _ => {}
                },
                count if since.elapsed() >= limit.limit => {
                    self.expire(count, limit);
                    (seen, since) = (EXPIRED, Instant::now());
                }
                _ => {}
            }
            thread::park_timeout(TICK.min(limit.limit));
        }
    }

    fn doze(&self, count: u64) {
        self.is_dozing.store(true, SeqCst);
        if self.count.load(SeqCst) == count {
            thread::park();
        }
    }

    fn expire(&self, count: u64, limit: &TimeLimit) {
        let _expiring = self.expiring.lock().unwrap_or_else(PoisonError::into_inner);
        if self.count.compare_exchange(count, EXPIRED, SeqCst, SeqCst).is_ok() {
            limit.alarm.interrupt(Fault::TimeLimit(limit.limit));
        }
    }
}
