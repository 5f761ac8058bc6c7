//! A file that gets its name only once it is whole.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::buffer::spare_capacity;
use rustix::fs::{AtFlags, CWD, XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr, linkat};
use rustix::io::Errno;
use tempfile::TempPath;

use super::inherited::{folder_of, links_from};

/// Through which a file with no name can be given one.
const OWN_DESCRIPTORS: &str = "/proc/self/fd";

/// Dropping it leaves nothing behind. Where the file system has files with no name, nor does killing the process.
pub struct Draft {
    pub file: File,
    /// With links followed, so that they survive.
    pub(super) target: PathBuf,
    temporary_name: Option<TempPath>,
}

impl Draft {
    /// The umask takes from `mode`.
    pub fn new(path: &Path, mode: u32) -> io::Result<Draft> {
        let target = links_from(path).last().unwrap_or_default();
        let mut options = OpenOptions::new();
        options.write(true).mode(mode);
        if Path::new(OWN_DESCRIPTORS).exists()
            && let Ok(file) = options.clone().custom_flags(libc::O_TMPFILE).open(folder_of(&target))
        {
            return Ok(Draft { file, target, temporary_name: None });
        }
        let named = tempfile::Builder::new().make_in(folder_of(&target), |name| options.create_new(true).open(name))?;
        let (file, name) = named.into_parts();
        Ok(Draft { file, target, temporary_name: Some(name) })
    }

    /// Takes on the owner, group, permissions and extended attributes of `old`. Access control lists are among the last.
    pub(super) fn copy_metadata(&self, old: &File) -> io::Result<()> {
        let wanted = old.metadata()?;
        let own = self.file.metadata()?;
        if (own.uid(), own.gid()) != (wanted.uid(), wanted.gid()) {
            fchown(&self.file, Some(wanted.uid()), Some(wanted.gid()))?;
        }
        let wanted_attributes = attributes(old)?;
        let own_attributes = attributes(&self.file)?;
        for name in own_attributes.keys().filter(|&name| !wanted_attributes.contains_key(name)) {
            fremovexattr(&self.file, &name[..])?;
        }
        for (name, value) in wanted_attributes.iter().filter(|&(name, value)| own_attributes.get(name) != Some(value)) {
            fsetxattr(&self.file, &name[..], value, XattrFlags::empty())?;
        }
        self.file.set_permissions(wanted.permissions())
    }

    /// Puts it at its path, in place of any file there.
    pub fn publish(self) -> io::Result<()> {
        let descriptor = format!("{OWN_DESCRIPTORS}/{}", self.file.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        let name = match self.temporary_name {
            Some(name) => name,
            None if link(&self.target).is_ok() => return Ok(()),
            // Only renaming can replace a file.
            None => tempfile::Builder::new().make_in(folder_of(&self.target), link)?.into_temp_path(),
        };
        name.persist(&self.target).map_err(|failure| failure.error)
    }
}

/// A file's extended attributes, by name.
fn attributes(file: &File) -> io::Result<BTreeMap<Vec<u8>, Vec<u8>>> {
    /// Linux's limit on a value, and on the list of names.
    const LARGEST: usize = 64 << 10;
    let mut names = Vec::with_capacity(LARGEST);
    match flistxattr(file, spare_capacity(&mut names)) {
        Ok(_) | Err(Errno::NOTSUP) => {}
        Err(error) => return Err(error.into()),
    }
    let with_value = |name: &[u8]| {
        let mut value = Vec::with_capacity(LARGEST);
        fgetxattr(file, name, spare_capacity(&mut value))?;
        Ok((name.into(), value))
    };
    names.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(with_value).collect()
}
