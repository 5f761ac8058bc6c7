//! Errors as the host sees them.

use std::fmt;
use std::path::{Path, PathBuf};

use fourge_source::{SourceMap, Span, Style};

use crate::internal::Failure;

/// Why a script could not be loaded, or did not run to its end.
///
/// It displays as one line, `file:line:column: message`. [`report`](Error::report) has the rest.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
    trace: Vec<Frame>,
    report: String,
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source is not text, or is larger than 64 MiB.
    Unreadable,
    /// The script or one of its modules has an error, or declares a C function that cannot be had. None of it has run.
    Compile,
    /// There is no such function, or it cannot be called with those types.
    Lookup,
    /// The script failed as it ran, or a host function that it called failed or panicked.
    Runtime,
    /// It ran for longer than the engine's time limit.
    TimeLimit,
    /// Its data outgrew the engine's memory limit.
    OutOfMemory,
    /// An [`Interrupter`](crate::Interrupter) ended it.
    Interrupted,
    /// It called `exit` with this status.
    Exit(i64),
    /// The engine or the system failed, through no fault of the script's.
    System,
}

/// A place in a script. It displays as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    file: PathBuf,
    line: usize,
    column: usize,
}

/// A call that was under way when a script failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    function: String,
    position: Position,
}

impl Error {
    #[cold]
    pub(crate) fn new(failure: &Failure, sources: &SourceMap, style: Style) -> Error {
        let description = failure.describe(sources, style);
        let frame = |(function, span)| Frame { function, position: Position::of(span, sources) };
        Error(Box::new(Details {
            kind: failure.kind(),
            message: description.message,
            position: description.span.map(|span| Position::of(span, sources)),
            trace: description.calls.into_iter().map(frame).collect(),
            report: description.report,
        }))
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without its position. Of several compile errors, this is the first. The wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong. An error inside a language's library is at the script's call.
    pub fn position(&self) -> Option<&Position> {
        self.0.position.as_ref()
    }

    /// The calls that were under way, innermost first, in all languages. Of a long recursion it has one pass.
    pub fn trace(&self) -> &[Frame] {
        &self.0.trace
    }

    /// What the `fourge` command would show: each error with its line of source and a hint, then the stack trace.
    pub fn report(&self) -> &str {
        &self.0.report
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.position().map_or(Ok(()), |position| write!(f, "{position}: "))?;
        f.write_str(self.message())
    }
}

/// The report, which is what `unwrap` and a failed `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report().trim_end())
    }
}

impl std::error::Error for Error {}

impl Position {
    fn of(span: Span, sources: &SourceMap) -> Position {
        let fourge_source::Position { path, line, column } = sources.position(span);
        Position { file: path.into(), line, column }
    }

    /// The name that the script was loaded under, or the path that it was imported by.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// Counts from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Counts characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fourge_source::Position { path: &self.file, line: self.line, column: self.column }.fmt(f)
    }
}

impl Frame {
    /// The function's name; a method's is `Class.method`.
    pub fn function(&self) -> &str {
        &self.function
    }

    /// How far it had come.
    pub fn position(&self) -> &Position {
        &self.position
    }
}
