//! Standard input, which the prompt and its scripts share. Each takes a line at a time, so neither takes the other's.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fourge::internal::os::Blocking;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// How long a script waits before it looks for Ctrl-C.
const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

#[derive(Clone)]
pub struct Lines(Arc<Mutex<Buffered>>);

struct Buffered {
    file: File,
    bytes: VecDeque<u8>,
}

impl Lines {
    pub fn of_stdin() -> io::Result<Lines> {
        let file = io::stdin().as_fd().try_clone_to_owned()?.into();
        Ok(Lines(Arc::new(Mutex::new(Buffered { file, bytes: VecDeque::new() }))))
    }

    /// With its line end, if it has one.
    pub fn next(&self) -> io::Result<Option<Vec<u8>>> {
        let (mut input, mut line) = (self.lock(), Vec::new());
        while !line.ends_with(b"\n") && input.fill()? {
            let length = input.line_length();
            line.extend(input.bytes.drain(..length));
        }
        Ok(Some(line).filter(|line| !line.is_empty()))
    }

    pub fn put_back(&self, bytes: &[u8]) {
        let mut input = self.lock();
        bytes.iter().rev().for_each(|&byte| input.bytes.push_front(byte));
    }

    fn lock(&self) -> MutexGuard<'_, Buffered> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Buffered {
    /// Says whether there is anything, which at the end there is not.
    fn fill(&mut self) -> io::Result<bool> {
        if self.bytes.is_empty() {
            let mut chunk = [0; 4096];
            let count = Blocking(&self.file).read(&mut chunk)?;
            self.bytes.extend(&chunk[..count]);
        }
        Ok(!self.bytes.is_empty())
    }

    fn line_length(&self) -> usize {
        self.bytes.iter().position(|&byte| byte == b'\n').map_or(self.bytes.len(), |end| end + 1)
    }
}

/// For scripts, which try again after `Interrupted` unless they have been.
impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = self.lock();
        if input.bytes.is_empty() && poll(&mut [PollFd::new(&input.file, PollFlags::IN)], Some(&PATIENCE))? == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        input.fill()?;
        let length = input.line_length().min(buffer.len());
        input.bytes.read(&mut buffer[..length])
    }
}
