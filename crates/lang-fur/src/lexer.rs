//! Text to tokens, with semicolons put in as Go does.

use fourge_source::{SourceFile, Span};
use fourge_syntax::{Reporter, Scanner, Stray};

use crate::ast::Arithmetic;
use crate::token::{Token, TokenKind};

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    let mut lexer = Lexer { input: Scanner::new(file) };
    while lexer.input.has_more() {
        let start = lexer.input.position;
        if let Some(kind) = lexer.scan() {
            if lexer.input.at_line_start {
                lexer.end_line();
            }
            lexer.input.push(kind, start);
        }
    }
    lexer.end_line();
    lexer.input.finish(TokenKind::End, reporter)
}

struct Lexer<'a> {
    input: Scanner<'a, TokenKind>,
}

impl Lexer<'_> {
    fn end_line(&mut self) {
        if let Some(last) = self.input.tokens.last().filter(|last| last.kind.ends_statement()) {
            let span = Span { start: last.span.end, end: last.span.end };
            self.input.tokens.push(Token { kind: TokenKind::Semicolon, starts_line: false, span });
        }
    }

    /// Moves past one token, or past something that is none.
    fn scan(&mut self) -> Option<TokenKind> {
        match (self.input.ahead(0), self.input.ahead(1)) {
            (b' ' | b'\t' | b'\r' | b'\n', _) => self.input.skip_blanks(),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => return Some(TokenKind::of_word(self.input.word())),
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => return Some(self.number()),
            (quote @ (b'"' | b'\''), _) => return Some(self.string(quote)),
            (b'/', b'/') => self.input.skip_line(),
            (b'/', b'*') => return self.input.block_comment().err().map(|_| TokenKind::Invalid),
            _ => return self.punctuation().or_else(|| self.stray()),
        }
        None
    }

    /// Finds only where the number ends; `literal` reads and checks it.
    fn number(&mut self) -> TokenKind {
        let input = &mut self.input;
        let mut kind = match (input.ahead(0), input.ahead(1)) {
            (b'0', b'x' | b'X') => TokenKind::Hex,
            (b'0', b'0'..=b'9' | b'_' | b'o' | b'O') => TokenKind::Octal,
            _ => TokenKind::Int,
        };
        input.skip_digits();
        if input.ahead(0) == b'.' {
            (input.position, kind) = (input.position + 1, TokenKind::Float);
            input.skip_digits();
        }
        if input.skip_exponent() {
            kind = TokenKind::Float;
        }
        input.word();
        kind
    }

    fn string(&mut self, quote: u8) -> TokenKind {
        let input = &mut self.input;
        let start = input.position;
        input.position += 1;
        loop {
            input.skip_while(|byte| byte != quote && byte != b'\\' && byte != b'\n');
            if input.ahead(0) != b'\\' {
                break;
            }
            input.position += if input.ahead(1) == quote || input.ahead(1) == b'\\' { 2 } else { 1 };
        }
        let closed = input.ahead(0) == quote;
        input.position += usize::from(closed);
        match (quote, closed) {
            (b'"', true) => return TokenKind::Str,
            (b'"', false) => input.error(start, "unterminated string", "close it with `\"` on the same line"),
            _ => input.error(start, "unexpected character `'`", "a string is written between double quotes"),
        }
        TokenKind::Invalid
    }

    fn punctuation(&mut self) -> Option<TokenKind> {
        use TokenKind as T;
        let operator = |operator, length| match self.input.ahead(length) {
            b'=' => (T::Update(operator), length + 1),
            _ => (T::Operator(operator), length),
        };
        let (kind, length) = match (self.input.ahead(0), self.input.ahead(1)) {
            (b'(', _) => (T::LeftParen, 1),
            (b')', _) => (T::RightParen, 1),
            (b'[', _) => (T::LeftBracket, 1),
            (b']', _) => (T::RightBracket, 1),
            (b'{', _) => (T::LeftBrace, 1),
            (b'}', _) => (T::RightBrace, 1),
            (b',', _) => (T::Comma, 1),
            (b':', b':') => (T::TwoColons, 2),
            (b':', b'=') => (T::Define, 2),
            (b':', _) => (T::Colon, 1),
            (b';', _) => (T::Semicolon, 1),
            (b'.', b'.') if self.input.ahead(2) == b'.' => (T::ThreeDots, 3),
            (b'.', _) => (T::Dot, 1),
            (b'=', b'=') => (T::Equal, 2),
            (b'=', _) => (T::Assign, 1),
            (b'!', b'=') => (T::NotEqual, 2),
            (b'!', _) => (T::Bang, 1),
            (b'<', b'<') => operator(Arithmetic::ShiftLeft, 2),
            (b'<', b'=') => (T::LessOrEqual, 2),
            (b'<', _) => (T::Less, 1),
            (b'>', b'>') => operator(Arithmetic::ShiftRight, 2),
            (b'>', b'=') => (T::GreaterOrEqual, 2),
            (b'>', _) => (T::Greater, 1),
            (b'+', b'+') => (T::Increment, 2),
            (b'-', b'-') => (T::Decrement, 2),
            (b'-', b'>') => (T::Arrow, 2),
            (b'&', b'&') => (T::And, 2),
            (b'|', b'|') => (T::Or, 2),
            (b'&', b'^') => operator(Arithmetic::BitClear, 2),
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
        self.input.position += length;
        Some(kind)
    }

    /// Reports a character that starts no token, and carries on with what was probably meant.
    fn stray(&mut self) -> Option<TokenKind> {
        if self.input.ahead(0) == b'~' {
            self.input.position += 1;
            self.input.error(self.input.position - 1, "Fur has no `~` operator", "write `^`");
            return Some(TokenKind::Operator(Arithmetic::BitXor));
        }
        match self.input.stray()? {
            Stray::Dash => Some(TokenKind::Operator(Arithmetic::Subtract)),
            _ => Some(TokenKind::Invalid),
        }
    }
}
