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

impl TokenKind {
    /// Type names, `self` and `from` are ordinary names.
    pub fn of_word(word: &str) -> TokenKind {
        match word {
            "and" => Self::And,
            "as" => Self::As,
            "break" => Self::Break,
            "class" => Self::Class,
            "continue" => Self::Continue,
            "delete" => Self::Delete,
            "elif" => Self::Elif,
            "else" => Self::Else,
            "export" => Self::Export,
            "false" => Self::False,
            "for" => Self::For,
            "fun" => Self::Fun,
            "if" => Self::If,
            "in" => Self::In,
            "none" => Self::None,
            "or" => Self::Or,
            "print" => Self::Print,
            "return" => Self::Return,
            "true" => Self::True,
            "use" => Self::Use,
            "while" => Self::While,
            _ => Self::Name,
        }
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::RightParen | Self::RightBracket | Self::RightBrace)
    }

    pub fn starts_statement(self) -> bool {
        use TokenKind::{Break, Continue, Delete, For, If, Print, Return, While};
        matches!(self, Break | Continue | Delete | For | If | Print | Return | While)
    }
}
