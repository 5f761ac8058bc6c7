//! The program's standard streams, which belong to the host.

use std::io::{self, Read, Write};

use crate::{Failed, Fault, Outcome, Runtime};

const BUFFER_SIZE: usize = 64 << 10;

pub struct Streams {
    pub input: Box<dyn Read>,
    pub output: Box<dyn Write>,
    pub error: Box<dyn Write>,
    /// For a terminal, where someone is watching.
    pub flush_each_line: bool,
}

impl Runtime {
    #[inline]
    pub(crate) fn write(&mut self, text: &str) -> Outcome<()> {
        if self.unwritten.len() + text.len() > BUFFER_SIZE {
            self.flush()?;
            if text.len() > BUFFER_SIZE {
                return self.streams.output.write_all(text.as_bytes()).map_err(|error| self.fail_output(error));
            }
        }
        self.unwritten.extend_from_slice(text.as_bytes());
        if self.streams.flush_each_line && text.contains('\n') { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome<()> {
        let written = self.streams.output.write_all(&self.unwritten).and_then(|()| self.streams.output.flush());
        self.unwritten.clear();
        written.map_err(|error| self.fail_output(error))
    }

    #[cold]
    fn fail_output(&mut self, error: io::Error) -> Failed {
        self.fail(match error.kind() {
            io::ErrorKind::BrokenPipe => Fault::OutputClosed,
            _ => Fault::Other(format!("cannot write the output: {error}")),
        })
    }
}
