//! Text to tokens.

use fourge_source::SourceFile;
use fourge_syntax::{Reporter, Scanner, Stray};

use crate::ast::Arithmetic;
use crate::token::{Token, TokenKind};

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    let mut lexer = Lexer::run(file, None);
    // Strings may span lines, so one missing quote turns all later strings inside out, and only the last one fails.
    if let (true, Some(culprit)) = (lexer.ran_out_of_quotes, lexer.suspect_quote) {
        lexer = Lexer::run(file, Some(culprit));
    }
    lexer.input.finish(TokenKind::End, reporter)
}

struct Lexer<'a> {
    input: Scanner<'a, TokenKind>,
    bytes: &'a [u8],
    /// The first quote that was closed on a later line whose own quotes seem to pair up.
    suspect_quote: Option<usize>,
    /// The quote that an earlier run found to be the one left open.
    open_quote: Option<usize>,
    ran_out_of_quotes: bool,
}

impl<'a> Lexer<'a> {
    fn run(file: &'a SourceFile, open_quote: Option<usize>) -> Self {
        let (input, bytes) = (Scanner::new(file), file.text.as_bytes());
        let mut lexer = Lexer { input, bytes, suspect_quote: None, open_quote, ran_out_of_quotes: false };
        while lexer.input.has_more() {
            let start = lexer.input.position;
            if let Some(kind) = lexer.scan() {
                lexer.input.push(kind, start);
            }
        }
        lexer
    }

    /// Moves past one token, or past something that is none.
    fn scan(&mut self) -> Option<TokenKind> {
        match self.input.ahead(0) {
            b' ' | b'\t' | b'\r' | b'\n' => self.input.skip_blanks(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => return Some(TokenKind::of_word(self.input.word())),
            b'0'..=b'9' => return Some(self.number()),
            quote @ (b'"' | b'\'') => return Some(self.string(quote)),
            b'/' if self.input.ahead(1) == b'/' => self.input.skip_line(),
            b'/' if self.input.ahead(1) == b'*' => return self.input.block_comment().err().map(|_| TokenKind::Invalid),
            _ => return self.punctuation().or_else(|| self.stray()),
        }
        None
    }

    /// Finds only where the number ends; `literal` reads and checks it.
    fn number(&mut self) -> TokenKind {
        let (input, mut kind) = (&mut self.input, TokenKind::Int);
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

    fn string(&mut self, quote: u8) -> TokenKind {
        let start = self.input.position;
        let Some(end) = self.closing_quote(start, quote).filter(|_| self.open_quote != Some(start)) else {
            self.ran_out_of_quotes = true;
            self.input.position += 1;
            self.input.unterminated(start, "string", char::from(quote));
            self.input.skip_line();
            return TokenKind::Invalid;
        };
        self.input.position = end + 1;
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
