//! Reading source code from the host.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use fourge_source::{FileSystem, MAX_SOURCE_BYTES};
use fourge_vm::catch_panic;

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

/// Where imports may come from.
#[derive(Debug)]
pub enum Disk {
    Anywhere,
    /// The tree of this folder, whose path has no links in it.
    Within(PathBuf),
    /// With the reason.
    Nowhere(&'static str),
}

impl Disk {
    /// The tree of the script's folder, or nowhere if the script is not in a file.
    pub fn around(script: &Path) -> Disk {
        let file = std::path::absolute(script).ok().filter(|path| path.is_file() && path != "/dev/stdin");
        let nowhere = Disk::Nowhere("the sandbox allows no imports by code that is not in a file");
        file.and_then(|file| file.parent()?.canonicalize().ok()).map_or(nowhere, Disk::Within)
    }

    /// A path that leads nowhere is judged by as much of it as exists, so that a refusal tells nothing of what is there.
    fn permit(&self, path: &Path) -> io::Result<()> {
        let refuse = |reason| Err(io::Error::new(io::ErrorKind::PermissionDenied, reason));
        let resolved = || std::path::absolute(path).ok()?.ancestors().find_map(|part| fs::canonicalize(part).ok());
        match self {
            Disk::Within(folder) if !resolved().is_some_and(|path| path.starts_with(folder)) => {
                refuse("the sandbox allows imports only from within the script's folder")
            }
            Disk::Nowhere(reason) => refuse(reason),
            _ => Ok(()),
        }
    }
}

impl FileSystem for Disk {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.permit(path).and_then(|()| fs::canonicalize(path))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.permit(path).and_then(|()| read_file(path))
    }
}

type Load = Box<dyn FnMut(&Path) -> io::Result<String> + Send>;

/// The host's module loader, which is asked once for each path of a program.
pub(crate) struct HostLoader {
    load: RefCell<Load>,
    answers: RefCell<HashMap<PathBuf, io::Result<String>>>,
}

impl HostLoader {
    pub fn new(load: impl FnMut(&Path) -> io::Result<String> + Send + 'static) -> HostLoader {
        HostLoader { load: RefCell::new(Box::new(load)), answers: RefCell::default() }
    }

    fn with_text<T>(&self, path: &Path, take: impl FnOnce(PathBuf, &str) -> T) -> io::Result<T> {
        let (path, mut answers) = (normalised(path), self.answers.borrow_mut());
        let panicked = |message| io::Error::other(format!("the module loader panicked: {message}"));
        match answers
            .entry(path.clone())
            .or_insert_with_key(|path| catch_panic(|| self.load.borrow_mut()(path)).map_err(panicked)?)
        {
            Ok(text) => Ok(take(path, text)),
            Err(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    }
}

impl FileSystem for HostLoader {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.with_text(path, |path, _| path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.with_text(path, |_, text| text.into())
    }

    fn refresh(&mut self) {
        self.answers.get_mut().clear();
    }
}

/// Without `.`, and with `..` only at its start.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|&part| part != Component::CurDir) {
        if part == Component::ParentDir && plain.file_name().is_some() {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    plain
}
