//! Running bytecode.

use std::sync::{Arc, Mutex, PoisonError};

use fourge_bytecode::{FuncId, Program};
use fourge_ir as ir;
use fourge_vm::{HostValue, JitOptions, Modules, PendingOutput, Stats, Stop, TierChange, Vm};

use super::{Executable, Failure, Profile, Settings};
use crate::EngineBuilder;

pub struct Machine {
    pub(crate) vm: Vm,
    /// Kept only for a profile.
    tier_changes: Arc<Mutex<Vec<TierChange>>>,
}

impl Machine {
    pub(crate) fn new(Settings { mut config, streams, is_profiled, .. }: Settings) -> Result<Self, Failure> {
        config.jit_options = JitOptions::from_environment().map_err(Failure::Engine)?;
        let tier_changes = Arc::new(Mutex::new(Vec::new()));
        if is_profiled {
            let (log, mut observer) = (tier_changes.clone(), config.on_tier_change.take());
            config.on_tier_change = Some(Box::new(move |change| {
                log.lock().unwrap_or_else(PoisonError::into_inner).push(change.clone());
                observer.iter_mut().for_each(|observer| observer(change));
            }));
        }
        let vm = Vm::new(config, streams).map_err(|error| Failure::Engine(format!("cannot start: {error}")))?;
        Ok(Self { vm, tier_changes })
    }

    /// One with `executable` loaded.
    pub fn of(executable: &Executable, builder: EngineBuilder) -> Result<Self, Failure> {
        let mut machine = Machine::new(builder.0)?;
        machine.load(&executable.program).map(|()| machine)
    }

    /// One for compiling rather than running, which opens no C library.
    pub(crate) fn detached(executable: &Executable) -> Result<Self, Failure> {
        let mut settings = Settings::default();
        settings.config.is_interruptible = false;
        let mut machine = Machine::new(settings)?;
        match machine.load(&executable.program) {
            Ok(()) | Err(Failure::Compile(_)) => Ok(machine),
            Err(failure) => Err(failure),
        }
    }

    /// Loads whatever `program` has gained.
    pub(crate) fn load(&mut self, program: &Arc<Program>) -> Result<(), Failure> {
        Ok(self.vm.load(program)?)
    }

    /// Runs a function that takes nothing. All of its output has been flushed by then, after a failure too.
    pub(crate) fn call<R: HostValue>(&mut self, function: ir::FuncId, modules: &mut dyn Modules) -> Result<R, Failure> {
        self.vm.run(FuncId(function.0), modules).map_err(|stop| self.failure(stop))
    }

    /// Runs a program's entry, and gives the exit status.
    pub(crate) fn run(
        &mut self,
        entry: ir::FuncId,
        arguments: Vec<String>,
        modules: &mut dyn Modules,
    ) -> Result<i64, Failure> {
        self.vm.set_arguments(arguments);
        match self.call(entry, modules) {
            Err(Failure::Exit(status)) => Ok(status),
            // The reader has seen all that it wanted, as `head` does.
            Err(Failure::OutputClosed) => Ok(0),
            outcome => outcome,
        }
    }

    pub(crate) fn failure(&self, stop: Stop) -> Failure {
        match stop {
            Stop::Exit(status) => Failure::Exit(status),
            Stop::OutputClosed => Failure::OutputClosed,
            Stop::Error(error) => Failure::Runtime { error, program: self.vm.program().clone() },
        }
    }

    /// Empty unless the program was compiled for profiling.
    pub fn profile(&self) -> Profile {
        Profile::of(&self.vm, &self.tier_changes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn pending_output(&self) -> Arc<PendingOutput> {
        self.vm.pending_output()
    }

    pub fn stats(&self) -> Stats {
        self.vm.stats()
    }
}
