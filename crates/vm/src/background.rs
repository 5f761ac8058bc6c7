//! The thread that compiles while the interpreter goes on.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use fourge_jit::{Code, CompileError, Jit, Unit};
use fourge_runtime::Linkage;

const STACK_SIZE: usize = 16 << 20;

pub(crate) struct Finished {
    pub unit: Unit,
    pub code: Result<Code, CompileError>,
    pub took: Duration,
}

impl Finished {
    pub fn by(jit: &mut Jit, linkage: &Linkage, unit: Unit) -> Finished {
        let started = Instant::now();
        let code = jit.compile(linkage, unit);
        Finished { unit, code, took: started.elapsed() }
    }
}

pub(crate) struct Background {
    requests: Sender<(Arc<Linkage>, Unit)>,
    results: Receiver<Finished>,
    outstanding: usize,
    /// It owns the machine code, so it lives until it is stopped.
    thread: JoinHandle<()>,
}

impl Background {
    pub fn start() -> io::Result<Background> {
        let (requests, inbox) = channel::<(Arc<Linkage>, Unit)>();
        let (outbox, results) = channel();
        let thread = thread::Builder::new().name("fourge-jit".into()).stack_size(STACK_SIZE).spawn(move || {
            let mut jit = Jit::default();
            for (linkage, unit) in inbox {
                if outbox.send(Finished::by(&mut jit, &linkage, unit)).is_err() {
                    break;
                }
            }
        })?;
        Ok(Background { requests, results, outstanding: 0, thread })
    }

    pub fn request(&mut self, linkage: Arc<Linkage>, unit: Unit) {
        self.outstanding += usize::from(self.requests.send((linkage, unit)).is_ok());
    }

    #[inline]
    pub fn poll(&mut self) -> Option<Finished> {
        if self.outstanding == 0 {
            return None;
        }
        self.results.try_recv().ok().inspect(|_| self.outstanding -= 1)
    }

    /// Gives nothing once every request is answered.
    pub fn wait(&mut self) -> Option<Finished> {
        self.outstanding = self.outstanding.checked_sub(1)?;
        self.results.recv().ok()
    }

    /// Drops the requests that have not been started.
    pub fn stop(self) {
        drop((self.requests, self.results));
        let _ = self.thread.join();
    }
}
