//! Tokens and trees as text, for `fourge dump`.

use std::fmt::{Debug, Display, Write};

use fourge_source::{Diagnostic, SourceFile};

use crate::{Reporter, Token};

/// One token a line: its line and column, its kind and its text.
pub fn list_tokens<K: Debug>(
    file: &SourceFile,
    tokenize: fn(&SourceFile, &mut Reporter) -> Vec<Token<K>>,
) -> Result<String, Vec<Diagnostic>> {
    let mut reporter = Reporter::default();
    let tokens = tokenize(file, &mut reporter);
    let tokens = reporter.finish(Ok(tokens))?;
    let mut listing = String::new();
    let (mut line, mut column, mut counted) = (1, 1, 0);
    for token in tokens {
        let (start, end) = ((token.span.start - file.start) as usize, (token.span.end - file.start) as usize);
        // Counting on from the last token keeps a very long line linear.
        for character in file.text[counted..start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        counted = start;
        let (position, kind) = (format!("{line}:{column}"), format!("{:?}", token.kind));
        let row = format!("{position:<8} {kind:<16} {}", file.text[start..end].replace('\n', "\\n"));
        listing.push_str(row.trim_end());
        listing.push('\n');
    }
    Ok(listing)
}

/// A tree, written one node a line with its children indented below it.
#[derive(Default)]
pub struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    /// Deeper nodes give their depth as a number, or a long chain's blanks would fill gigabytes.
    const DEEPEST_INDENT: usize = 50;

    pub fn leaf(&mut self, label: impl Display) {
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(Self::DEEPEST_INDENT)));
        let written = match self.depth {
            0..=Self::DEEPEST_INDENT => writeln!(self.text, "{label}"),
            depth => writeln!(self.text, "[{depth}] {label}"),
        };
        written.expect("writing to a string cannot fail");
    }

    pub fn branch(&mut self, label: impl Display, children: impl FnOnce(&mut Self)) {
        self.leaf(label);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    pub fn finish(self) -> String {
        self.text
    }
}
