//! Writing to the standard streams. Unlike `print!`, nothing here panics on a closed pipe or a full disk.

use std::io::{self, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use fourge::Error;
use fourge::internal::os::{self, Blocking};
use fourge::internal::{Diagnostic, Failure, Script, Style, render_diagnostics};

use crate::status::Status;

/// Writes a command's result to standard output.
pub fn result(text: &str) -> Result<(), Status> {
    write_unless_closed(text.as_bytes()).map_err(|failure| {
        error(&format!("cannot write to standard output: {}", cause(&failure)));
        Status::RUNTIME_ERROR
    })
}

/// Writes to standard output and flushes it. A reader that leaves early is no error.
pub fn write_unless_closed(bytes: &[u8]) -> io::Result<()> {
    match write_through(bytes) {
        Err(failure) if failure.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Writes to standard output and flushes it.
pub fn write_through(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = Blocking(io::stdout().lock());
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// Writes a report that an option asked for.
pub fn file(path: &Path, text: &str) -> Result<(), Status> {
    os::write_file(path, text.as_bytes()).map_err(|failure| {
        error(&format!("cannot write {}: {}", path.display(), cause(&failure)));
        Status::RUNTIME_ERROR
    })
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn note(text: &str) {
    let _ = Blocking(io::stderr().lock()).write_all(text.as_bytes());
}

pub fn error(message: &str) {
    note(&style().render_error(message, None));
}

pub fn diagnostics(script: &Script, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        note(&render_diagnostics(diagnostics, script.sources(), style()));
    }
}

pub fn failure(script: &Script, failure: &Failure) -> Status {
    note(&failure.render(script.sources(), style()));
    Status::of_error(failure.kind())
}

pub fn report(error: &Error) -> Status {
    note(error.report());
    Status::of_error(error.kind())
}

/// Takes `script` through a step of compilation, and reports its warnings and its failure.
pub fn reporting<R>(script: &mut Script, step: impl FnOnce(&mut Script) -> Result<R, Failure>) -> Result<R, Status> {
    let result = step(script);
    let warnings = script.take_warnings();
    diagnostics(script, &warnings);
    result.map_err(|problem| failure(script, &problem))
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(text.clone(), |(words, _)| words.to_owned())
}

pub fn style() -> Style {
    match AutoStream::choice(&io::stderr()) {
        ColorChoice::Never => Style::Plain,
        _ => Style::Colored,
    }
}
