//! All that can be chosen about an engine.

use std::io::{self, IsTerminal};

use fourge_source::{FileSystem, Style};
use fourge_vm::os::Blocking;
use fourge_vm::{Config, Streams};

use super::Disk;

pub struct Settings {
    pub config: Config,
    pub streams: Streams,
    /// Where imports come from, if the sandbox is not to decide that.
    pub files: Option<Box<dyn FileSystem + Send>>,
    /// Counts calls and samples the time.
    pub is_profiled: bool,
    /// Of errors' reports.
    pub style: Style,
    /// Is given a report.
    pub on_warning: Option<fn(&str)>,
    /// What a program sees as the interpreter's name and its own.
    pub first_arguments: Option<[String; 2]>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            config: Config { is_sandboxed: true, is_interruptible: true, ..Config::default() },
            streams: Streams {
                input: Box::new(io::empty()),
                output: Box::new(Blocking(io::stdout())),
                error: Box::new(Blocking(io::stderr())),
                flush_each_line: io::stdout().is_terminal(),
            },
            files: None,
            is_profiled: false,
            style: Style::Plain,
            on_warning: None,
            first_arguments: None,
        }
    }
}

impl Settings {
    pub(crate) fn take_files(&mut self) -> Box<dyn FileSystem + Send> {
        let nowhere = Disk::Nowhere("the sandbox allows no imports, as the engine has no module loader");
        let by_default = if self.config.is_sandboxed { nowhere } else { Disk::Anywhere };
        self.files.take().unwrap_or_else(|| Box::new(by_default))
    }
}
