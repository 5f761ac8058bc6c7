//! Questions about the files that a command is to write.

use std::fs;
use std::path::{Path, PathBuf};

use fourge::internal::os::{folder_of, inherited_stream};

/// With links followed. Works for a file that does not exist yet, too.
pub fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// A device, a pipe or one of our own streams, which is written to rather than replaced.
pub fn is_stream(path: &Path) -> bool {
    inherited_stream(path).is_some() || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}
