//! Text to tokens.

use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Reporter, Stray, classify_stray};

use crate::ast::Arithmetic;
use crate::token::{Token, TokenKind};

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    let mut lexer = Lexer::run(file, None);
    // Strings may span lines, so one missing quote turns all later strings inside out, and only the last one fails.
    if let (true, Some(culprit)) = (lexer.ran_out_of_quotes, lexer.suspect_quote) {
        lexer = Lexer::run(file, Some(culprit));
    }
    for error in lexer.errors {
        reporter.report(error);
    }
    lexer.tokens
}

struct Lexer<'a> {
    file: &'a SourceFile,
    bytes: &'a [u8],
    position: usize,
    at_line_start: bool,
    tokens: Vec<Token>,
    errors: Vec<Diagnostic>,
    /// The first quote that was closed on a later line whose own quotes seem to pair up.
    suspect_quote: Option<usize>,
    /// The quote that an earlier run found to be the one left open.
    open_quote: Option<usize>,
    ran_out_of_quotes: bool,
}

impl<'a> Lexer<'a> {
    /// More than any report shows: a file with this many is not a program.
    const MOST_ERRORS: usize = 200;

    fn run(file: &'a SourceFile, open_quote: Option<usize>) -> Self {
        let mut lexer = Lexer {
            file,
            bytes: file.text.as_bytes(),
            position: 0,
            at_line_start: true,
            tokens: Vec::with_capacity(file.text.len() / 3 + 1),
            errors: Vec::new(),
            suspect_quote: None,
            open_quote,
            ran_out_of_quotes: false,
        };
        if file.text.starts_with("#!") {
            lexer.skip_line();
        }
        while lexer.position < lexer.bytes.len() && lexer.errors.len() < Self::MOST_ERRORS {
            let start = lexer.position;
            if let Some(kind) = lexer.scan() {
                lexer.push(kind, start);
            }
        }
        lexer.at_line_start = true;
        lexer.push(TokenKind::End, lexer.position);
        lexer
    }

    fn push(&mut self, kind: TokenKind, start: usize) {
        let starts_line = std::mem::take(&mut self.at_line_start);
        self.tokens.push(Token { kind, starts_line, span: self.span_from(start) });
    }

    /// Moves past one token, or past something that is none.
    fn scan(&mut self) -> Option<TokenKind> {
        let start = self.position;
        match self.bytes[start] {
            b' ' | b'\t' | b'\r' => self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')),
            b'\n' => (self.position, self.at_line_start) = (start + 1, true),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => return Some(self.word()),
            b'0'..=b'9' => return Some(self.number()),
            quote @ (b'"' | b'\'') => return Some(self.string(quote)),
            b'/' if self.ahead(1) == b'/' => self.skip_line(),
            b'/' if self.ahead(1) == b'*' => return self.block_comment(),
            _ => return self.punctuation().or_else(|| self.stray()),
        }
        None
    }

    fn word(&mut self) -> TokenKind {
        let start = self.position;
        self.skip_while(is_word_byte);
        TokenKind::of_word(&self.file.text[start..self.position])
    }

    /// Finds only where the number ends; `literal` reads and checks it.
    fn number(&mut self) -> TokenKind {
        let is_digit = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        let mut kind = TokenKind::Int;
        self.skip_while(is_digit);
        if self.ahead(0) == b'.' && self.ahead(1).is_ascii_digit() {
            (self.position, kind) = (self.position + 1, TokenKind::Float);
            self.skip_while(is_digit);
        }
        let exponent = 1 + usize::from(matches!(self.ahead(1), b'+' | b'-'));
        if matches!(self.ahead(0), b'e' | b'E') && self.ahead(exponent).is_ascii_digit() {
            (self.position, kind) = (self.position + exponent, TokenKind::Float);
            self.skip_while(is_digit);
        }
        // Letters belong to the number, as in `0xff`, unless they are a keyword, as in `1as float`.
        let digits_end = self.position;
        if self.word() != TokenKind::Name {
            self.position = digits_end;
        }
        kind
    }

    fn string(&mut self, quote: u8) -> TokenKind {
        let start = self.position;
        let Some(end) = self.closing_quote(start, quote).filter(|_| self.open_quote != Some(start)) else {
            self.ran_out_of_quotes = true;
            self.position += 1;
            self.error(start, "unterminated string", format!("close it with `{}`", char::from(quote)));
            self.skip_line();
            return TokenKind::Invalid;
        };
        self.position = end + 1;
        if self.suspect_quote.is_none() && self.bytes[start..end].contains(&b'\n') {
            let rest_of_line = self.bytes[end..].iter().take_while(|&&byte| byte != b'\n');
            self.suspect_quote = (rest_of_line.filter(|&&byte| byte == quote).count() % 2 == 0).then_some(start);
        }
        TokenKind::Str
    }

