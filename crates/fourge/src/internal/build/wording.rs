//! The pieces of a run-time error's report, cut from what the VM itself would write.
//!
//! A piece with numbers in it is a template: it is rendered with stand-ins, and each becomes its index in [`OPERANDS`].

use fourge_source::{Diagnostic, SourceMap, Span, Style};
use fourge_vm::Fault;

use crate::internal::trace;

const FIRST: usize = 1_111_111_111;
const SECOND: usize = 2_222_222_222;

/// The name in C, and the stand-in.
pub(super) const OPERANDS: [(&str, usize); 3] = [("FIRST", FIRST), ("SECOND", SECOND), ("BEFORE_SECOND", SECOND - 1)];

fn template(text: &str) -> String {
    let replace = |text: String, (index, (_, number)): (u8, (_, usize))| {
        text.replace(&number.to_string(), &char::from(index).to_string())
    };
    (0..).zip(OPERANDS).fold(text.to_owned(), replace)
}

/// All that can stop a built program, with the name in C.
pub(super) fn faults() -> [(&'static str, Fault); 8] {
    [
        ("DIVISION_BY_ZERO", Fault::DivisionByZero),
        ("ARRAY_INDEX", Fault::ArrayIndex { index: FIRST as i64, length: SECOND as u64 }),
        ("EMPTY_ARRAY_INDEX", Fault::ArrayIndex { index: FIRST as i64, length: 0 }),
        ("STACK_OVERFLOW", Fault::StackOverflow),
        ("UNREACHABLE", Fault::Unreachable),
        ("OUTPUT_CLOSED", Fault::OutputClosed),
        ("CANNOT_WRITE", Fault::Other(format!("cannot write the output: {FIRST}"))),
        ("CANNOT_START", Fault::Other(format!("cannot start: {FIRST}"))),
    ]
}

/// The hint is empty if there is none.
pub(super) fn title_and_hint(fault: &Fault) -> [String; 2] {
    let hint = fault.hint().map(|hint| hint + "\n").unwrap_or_default();
    [template(&Style::Plain.render_error(&fault.to_string(), None)), template(&hint)]
}

/// What comes between the title and the hint: the position, the code, the carets, and what leads up to a hint.
/// They are apart so that the errors on one line can share its code.
pub(super) fn excerpt(span: Option<Span>, sources: &SourceMap) -> [String; 4] {
    const HINT: &str = "hint";
    let render = |hint: Option<&str>| match span {
        Some(span) => Diagnostic { hint: hint.map(String::from), ..Diagnostic::error(span, "title") }
            .render(sources, Style::Plain),
        None => Style::Plain.render_error("title", hint),
    };
    let (plain, hinted) = (render(None), render(Some(HINT)));
    let before_hint = hinted.strip_prefix(&plain).and_then(|rest| rest.trim_end().strip_suffix(HINT));
    let mut lines = plain.split_inclusive('\n').skip(1);
    let (position, carets) = (lines.next().unwrap_or_default(), lines.collect::<Vec<_>>());
    let (carets, code) = carets.split_last().unwrap_or((&"", &[]));
    [position.into(), code.concat(), (*carets).into(), before_hint.expect("a hint only adds lines").into()]
}

/// The notes in a stack trace, with the name in C: first as an overflow has them, then with their counts.
pub(super) fn trace_notes() -> [(&'static str, [String; 2]); 3] {
    let both = |note: &dyn Fn(bool) -> String| [false, true].map(|counted| template(&trace::line(&note(counted))));
    [
        ("CALL_REPEATS", both(&|counted| trace::repeat_note(1, counted.then_some(SECOND)))),
        ("CYCLE_REPEATS", both(&|counted| trace::repeat_note(FIRST, counted.then_some(SECOND)))),
        ("CALLS_HIDDEN", both(&|counted| trace::gap_note(counted.then_some(FIRST)))),
    ]
}
