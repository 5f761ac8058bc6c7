//! Ctrl-C, which ends only the input unless that is stuck.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use fourge::{Engine, internal};

use crate::halt;

/// An input that has not stopped by now is in something that cannot, such as a C function or a blocked write.
const GRACE: Duration = Duration::from_secs(1);

/// The time of the first Ctrl-C that the prompt has not answered.
#[derive(Clone, Default)]
pub struct Interruption(Arc<Mutex<Option<Instant>>>);

impl Interruption {
    pub fn listen(engine: &Engine) -> Interruption {
        let interruption = Interruption::default();
        let unanswered = interruption.clone();
        let interrupter = engine.interrupter();
        halt::watch(internal::machine(engine));
        let output = Arc::downgrade(&internal::machine(engine).pending_output());
        halt::on_ctrl_c(move || {
            if unanswered.lock().get_or_insert_with(Instant::now).elapsed() >= GRACE {
                halt::interrupt(output.upgrade());
            }
            interrupter.interrupt();
        });
        interruption
    }

    pub fn forget(&self) {
        *self.lock() = None;
    }

    fn lock(&self) -> MutexGuard<'_, Option<Instant>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
