//! The flag that makes a program unwind, which another thread may raise too.
//!
//! Both tiers test it after each call anyway, to see whether the callee failed. So stopping a program from outside
//! needs more only in loops that call nothing.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::Fault;

#[derive(Default)]
#[repr(C)]
pub struct Alarm {
    /// First, so that the alarm's address is the flag's.
    is_raised: AtomicBool,
    /// Why it was raised from outside.
    interruption: Mutex<Option<Fault>>,
    interrupted: Condvar,
}

impl Alarm {
    #[inline(always)]
    pub fn is_raised(&self) -> bool {
        self.is_raised.load(Relaxed)
    }

    /// Ends the running call with this fault, as soon as it next looks.
    pub fn interrupt(&self, fault: Fault) {
        let mut interruption = self.lock();
        interruption.get_or_insert(fault);
        // Under the lock, or `lower` could take the fault first and leave the flag to be raised with no reason.
        self.is_raised.store(true, Release);
        self.interrupted.notify_all();
    }

    /// Wakes early at an interruption.
    pub(crate) fn sleep(&self, duration: Duration) {
        drop(self.interrupted.wait_timeout_while(self.lock(), duration, |fault| fault.is_none()));
    }

    pub(crate) fn raise(&self) {
        self.is_raised.store(true, Relaxed);
    }

    /// Gives the interruption, if there was one. Not while a program runs, which may be unwinding.
    #[inline]
    pub(crate) fn lower(&self) -> Option<Fault> {
        if !self.is_raised.load(Acquire) {
            return None;
        }
        let mut interruption = self.lock();
        self.is_raised.store(false, Relaxed);
        interruption.take()
    }

    fn lock(&self) -> MutexGuard<'_, Option<Fault>> {
        self.interruption.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::thread;
    use std::time::Instant;

    use super::*;

    /// A call that unwound for no reason would seem to have given a result.
    #[test]
    fn an_interruption_is_never_parted_from_its_reason() {
        let (alarm, start) = (Alarm::default(), Instant::now());
        let is_running = || start.elapsed() < Duration::from_millis(300);
        thread::scope(|scope| {
            scope.spawn(|| {
                while is_running() {
                    alarm.interrupt(Fault::Interrupted);
                    alarm.lower();
                }
            });
            while is_running() {
                let interruption = alarm.interruption.lock().unwrap();
                assert_eq!(alarm.is_raised(), interruption.is_some());
            }
        });
    }
}
