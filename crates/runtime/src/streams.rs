//! The program's standard streams, which belong to the host.

use std::io::{self, Read, Write};

use crate::input::{Extent, ReadError};
use crate::{Failed, Fault, Outcome, Runtime, Str};

const BUFFER_SIZE: usize = 64 << 10;

pub struct Streams {
    pub input: Box<dyn Read>,
    pub output: Box<dyn Write>,
    pub error: Box<dyn Write>,
    /// For a terminal, where someone is watching.
    pub flush_each_line: bool,
}

pub(crate) struct Output {
    standard: Box<dyn Write>,
    error: Box<dyn Write>,
    flush_each_line: bool,
    unwritten: Vec<u8>,
}

impl Output {
    pub fn new(standard: Box<dyn Write>, error: Box<dyn Write>, flush_each_line: bool) -> Output {
        Output { standard, error, flush_each_line, unwritten: Vec::new() }
    }
}

impl Runtime {
    #[inline]
    pub(crate) fn write(&mut self, text: &str) -> Outcome<()> {
        if self.output.unwritten.len() + text.len() > BUFFER_SIZE {
            self.flush()?;
            if text.len() > BUFFER_SIZE {
                return self.output.standard.write_all(text.as_bytes()).map_err(|error| self.fail_output(error));
            }
        }
        self.output.unwritten.extend_from_slice(text.as_bytes());
        if self.output.flush_each_line && text.contains('\n') { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome<()> {
        let Output { standard, unwritten, .. } = &mut self.output;
        let written = standard.write_all(unwritten).and_then(|()| standard.flush());
        unwritten.clear();
        written.map_err(|error| self.fail_output(error))
    }

    /// After the standard output so far, so that the two stay in order.
    pub(crate) fn write_error(&mut self, text: &str) -> Outcome<()> {
        self.flush()?;
        let stream = &mut self.output.error;
        stream.write_all(text.as_bytes()).and_then(|()| stream.flush()).map_err(|error| self.fail_output(error))
    }

    #[cold]
    fn fail_output(&mut self, error: io::Error) -> Failed {
        match error.kind() {
            io::ErrorKind::BrokenPipe => self.fail(Fault::OutputClosed),
            _ => self.complain(format!("cannot write the output: {error}")),
        }
    }

    /// Buffers that much of the standard input. Output is flushed before any wait, as it may be a prompt.
    pub(crate) fn await_input(&mut self, extent: Extent) -> Outcome<()> {
        if self.input.has(extent) {
            return Ok(());
        }
        self.flush()?;
        self.input.fill(extent, &self.heap).map_err(|error| self.fail_read("the standard input", error))
    }

    pub(crate) fn read_input(&mut self, extent: Extent) -> Outcome<Str> {
        self.await_input(extent)?;
        let text: *const str = self.input.take(extent);
        // SAFETY: making a string does not touch the reader, whose buffer the text is in.
        self.new_str(unsafe { &*text })
    }

    #[cold]
    pub(crate) fn fail_read(&mut self, what: &str, error: ReadError) -> Failed {
        match error {
            ReadError::TooLarge => self.fail(Fault::OutOfMemory),
            ReadError::Io(error) => self.complain(format!("cannot read {what}: {}", describe(&error))),
            ReadError::Malformed { line, encoding } => {
                self.complain(format!("cannot read {what}: line {line} is not valid {encoding}; save it as UTF-8"))
            }
        }
    }
}

/// The system's words for an error, without its number.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
