//! The kinds of token.

use crate::ast::Arithmetic;

pub type Token = fourge_syntax::Token<TokenKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Int,
    Float,
    Str,

    And,
    As,
    Break,
    Class,
    Continue,
    Delete,
    Elif,
    Else,
    Export,
    False,
    For,
    Fun,
    If,
    In,
    None,
    Or,
    Print,
    Return,
    True,
    Use,
    While,

    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Colon,
    /// In no rule of the grammar; the parser says so in the light of where it stands.
    Semicolon,
    Dot,
    TwoDots,
    ThreeDots,
    Arrow,
    FatArrow,
    Bang,
    Tilde,
    Operator(Arithmetic),
    Assign,
    /// `+=` and its like.
    Update(Arithmetic),
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,

    /// Text that the lexer has already reported.
    Invalid,
    End,
}

pub const KEYWORDS: &[(&str, TokenKind)] = &[
    ("and", TokenKind::And),
    ("as", TokenKind::As),
    ("break", TokenKind::Break),
    ("class", TokenKind::Class),
    ("continue", TokenKind::Continue),
    ("delete", TokenKind::Delete),
    ("elif", TokenKind::Elif),
    ("else", TokenKind::Else),
    ("export", TokenKind::Export),
    ("false", TokenKind::False),
    ("for", TokenKind::For),
    ("fun", TokenKind::Fun),
    ("if", TokenKind::If),
    ("in", TokenKind::In),
    ("none", TokenKind::None),
    ("or", TokenKind::Or),
    ("print", TokenKind::Print),
    ("return", TokenKind::Return),
    ("true", TokenKind::True),
    ("use", TokenKind::Use),
    ("while", TokenKind::While),
];

impl TokenKind {
    /// Type names, `self` and `from` are ordinary names.
    pub fn of_word(word: &str) -> TokenKind {
        KEYWORDS.iter().find(|keyword| keyword.0 == word).map_or(Self::Name, |keyword| keyword.1)
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::RightParen | Self::RightBracket | Self::RightBrace)
    }

    pub fn starts_statement(self) -> bool {
        use TokenKind::{Break, Continue, Delete, For, If, Print, Return, While};
        matches!(self, Break | Continue | Delete | For | If | Print | Return | While)
    }
}
