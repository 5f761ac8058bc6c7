//! A position in a file's text, with the tokens and errors found before it.

use std::fmt::Display;

use fourge_source::{Diagnostic, SourceFile, Span};

use crate::characters::classify_stray;
use crate::{Checked, Reported, Reporter, Stray, Token};

pub struct Scanner<'a, K> {
    file: &'a SourceFile,
    pub position: usize,
    /// The next token will be the first on its line.
    pub at_line_start: bool,
    pub tokens: Vec<Token<K>>,
    errors: Vec<Diagnostic>,
    is_cut_short: bool,
    quotes: Quotes,
}

/// The evidence for which quote was left open, where strings may span lines.
#[derive(Default)]
struct Quotes {
    /// The first one that was closed on a later line whose own quotes seem to pair up.
    suspect: Option<usize>,
    /// The one that an earlier pass found to be left open.
    culprit: Option<usize>,
    ran_out: bool,
}

impl<'a, K> Scanner<'a, K> {
    /// More than any report shows: a file with this many is not a program.
    const MOST_ERRORS: usize = 200;

    /// Starts after any `#!` line.
    pub fn new(file: &'a SourceFile) -> Self {
        let tokens = Vec::with_capacity(file.text.len() / 3 + 1);
        let (errors, quotes) = Default::default();
        let mut scanner =
            Scanner { file, position: 0, at_line_start: true, tokens, errors, is_cut_short: false, quotes };
        if file.text.starts_with("#!") {
            scanner.skip_line();
        }
        scanner
    }

    /// Goes through a whole file with `scan`, which moves past one token or past something that is none.
    ///
    /// One missing quote turns every later [`Self::multiline_string`] inside out, and only the last one fails. A second
    /// pass then puts the error where the quote is missing.
    pub fn run(file: &'a SourceFile, scan: impl Fn(&mut Self) -> Option<K>) -> Self {
        let pass = |culprit| {
            let mut scanner = Scanner::new(file);
            scanner.quotes.culprit = culprit;
            while scanner.has_more() {
                let start = scanner.position;
                if let Some(kind) = scan(&mut scanner) {
                    scanner.push(kind, start);
                }
            }
            scanner
        };
        let first = pass(None);
        match first.quotes {
            Quotes { ran_out: true, suspect: Some(suspect), .. } => pass(Some(suspect)),
            _ => first,
        }
    }

    #[inline]
    pub fn has_more(&self) -> bool {
        self.position < self.file.text.len() && self.errors.len() < Self::MOST_ERRORS
    }

    /// Adds the token that runs from `start` to the position.
    #[inline]
    pub fn push(&mut self, kind: K, start: usize) {
        let starts_line = std::mem::take(&mut self.at_line_start);
        self.tokens.push(Token { kind, starts_line, span: self.span_from(start) });
    }

    /// Reports the errors, and gives the tokens with `end` as the last.
    pub fn finish(mut self, end: K, reporter: &mut Reporter) -> Vec<Token<K>> {
        self.at_line_start = true;
        self.push(end, self.position);
        for error in self.errors {
            reporter.report(error);
        }
        if self.is_cut_short {
            reporter.note_early_end();
        }
        self.tokens
    }

    /// Zero past the end of the file.
    #[inline]
    pub fn ahead(&self, distance: usize) -> u8 {
        self.file.text.as_bytes().get(self.position + distance).copied().unwrap_or(0)
    }

    #[inline]
    pub fn skip_while(&mut self, accept: impl Fn(u8) -> bool) {
        self.position += self.file.text.as_bytes()[self.position..].iter().take_while(|&&byte| accept(byte)).count();
    }

    pub fn skip_line(&mut self) {
        self.skip_while(|byte| byte != b'\n');
    }

    /// Moves past a line end, if that comes next, and past the blanks after it.
    #[inline]
    pub fn skip_blanks(&mut self) {
        if self.ahead(0) == b'\n' {
            (self.position, self.at_line_start) = (self.position + 1, true);
        }
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r'));
    }

