//! The files that an engine has read.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Span;

/// Where front ends get imported modules from; they touch no files themselves.
pub trait FileSystem {
    /// A name that is the same for every path to one file. Fails with `NotFound` if there is no such file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;

    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    /// Part of a language's standard library. Run-time errors point at the user's call instead.
    Library,
}

#[derive(Debug)]
pub struct SourceFile {
    /// The path as reports show it. Imports are relative to its folder.
    pub path: PathBuf,
    pub origin: Origin,
    /// Decoded, with every line ending in `\n` alone.
    pub text: String,
    /// The offset that spans give to the first byte of `text`.
    pub start: u32,
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
}

impl SourceMap {
    pub fn add_text(&mut self, path: PathBuf, origin: Origin, text: String) -> Arc<SourceFile> {
        // The gap gives the end of each file an offset of its own.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        let file = Arc::new(SourceFile { path, origin, text, start });
        self.files.push(file.clone());
        file
    }

    /// Decodes `bytes` and adds them as a user's file.
    pub fn add_bytes(&mut self, path: PathBuf, bytes: Vec<u8>) -> io::Result<Arc<SourceFile>> {
        let text = String::from_utf8(bytes).map_err(io::Error::other)?;
        Ok(self.add_text(path, Origin::User, text))
    }

    pub fn file_of(&self, span: Span) -> &Arc<SourceFile> {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }
}
