//! Text to tokens.

use fourge_source::SourceFile;
use fourge_syntax::{Reporter, Scanner, Stray};

use crate::ast::Arithmetic;
use crate::token::{Token, TokenKind};

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    Scanner::run(file, |input| Lexer { input }.scan()).finish(TokenKind::End, reporter)
}

struct Lexer<'a, 'f> {
    input: &'a mut Scanner<'f, TokenKind>,
}

impl Lexer<'_, '_> {
    /// Moves past one token, or past something that is none.
    fn scan(&mut self) -> Option<TokenKind> {
        match self.input.ahead(0) {
            b' ' | b'\t' | b'\r' | b'\n' => self.input.skip_blanks(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => return Some(TokenKind::of_word(self.input.word())),
            b'0'..=b'9' => return Some(self.number()),
            b'"' | b'\'' => return Some(self.input.multiline_string().map_or(TokenKind::Invalid, |()| TokenKind::Str)),
            b'/' if self.input.ahead(1) == b'/' => self.input.skip_line(),
            b'/' if self.input.ahead(1) == b'*' => return self.input.block_comment().err().map(|_| TokenKind::Invalid),
            _ => return self.punctuation().or_else(|| self.stray()),
        }
        None
    }

    /// Finds only where the number ends; `literal` reads and checks it.
    fn number(&mut self) -> TokenKind {
        let (input, mut kind) = (&mut *self.input, TokenKind::Int);
        input.skip_digits();
        if input.ahead(0) == b'.' && input.ahead(1).is_ascii_digit() {
            (input.position, kind) = (input.position + 1, TokenKind::Float);
            input.skip_digits();
        }
        if input.skip_exponent() {
            kind = TokenKind::Float;
        }
        // Letters belong to the number, as in `0xff`, unless they are a keyword, as in `1as float`.
        let digits_end = input.position;
        if TokenKind::of_word(input.word()) != TokenKind::Name {
            input.position = digits_end;
        }
        kind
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
            (b':', _) => (T::Colon, 1),
            (b';', _) => (T::Semicolon, 1),
            (b'~', _) => (T::Tilde, 1),
            (b'.', b'.') if self.input.ahead(2) == b'.' => (T::ThreeDots, 3),
            (b'.', b'.') => (T::TwoDots, 2),
            (b'.', _) => (T::Dot, 1),
            (b'=', b'=') if self.input.ahead(2) == b'=' => return Some(self.foreign("===", "==", T::Equal)),
            (b'=', b'=') => (T::Equal, 2),
            (b'=', b'>') => (T::FatArrow, 2),
            (b'=', _) => (T::Assign, 1),
            (b'!', b'=') if self.input.ahead(2) == b'=' => return Some(self.foreign("!==", "!=", T::NotEqual)),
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
        self.input.position += length;
        Some(kind)
    }

    /// Reports another language's spelling of an operator, and carries on as if it were ours.
    fn foreign(&mut self, written: &str, ours: &str, kind: TokenKind) -> TokenKind {
        let start = self.input.position;
        self.input.position += written.len();
        self.input.error(start, format!("Nuua has no `{written}` operator"), format!("write `{ours}`"));
        kind
    }

    /// Reports a character that starts no token, and carries on with what was probably meant.
    fn stray(&mut self) -> Option<TokenKind> {
        match self.input.stray()? {
            Stray::Dash => Some(TokenKind::Operator(Arithmetic::Subtract)),
            _ => Some(TokenKind::Invalid),
        }
    }
}
