//! The program's standard streams, which belong to the host.

use std::io::{self, Read, Write};
use std::sync::Arc;

use crate::host::catch_panic;
use crate::input::{Extent, ReadError};
use crate::pending_output::OutputWriter;
use crate::{Failed, Fault, Outcome, PendingOutput, Runtime, Str};

pub struct Streams {
    pub input: Box<dyn Read + Send>,
    pub output: Box<dyn Write + Send>,
    pub error: Box<dyn Write + Send>,
    /// For a terminal, where someone is watching.
    pub flush_each_line: bool,
}

pub(crate) struct Output {
    standard: OutputWriter,
    error: Box<dyn Write + Send>,
    flush_each_line: bool,
}

impl Output {
    pub fn new(standard: Box<dyn Write + Send>, error: Box<dyn Write + Send>, flush_each_line: bool) -> Output {
        Output { standard: OutputWriter::new(standard), error, flush_each_line }
    }
}

impl Runtime {
    #[inline]
    pub(crate) fn write(&mut self, text: &str) -> Outcome<()> {
        self.flush_c_streams().map_err(|error| self.fail_output(error))?;
        self.output.standard.write(text.as_bytes()).map_err(|error| self.fail_output(error))?;
        if self.output.flush_each_line && text.contains('\n') { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.flush_c_streams().and(self.output.standard.flush()).map_err(|error| self.fail_output(error))
    }

    #[inline(always)]
    pub(crate) fn has_pending_output(&self) -> bool {
        !self.output.standard.is_empty()
    }

    /// Whether a call has left neither a fault nor any output to see to.
    #[inline(always)]
    pub fn is_at_rest(&self) -> bool {
        !(self.alarm.is_raised() || self.has_pending_output() || self.calls_c)
    }

    pub fn forget_end_of_input(&mut self) {
        self.input.forget_end();
    }

    pub fn pending_output(&self) -> Arc<PendingOutput> {
        self.output.standard.pending()
    }

    /// After the standard output so far, so that the two stay in order.
    pub(crate) fn write_error(&mut self, text: &str) -> Outcome<()> {
        self.flush()?;
        write_through(&mut *self.output.error, text.as_bytes()).map_err(|error| self.fail_output(error))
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
        self.input
            .fill(extent, &mut self.heap, &self.alarm)
            .map_err(|error| self.fail_read("the standard input", error))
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
            ReadError::Interrupted => Failed(()),
            ReadError::TooLarge => self.fail(Fault::OutOfMemory),
            ReadError::Io(error) => self.complain(format!("cannot read {what}: {}", describe(&error))),
            ReadError::Malformed { line, encoding } => {
                self.complain(format!("cannot read {what}: line {line} is not valid {encoding}; save it as UTF-8"))
            }
        }
    }
}

/// Makes an error of a panic in one of the host's streams.
pub(crate) fn guarded<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_panic(work).map_err(|message| io::Error::other(format!("the stream panicked: {message}")))?
}

pub(crate) fn write_through(stream: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    guarded(|| stream.write_all(bytes).and_then(|()| stream.flush()))
}

/// The system's words for an error, without its number.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
