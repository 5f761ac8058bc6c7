//! Reading source code from the host.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fourge_source::{FileSystem, MAX_SOURCE_BYTES};

/// One byte past the limit is enough for decoding to refuse the file, however large or endless it is.
const READ_LIMIT: u64 = MAX_SOURCE_BYTES as u64 + 1;

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
    }
    let mut bytes = Vec::with_capacity(metadata.len().min(READ_LIMIT) as usize);
    file.take(READ_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(READ_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) struct Disk;

impl FileSystem for Disk {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_file(path)
    }
}
