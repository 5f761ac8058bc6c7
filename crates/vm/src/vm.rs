//! The VM as its host sees it.

use std::io;
use std::marker::PhantomData;
use std::mem::transmute;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use corosensei::stack::{DefaultStack, Stack};
use fourge_bytecode::{ForeignId, FuncId, GlobalId, Program};
use fourge_jit::{Jit, ObjectFile, Processor, Unit, object_file};
use fourge_runtime::{
    Alarm, Callee, Fault, HostValue, HostValues, ModuleLoader, Pages, PendingOutput, Runtime, ShadowStack,
    share_of_address_space,
};

use crate::deadline::{Deadline, TimeLimit};
use crate::foreign::Bindings;
use crate::loading::{Modules, link, load_module};
use crate::machine::Machine;
use crate::sampler::{Samples, sampling};
use crate::{Config, Listing, LoadError, Signature, Stats, Stop, Streams, bridge};

/// Address space only: a page costs memory once it is touched.
const STACK_SIZE: usize = 256 << 20;
/// What is left of the stack when a call overflows it: enough for the largest frame, the collector and the compiler.
const STACK_RESERVE: usize = 16 << 20;

/// Runs `work` on this thread, on a stack deep enough for any tree that a front end accepts.
pub fn on_large_stack<R>(work: impl FnOnce() -> R) -> io::Result<R> {
    Ok(corosensei::on_stack(new_stack(4)?, work))
}

/// It takes no more than one of so many parts of a limited address space, if that is enough to be of use.
fn new_stack(parts: usize) -> io::Result<DefaultStack> {
    DefaultStack::new(share_of_address_space(STACK_SIZE, parts).max(2 * STACK_RESERVE))
}

pub struct Vm {
    /// Owned, but not a `Box`, as native code and the interpreter reach it through pointers of their own.
    machine: NonNull<Machine>,
    stack: DefaultStack,
    bindings: Bindings,
    samples: Samples,
    deadline: Option<Deadline>,
}

// SAFETY: the VM owns all that its pointers reach, what its host gives it is `Send`, and it keeps nothing in a thread.
unsafe impl Send for Vm {}

/// A function of some VM's, which has been found to take `A` and give `R`.
pub struct Entry<A, R> {
    callee: Arc<Callee>,
    types: PhantomData<fn(A) -> R>,
}

impl<A, R> Clone for Entry<A, R> {
    fn clone(&self) -> Self {
        Entry { callee: self.callee.clone(), types: PhantomData }
    }
}

impl Vm {
    pub fn new(config: Config, streams: Streams) -> io::Result<Vm> {
        let (stack, time_limit, on_overrun) = (new_stack(8)?, config.time_limit, config.on_overrun);
        let mut machine = Box::new(Machine::new(config, streams)?);
        machine.runtime.stack_limit = stack.limit().get() + STACK_RESERVE;
        let (alarm, output) = (machine.runtime.alarm.clone(), machine.runtime.pending_output());
        let deadline =
            time_limit.map(|limit| Deadline::new(TimeLimit { limit, alarm, output, on_overrun })).transpose()?;
        let (bindings, samples) = Default::default();
        let machine = NonNull::from(Box::leak(machine));
        // SAFETY: the machine does not move from now on.
        unsafe { (*machine.as_ptr()).runtime.heap.frames = NonNull::new(&raw mut (*machine.as_ptr()).stack) };
        Ok(Vm { machine, stack, bindings, samples, deadline })
    }

    #[inline]
    fn machine(&self) -> &Machine {
        // SAFETY: no program is running, since `call` borrows the VM mutably.
        unsafe { self.machine.as_ref() }
    }

    #[inline]
    fn machine_mut(&mut self) -> &mut Machine {
        // SAFETY: as above.
        unsafe { self.machine.as_mut() }
    }

