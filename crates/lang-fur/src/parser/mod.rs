//! Tokens to a syntax tree, by recursive descent and precedence climbing.
//!
//! A rule that fails reports why and returns `Err`. The nearest statement, heading or declaration then recovers.

mod declarations;
mod expressions;
mod recovery;
mod statements;

use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Checked, Cursor, Depth, Grammar, Limit, Name, Names, Reporter};
use smallvec::SmallVec;

use self::recovery::Partners;
use crate::ast::{Ast, Expr, ExprId, ExprKind};
use crate::lexer::tokenize;
use crate::token::{Token, TokenKind};

pub fn parse(file: &SourceFile, names: &mut Names, reporter: &mut Reporter) -> Ast {
    let cursor = Cursor::new(file, tokenize(file, reporter));
    let mut parser = Parser {
        partners: Partners::of(&cursor),
        cursor,
        names,
        reporter,
        ast: Ast::default(),
        depth: Depth::default(),
        in_heading: false,
        damaged: false,
        unclosed: false,
    };
    parser.file();
    parser.ast
}

struct Parser<'a> {
    cursor: Cursor<'a, TokenKind>,
    partners: Partners,
    names: &'a mut Names,
    reporter: &'a mut Reporter,
    ast: Ast,
    depth: Depth,
    /// After `if`, `for` or `switch` and outside brackets, where a `{` may open the body.
    in_heading: bool,
    /// Some of the current declaration was skipped.
    damaged: bool,
    /// A `}` is missing, which is reported once for all the blocks that it leaves open.
    unclosed: bool,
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

    fn node(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.ast.exprs.add(Expr { kind, span })
    }

    fn broken(&mut self) -> ExprId {
        self.node(ExprKind::Broken, self.cursor.peek().span)
    }

    fn at_line_end(&self) -> bool {
        let next = self.cursor.peek();
        next.kind == TokenKind::Semicolon && next.span.start == next.span.end
    }

    fn with_heading<T>(&mut self, in_heading: bool, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_heading, in_heading);
        let parsed = parse(self);
        self.in_heading = outer;
        parsed
    }

    /// Parses the opening bracket at the cursor, its contents and `closer`.
    fn bracketed<T>(&mut self, closer: TokenKind, contents: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.nested(Limit::Brackets, |parser| {
            let opener = parser.cursor.advance();
            let contents = parser.with_heading(false, contents)?;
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
                    parser.forgive_line_end(closer, "`,`", "a list that goes on to another line needs a `,` here");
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
