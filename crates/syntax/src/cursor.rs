//! A position in a file's tokens.

use fourge_source::{SourceFile, Span};

#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    pub kind: K,
    /// No other token comes before it on its line. Line breaks are not tokens: each grammar decides where they count.
    pub starts_line: bool,
    pub span: Span,
}

pub struct Cursor<'a, K> {
    file: &'a SourceFile,
    tokens: Vec<Token<K>>,
    position: usize,
}

impl<'a, K: Copy + PartialEq> Cursor<'a, K> {
    /// The last token marks the end of the file; the cursor never moves past it.
    pub fn new(file: &'a SourceFile, tokens: Vec<Token<K>>) -> Self {
        assert!(!tokens.is_empty(), "a lexer ends every file with a token");
        Cursor { file, tokens, position: 0 }
    }

    #[inline]
    pub fn peek(&self) -> Token<K> {
        self.tokens[self.position]
    }

    #[inline]
    pub fn peek_ahead(&self, distance: usize) -> Token<K> {
        self.token_at(self.position + distance)
    }

    #[inline]
    pub fn previous(&self) -> Token<K> {
        self.tokens[self.position.saturating_sub(1)]
    }

    #[inline]
    pub fn token_at(&self, position: usize) -> Token<K> {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    #[inline]
    pub fn at(&self, kind: K) -> bool {
        self.peek().kind == kind
    }

    #[inline]
    pub fn advance(&mut self) -> Token<K> {
        let token = self.peek();
        self.seek(self.position + 1);
        token
    }

    /// Advances if the next token is of this kind.
    #[inline]
    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub fn seek(&mut self, position: usize) {
        self.position = position.min(self.tokens.len() - 1);
    }

    /// From `start` to the end of the last token taken.
    #[inline]
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// The empty span just after the last token taken, where something is missing.
    pub fn after_previous(&self) -> Span {
        let end = self.previous().span.end;
        Span { start: end, end }
    }

    #[inline]
    pub fn text(&self, span: Span) -> &'a str {
        &self.file.text[(span.start - self.file.start) as usize..(span.end - self.file.start) as usize]
    }

    /// Whether the file opens more brackets of this kind than it closes.
    pub fn leaves_open(&self, opener: K, closer: K) -> bool {
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        count(opener) > count(closer)
    }

    /// The width of the blanks that open the token's line, a tab counting as four.
    pub fn indentation(&self, token: Token<K>) -> usize {
        let before = &self.file.text[..(token.span.start - self.file.start) as usize];
        let line = &before[before.rfind('\n').map_or(0, |line_end| line_end + 1)..];
        line.chars().take_while(|c| c.is_whitespace()).map(|blank| if blank == '\t' { 4 } else { 1 }).sum()
    }
}
