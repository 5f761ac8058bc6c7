//! Standard input, read once and replayed to every run.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::process::Stdio;

use fourge::internal::os::Blocking;

/// Keeps an endless pipe from filling the disk.
const MAX_BYTES: u64 = 1 << 30;

/// Nothing is read until a script asks, since a pipe that nobody writes to may never close.
pub enum Input {
    Unread,
    Empty,
    Saved(File),
}

impl Input {
    pub fn new() -> Self {
        if io::stdin().is_terminal() { Input::Empty } else { Input::Unread }
    }

    pub fn is_ready(&self) -> bool {
        !matches!(self, Input::Unread)
    }

    pub fn save(&mut self) -> io::Result<()> {
        if matches!(self, Input::Saved(_)) {
            return Ok(());
        }
        let mut file = tempfile::tempfile()?;
        if io::copy(&mut Blocking(io::stdin().lock()).take(MAX_BYTES + 1), &mut file)? > MAX_BYTES {
            return Err(io::Error::other("standard input is over 1 GiB, too much to replay"));
        }
        *self = Input::Saved(file);
        Ok(())
    }

    pub fn replay(&mut self) -> io::Result<Stdio> {
        let Input::Saved(file) = self else { return Ok(Stdio::null()) };
        file.rewind()?;
        Ok(file.try_clone()?.into())
    }
}