    fn closing_quote(&self, opening: usize, quote: u8) -> Option<usize> {
        let mut position = opening + 1;
        loop {
            match *self.bytes.get(position)? {
                b'\\' => position += 2,
                byte if byte == quote => return Some(position),
                _ => position += 1,
            }
        }
    }

    fn block_comment(&mut self) -> Option<TokenKind> {
        let start = self.position;
        self.position += 2;
        let rest = &self.file.text[self.position..];
        let Some(length) = rest.find("*/") else {
            self.error(start, "unterminated comment", "close it with `*/`");
            self.position = self.bytes.len();
            return Some(TokenKind::Invalid);
        };
        self.at_line_start |= rest[..length].contains('\n');
        self.position += length + 2;
        None
    }

    fn punctuation(&mut self) -> Option<TokenKind> {
        use TokenKind as T;
        let operator = |operator, length| match self.ahead(length) {
            b'=' => (T::Update(operator), length + 1),
            _ => (T::Operator(operator), length),
        };
        let (kind, length) = match (self.ahead(0), self.ahead(1)) {
            (b'(', _) => (T::LeftParen, 1),
            (b')', _) => (T::RightParen, 1),
            (b'[', _) => (T::LeftBracket, 1),
            (b']', _) => (T::RightBracket, 1),
            (b'{', _) => (T::LeftBrace, 1),
            (b'}', _) => (T::RightBrace, 1),
            (b',', _) => (T::Comma, 1),
            (b':', _) => (T::Colon, 1),
            (b';', _) => (T::Semicolon, 1),
            (b'~', _) => (T::Tilde, 1),
            (b'.', b'.') if self.ahead(2) == b'.' => (T::ThreeDots, 3),
            (b'.', b'.') => (T::TwoDots, 2),
            (b'.', _) => (T::Dot, 1),
            (b'=', b'=') if self.ahead(2) == b'=' => return Some(self.foreign("===", "==", T::Equal)),
            (b'=', b'=') => (T::Equal, 2),
            (b'=', b'>') => (T::FatArrow, 2),
            (b'=', _) => (T::Assign, 1),
            (b'!', b'=') if self.ahead(2) == b'=' => return Some(self.foreign("!==", "!=", T::NotEqual)),
            (b'!', b'=') => (T::NotEqual, 2),
            (b'!', _) => (T::Bang, 1),
            (b'<', b'<') => operator(Arithmetic::ShiftLeft, 2),
            (b'<', b'=') => (T::LessOrEqual, 2),
            (b'<', _) => (T::Less, 1),
            (b'>', b'>') => operator(Arithmetic::ShiftRight, 2),
            (b'>', b'=') => (T::GreaterOrEqual, 2),
            (b'>', _) => (T::Greater, 1),
            (b'-', b'>') => (T::Arrow, 2),
            (b'&', b'&') => return Some(self.foreign("&&", "and", T::And)),
            (b'|', b'|') => return Some(self.foreign("||", "or", T::Or)),
            (b'+', _) => operator(Arithmetic::Add, 1),
            (b'-', _) => operator(Arithmetic::Subtract, 1),
            (b'*', _) => operator(Arithmetic::Multiply, 1),
            (b'/', _) => operator(Arithmetic::Divide, 1),
            (b'%', _) => operator(Arithmetic::Remainder, 1),
            (b'&', _) => operator(Arithmetic::BitAnd, 1),
            (b'|', _) => operator(Arithmetic::BitOr, 1),
            (b'^', _) => operator(Arithmetic::BitXor, 1),
            _ => return None,
        };
        self.position += length;
        Some(kind)
    }

    /// Reports another language's spelling of an operator, and carries on as if it were ours.
    fn foreign(&mut self, written: &str, ours: &str, kind: TokenKind) -> TokenKind {
        let start = self.position;
        self.position += written.len();
        self.error(start, format!("Nuua has no `{written}` operator"), format!("write `{ours}`"));
        kind
    }

    /// Reports a character that starts no token, and carries on with what was probably meant.
    fn stray(&mut self) -> Option<TokenKind> {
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
            Stray::Dash => return Some(TokenKind::Operator(Arithmetic::Subtract)),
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
        Some(TokenKind::Invalid)
    }

    fn ahead(&self, distance: usize) -> u8 {
        self.bytes.get(self.position + distance).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, accept: impl Fn(u8) -> bool) {
        self.position += self.bytes[self.position..].iter().take_while(|&&byte| accept(byte)).count();
    }

    fn skip_characters(&mut self, accept: impl Fn(char) -> bool) {
        self.position = self.bytes.len() - self.file.text[self.position..].trim_start_matches(accept).len();
    }

    fn skip_line(&mut self) {
        self.skip_while(|byte| byte != b'\n');
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start: self.file.start + start as u32, end: self.file.start + self.position as u32 }
    }

    fn error(&mut self, start: usize, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::error(self.span_from(start), message).with_hint(hint));
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