    /// Gives the host's function for a program that is yet to be loaded, which declares it with just these types.
    pub fn provide<A: HostValues, R: HostValue>(
        &mut self,
        id: ForeignId,
        name: String,
        function: impl FnMut(A) -> Result<R, String> + Send + 'static,
    ) {
        self.bindings.provide(id, name, function);
    }

    /// Verifies and links whatever `program` has gained since it was last loaded.
    pub fn load(&mut self, program: &Arc<Program>) -> Result<(), LoadError> {
        self.clear_stacks();
        // SAFETY: as for `machine_mut`.
        let runtime = unsafe { &mut self.machine.as_mut().runtime };
        // Globals may need the room of an earlier call's garbage, and the collector runs only on the machine's stack.
        runtime.heap.stack_base = Some(self.stack.base().get());
        let linked = corosensei::on_stack(&mut self.stack, || link(runtime, &mut self.bindings, program));
        runtime.heap.stack_base = None;
        if let Err(LoadError::OutOfMemory) = linked {
            runtime.take_fault();
        }
        linked
    }

    /// Lets go of what these globals hold. No function that uses them may be called again.
    pub fn release(&mut self, globals: impl IntoIterator<Item = GlobalId>) {
        let Machine { runtime, tiers, .. } = self.machine_mut();
        tiers.cancel_compiling();
        // SAFETY: the compiler reads none of them now, and the caller vouches for the rest.
        globals.into_iter().for_each(|global| unsafe { runtime.release(global) });
    }

    /// A new frame lies over what earlier calls have left, and the collector would take that for its references.
    #[cold]
    fn clear_stacks(&mut self) {
        // SAFETY: no program is running.
        unsafe {
            self.machine_mut().stack.discard();
            Pages::discard(self.stack.limit().get()..self.stack.base().get());
        }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.machine().runtime.linkage.program
    }

