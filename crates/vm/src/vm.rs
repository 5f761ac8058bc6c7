//! The VM as its host sees it.

use std::io;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use corosensei::stack::{DefaultStack, Stack};
use fourge_bytecode::{FuncId, Program, verify};
use fourge_jit::{Jit, ObjectFile, Unit, object_file};
use fourge_runtime::{Alarm, Fault, PendingOutput};

use crate::deadline::Deadline;
use crate::machine::Machine;
use crate::sampler::{Samples, sampling};
use crate::{Config, Listing, LoadError, Stats, Stop, Streams, bridge};

/// Address space only: a page costs memory once it is touched.
const STACK_SIZE: usize = 256 << 20;
/// What is left of the stack when a call overflows it: enough for the largest frame, the collector and the compiler.
const STACK_RESERVE: usize = 16 << 20;

/// Runs `work` on this thread, on a stack deep enough for any tree that a front end accepts.
pub fn on_large_stack<R>(work: impl FnOnce() -> R) -> io::Result<R> {
    Ok(corosensei::on_stack(DefaultStack::new(STACK_SIZE)?, work))
}

pub struct Vm {
    /// Owned, but not a `Box`, as native code and the interpreter reach it through pointers of their own.
    machine: NonNull<Machine>,
    stack: DefaultStack,
    samples: Samples,
    deadline: Option<Deadline>,
}

impl Vm {
    pub fn new(config: Config, streams: Streams) -> io::Result<Vm> {
        let stack = DefaultStack::new(STACK_SIZE)?;
        let deadline = config.time_limit.map(|limit| Deadline { limit, on_overrun: config.on_overrun });
        let mut machine = Box::new(Machine::new(config, streams)?);
        machine.runtime.stack_limit = stack.limit().get() + STACK_RESERVE;
        Ok(Vm { machine: NonNull::from(Box::leak(machine)), stack, samples: Samples::default(), deadline })
    }

    fn machine(&self) -> &Machine {
        // SAFETY: no program is running, since `call` borrows the VM mutably.
        unsafe { self.machine.as_ref() }
    }

    fn machine_mut(&mut self) -> &mut Machine {
        // SAFETY: as above.
        unsafe { self.machine.as_mut() }
    }

    /// Verifies and links whatever `program` has gained since it was last loaded.
    pub fn load(&mut self, program: Arc<Program>) -> Result<(), LoadError> {
        let runtime = &mut self.machine_mut().runtime;
        for index in runtime.linkage.callees.len()..program.functions.len() {
            verify(&program, FuncId(index as u32)).map_err(LoadError::Invalid)?;
        }
        runtime.link(program, bridge::interpreter_entry).map_err(|_| {
            runtime.take_fault();
            LoadError::OutOfMemory
        })
    }

    /// Runs a function, and flushes its output.
    ///
    /// # Panics
    /// Unless the function captures nothing, and has one parameter for each argument, none of them a reference.
    pub fn call(&mut self, function: FuncId, args: &[u64]) -> Result<u64, Stop> {
        let linkage = &self.machine().runtime.linkage;
        let declared = linkage.program.function(function);
        assert!(declared.captures.is_empty() && declared.param_count == args.len());
        assert!(!declared.params().iter().any(|ty| ty.is_reference()));
        let (closure, shadow_stack) = (linkage.callees[function.index()].closure, linkage.shadow_stack.clone());

        let storage_top = self.machine().runtime.storage_top;
        self.machine_mut().runtime.heap.stack_base = Some(self.stack.base().get());
        let machine = self.machine.as_ptr();
        let deadline = self.deadline.map(|deadline| (deadline, self.alarm(), self.pending_output()));
        // SAFETY: the arguments fit, and this is the stack that the runtime has been told of.
        let mut run = || corosensei::on_stack(&mut self.stack, || unsafe { bridge::call(machine, closure, args) });
        let observed = || match shadow_stack {
            Some(stack) => sampling(&stack, &mut self.samples, run),
            None => run(),
        };
        let result = match deadline {
            Some((deadline, alarm, output)) => deadline.keep(&alarm, output, observed),
            None => observed(),
        };

        let runtime = &mut self.machine_mut().runtime;
        (runtime.heap.stack_base, runtime.storage_top) = (None, storage_top);
        let stopped = runtime.take_fault();
        let unflushed = runtime.flush().err().and_then(|_| runtime.take_fault());
        // Losing output matters more than the status that the program chose, but less than its error.
        let stopped = match stopped {
            Some((Fault::Exit(_), _)) | None => unflushed.or(stopped),
            error => error,
        };
        stopped.map_or(Ok(result), |(fault, calls)| Err(Stop::new(fault, &calls, &runtime.linkage.program)))
    }

    /// By which another thread can interrupt a call.
    pub fn alarm(&self) -> Arc<Alarm> {
        self.machine().runtime.alarm.clone()
    }

    /// By which another thread can save the output of a call that will not be waited for.
    pub fn pending_output(&self) -> Arc<PendingOutput> {
        self.machine().runtime.pending_output()
    }

    pub fn stats(&self) -> Stats {
        let heap = self.machine().runtime.heap.stats();
        Stats {
            collections: heap.collections,
            gc_time: heap.time,
            peak_heap_bytes: heap.peak_bytes as u64,
            ..self.machine().tiers.stats
        }
    }

    /// How often the function has been called, if the program is profiled.
    pub fn calls(&self, function: FuncId) -> u64 {
        self.machine().runtime.linkage.callees[function.index()].calls.load(Relaxed)
    }

    /// Where the time has gone, if the program is profiled.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    /// Compiles `entry`, which must not use the heap, and all that it calls.
    pub fn object_file(&self, entry: FuncId) -> Result<ObjectFile, String> {
        object_file(&self.machine().runtime.linkage, entry).map_err(|error| error.to_string())
    }

    /// The function as the JIT would compile it now.
    pub fn listing(&self, function: FuncId, listing: Listing) -> Result<String, String> {
        let linkage = &self.machine().runtime.linkage;
        Jit::default().listing(linkage, Unit::Function(function), listing).map_err(|error| error.to_string())
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a `Box`, and nothing is running.
        let mut machine = unsafe { Box::from_raw(self.machine.as_ptr()) };
        // The compiler's thread reads constants in the heap, so it has to end first.
        machine.tiers.stop_compiling();
    }
}
