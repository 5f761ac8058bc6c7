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

pub const KEYWORDS: &[(&str, TokenKind)] = &[
    ("and", TokenKind::And),
    ("break", TokenKind::Break),
    ("continue", TokenKind::Continue),
    ("do", TokenKind::Do),
    ("else", TokenKind::Else),
    ("false", TokenKind::False),
    ("fun", TokenKind::Fun),
    ("if", TokenKind::If),
    ("none", TokenKind::None),
    ("not", TokenKind::Not),
    ("or", TokenKind::Or),
    ("return", TokenKind::Return),
    ("true", TokenKind::True),
    ("while", TokenKind::While),
];

impl TokenKind {
    pub fn of_word(word: &str) -> TokenKind {
        KEYWORDS.iter().find(|keyword| keyword.0 == word).map_or(Self::Name, |keyword| keyword.1)
    }

    pub fn starts_statement(self) -> bool {
        matches!(self, Self::Break | Self::Continue | Self::Do | Self::Fun | Self::If | Self::Return | Self::While)
    }

    pub fn is_postfix(self) -> bool {
        matches!(self, Self::LeftParen | Self::LeftBracket | Self::Dot | Self::Arrow)
    }
}
