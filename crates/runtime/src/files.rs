//! Whole files, read and written.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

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

/// A failure leaves the file as it was.
pub(crate) fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    let length = file.metadata()?.len();
    file.write_all(bytes).inspect_err(|_| drop(file.set_len(length)))
}

/// Writes a new file beside the old one and renames it, so that the path always has one of them in full.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opening it also refuses a file that is protected from writing, which renaming would not.
    let permissions = match OpenOptions::new().append(true).open(path) {
        Ok(file) if file.metadata()?.is_file() && !is_stream(path) => Some(file.metadata()?.permissions()),
        Ok(mut device) => return device.write_all(bytes),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = beyond_links(path);
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = &permissions {
        file.as_file().set_permissions(Permissions::from_mode(permissions.mode() & 0o777))?;
    }
    file.as_file_mut().write_all(bytes)?;
    if permissions.is_some() {
        file.as_file().sync_data()?;
    }
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// Where a chain of symbolic links leads, whether or not there is a file there.
fn beyond_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(LONGEST_CHAIN).last().unwrap_or_default()
}

/// Whether the path names one of the process's own streams, which may well be redirected to a file.
pub(crate) fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|stream| path.starts_with(stream))
}
