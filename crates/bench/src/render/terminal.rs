//! A report in pieces, to print as the results come. They hold colour codes, for the caller to strip if need be.

use unicode_width::UnicodeWidthStr;

use super::summary;
use super::text::{printable, shortened, time};
use crate::report::{Program, Report, Severity};
use crate::runner::Progress;

const BOLD: &str = "\x1b[1m";
const DIM: &str = "\x1b[2m";
const RED: &str = "\x1b[1;91m";
const YELLOW: &str = "\x1b[1;33m";
const RESET: &str = "\x1b[0m";

const BAR_WIDTH: usize = 20;

pub fn results(program: &Program) -> String {
    let mut text = format!("{BOLD}{}{RESET}: {}\n", printable(&program.path), summary::subtitle(program));
    for (index, line) in aligned(&summary::table(program)).iter().enumerate() {
        text += &if index == 0 { format!("  {DIM}{line}{RESET}\n") } else { format!("  {line}\n") };
    }
    text.extend(summary::conclusions(program).iter().map(|sentence| format!("  {}\n", printable(sentence))));
    text
}

/// Names go to the left, and figures to the right.
fn aligned(table: &[Vec<String>]) -> Vec<String> {
    let width = |column: usize| table.iter().map(|row| printable(&row[column]).width()).max().unwrap_or(0);
    let padded = |(column, cell): (usize, &String)| {
        let cell = printable(cell);
        let padding = " ".repeat(width(column) - cell.width());
        if column == 0 { cell + &padding } else { format!("  {padding}{cell}") }
    };
    table.iter().map(|row| row.iter().enumerate().map(padded).collect::<String>().trim_end().into()).collect()
}

/// The program's error and its problems, for standard error.
pub fn complaints(program: &Program) -> String {
    let report = program.error.iter().flat_map(|error| error.report.lines()).map(|line| printable(line) + "\n");
    let problems =
        program.problems.iter().map(|it| complaint(it.severity, &format!("{}: {}", program.path, it.message)));
    report.chain(problems).collect()
}

pub fn complaint(severity: Severity, message: &str) -> String {
    let colour = if severity == Severity::Error { RED } else { YELLOW };
    format!("{colour}{}{RESET}{BOLD}: {}{RESET}\n", severity.name(), printable(message))
}

pub fn closing(report: &Report) -> String {
    summary::closing(report).iter().map(|line| printable(line) + "\n").collect()
}

/// One line, with no colour and no line end.
pub fn progress_bar(path: &str, &Progress { done, total, elapsed }: &Progress) -> String {
    let filled = total.map_or(0, |total| BAR_WIDTH * done / total);
    let bar = "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled);
    let state = match total {
        Some(total) if done > 0 => {
            let seconds_left = elapsed.as_secs_f64() / done as f64 * (total - done) as f64;
            format!("{done}/{total}, {} left", time(seconds_left))
        }
        _ => "first round".into(),
    };
    format!("{} {bar} {state}", shortened(path, 30))
}
