//! Why a script did not run to its end, and the report that says so.

use std::sync::Arc;

use fourge_bytecode::Program;
use fourge_source::{Diagnostic, Origin, SourceMap, Span, Style};
use fourge_vm::RuntimeError;

use super::trace::{Call, Trace};

/// More errors than this are mostly one mistake many times, and would push the first out of sight.
const MAX_DIAGNOSTICS: usize = 100;

const MAX_NAMES: usize = 20;

pub enum Failure {
    Compile(Vec<Diagnostic>),
    Runtime {
        error: RuntimeError,
        program: Arc<Program>,
    },
    /// A test ended with no error, but before its end.
    Unfinished {
        test: Span,
        cause: String,
    },
    /// A dump asked for a function that the script does not have.
    NoSuchFunction {
        name: String,
        known: Vec<String>,
    },
    /// The engine or the system failed, through no fault of the script's.
    Engine(String),
}

impl Failure {
    /// Ends in a line end.
    pub fn render(&self, sources: &SourceMap, style: Style) -> String {
        match self {
            Failure::Compile(diagnostics) => render_diagnostics(diagnostics, sources, style),
            Failure::Runtime { error, program } => render_runtime_error(error, program, sources, style),
            Failure::Unfinished { test, cause } => {
                Diagnostic::error(*test, format!("this test did not finish: {cause}")).render(sources, style)
            }
            Failure::NoSuchFunction { name, known } => {
                let more = if known.len() > MAX_NAMES { " and more" } else { "" };
                let hint = format!("the functions are {}{more}", known[..known.len().min(MAX_NAMES)].join(", "));
                style.render_error(&format!("there is no function called `{name}`"), Some(&hint))
            }
            Failure::Engine(message) => style.render_error(message, None),
        }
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

fn render_runtime_error(error: &RuntimeError, program: &Program, sources: &SourceMap, style: Style) -> String {
    let written = error.trace.iter().filter(|frame| !program.function(frame.function).synthetic);
    let calls = written.map(|frame| Call { function: frame.function, span: frame.span }).collect();
    let trace = if error.stack_overflow { Trace::of_overflow(calls) } else { Trace::new(calls) };

    // Synthetic frames come last: theirs is the position only if no written frame has one.
    let spans = || trace.calls().map(|call| call.span).chain(error.trace.iter().map(|frame| frame.span));
    let span = spans().find(|&span| sources.file_of(span).origin == Origin::User).or_else(|| spans().next());
    let headline = match span {
        Some(span) => {
            Diagnostic { hint: error.hint.clone(), ..Diagnostic::error(span, &error.message) }.render(sources, style)
        }
        None => style.render_error(&error.message, error.hint.as_deref()),
    };
    headline + &trace.render(|call| call.describe(program, sources))
}
