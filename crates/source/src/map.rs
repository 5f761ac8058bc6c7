//! The files that an engine has read.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fmt, io, mem};

use crate::decode::{Decoded, decode};
use crate::lines::LineTable;
use crate::{Diagnostic, Span};

/// Where front ends get imported modules from; they touch no files themselves.
pub trait FileSystem {
    /// A name that is the same for every path to one file. Fails with `NotFound` if there is no such file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;

    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Comes before each program, which is to see the files as they are by then.
    fn refresh(&mut self) {}
}

/// A file system in which every import is missing.
pub struct NoFiles;

impl FileSystem for NoFiles {
    fn identify(&self, _: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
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
    /// Most runs report nothing, and never need it.
    lines: OnceLock<LineTable>,
}

impl SourceFile {
    /// Where an offset from a [`Span`] is. Both count from 1, and columns count characters.
    pub fn line_column(&self, offset: u32) -> (usize, usize) {
        self.lines().line_column(&self.text, self.index_of(offset))
    }

    /// The empty span at its start.
    pub fn opening(&self) -> Span {
        Span { start: self.start, end: self.start }
    }

    pub fn contains(&self, span: Span) -> bool {
        (self.start..=self.start + self.text.len() as u32).contains(&span.start)
    }

    /// The index into `text` of an offset from a [`Span`], kept inside the file and on a character's first byte.
    pub(crate) fn index_of(&self, offset: u32) -> usize {
        self.text.floor_char_boundary(offset.saturating_sub(self.start) as usize)
    }

    pub(crate) fn line_around(&self, index: usize) -> Range<usize> {
        self.lines().line_around(&self.text, index)
    }

    fn lines(&self) -> &LineTable {
        self.lines.get_or_init(|| LineTable::new(&self.text))
    }
}

/// Displays as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<'a> {
    pub path: &'a Path,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
    warnings: Vec<Diagnostic>,
}

impl SourceMap {
    pub fn add_text(&mut self, path: PathBuf, origin: Origin, text: String) -> Arc<SourceFile> {
        let file = Arc::new(SourceFile { path, origin, text, start: self.next_start(), lines: OnceLock::new() });
        self.files.push(file.clone());
        file
    }

    /// Decodes `bytes` and adds them as a user's file. An error reads on from "cannot read FILE: ".
    pub fn add_bytes(&mut self, path: PathBuf, bytes: Vec<u8>) -> io::Result<Arc<SourceFile>> {
        let Decoded { text, first_guess } = decode(bytes)?;
        // Half of the range of a span's offsets leaves library modules more room than they can use.
        if self.next_start() as usize + text.len() > i32::MAX as usize {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "the program's files exceed 2 GiB in all"));
        }
        let file = self.add_text(path, Origin::User, text);
        if let Some(index) = first_guess {
            let start = file.start + index as u32;
            let message = "this file is not valid UTF-8, so it was read as Windows-1252";
            self.warnings.push(Diagnostic::warning(Span { start, end: start }, message).with_hint("save it as UTF-8"));
        }
        Ok(file)
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// What loading has had to say since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        mem::take(&mut self.warnings)
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.files.iter()
    }

    pub fn file_of(&self, span: Span) -> &Arc<SourceFile> {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// Where `span` starts.
    pub fn position(&self, span: Span) -> Position<'_> {
        let file = self.file_of(span);
        let (line, column) = file.line_column(span.start);
        Position { path: &file.path, line, column }
    }

    /// The offset that the next file will start at.
    pub fn next_start(&self) -> u32 {
        // The gap gives the end of each file an offset of its own.
        self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1)
    }
}
