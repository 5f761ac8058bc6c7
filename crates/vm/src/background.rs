//! The thread that compiles while the interpreter goes on.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use fourge_jit::{Cancellation, Code, CompileError, Jit, Options, Ticket, Unit};
use fourge_runtime::Linkage;

const STACK_SIZE: usize = 16 << 20;

pub(crate) struct Finished {
    pub unit: Unit,
    pub code: Result<Code, CompileError>,
    pub took: Duration,
}

impl Finished {
    pub fn by(jit: &mut Jit, linkage: &Linkage, unit: Unit, ticket: Option<&Ticket>) -> Finished {
        let started = Instant::now();
        let code = jit.compile(linkage, unit, ticket);
        Finished { unit, code, took: started.elapsed() }
    }
}

pub(crate) struct Background {
    requests: Sender<(Arc<Linkage>, Unit, Ticket)>,
    results: Receiver<Finished>,
    outstanding: usize,
    cancellation: Arc<Cancellation>,
    /// It owns the machine code, so it lives until it is stopped.
    thread: JoinHandle<()>,
}

impl Background {
    pub fn start(options: Options) -> io::Result<Background> {
        let (requests, inbox) = channel::<(Arc<Linkage>, Unit, Ticket)>();
        let (outbox, results) = channel();
        let thread = thread::Builder::new().name("fourge-jit".into()).stack_size(STACK_SIZE).spawn(move || {
            let mut jit = Jit::new(options);
            for (linkage, unit, ticket) in inbox {
                if outbox.send(Finished::by(&mut jit, &linkage, unit, Some(&ticket))).is_err() {
                    break;
                }
            }
        })?;
        Ok(Background { requests, results, outstanding: 0, cancellation: Arc::default(), thread })
    }

    pub fn request(&mut self, linkage: Arc<Linkage>, unit: Unit) {
        self.outstanding += usize::from(self.requests.send((linkage, unit, self.cancellation.ticket())).is_ok());
    }

    #[inline]
    pub fn poll(&mut self) -> Option<Finished> {
        if self.outstanding == 0 {
            return None;
        }
        self.results.try_recv().ok().inspect(|_| self.outstanding -= 1)
    }

    /// Calls off every request so far. None of them reads the heap once this returns, and each is still answered.
    pub fn cancel(&self) {
        self.cancellation.cancel();
    }

    /// Waits for the thread only if it is idle. Cranelift cannot be interrupted, so a busy one is left to end alone.
    pub fn stop(mut self) {
        self.cancel();
        while self.poll().is_some() {}
        drop((self.requests, self.results));
        if self.outstanding == 0 {
            let _ = self.thread.join();
        }
    }
}
