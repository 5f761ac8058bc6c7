//! Whether two runs did the same thing, and if not, where they part.

use std::process::ExitStatus;

use crate::process::{Captured, Finished};

/// How many characters of a line are quoted, on each side of the first that differs.
const CONTEXT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compared {
    Status,
    StatusAndOutput,
    Everything,
}

/// Such as `line 2 of the output is "3\n", not "4\n"`.
pub fn difference(run: &Finished, expected: &Finished, compared: Compared) -> Option<String> {
    if run.status != expected.status {
        Some(format!("it ended with {}, not {}", ending(run.status), ending(expected.status)))
    } else if compared != Compared::Status && run.stdout != expected.stdout {
        Some(stream_difference("the output", &run.stdout, &expected.stdout))
    } else if compared == Compared::Everything && run.stderr != expected.stderr {
        Some(stream_difference("standard error", &run.stderr, &expected.stderr))
    } else {
        None
    }
}

pub fn ending(status: ExitStatus) -> String {
    status.code().map_or_else(|| status.to_string(), |code| format!("status {code}"))
}

fn stream_difference(name: &str, stream: &Captured, expected: &Captured) -> String {
    let (text, expected_text) = (stream.text(), expected.text());
    if text == expected_text {
        let place = if stream.is_whole() { "in bytes that are not UTF-8" } else { "after its first 16 KiB" };
        return format!("{name} differs {place}");
    }
    let (mut number, mut column) = (1, 0usize);
    for (same, _) in text.chars().zip(expected_text.chars()).take_while(|(ours, theirs)| ours == theirs) {
        (number, column) = if same == '\n' { (number + 1, 0) } else { (number, column + 1) };
    }
    let quote = |text: &str| match text.split_inclusive('\n').nth(number - 1) {
        Some(line) => excerpt(line, column.saturating_sub(CONTEXT)),
        None => "absent".into(),
    };
    format!("line {number} of {name} is {}, not {}", quote(&text), quote(&expected_text))
}

fn excerpt(line: &str, skipped: usize) -> String {
    let mut rest = line.chars().skip(skipped);
    let shown: String = rest.by_ref().take(2 * CONTEXT).collect();
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{shown:?}{}", dots(skipped > 0), dots(rest.next().is_some()))
}
