//! The flag that makes a program unwind, which another thread may raise too.
//!
//! Both tiers test it after each call anyway, to see whether the callee failed. So stopping a program from outside
//! needs more only in loops that call nothing.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Condvar, Mutex, PoisonError};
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
        self.interruption.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(fault);
        self.is_raised.store(true, Release);
        self.interrupted.notify_all();
    }

    /// Wakes early at an interruption.
    pub(crate) fn sleep(&self, duration: Duration) {
        let interruption = self.interruption.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.interrupted.wait_timeout_while(interruption, duration, |fault| fault.is_none()));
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
        let mut interruption = self.interruption.lock().unwrap_or_else(PoisonError::into_inner);
        self.is_raised.store(false, Relaxed);
        interruption.take()
    }
}
