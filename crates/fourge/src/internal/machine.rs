//! Running bytecode.

use fourge_vm::{Config, Stats, Stop, Streams, Vm};

use super::{Executable, Failure};

/// A virtual machine with an executable loaded.
pub struct Machine {
    pub(crate) vm: Vm,
    executable: Executable,
}

impl Machine {
    pub fn new(executable: Executable, config: Config, streams: Streams) -> Result<Self, Failure> {
        let mut vm = Vm::new(config, streams).map_err(|error| Failure::Engine(format!("cannot start: {error}")))?;
        vm.load(executable.program.clone()).map_err(|error| Failure::Engine(format!("cannot load: {error}")))?;
        Ok(Self { vm, executable })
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

    pub fn stats(&self) -> Stats {
        self.vm.stats()
    }
}
