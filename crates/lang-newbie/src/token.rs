//! The kinds of token.

pub type Token = fourge_syntax::Token<TokenKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Also the words, such as `set` and `times`, that mean something only in their place.
    Name,
    Keyword(&'static str),
    Mark(&'static str),
    Whole,
    Floating,
    Char,
    String,
    Newline,
    Indent,
    Dedent,
    End,
}

pub const KEYWORDS: &[&str] = &[
    "and", "break", "continue", "def", "else", "equals", "false", "for", "from", "greater", "if", "in", "less", "not",
    "null", "or", "print", "return", "to", "true", "while",
];

/// Whether `text` is `word`, whose first letter may be a capital.
pub fn spells(text: &str, word: &str) -> bool {
    text.eq_ignore_ascii_case(word) && text[1..] == word[1..]
}
