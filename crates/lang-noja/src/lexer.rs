//! Text to tokens.

use fourge_ir::{BinaryOp, Comparison};
use fourge_source::{Origin, SourceFile};
use fourge_syntax::{Reporter, Scanner, Stray};

use crate::token::{Token, TokenKind};

pub fn tokenize(file: &SourceFile, reporter: &mut Reporter) -> Vec<Token> {
    Scanner::run(file, |input| Lexer { input, file }.scan()).finish(TokenKind::End, reporter)
}

struct Lexer<'a, 'f> {
    input: &'a mut Scanner<'f, TokenKind>,
    file: &'f SourceFile,
}

impl Lexer<'_, '_> {
    /// Moves past one token, or past something that is none.
    fn scan(&mut self) -> Option<TokenKind> {
        match self.input.ahead(0) {
            b' ' | b'\t' | b'\r' | b'\n' => self.input.skip_blanks(),
            0x0b | 0x0c => self.input.position += 1,
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => return Some(TokenKind::of_word(self.input.word())),
            b'0'..=b'9' => return Some(self.number()),
            b'"' | b'\'' => return Some(self.input.multiline_string().map_or(TokenKind::Invalid, |()| TokenKind::Str)),
            b'#' => self.input.skip_line(),
            b'/' if matches!(self.input.ahead(1), b'/' | b'*') => self.foreign_comment(),
            _ => return self.punctuation().or_else(|| self.stray()),
        }
        None
    }

    fn number(&mut self) -> TokenKind {
        let (input, mut kind) = (&mut *self.input, TokenKind::Int);
        let start = input.position;
        input.skip_while(|byte| byte.is_ascii_digit());
        if input.ahead(0) == b'.' && input.ahead(1).is_ascii_digit() {
            (input.position, kind) = (input.position + 1, TokenKind::Float);
            input.skip_while(|byte| byte.is_ascii_digit());
        }
        // A keyword may follow at once, as in `1or`.
        let digits_end = input.position;
        let letters = input.word();
        if letters.is_empty() || TokenKind::of_word(letters) != TokenKind::Name {
            input.position = digits_end;
            return kind;
        }
        let hint = "numbers look like `42` or `2.5`, with no exponent or prefix; names cannot start with a digit";
        input.error(start, "this is not a valid number", hint);
        TokenKind::Invalid
    }

    fn punctuation(&mut self) -> Option<TokenKind> {
        use TokenKind as T;
        let in_library = self.file.origin == Origin::Library;
        let (kind, length) = match (self.input.ahead(0), self.input.ahead(1), self.input.ahead(2)) {
            (b'=', b'=', b'=') => return Some(self.foreign("===", "==", T::Compare(Comparison::Equal))),
            (b'!', b'=', b'=') => return Some(self.foreign("!==", "!=", T::Compare(Comparison::NotEqual))),
            (b'&', b'&', _) => return Some(self.foreign("&&", "and", T::And)),
            (b'|', b'|', _) => return Some(self.foreign("||", "or", T::Or)),
            (sign @ (b'+' | b'-' | b'*' | b'/' | b'%'), b'=', _) => {
                let sign = char::from(sign);
                return Some(self.foreign(&format!("{sign}="), &format!("x = x {sign} …"), T::Assign));
            }
            (b'=', b'=', _) => (T::Compare(Comparison::Equal), 2),
            (b'!', b'=', _) => (T::Compare(Comparison::NotEqual), 2),
            (b'<', b'=', _) => (T::Compare(Comparison::LessOrEqual), 2),
            (b'>', b'=', _) => (T::Compare(Comparison::GreaterOrEqual), 2),
            (b'-', b'>', _) => (T::Arrow, 2),
            (b'.', b'.', b'.') if in_library => (T::ThreeDots, 3),
            (b'@', ..) if in_library => (T::At, 1),
            (b'!', ..) => return Some(self.foreign("!", "not", T::Not)),
            (single, ..) => (of_character(single)?, 1),
        };
        self.input.position += length;
        Some(kind)
    }

    /// Reports another language's spelling of an operator, and carries on as if it were ours.
    fn foreign(&mut self, written: &str, ours: &str, kind: TokenKind) -> TokenKind {
        let start = self.input.position;
        self.input.position += written.len();
        self.input.error(start, format!("Noja has no `{written}` operator"), format!("write `{ours}`"));
        kind
    }

    fn foreign_comment(&mut self) {
        let start = self.input.position;
        let (opener, rest) = self.file.text[start..].split_at(2);
        self.input.position += opener.len();
        self.input.error(start, format!("unexpected `{opener}`"), "comments start with `#`");
        let closer = if opener == "/*" { "*/" } else { "\n" };
        self.input.position += rest.find(closer).map_or(rest.len(), |length| length + closer.len());
    }

    /// Reports a character that starts no token, and carries on with what was probably meant.
    fn stray(&mut self) -> Option<TokenKind> {
        match self.input.stray()? {
            Stray::Dash => Some(TokenKind::Operator(BinaryOp::Subtract)),
            _ => Some(TokenKind::Invalid),
        }
    }
}

fn of_character(character: u8) -> Option<TokenKind> {
    use TokenKind as T;
    Some(match character {
        b'(' => T::LeftParen,
        b')' => T::RightParen,
        b'[' => T::LeftBracket,
        b']' => T::RightBracket,
        b'{' => T::LeftBrace,
        b'}' => T::RightBrace,
        b',' => T::Comma,
        b':' => T::Colon,
        b';' => T::Semicolon,
        b'.' => T::Dot,
        b'?' => T::Question,
        b'|' => T::Bar,
        b'=' => T::Assign,
        b'<' => T::Compare(Comparison::Less),
        b'>' => T::Compare(Comparison::Greater),
        b'+' => T::Operator(BinaryOp::Add),
        b'-' => T::Operator(BinaryOp::Subtract),
        b'*' => T::Operator(BinaryOp::Multiply),
        b'/' => T::Operator(BinaryOp::Divide),
        b'%' => T::Operator(BinaryOp::Remainder),
        _ => return None,
    })
}
