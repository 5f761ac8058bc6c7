//! Running bytecode.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::sync::Arc;

use fourge_vm::{Config, PendingOutput, Stats, Stop, Streams, TierChange, Vm};

use super::{Executable, Failure, Profile};

/// A virtual machine with an executable loaded.
pub struct Machine {
    pub(crate) vm: Vm,
    executable: Executable,
    /// Kept only for a profile.
    tier_changes: Rc<RefCell<Vec<TierChange>>>,
}

impl Machine {
    pub fn new(executable: Executable, mut config: Config, streams: Streams) -> Result<Self, Failure> {
        let tier_changes = Rc::new(RefCell::new(Vec::new()));
        if executable.program.is_profiled {
            let (log, mut observer) = (tier_changes.clone(), config.on_tier_change.take());
            config.on_tier_change = Some(Box::new(move |change| {
                log.borrow_mut().push(change.clone());
                observer.iter_mut().for_each(|observer| observer(change));
            }));
        }
        let mut vm = Vm::new(config, streams).map_err(|error| Failure::Engine(format!("cannot start: {error}")))?;
        vm.load(executable.program.clone()).map_err(|error| Failure::Engine(format!("cannot load: {error}")))?;
        Ok(Self { vm, executable, tier_changes })
    }

    /// One with no streams, for compiling rather than running.
    pub(crate) fn detached(executable: Executable) -> Result<Self, Failure> {
        let streams = Streams {
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            error: Box::new(io::sink()),
            flush_each_line: false,
        };
        Self::new(executable, Config::default(), streams)
    }

    /// Gives the script's exit status. All of its output has been flushed by then, after a failure too.
    pub fn run(&mut self) -> Result<i64, Failure> {
        match self.vm.call(self.executable.entry, &[]) {
            Ok(status) => Ok(status as i64),
            Err(Stop::Exit(status)) => Ok(status),
            // The reader has seen all that it wanted, as `head` does.
            Err(Stop::OutputClosed) => Ok(0),
            Err(Stop::Error(error)) => Err(Failure::Runtime { error, program: self.executable.program.clone() }),
        }
    }

    /// Empty unless the executable was compiled for profiling.
    pub fn profile(&self) -> Profile {
        Profile::of(&self.vm, &self.executable.program, &self.tier_changes.borrow())
    }

    pub fn pending_output(&self) -> Arc<PendingOutput> {
        self.vm.pending_output()
    }

    pub fn stats(&self) -> Stats {
        self.vm.stats()
    }
}
