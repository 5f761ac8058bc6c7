//! Tokens to a syntax tree, by recursive descent.
//!
//! A rule that fails reports why and returns `Err`. The parse goes on after that line and the blocks that go with it.

mod declarations;
mod expressions;
mod recovery;
mod statements;

use fourge_source::{SourceFile, Span};
use fourge_syntax::{Checked, Cursor, Depth, Name, Reported, Reporter, Symbol, abridged};

use crate::ast::{Ast, Function, Module, TOP_LEVEL};
use crate::lexer::tokenize;
use crate::token::{TokenKind, spells};

/// Adds a file's definitions to `ast`. The user's file comes first, and alone has top-level statements.
pub fn parse(file: &SourceFile, module: Module, ast: &mut Ast, reporter: &mut Reporter) {
    let tokens = tokenize(file, reporter);
    if reporter.count() > 0 {
        return;
    }
    if module == Module::USER {
        ast.functions.push(Function::default());
    }
    let span = file.opening();
    let mut parser = Parser {
        cursor: Cursor::new(file, tokens),
        ast,
        reporter,
        function: Function { name: "<top level>".into(), span, module, ..Function::default() },
        in_function: false,
        blocks: 0,
        loops: Vec::new(),
        depth: Depth::default(),
        line_start: 0,
        place_start: usize::MAX,
        place_end: usize::MAX,
    };
    parser.function.body = parser.lines();
    if module == Module::USER {
        parser.ast.functions[TOP_LEVEL] = parser.function;
    }
}

struct Parser<'a> {
    cursor: Cursor<'a, TokenKind>,
    ast: &'a mut Ast,
    reporter: &'a mut Reporter,
    function: Function,
    in_function: bool,
    blocks: usize,
    /// The loops around the cursor, with their variables.
    loops: Vec<Option<Symbol>>,
    depth: Depth,
    line_start: usize,
    /// An operand that starts at this token may be the target of an assignment.
    place_start: usize,
    /// The token after such a target, where `=` assigns rather than compares.
    place_end: usize,
}

impl<'a> Parser<'a> {
    fn name(&mut self, what: &str) -> Checked<Name> {
        let token = self.cursor.peek();
        if let TokenKind::Keyword(word) = token.kind {
            let message = format!("`{word}` is one of Newbie's own words, so it cannot be a name");
            return Err(self.error(message, format!("write {what} here, such as `my_{word}`")));
        }
        if !self.cursor.eat(TokenKind::Name) {
            return Err(self.expected(what, "a name is made of letters, digits and `_`, and starts with a letter"));
        }
        Ok(Name { symbol: self.ast.names.intern(self.cursor.text(token.span)), span: token.span })
    }

    fn word_at(&self, distance: usize, word: &str) -> bool {
        let token = self.cursor.peek_ahead(distance);
        token.kind == TokenKind::Name && spells(self.cursor.text(token.span), word)
    }

    /// Whether `word` opens the line as a command, rather than as the name of a variable or function.
    fn at_command(&self, word: &str) -> bool {
        self.word_at(0, word) && !matches!(self.cursor.peek_ahead(1).kind, TokenKind::Mark(_))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.word_at(0, word) && self.cursor.eat(TokenKind::Name)
    }

    fn eat(&mut self, mark: &'static str) -> bool {
        self.cursor.eat(TokenKind::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: &'static str) -> bool {
        self.cursor.eat(TokenKind::Keyword(keyword))
    }

    fn error(&mut self, message: impl Into<String>, hint: impl Into<String>) -> Reported {
        self.reporter.error_with_hint(self.cursor.peek().span, message, hint)
    }

    /// The source from `start` to the cursor.
    fn text_from(&self, start: Span) -> &'a str {
        abridged(self.cursor.text(self.cursor.span_from(start)))
    }
}
