//! The kinds of token.

use fourge_ir::{BinaryOp, Comparison};

pub type Token = fourge_syntax::Token<TokenKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Int,
    Float,
    Str,

    And,
    Break,
    Continue,
    Do,
    Else,
    False,
    Fun,
    If,
    None,
    Not,
    Or,
    Return,
    True,
    While,

    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Colon,
    Semicolon,
    Dot,
    Arrow,
    Question,
    Bar,
    Assign,
    Operator(BinaryOp),
    Compare(Comparison),

    /// Only in the library.
    At,
    /// Only in the library.
    ThreeDots,

    /// Text that the lexer has already reported.
    Invalid,
    End,
}

impl TokenKind {
    pub fn of_word(word: &str) -> TokenKind {
        match word {
            "and" => Self::And,
            "break" => Self::Break,
            "continue" => Self::Continue,
            "do" => Self::Do,
            "else" => Self::Else,
            "false" => Self::False,
            "fun" => Self::Fun,
            "if" => Self::If,
            "none" => Self::None,
            "not" => Self::Not,
            "or" => Self::Or,
            "return" => Self::Return,
            "true" => Self::True,
            "while" => Self::While,
            _ => Self::Name,
        }
    }

    pub fn starts_statement(self) -> bool {
        matches!(self, Self::Break | Self::Continue | Self::Do | Self::Fun | Self::If | Self::Return | Self::While)
    }

    pub fn is_postfix(self) -> bool {
        matches!(self, Self::LeftParen | Self::LeftBracket | Self::Dot | Self::Arrow)
    }
}
