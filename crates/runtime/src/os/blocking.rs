//! Waiting for a descriptor that is in non-blocking mode.
//!
//! The mode is shared with whoever handed the descriptor down, and who may rely on it. So it is left as it is.

use std::any::Any;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsFd;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::retry_on_intr;

/// A stream that waits where `T` would fail with [`ErrorKind::WouldBlock`].
pub struct Blocking<T>(pub T);

impl Blocking<()> {
    /// Wraps the process's standard input. Any other stream is left alone, as it may mean a timeout by that error.
    pub fn if_standard_input(input: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        if (&input as &dyn Any).is::<io::Stdin>() { Box::new(Blocking(io::stdin())) } else { Box::new(input) }
    }

    /// The same for standard output and standard error.
    pub fn if_standard_output(output: impl Write + Send + 'static) -> Box<dyn Write + Send> {
        match &output as &dyn Any {
            stream if stream.is::<io::Stdout>() => Box::new(Blocking(io::stdout())),
            stream if stream.is::<io::Stderr>() => Box::new(Blocking(io::stderr())),
            _ => Box::new(output),
        }
    }
}

impl<T: AsFd> Blocking<T> {
    fn retry<R>(&mut self, ready: PollFlags, mut attempt: impl FnMut(&mut T) -> io::Result<R>) -> io::Result<R> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    retry_on_intr(|| poll(&mut [PollFd::new(&self.0, ready)], None))?;
                }
                outcome => return outcome,
            }
        }
    }
}

impl<T: Read + AsFd> Read for Blocking<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(PollFlags::IN, |stream| stream.read(buffer))
    }
}

impl<T: Write + AsFd> Write for Blocking<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(PollFlags::OUT, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(PollFlags::OUT, T::flush)
    }
}
