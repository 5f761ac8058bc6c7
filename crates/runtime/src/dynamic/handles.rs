//! Files and directories as values.
//!
//! Programs never close them, so neither owns a descriptor. A `File` holds its path, mode and position, and borrows one
//! of a few descriptors that the runtime keeps. Writes are not buffered, so nothing is left to do at exit. A
//! `Directory` holds a list of its names and a position.
//!
//! Only `open_descriptor`, `names_in` and `working_directory` look anything up in the file system.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::sequences::plain_bytes;
use super::{Class, Dyn, Unpacked};
use crate::fault::quoted;
use crate::os::{Blocking, SizeLimit, inherited_stream, named_descriptor};
use crate::streams::describe;
use crate::{Outcome, Runtime, Str};

const MOST_DESCRIPTORS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Read,
    Write,
    Append,
}

impl Mode {
    /// By the numbers that programs know them by.
    const ALL: [Mode; 3] = [Mode::Read, Mode::Write, Mode::Append];
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Read,
    Write,
}

struct Descriptor {
    path: String,
    mode: Mode,
    file: File,
    /// A pipe, a device or a standard stream. It has no positions, and would not survive being closed.
    is_stream: bool,
    size_limit: SizeLimit,
}

impl Descriptor {
    /// Moves all of `bytes`, unless the file ends first. Gives how many.
    fn transfer(&mut self, bytes: &mut [u8], position: usize) -> io::Result<usize> {
        if self.mode != Mode::Read && !self.is_stream {
            let start =
                || if self.mode == Mode::Append { Ok(self.file.metadata()?.len()) } else { Ok(position as u64) };
            self.size_limit.check(bytes.len(), start)?;
        }
        let mut done = 0;
        while done < bytes.len() {
            let (rest, at) = (&mut bytes[done..], (position + done) as u64);
            let moved = match (self.mode, self.is_stream) {
                (Mode::Read, false) => self.file.read_at(rest, at),
                (Mode::Read, true) => self.file.read(rest),
                (Mode::Write, false) => self.file.write_at(rest, at),
                _ => Blocking(&self.file).write(rest),
            };
            match moved {
                Ok(0) => break,
                Ok(count) => done += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(done)
    }
}

/// At most one for each path and mode, oldest first.
#[derive(Default)]
pub(crate) struct Descriptors(Vec<Descriptor>);

impl Descriptors {
    fn find(&self, path: &str, mode: Mode) -> Option<usize> {
        self.0.iter().rposition(|it| it.mode == mode && it.path == path)
    }

    /// Gives its index.
    fn add(&mut self, descriptor: Descriptor) -> usize {
        let spare = || self.0.iter().position(|it| !it.is_stream).filter(|_| self.0.len() >= MOST_DESCRIPTORS);
        if let Some(index) = self.find(&descriptor.path, descriptor.mode).or_else(spare) {
            self.0.remove(index);
        }
        self.0.push(descriptor);
        self.0.len() - 1
    }

    fn borrow(&mut self, path: &str, mode: Mode) -> io::Result<&mut Descriptor> {
        let index = match self.find(path, mode) {
            Some(index) => index,
            None => self.add(open_descriptor(path, mode, false)?),
        };
        Ok(&mut self.0[index])
    }
}

/// Only a file's first opening creates or empties it.
fn open_descriptor(path: &str, mode: Mode, is_first: bool) -> io::Result<Descriptor> {
    let (is_standard, writes) = (named_descriptor(Path::new(path)).is_some(), mode != Mode::Read);
    let appends = mode == Mode::Append || writes && is_standard;
    let creates = writes && is_first;
    let mut options = OpenOptions::new();
    options.read(!writes).write(writes).append(appends).create(creates).truncate(creates && !appends);
    let inherited = if is_standard && writes { inherited_stream(Path::new(path)) } else { None };
    let file = inherited.map_or_else(|| options.open(path), Ok)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    Ok(Descriptor {
        path: path.into(),
        mode,
        file,
        is_stream: is_standard || !metadata.is_file(),
        size_limit: SizeLimit::current(),
    })
}

/// Sorted, so that runs repeat, after `.` and `..`.
fn names_in(path: &str) -> io::Result<Vec<String>> {
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names =
        [".", ".."].map(|name| Ok(name.into())).into_iter().chain(entries).collect::<io::Result<Vec<_>>>()?;
    names[2..].sort_unstable();
    Ok(names)
}

impl Runtime {
    pub(crate) fn working_directory(&mut self) -> Outcome<Str> {
        self.leave_sandbox("find the working directory")?;
        match std::env::current_dir() {
            Ok(path) => self.new_str(&path.to_string_lossy()),
            Err(error) => Err(self.complain(format!("cannot find the working directory: {}", describe(&error)))),
        }
    }

    /// A file, or a string that says why there is none.
    pub(crate) fn file_open(&mut self, path: Str, number: i64) -> Outcome<Dyn> {
        self.leave_sandbox("open a file")?;
        let Some(&mode) = Mode::ALL.get(number as usize) else {
            return Err(self.complain(format!("{number} is not a file mode: 0 reads, 1 writes and 2 appends")));
        };
        match open_descriptor(path.as_str(), mode, true) {
            Ok(descriptor) => {
                self.descriptors.add(descriptor);
                let fields = [Dyn::object(path), self.box_int(number)?, self.box_int(0)?];
                self.new_opaque(Class::File, fields)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {
                self.new_str("File or folder doesn't exist").map(Dyn::object)
            }
            Err(error) => self.new_str(&describe(&error)).map(Dyn::object),
        }
    }

    /// Gives how many bytes were moved, which is 0 if the file was opened for the other direction.
    pub(crate) fn file_transfer(&mut self, direction: Direction, file: Dyn, buffer: Dyn, most: Dyn) -> Outcome<u64> {
        let (file, buffer) = (self.expect_opaque(file, Class::File)?, self.expect_opaque(buffer, Class::Buffer)?);
        let verb = if direction == Direction::Read { "read" } else { "write" };
        let most = self.int_or(most, i64::MAX)?;
        let most = usize::try_from(most).map_err(|_| self.complain(format!("cannot {verb} {most} bytes")))?;
        let (Unpacked::Str(path), mode) = (file.fields[0].get().unpack(), Mode::ALL[file.number(1)]) else {
            unreachable!("a file starts with its path");
        };
        if (mode == Mode::Read) != (direction == Direction::Read) {
            return Ok(0);
        }
        // A stream may be the standard output, or wait for someone who is reading that.
        if self.descriptors.borrow(path.as_str(), mode).is_ok_and(|descriptor| descriptor.is_stream) {
            self.flush()?;
        }
        // SAFETY: only the transfer uses the bytes.
        let bytes = unsafe { plain_bytes(&buffer.bytes()[..most.min(buffer.bytes().len())]) };
        let moved = self.descriptors.borrow(path.as_str(), mode).and_then(|it| it.transfer(bytes, file.number(2)));
        let moved = moved
            .map_err(|error| self.complain(format!("cannot {verb} {}: {}", quoted(path.as_str()), describe(&error))))?;
        file.fields[2].set(self.box_int((file.number(2) + moved) as i64)?);
        self.heap.note_store(file.erased());
        Ok(moved as u64)
    }

    /// None if it cannot be read.
    pub(crate) fn directory_open(&mut self, path: &str) -> Outcome<Dyn> {
        self.leave_sandbox("open a folder")?;
        let Ok(names) = names_in(path) else { return Ok(Dyn::NONE) };
        let names = self.list_of_strs(names.iter().map(String::as_str))?;
        let position = self.box_int(0)?;
        self.new_opaque(Class::Directory, [Dyn::object(names), position, Dyn::NONE])
    }

    pub(crate) fn directory_next(&mut self, directory: Dyn) -> Outcome<Dyn> {
        let directory = self.expect_opaque(directory, Class::Directory)?;
        let position = directory.fields[1].replace(self.box_int(directory.number(1) as i64 + 1)?);
        self.get_index(directory.fields[0].get(), position)
    }
}
