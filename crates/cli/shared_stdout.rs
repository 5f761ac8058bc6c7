//! Standard output, for a command that writes there between the runs of a script.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use fourge::{EngineBuilder, internal};

use crate::output;
use crate::status::Status;

#[derive(Clone, Default)]
pub struct SharedStdout {
    /// Whether a script goes on after the reader has left.
    outlasts_reader: bool,
    is_mid_line: Arc<AtomicBool>,
    is_closed: Arc<AtomicBool>,
}

impl SharedStdout {
    pub fn outlasting_its_reader() -> SharedStdout {
        SharedStdout { outlasts_reader: true, ..SharedStdout::default() }
    }

    pub fn lend_to(&self, builder: EngineBuilder) -> EngineBuilder {
        let mut builder = builder.output(self.clone());
        internal::settings(&mut builder).streams.flush_each_line = io::stdout().is_terminal();
        builder
    }

    /// Writes a command's result, from the start of a line.
    pub fn result(&self, text: &str) -> Result<(), Status> {
        let line_end = if self.is_mid_line.swap(false, Relaxed) { "\n" } else { "" };
        output::result(&format!("{line_end}{text}"))
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }
}

impl Write for SharedStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(&last) = bytes.last() {
            self.is_mid_line.store(last != b'\n', Relaxed);
        }
        match output::write_through(bytes) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed.store(true, Relaxed);
                if self.outlasts_reader { Ok(bytes.len()) } else { Err(error) }
            }
            outcome => outcome.map(|()| bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