    #[inline]
    pub fn skip_digits(&mut self) {
        self.skip_while(|byte| byte.is_ascii_digit() || byte == b'_');
    }

    /// Moves past the likes of `e-9`, and says whether there was one.
    pub fn skip_exponent(&mut self) -> bool {
        let first_digit = 1 + usize::from(matches!(self.ahead(1), b'+' | b'-'));
        let found = matches!(self.ahead(0), b'e' | b'E') && self.ahead(first_digit).is_ascii_digit();
        if found {
            self.position += first_digit;
            self.skip_digits();
        }
        found
    }

    /// Takes any letters, digits and underscores.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        let start = self.position;
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        &self.file.text[start..self.position]
    }

    /// Moves past the `/* … */` that starts here.
    pub fn block_comment(&mut self) -> Checked<()> {
        let start = self.position;
        self.position += 2;
        let rest = &self.file.text[self.position..];
        let Some(length) = rest.find("*/") else {
            self.unterminated(start, "comment", "*/");
            self.position = self.file.text.len();
            return Err(Reported);
        };
        self.at_line_start |= rest[..length].contains('\n');
        self.position += length + 2;
        Ok(())
    }

    /// Moves past the string that the quote here opens, or else to the end of the line.
    pub fn multiline_string(&mut self) -> Checked<()> {
        let (start, quote, bytes) = (self.position, self.ahead(0), self.file.text.as_bytes());
        let Some(end) = closing_quote(bytes, start).filter(|_| self.quotes.culprit != Some(start)) else {
            self.quotes.ran_out = true;
            self.position += 1;
            self.unterminated(start, "string", char::from(quote));
            self.skip_line();
            return Err(Reported);
        };
        self.position = end + 1;
        if self.quotes.suspect.is_none() && bytes[start..end].contains(&b'\n') {
            let rest_of_line = bytes[end..].iter().take_while(|&&byte| byte != b'\n');
            self.quotes.suspect = (rest_of_line.filter(|&&byte| byte == quote).count() % 2 == 0).then_some(start);
        }
        Ok(())
    }

    /// Reports a character that starts no token, and moves past it and whatever goes with it. Gives nothing if that was
    /// meant as a blank or a comment.
    pub fn stray(&mut self) -> Option<Stray> {
        let start = self.position;
        let character = self.file.text[start..].chars().next()?;
        self.position += character.len_utf8();
        if character == '#' {
            self.error(start, "unexpected character `#`", "comments start with `//`");
            self.skip_line();
            return None;
        }
        let stray = classify_stray(character);
        self.errors.push(stray.diagnostic(character, self.span_from(start)));
        match stray {
            Stray::Dash => {}
            Stray::Space | Stray::Invisible => {
                self.skip_characters(|next| next == character || next == ' ');
                return None;
            }
            Stray::Quote => {
                let is_quote = |next| next == '"' || classify_stray(next) == Stray::Quote;
                self.skip_characters(|next| next != '\n' && !is_quote(next));
                self.skip_characters(is_quote);
            }
            Stray::Letter => self.skip_characters(|next| next.is_alphanumeric() || next == '_'),
            Stray::Other => self.skip_characters(|next| next == character),
        }
        Some(stray)
    }

    /// The error runs from `start` to the position.
    pub fn error(&mut self, start: usize, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::error(self.span_from(start), message).with_hint(hint));
    }

    /// For a string or comment that may span lines, and runs to the end of the file.
    fn unterminated(&mut self, start: usize, what: &str, closer: impl Display) {
        self.is_cut_short = true;
        self.error(start, format!("unterminated {what}"), format!("close it with `{closer}`"));
    }

    fn skip_characters(&mut self, accept: impl Fn(char) -> bool) {
        self.position = self.file.text.len() - self.file.text[self.position..].trim_start_matches(accept).len();
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start: self.file.start + start as u32, end: self.file.start + self.position as u32 }
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let (quote, mut position) = (bytes[opening], opening + 1);
    loop {
        match *bytes.get(position)? {
            b'\\' => position += 2,
            byte if byte == quote => return Some(position),
            _ => position += 1,
        }
    }
}
