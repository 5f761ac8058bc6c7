//! A report as Markdown, with tables as GitHub has them.

use super::summary;
use super::text::printable;
use crate::report::{Program, Report};

pub fn markdown(report: &Report) -> String {
    let closing = summary::closing(report).into_iter().map(|line| escaped(&line) + "\n");
    report.programs.iter().flat_map(blocks).chain(closing).collect::<Vec<_>>().join("\n")
}

fn blocks(program: &Program) -> impl Iterator<Item = String> {
    let heading = format!("### {}: {}\n", escaped(&program.path), summary::subtitle(program));
    let error = program.error.iter().flat_map(|error| error.report.lines());
    let error = error.map(|line| format!("    {}\n", printable(line))).collect();
    let problems =
        program.problems.iter().map(|it| format!("- **{}:** {}\n", it.severity.name(), escaped(&it.message)));
    let conclusions = summary::conclusions(program).into_iter().map(|sentence| format!("- {}\n", escaped(&sentence)));
    let blocks = [heading, error, table(&summary::table(program)), problems.chain(conclusions).collect()];
    blocks.into_iter().filter(|block| !block.is_empty())
}

fn table(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| row.iter().map(|cell| format!("| {} ", escaped(cell))).collect::<String>() + "|\n";
    let Some((headings, rows)) = rows.split_first() else { return String::new() };
    let rule = format!("|:--|{}\n", "--:|".repeat(headings.len() - 1));
    [line(headings), rule].into_iter().chain(rows.iter().map(line)).collect()
}

fn escaped(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::new();
    for (index, character) in text.char_indices() {
        let is_in_word =
            || text[..index].ends_with(char::is_alphanumeric) && text[index + 1..].starts_with(char::is_alphanumeric);
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '_' if is_in_word() => escaped.push('_'),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    // A bare address would become a link.
    escaped.replace("://", "\\://").replace("www.", "www\\.")
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_stay_text() {
        assert_eq!(super::escaped("_a_b|*c*<i>[d](e)\n"), r"\_a_b\|\*c\*&lt;i&gt;\[d\](e)\\n");
    }
}
