//! Paths such as `/dev/stdout` and `/dev/fd/3`, which name a descriptor that the process was started with.
//!
//! Opening one that is redirected to a file would give a second position in that file, and writes through the two would
//! land on each other. Opening a socket that way fails. So the descriptor is duplicated instead.

use std::fs::{self, File};
use std::os::fd::{FromRawFd, RawFd};
use std::path::{Path, PathBuf};

use rustix::fs::{OFlags, fcntl_getfl};

const DESCRIPTOR_FOLDERS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];

/// A duplicate of the descriptor that `path` names, if it is inherited and open for writing.
pub fn inherited_stream(path: &Path) -> Option<File> {
    let number = named_descriptor(path)?;
    // SAFETY: the calls fail on a number that is not open, and nothing else owns the duplicate.
    let stream = unsafe {
        // Those that we open for ourselves are all marked close-on-exec, which an inherited one cannot be.
        if libc::fcntl(number, libc::F_GETFD) != 0 {
            return None;
        }
        let duplicate = libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 0);
        (duplicate >= 0).then(|| File::from_raw_fd(duplicate))?
    };
    fcntl_getfl(&stream).ok()?.intersects(OFlags::WRONLY | OFlags::RDWR).then_some(stream)
}

/// The descriptor of this process that `path` names, by way of any links.
pub(crate) fn named_descriptor(path: &Path) -> Option<RawFd> {
    links_from(path).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok()?;
        lists_descriptors(folder_of(&step)).then_some(number)
    })
}

fn lists_descriptors(folder: &Path) -> bool {
    let real = |folder: &Path| fs::canonicalize(folder).unwrap_or_else(|_| folder.into());
    let folder = real(folder);
    folder.ends_with("fd") && DESCRIPTOR_FOLDERS.iter().any(|known| real(known.as_ref()) == folder)
}

/// `path`, then each step of the chain of symbolic links that starts there. The last need not exist.
pub(super) fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(1 + MOST_LINKS)
}

/// The folder that holds `path`, which for a bare name is the working directory.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}
