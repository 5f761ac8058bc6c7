//! Getting the scripts that the command line names.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fourge::internal::{Language, Script, read_file, read_stream};

use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Loader {
    /// The language, whatever the file's extension [default for code with no file: nuua]
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    language: Option<&'static Language>,
}

fn language_parser() -> impl TypedValueParser<Value = &'static Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name))
        .try_map(|name| Language::named(&name).ok_or("unknown language"))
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
            Language::ALL.iter().flat_map(|language| language.extensions).map(|own| format!(".{own}")).collect();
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
    pub fn file(&self, path: &Path) -> Result<Script, LoadError> {
        if path == "-" {
            return self.unnamed("<stdin>", read_stream(io::stdin().lock()));
        }
        let unreadable = |error| LoadError::unreadable(path, &error);
        let bytes = read_file(path).map_err(unreadable)?;
        let language = self.language.or_else(|| Language::of_file(path));
        let language = language.ok_or_else(|| LoadError::unknown_language(path))?;
        let script = Script::new(path.into(), bytes, language).map_err(unreadable)?;
        if script.is_blank() { Err(LoadError::empty(path)) } else { Ok(script) }
    }

    pub fn code(&self, code: Vec<u8>) -> Result<Script, LoadError> {
        self.unnamed("<command line>", Ok(code))
    }

    fn unnamed(&self, name: &str, bytes: io::Result<Vec<u8>>) -> Result<Script, LoadError> {
        bytes
            .and_then(|bytes| Script::new(name.into(), bytes, self.language.unwrap_or(Language::DEFAULT)))
            .map_err(|error| LoadError::unreadable(name.as_ref(), &error))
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
    !is_hidden && (is_folder || (Language::of_file(&path).is_some_and(Language::has_tests) && !path.is_dir()))
}
