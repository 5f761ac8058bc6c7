//! Getting the scripts that the command line names.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fourge::Language;
use fourge::internal::os::Blocking;
use fourge::internal::{Disk, FrontEnd, Script, is_blank, read_file, read_stream};

use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Loader {
    /// The language, whatever the file's extension [default for code with no file: nuua]
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = language_parser(|_| true))]
    language: Option<&'static FrontEnd>,
}

/// Accepts the names of the languages that pass the test.
pub fn language_parser(test: fn(&FrontEnd) -> bool) -> impl TypedValueParser<Value = &'static FrontEnd> {
    PossibleValuesParser::new(FrontEnd::ALL.iter().filter(|front_end| test(front_end)).map(|front_end| front_end.name))
        .try_map(|name| FrontEnd::named(&name).ok_or("unknown language"))
}

/// A script that has been read, and no more.
pub struct Code {
    pub front_end: &'static FrontEnd,
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Code {
    pub fn into_script(self, disk: Disk) -> Result<Script, LoadError> {
        Script::new(self.front_end, &self.path, self.bytes, disk)
            .map_err(|error| LoadError::unreadable(&self.path, &error))
    }
}

pub struct LoadError {
    pub status: Status,
    pub message: String,
}

impl LoadError {
    pub fn report(self) -> Status {
        output::error(&self.message);
        self.status
    }

    fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self {
            status: Status::UNREADABLE,
            message: format!("cannot read {}: {}", path.display(), output::cause(error)),
        }
    }

    fn empty(path: &Path) -> Self {
        let message = format!("{} is empty: write a program in it, and save it", path.display());
        Self { status: Status::COMPILE_ERROR, message }
    }

    fn unknown_language(path: &Path) -> Self {
        let extensions: Vec<_> =
            FrontEnd::ALL.iter().flat_map(|language| language.extensions).map(|own| format!(".{own}")).collect();
        let (path, extensions) = (path.display(), extensions.join(" or "));
        let message = format!("cannot tell the language of {path}: end its name in {extensions}, or give --lang");
        Self { status: Status::USAGE, message }
    }
}

impl Loader {
    pub fn language_name(&self) -> Option<&'static str> {
        self.language.map(|language| language.name)
    }

    /// `-` stands for standard input.
    pub fn file(&self, path: &Path) -> Result<Code, LoadError> {
        if path == "-" {
            let (name, bytes) = ("<stdin>", read_stream(Blocking(io::stdin().lock())));
            return Ok(self.unnamed(name, bytes.map_err(|error| LoadError::unreadable(name.as_ref(), &error))?));
        }
        let bytes = read_file(path).map_err(|error| LoadError::unreadable(path, &error))?;
        let front_end = self.language.or_else(|| FrontEnd::of_file(path));
        let front_end = front_end.ok_or_else(|| LoadError::unknown_language(path))?;
        if is_blank(&bytes) { Err(LoadError::empty(path)) } else { Ok(Code { front_end, path: path.into(), bytes }) }
    }

    /// One that may import from anywhere.
    pub fn script(&self, path: &Path) -> Result<Script, LoadError> {
        self.file(path)?.into_script(Disk::Anywhere)
    }

    pub fn unnamed(&self, name: &str, bytes: Vec<u8>) -> Code {
        Code { front_end: self.language.unwrap_or(FrontEnd::of(Language::Nuua)), path: name.into(), bytes }
    }
}

/// A file stands for itself, and a folder for the scripts in it that can hold tests, at any depth and sorted by name.
///
/// The search passes over hidden names, and over links to folders, which could lead it in a circle.
pub fn test_files_at(path: &Path) -> Vec<Result<PathBuf, LoadError>> {
    if path == "-" || !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let mut entries: Vec<_> = match fs::read_dir(path).and_then(Iterator::collect) {
        Ok(entries) => entries,
        Err(error) => return vec![Err(LoadError::unreadable(path, &error))],
    };
    entries.retain(is_searched);
    entries.sort_by_key(DirEntry::file_name);
    entries.iter().flat_map(|entry| test_files_at(&entry.path())).collect()
}

fn is_searched(entry: &DirEntry) -> bool {
    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
    let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
    let path = entry.path();
    !is_hidden && (is_folder || (FrontEnd::of_file(&path).is_some_and(FrontEnd::has_tests) && !path.is_dir()))
}
