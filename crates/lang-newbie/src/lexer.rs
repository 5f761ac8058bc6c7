//! Text to tokens, with line ends and changes of indentation among them.

use fourge_source::SourceFile;
use fourge_syntax::{Reporter, Scanner};

use crate::literal::{DOUBLE_QUOTES, SINGLE_QUOTES};
use crate::token::{KEYWORDS, Token, TokenKind, spells};

/// Longer ones come first. Some belong to other languages, and are here for the parser to explain.
const MARKS: &[&str] = &[
    "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "**", "&&", "||", "<>", "=<", "=>", ":=", "(", ")", "[", "]", ",",
    ":", "=", "<", ">", "+", "-", "*", "/", "%", "^", ".", ";", "{", "}", "!",
];

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    let mut lexer = Lexer { text: &file.text, input: Scanner::new(file), levels: vec![0] };
    while lexer.input.has_more() {
        lexer.line();
    }
    lexer.indent_to(0, lexer.input.position);
    lexer.input.finish(TokenKind::End, reporter)
}

struct Lexer<'a> {
    text: &'a str,
    input: Scanner<'a, TokenKind>,
    /// The widths of the open blocks' indentation.
    levels: Vec<usize>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.input.position..]
    }

    fn line(&mut self) {
        let start = self.input.position;
        self.input.skip_while(|byte| matches!(byte, b' ' | b'\t'));
        let width = self.text[start..self.input.position].bytes().map(|byte| if byte == b'\t' { 4 } else { 1 }).sum();
        if self.skip_to_token() {
            self.indent_to(width, start);
            while self.skip_to_token() {
                self.token();
            }
            self.input.push(TokenKind::Newline, self.input.position);
        }
        self.input.position += usize::from(self.input.ahead(0) == b'\n');
    }

    fn indent_to(&mut self, width: usize, start: usize) {
        if self.levels.last().is_some_and(|&level| width > level) {
            self.levels.push(width);
            return self.input.push(TokenKind::Indent, start);
        }
        while let [.., outer, inner] = self.levels[..]
            && width < inner
        {
            if width > outer {
                let hint = format!(
                    "it is indented by {width}: use {inner} spaces to stay in the block, or {outer} to leave it"
                );
                return self.input.error(
                    start,
                    "this line's indentation does not line up with the lines above it",
                    hint,
                );
            }
            self.levels.pop();
            self.input.push(TokenKind::Dedent, self.input.position);
        }
    }

    /// Moves past blanks, comments and joined line ends. Says whether the logical line goes on.
    fn skip_to_token(&mut self) -> bool {
        while self.input.has_more() {
            match (self.input.ahead(0), self.input.ahead(1)) {
                (b' ' | b'\t' | b'\r' | b'\x0c', _) => self.input.position += 1,
                (b'#', _) | (b'/', b'/') => self.input.skip_line(),
                (b'/', b'*') => _ = self.input.block_comment(),
                (b'\\', _) => self.join_lines(),
                (next, _) => return next != b'\n',
            }
        }
        false
    }

    fn join_lines(&mut self) {
        let start = self.input.position;
        self.input.position += 1;
        self.input.skip_while(|byte| matches!(byte, b' ' | b'\t'));
        if self.input.ahead(0) == b'\n' {
            self.input.position += 1;
        } else if self.input.has_more() {
            let hint = "`\\` joins a line to the next; to divide write `/`, and to start a comment `//`";
            self.input.error(start, "a backslash must be the last thing on its line", hint);
            self.input.skip_line();
        }
    }

    fn token(&mut self) {
        let (start, rest) = (self.input.position, self.rest());
        let first = self.input.ahead(0);
        let kind = if first.is_ascii_alphabetic() || first == b'_' {
            let word = self.input.word();
            KEYWORDS
                .iter()
                .find(|keyword| spells(word, keyword))
                .map_or(TokenKind::Name, |keyword| TokenKind::Keyword(keyword))
        } else if first.is_ascii_digit() || first == b'.' && self.input.ahead(1).is_ascii_digit() {
            self.number()
        } else if let Some(length) = self.possessive() {
            self.input.position += length;
            TokenKind::Mark("'s")
        } else if rest.starts_with(DOUBLE_QUOTES) {
            self.quoted(TokenKind::String, DOUBLE_QUOTES)
        } else if rest.starts_with(SINGLE_QUOTES) {
            self.quoted(TokenKind::Char, SINGLE_QUOTES)
        } else if let Some(mark) = MARKS.iter().find(|mark| rest.starts_with(**mark)) {
            self.input.position += mark.len();
            TokenKind::Mark(mark)
        } else {
            self.input.stray();
            return;
        };
        self.input.push(kind, start);
    }

    fn number(&mut self) -> TokenKind {
        let start = self.input.position;
        self.input.skip_while(|byte| byte.is_ascii_digit());
        let has_point = self.input.ahead(0) == b'.';
        if has_point {
            self.input.position += 1;
            self.input.skip_while(|byte| byte.is_ascii_digit());
        }
        let has_exponent = self.input.skip_exponent();
        if !self.input.word().is_empty() {
            self.input.error(start, "a name cannot start with a digit", "to multiply, write `*`, as in `2 * x`");
        }
        if has_point || has_exponent { TokenKind::Floating } else { TokenKind::Whole }
    }

    /// The length of the `'s` that is here, hard against a name or a closing bracket.
    fn possessive(&self) -> Option<usize> {
        let after = self.rest().strip_prefix(SINGLE_QUOTES)?.strip_prefix('s')?;
        let has_owner = matches!(self.input.tokens.last()?.kind, TokenKind::Name | TokenKind::Mark(")" | "]"))
            && !self.text[..self.input.position].ends_with([' ', '\t']);
        let goes_on = after.starts_with(|next: char| next.is_alphanumeric() || SINGLE_QUOTES.contains(&next));
        (has_owner && !goes_on).then(|| self.rest().len() - after.len())
    }

    /// A straight quote is closed only by another, so that typographic ones can be part of the text.
    fn quoted(&mut self, kind: TokenKind, quotes: [char; 3]) -> TokenKind {
        let (start, rest) = (self.input.position, self.rest());
        let closers = if rest.starts_with(quotes[0]) { &quotes[..1] } else { &quotes[..] };
        let (mut is_escaped, mut fallback, mut end) = (false, None, None);
        for (offset, character) in rest.char_indices().skip(1).take_while(|&(_, character)| character != '\n') {
            if !is_escaped && quotes.contains(&character) {
                fallback = Some(offset + character.len_utf8());
                if closers.contains(&character) {
                    end = fallback;
                    break;
                }
            }
            is_escaped = !is_escaped && character == '\\';
        }
        if let Some(length) = end.or(fallback) {
            self.input.position += length;
        } else {
            self.input.skip_line();
            let hint = format!("add a `{}` where the text ends, on the same line", quotes[0]);
            self.input.error(start, "this quote is never closed", hint);
        }
        kind
    }
}
