//! The kinds of token.

use crate::ast::Arithmetic;
use crate::types::primitive_named;

pub type Token = fourge_syntax::Token<TokenKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// The name of a built-in type.
    Primitive,
    Int,
    Hex,
    Octal,
    Float,
    Str,

    Break,
    Case,
    Const,
    Continue,
    Default,
    Defer,
    Else,
    Fallthrough,
    For,
    Func,
    If,
    Import,
    Proc,
    Return,
    Select,
    Struct,
    Switch,
    Type,
    Var,

    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Colon,
    TwoColons,
    /// One that stands for the end of a line has an empty span.
    Semicolon,
    Dot,
    ThreeDots,
    Arrow,
    Bang,
    Operator(Arithmetic),
    Define,
    Assign,
    /// `+=` and its like.
    Update(Arithmetic),
    Increment,
    Decrement,
    And,
    Or,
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
    /// `true`, `false` and the built-in procs are ordinary names.
    pub fn of_word(word: &str) -> TokenKind {
        match word {
            "break" => Self::Break,
            "case" => Self::Case,
            "const" => Self::Const,
            "continue" => Self::Continue,
            "default" => Self::Default,
            "defer" => Self::Defer,
            "else" => Self::Else,
            "fallthrough" => Self::Fallthrough,
            "for" => Self::For,
            "func" => Self::Func,
            "if" => Self::If,
            "import" => Self::Import,
            "proc" => Self::Proc,
            "return" => Self::Return,
            "select" => Self::Select,
            "struct" => Self::Struct,
            "switch" => Self::Switch,
            "type" => Self::Type,
            "var" => Self::Var,
            _ if primitive_named(word).is_some() => Self::Primitive,
            _ => Self::Name,
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Hex | Self::Octal)
    }

    /// A name or a literal.
    pub fn is_atom(self) -> bool {
        self.is_integer() || matches!(self, Self::Name | Self::Primitive | Self::Float | Self::Str)
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::RightParen | Self::RightBracket | Self::RightBrace)
    }

    /// Whether a line that ends with this token ends with a semicolon too.
    pub fn ends_statement(self) -> bool {
        use TokenKind::{Break, Continue, Decrement, Fallthrough, Increment, Invalid, Return};
        self.is_atom()
            || self.closes()
            || matches!(self, Break | Continue | Fallthrough | Return | Increment | Decrement | Invalid)
    }

    pub fn starts_statement(self) -> bool {
        use TokenKind::{Break, Const, Continue, Defer, Fallthrough, For, If, Return, Switch, Type, Var};
        matches!(self, Break | Const | Continue | Defer | Fallthrough | For | If | Return | Switch | Type | Var)
    }
}
