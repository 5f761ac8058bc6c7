//! Tokens to a syntax tree, by recursive descent.
//!
//! A rule that fails reports why and returns `Err`. The nearest statement, member or declaration then recovers.

mod declarations;
mod expressions;
mod recovery;
mod statements;
mod types;

use fourge_source::{Diagnostic, Origin, SourceFile, Span};
use fourge_syntax::{Checked, Cursor, Depth, Grammar, Limit, Name, Names, Reporter};
use smallvec::SmallVec;

use crate::ast::Ast;
use crate::lexer::tokenize;
use crate::token::{Token, TokenKind};

pub fn parse(file: &SourceFile, names: &mut Names, reporter: &mut Reporter) -> Ast {
    parse_by(Parser::file, file, names, reporter)
}

/// For what is typed at the prompt.
pub fn parse_input(file: &SourceFile, names: &mut Names, reporter: &mut Reporter) -> Ast {
    parse_by(Parser::input, file, names, reporter)
}

fn parse_by<'a>(
    rule: fn(&mut Parser<'a>),
    file: &'a SourceFile,
    names: &'a mut Names,
    reporter: &'a mut Reporter,
) -> Ast {
    let cursor = Cursor::new(file, tokenize(file, reporter));
    let mut parser = Parser {
        cursor,
        names,
        reporter,
        ast: Ast::default(),
        origin: file.origin,
        depth: Depth::default(),
        context: Context::Statement,
        declaration_start: 0,
        is_in_generic: false,
        unclosed: false,
    };
    rule(&mut parser);
    parser.ast
}

struct Parser<'a> {
    cursor: Cursor<'a, TokenKind>,
    names: &'a mut Names,
    reporter: &'a mut Reporter,
    ast: Ast,
    origin: Origin,
    depth: Depth,
    context: Context,
    /// The position of the innermost named function, class or module variable.
    declaration_start: usize,
    is_in_generic: bool,
    /// A `}` is missing, which is reported once for all the blocks that it leaves open.
    unclosed: bool,
}

/// Where an expression stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// A line break ends it.
    Statement,
    /// After `if`, `elif`, `while` or `for`: a `{` ends it too.
    Header,
    /// Line breaks mean nothing. A statement stands here only as the `=>` body of a closure.
    Brackets,
}

/// Nodes on their way to a pool, which takes each run whole.
type Nodes<T> = SmallVec<[T; 4]>;

impl Parser<'_> {
    fn expect(&mut self, kind: TokenKind, what: &str) -> Checked<Token> {
        if self.cursor.at(kind) { Ok(self.cursor.advance()) } else { Err(self.expected(what)) }
    }

    fn name(&mut self, what: &str) -> Checked<Name> {
        if !self.cursor.at(TokenKind::Name) {
            return Err(self.expected_name(what));
        }
        let span = self.cursor.advance().span;
        Ok(Name { symbol: self.names.intern(self.cursor.text(span)), span })
    }

    /// Whether the next token may go on with what came before it.
    fn continues(&self) -> bool {
        !self.cursor.peek().starts_line || self.context == Context::Brackets
    }

    fn in_context<T>(&mut self, context: Context, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let parsed = parse(self);
        self.context = outer;
        parsed
    }

    /// Parses the opening bracket at the cursor, its contents and `closer`.
    fn bracketed<T>(&mut self, closer: TokenKind, contents: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.nested(Limit::Brackets, |parser| {
            let opener = parser.cursor.advance();
            let contents = parser.in_context(Context::Brackets, contents)?;
            if parser.cursor.eat(closer) { Ok(contents) } else { Err(parser.expected_closer(opener)) }
        })
    }

    /// Parses a bracketed list of items, with commas between them and perhaps after them.
    fn comma_separated<T>(
        &mut self,
        closer: TokenKind,
        limit: Limit,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Nodes<T>> {
        self.bracketed(closer, |parser| {
            let mut items = Nodes::new();
            while !parser.cursor.at(closer) {
                parser.within(limit.check(items.len() + 1))?;
                items.push(item(parser)?);
                if !parser.cursor.eat(TokenKind::Comma) {
                    break;
                }
            }
            Ok(items)
        })
    }

    /// Reads the literal at the cursor. A bad one is reported, but the parse goes on.
    fn literal<T>(&mut self, read: impl FnOnce(&str, Span) -> Result<T, Diagnostic>) -> Checked<T> {
        let span = self.cursor.advance().span;
        read(self.cursor.text(span), span).map_err(|error| self.report(error))
    }
}
