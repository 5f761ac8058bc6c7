//! Setting up an engine.

use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use crate::internal::os::Blocking;
use crate::internal::{HostLoader, Settings};
use crate::{Engine, Error, JitMode};

/// The settings of an [`Engine`] that is yet to be made. [`Engine::builder`] gives one.
#[must_use]
pub struct EngineBuilder(pub(crate) Settings);

impl EngineBuilder {
    /// When to compile to machine code. The default is [`JitMode::Auto`].
    pub fn jit(mut self, mode: JitMode) -> Self {
        self.0.config.jit = mode;
        self
    }

    /// Ends each load, run or call that takes longer, with [`ErrorKind::TimeLimit`](crate::ErrorKind::TimeLimit).
    ///
    /// The limit is noticed within some milliseconds, but not inside a host function or a blocked read or write. By
    /// default there is none.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.0.config.time_limit = Some(limit);
        self
    }

    /// The most bytes that all the scripts' data may take. By default, three quarters of the machine's memory.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.0.config.memory_limit = Some(bytes);
        self
    }

    /// Whether to refuse scripts any use of files, the environment and C functions. The default is `true`.
    ///
    /// Without the sandbox a script can do all that the process can, and through a C function it can crash it.
    pub fn sandbox(mut self, is_on: bool) -> Self {
        self.0.config.is_sandboxed = is_on;
        self
    }

    /// What scripts read as their standard input. By default it is empty.
    pub fn input(mut self, input: impl Read + Send + 'static) -> Self {
        self.0.streams.input = Blocking::if_standard_input(input);
        self
    }

    /// Where scripts print. The default is the process's standard output.
    ///
    /// Output is buffered, and is flushed before a script calls the host or returns to it.
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.0.streams.output = Blocking::if_standard_output(output);
        self.0.streams.flush_each_line = false;
        self
    }

    /// What scripts write to as their standard error. The default is the process's.
    pub fn error_output(mut self, output: impl Write + Send + 'static) -> Self {
        self.0.streams.error = Blocking::if_standard_output(output);
        self
    }

    /// Where imported modules come from.
    ///
    /// The loader is given a path with its extension, joined to the folder in the importer's name, and gives the text
    /// or [`io::ErrorKind::NotFound`]. It is also asked for paths that need not exist, such as `math.nu` before the
    /// standard module is used. A path may be absolute or start with `..`, so check it before you read from disk.
    ///
    /// Without a loader, a sandboxed engine has only the standard modules, and any other engine reads from disk.
    pub fn module_loader(mut self, loader: impl FnMut(&Path) -> io::Result<String> + Send + 'static) -> Self {
        self.0.files = Some(Box::new(HostLoader::new(loader)));
        self
    }

    /// Makes the engine.
    ///
    /// # Errors
    /// [`ErrorKind::System`](crate::ErrorKind::System), if the system has no address space or no thread for it.
    pub fn build(self) -> Result<Engine, Error> {
        Engine::new(self.0)
    }
}

impl fmt::Debug for EngineBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EngineBuilder").finish_non_exhaustive()
    }
}