    /// The interpreter's name, the script's, then the script's arguments.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.machine_mut().runtime.arguments = arguments;
    }

    /// The function, if it has just these types and captures nothing.
    pub fn entry<A: HostValues, R: HostValue>(&self, id: FuncId) -> Option<Entry<A, R>> {
        let linkage = &self.machine().runtime.linkage;
        let function = linkage.program.function(id);
        let fits = Signature::of::<A, R>().is(function.params(), function.result, &linkage.program.types);
        (fits && function.captures.is_empty())
            .then(|| Entry { callee: linkage.callees[id.index()].clone(), types: PhantomData })
    }

    #[inline]
    pub fn owns<A, R>(&self, entry: &Entry<A, R>) -> bool {
        let callees = &self.machine().runtime.linkage.callees;
        callees.get(entry.callee.id.index()).is_some_and(|own| Arc::ptr_eq(own, &entry.callee))
    }

    /// Runs a program or a top level, which takes nothing.
    ///
    /// # Panics
    /// Unless it gives an `R`.
    pub fn run<R: HostValue>(&mut self, function: FuncId, modules: &mut dyn Modules) -> Result<R, Stop> {
        self.machine_mut().runtime.forget_end_of_input();
        self.call(&self.entry(function).expect("the function has that type"), &(), modules)
    }

    /// Runs a function, and flushes its output.
    ///
    /// # Panics
    /// Unless the VM [owns](Vm::owns) it.
    #[inline]
    pub fn call<A: HostValues, R: HostValue>(
        &mut self,
        entry: &Entry<A, R>,
        args: &A,
        modules: &mut dyn Modules,
    ) -> Result<R, Stop> {
        assert!(self.owns(entry));
        let (machine, callee) = (self.machine.as_ptr(), &*entry.callee);
        // SAFETY: an entry has its function's types, and `enter` runs this on the machine's stack.
        let result = self.enter(modules, &move || unsafe { bridge::call_typed::<A, R>(machine, callee, args) });
        if self.machine().runtime.is_at_rest() {
            self.finish_deadline();
        } else {
            // The time limit covers the last flush, whose reader may have stalled.
            let settled = self.settle();
            self.finish_deadline();
            settled?;
        }
        // SAFETY: the call has returned an `R`, and nothing has been allocated since.
        Ok(unsafe { R::copy_out(result) })
    }

    /// `work` is borrowed because copying a closure that has just been written stalls the processor.
    #[inline(always)]
    fn enter(&mut self, modules: &mut dyn Modules, work: &impl Fn() -> u64) -> u64 {
        let Vm { machine, stack, bindings, samples, deadline } = self;
        let mut loader =
            |runtime: &mut Runtime, importer, path: &str| load_module(runtime, bindings, modules, importer, path);
        // SAFETY: no program runs yet, and the runtime loses the loader before this function returns.
        let shadow_stack = unsafe {
            let runtime = &mut machine.as_mut().runtime;
            runtime.module_loader = Some(transmute::<&mut ModuleLoader, NonNull<ModuleLoader>>(&mut loader));
            runtime.heap.stack_base = Some(stack.base().get());
            runtime.linkage.shadow_stack.clone()
        };
        deadline.iter_mut().for_each(Deadline::start);
        let result = match shadow_stack {
            Some(shadow_stack) => run_profiled(stack, &shadow_stack, samples, work),
            None => corosensei::on_stack(stack, work),
        };
        let runtime = &mut self.machine_mut().runtime;
        (runtime.heap.stack_base, runtime.module_loader) = (None, None);
        result
    }

    /// An alarm that the time limit has raised since the call was settled is too late to matter.
    #[inline(always)]
    fn finish_deadline(&mut self) {
        if self.deadline.as_mut().is_some_and(Deadline::finish) {
            self.forget_interruption();
        }
    }

    /// Sees to the fault and the output that a call has left.
    #[inline(never)]
    fn settle(&mut self) -> Result<(), Stop> {
        let runtime = &mut self.machine_mut().runtime;
        let stopped = runtime.take_fault();
        let unflushed = runtime.flush().err().and_then(|_| runtime.take_fault());
        // Losing output matters more than the status that the program chose, but less than its error.
        let stopped = match stopped {
            Some((Fault::Exit(_), _)) | None => unflushed.or(stopped),
            error => error,
        };
        let Some((fault, calls)) = stopped else { return Ok(()) };
        runtime.empty_storage_stack();
        if matches!(fault, Fault::OutOfMemory | Fault::StackOverflow) {
            self.clear_stacks();
        }
        Err(Stop::new(fault, &calls, self.program()))
    }

    /// Drops an interruption that came while no call was running.
    #[inline]
    pub fn forget_interruption(&mut self) {
        self.machine_mut().runtime.forget_interruption();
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
    pub fn object_file(&self, entry: FuncId, processor: Processor) -> Result<ObjectFile, String> {
        let Machine { runtime, tiers, .. } = self.machine();
        object_file(&runtime.linkage, entry, processor, &tiers.options).map_err(|error| error.to_string())
    }

    /// The function as the JIT would compile it now.
    pub fn listing(&self, function: FuncId, listing: Listing) -> Result<String, String> {
        let Machine { runtime, tiers, .. } = self.machine();
        let mut jit = Jit::new(tiers.options.clone());
        jit.listing(&runtime.linkage, Unit::Function(function), listing).map_err(|error| error.to_string())
    }
}

#[cold]
fn run_profiled(
    stack: &mut DefaultStack,
    shadow_stack: &ShadowStack,
    samples: &mut Samples,
    work: impl FnOnce() -> u64,
) -> u64 {
    sampling(shadow_stack, samples, || corosensei::on_stack(stack, work))
}

impl Drop for Vm {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a `Box`, and nothing is running.
        let mut machine = unsafe { Box::from_raw(self.machine.as_ptr()) };
        // The compiler's thread reads constants in the heap, so it has to stop first.
        machine.tiers.stop_compiling();
    }
}
