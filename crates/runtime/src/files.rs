//! Whole files, read and written.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::fault::quoted;
use crate::input::{Extent, ReadError, TextReader};
use crate::streams::describe;
use crate::{Outcome, Runtime};

impl Runtime {
    /// Gives the file's text to `consume`.
    pub(crate) fn read_file<T>(
        &mut self,
        path: &str,
        consume: impl FnOnce(&mut Runtime, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        self.leave_sandbox("read a file")?;
        let read = File::open(path).map_err(ReadError::Io).and_then(|file| {
            let mut reader = TextReader::new(Box::new(file));
            reader.fill(Extent::Everything, &mut self.heap, &self.alarm).map(|()| reader)
        });
        let mut reader = read.map_err(|error| self.fail_read(&quoted(path), error))?;
        consume(self, reader.take(Extent::Everything))
    }

    pub(crate) fn write_file(
        &mut self,
        path: &str,
        text: &str,
        write: fn(&Path, &[u8]) -> io::Result<()>,
    ) -> Outcome<()> {
        self.leave_sandbox("write a file")?;
        // The path may be that of the standard output.
        self.flush()?;
        write(Path::new(path), text.as_bytes())
            .map_err(|error| self.complain(format!("cannot write {}: {}", quoted(path), describe(&error))))
    }
}
