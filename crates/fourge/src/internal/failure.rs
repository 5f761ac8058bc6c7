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

/// A failure in words. Of several errors, only the report has more than the first.
pub(crate) struct Description {
    pub message: String,
    pub span: Option<Span>,
    /// Innermost first, each with its function's name.
    pub calls: Vec<(String, Span)>,
    /// Ends in a line end.
    pub report: String,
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

    pub(crate) fn describe(&self, sources: &SourceMap, style: Style) -> Description {
        let (message, span, hint) = match self {
            Failure::Compile(errors) => {
                let (message, report) = (errors[0].message.clone(), render_diagnostics(errors, sources, style));
                return Description { message, span: Some(errors[0].span), calls: Vec::new(), report };
            }
            Failure::Runtime { error, program } => return describe_fault(error, program, sources, style),
            Failure::Signature(error) => (error.message.clone(), Some(error.span), None),
            Failure::Unfinished { test, cause } => (format!("this test did not finish: {cause}"), Some(*test), None),
            Failure::Unreadable { path, cause } => (format!("cannot read {}: {cause}", path.display()), None, None),
            Failure::NoRoom => (format!("cannot load: {}", Fault::OutOfMemory), None, None),
            Failure::Exit(status) => (Fault::Exit(*status).to_string(), None, None),
            Failure::OutputClosed => (Fault::OutputClosed.to_string(), None, None),
            Failure::NoSuchFunction { name, known } => {
                (format!("there is no function called `{name}`"), None, list_of_functions(known))
            }
            Failure::Lookup(message) | Failure::Engine(message) => (message.clone(), None, None),
        };
        let report = headline(&message, span, hint, sources, style);
        Description { message, span, calls: Vec::new(), report }
    }

    /// Ends in a line end.
    pub fn render(&self, sources: &SourceMap, style: Style) -> String {
        self.describe(sources, style).report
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

fn headline(message: &str, span: Option<Span>, hint: Option<String>, sources: &SourceMap, style: Style) -> String {
    match span {
        Some(span) => Diagnostic { hint, ..Diagnostic::error(span, message) }.render(sources, style),
        None => style.render_error(message, hint.as_deref()),
    }
}

fn list_of_functions(names: &[String]) -> Option<String> {
    let more = if names.len() > MAX_NAMES { " and more" } else { "" };
    (!names.is_empty()).then(|| format!("the functions are {}{more}", names[..names.len().min(MAX_NAMES)].join(", ")))
}

fn describe_fault(error: &RuntimeError, program: &Program, sources: &SourceMap, style: Style) -> Description {
    let trace = trace_of(error, program);
    let (message, span) = (error.fault.to_string(), position_of(error, &trace, sources));
    let calls = trace.calls().map(|call| (program.function(call.function).name.clone(), call.span)).collect();
    let headline = headline(&message, span, error.fault.hint(), sources, style);
    Description { message, span, calls, report: headline + &trace.render(|call| call.describe(program, sources)) }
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
