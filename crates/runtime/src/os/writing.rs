//! Writing a whole file with the result of the shell's `>` or `>>`, but without losing the old text to a failure.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::process::{Resource, getrlimit};

use super::{Blocking, Draft, inherited_stream, named_descriptor};

/// The umask takes from these.
const ORDINARY_MODE: u32 = 0o666;
const PRIVATE_MODE: u32 = 0o600;

/// `ulimit -f`. Writing beyond it raises a signal that would end a host, so it is checked beforehand.
#[derive(Clone, Copy)]
pub(crate) struct SizeLimit(Option<u64>);

impl SizeLimit {
    pub fn current() -> SizeLimit {
        SizeLimit(getrlimit(Resource::Fsize).current)
    }

    /// `start` gives the position of the write, and is asked only if there is a limit.
    pub fn check(self, length: usize, start: impl FnOnce() -> io::Result<u64>) -> io::Result<()> {
        match self.0 {
            Some(limit) if length > 0 && start()? + length as u64 > limit => Err(rustix::io::Errno::FBIG.into()),
            _ => Ok(()),
        }
    }
}

/// A failure leaves the file as it was.
pub(crate) fn append_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(stream) = inherited_stream(path) {
        return Blocking(stream).write_all(bytes);
    }
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        SizeLimit::current().check(bytes.len(), || Ok(metadata.len()))?;
    }
    extend(&mut file, metadata.len(), bytes)
}

/// Replaces the file atomically if a new one can be made just like it, and otherwise writes over it.
pub fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if named_descriptor(path).is_some() {
        return append_file(path, bytes);
    }
    let check_size = || SizeLimit::current().check(bytes.len(), || Ok(0));
    // Opening it also refuses a file that is protected from writing, which renaming would not.
    let mut old = match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            check_size()?;
            let mut draft = Draft::new(path, ORDINARY_MODE)?;
            return draft.file.write_all(bytes).and_then(|()| draft.publish());
        }
        old => old?,
    };
    if !old.metadata()?.is_file() {
        return old.write_all(bytes);
    }
    check_size()?;
    if let Some(mut draft) = replacement_for(&old, path) {
        draft.file.write_all(bytes)?;
        draft.file.sync_data()?;
        // This fails for a file that is a mount point, as in a container.
        if draft.publish().is_ok() {
            return Ok(());
        }
    }
    overwrite(&mut old, bytes)
}

/// A draft that could take the place of `old` with no other change than to the text.
fn replacement_for(old: &File, path: &Path) -> Option<Draft> {
    let metadata = old.metadata().ok().filter(|metadata| metadata.nlink() == 1)?;
    let draft = Draft::new(path, PRIVATE_MODE).ok()?;
    // The text of a link under /proc need not lead where opening the link does.
    let named = fs::metadata(&draft.target).ok()?;
    let is_same_file = (named.dev(), named.ino()) == (metadata.dev(), metadata.ino());
    (is_same_file && draft.copy_metadata(old).is_ok()).then_some(draft)
}

/// The part beyond the old end goes first, so that a full disk is met while the old text is still whole.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let (within, beyond) = bytes.split_at(bytes.len().min(old_length as usize));
    if beyond.is_empty() {
        return file.write_all(within).and_then(|()| file.set_len(within.len() as u64));
    }
    // Files under /proc seem empty, and some cannot seek.
    if within.is_empty() {
        return extend(file, 0, beyond);
    }
    file.seek(SeekFrom::Start(old_length))?;
    extend(file, old_length, beyond)?;
    file.rewind()?;
    file.write_all(within)
}

/// Writes at the end, where the file's position is, and takes back what it wrote if that fails.
fn extend(file: &mut File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes).inspect_err(|_| drop(file.set_len(old_length)))
}
