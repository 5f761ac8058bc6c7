//! Why a script did not run to its end, and the report that says so.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use fourge_bytecode::Program;
use fourge_source::{Diagnostic, Origin, SourceMap, Span, Style};
use fourge_vm::{Fault, LoadError, RuntimeError};

use super::trace::{Call, Trace};
use crate::ErrorKind;

/// More errors than this are mostly one mistake many times, and would push the first out of sight.
const MAX_DIAGNOSTICS: usize = 100;

const MAX_NAMES: usize = 20;

pub enum Failure {
    Unreadable {
        path: PathBuf,
        cause: io::Error,
    },
    Compile(Vec<Diagnostic>),
    /// The program's globals exceed the memory limit.
    NoRoom,
    Runtime {
        error: RuntimeError,
        program: Arc<Program>,
    },
    Exit(i64),
    OutputClosed,
    /// A test ended with no error, but before its end.
    Unfinished {
        test: Span,
        cause: String,
    },
    /// A listing asked for a function that the script does not have.
    NoSuchFunction {
        name: String,
        known: Vec<String>,
    },
    /// The host asked for a function that is not there.
    Lookup(String),
    /// The host asked for a function with types that it does not have.
    Signature(Diagnostic),
    /// The engine or the system failed, through no fault of the script's.
    Engine(String),
}

/// A failure in brief. Of several errors, it has the first.
pub(crate) struct Summary {
    pub message: String,
    pub span: Option<Span>,
    /// Innermost first, each with its function's name.
    pub calls: Vec<(String, Span)>,
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Failure {
        match error {
            LoadError::Unbound(functions) => {
                Failure::Compile(functions.into_iter().map(|it| Diagnostic::error(it.span, it.message)).collect())
            }
            LoadError::OutOfMemory => Failure::NoRoom,
            LoadError::Invalid(error) => Failure::Engine(format!("cannot load: invalid bytecode: {error}")),
        }
    }
}

impl Failure {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Failure::Unreadable { .. } => ErrorKind::Unreadable,
            Failure::Compile(_) => ErrorKind::Compile,
            Failure::NoRoom => ErrorKind::OutOfMemory,
            Failure::Runtime { error, .. } => match error.fault {
                Fault::TimeLimit(_) => ErrorKind::TimeLimit,
                Fault::OutOfMemory => ErrorKind::OutOfMemory,
                Fault::Interrupted => ErrorKind::Interrupted,
                _ => ErrorKind::Runtime,
            },
            Failure::Exit(status) => ErrorKind::Exit(*status),
            Failure::OutputClosed | Failure::Unfinished { .. } => ErrorKind::Runtime,
            Failure::NoSuchFunction { .. } | Failure::Lookup(_) | Failure::Signature(_) => ErrorKind::Lookup,
            Failure::Engine(_) => ErrorKind::System,
        }
    }

    pub(crate) fn summarise(&self, sources: &SourceMap) -> Summary {
        let at = |span, message| Summary { message, span: Some(span), calls: Vec::new() };
        let message = match self {
            Failure::Compile(errors) => return at(errors[0].span, errors[0].message.clone()),
            Failure::Signature(error) => return at(error.span, error.message.clone()),
            Failure::Unfinished { test, cause } => return at(*test, format!("this test did not finish: {cause}")),
            Failure::Runtime { error, program } => {
                let trace = trace_of(error, program);
                let calls =
                    trace.calls().map(|call| (program.function(call.function).name.clone(), call.span)).collect();
                return Summary { message: error.fault.to_string(), span: position_of(error, &trace, sources), calls };
            }
            Failure::Unreadable { path, cause } => format!("cannot read {}: {cause}", path.display()),
            Failure::NoRoom => format!("cannot load: {}", Fault::OutOfMemory),
            Failure::Exit(status) => Fault::Exit(*status).to_string(),
            Failure::OutputClosed => Fault::OutputClosed.to_string(),
            Failure::NoSuchFunction { name, .. } => format!("there is no function called `{name}`"),
            Failure::Lookup(message) | Failure::Engine(message) => message.clone(),
        };
        Summary { message, span: None, calls: Vec::new() }
    }

    /// Ends in a line end.
    pub fn render(&self, sources: &SourceMap, style: Style) -> String {
        let (hint, trace) = match self {
            Failure::Compile(diagnostics) => return render_diagnostics(diagnostics, sources, style),
            Failure::Runtime { error, program } => {
                (error.fault.hint(), trace_of(error, program).render(|call| call.describe(program, sources)))
            }
            Failure::NoSuchFunction { known, .. } if !known.is_empty() => {
                let more = if known.len() > MAX_NAMES { " and more" } else { "" };
                (
                    Some(format!("the functions are {}{more}", known[..known.len().min(MAX_NAMES)].join(", "))),
                    String::new(),
                )
            }
            _ => (None, String::new()),
        };
        let headline = match self.summarise(sources) {
            Summary { message, span: Some(span), .. } => {
                Diagnostic { hint, ..Diagnostic::error(span, message) }.render(sources, style)
            }
            Summary { message, .. } => style.render_error(&message, hint.as_deref()),
        };
        headline + &trace
    }
}

/// With an empty line between each two.
pub fn render_diagnostics(diagnostics: &[Diagnostic], sources: &SourceMap, style: Style) -> String {
    let (shown, rest) = diagnostics.split_at(diagnostics.len().min(MAX_DIAGNOSTICS));
    let mut reports: Vec<_> = shown.iter().map(|diagnostic| diagnostic.render(sources, style)).collect();
    if !rest.is_empty() {
        reports.push(style.render_error(&format!("{} more not shown", rest.len()), None));
    }
    reports.join("\n")
}

fn trace_of(error: &RuntimeError, program: &Program) -> Trace {
    let written = error.trace.iter().filter(|frame| !program.function(frame.function).synthetic);
    let calls = written.map(|frame| Call { function: frame.function, span: frame.span }).collect();
    if error.fault == Fault::StackOverflow { Trace::of_overflow(calls) } else { Trace::new(calls) }
}

fn position_of(error: &RuntimeError, trace: &Trace, sources: &SourceMap) -> Option<Span> {
    // Synthetic frames come last: theirs is the position only if no written frame has one.
    let spans = || trace.calls().map(|call| call.span).chain(error.trace.iter().map(|frame| frame.span));
    spans().find(|&span| sources.file_of(span).origin == Origin::User).or_else(|| spans().next())
}
