//! Tokens to a syntax tree, by recursive descent.
//!
//! A rule that fails reports why and returns `Err`. The nearest statement then recovers.

mod expressions;
mod recovery;
mod statements;

use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Checked, Cursor, Depth, Grammar, Limit, Name, Names, Reporter};

use crate::ast::{Ast, Scope, ScopeId};
use crate::lexer::tokenize;
use crate::resolver::Role;
use crate::token::{Token, TokenKind};

pub fn parse(file: &SourceFile, role: Role, names: &mut Names, reporter: &mut Reporter) -> Ast {
    let mut parser = Parser {
        cursor: Cursor::new(file, tokenize(file, reporter)),
        names,
        reporter,
        ast: Ast { scopes: vec![Scope::default()], ..Ast::default() },
        depth: Depth::default(),
        context: Context { scope: ScopeId::FILE, in_loop: false, comma_is_operator: true },
        is_input: role == Role::Input,
        has_given_up: false,
    };
    if parser.is_input && parser.cursor.leaves_open(TokenKind::LeftBrace, TokenKind::RightBrace) {
        parser.reporter.note_early_end();
    }
    parser.file();
    parser.ast
}

struct Parser<'a> {
    cursor: Cursor<'a, TokenKind>,
    names: &'a mut Names,
    reporter: &'a mut Reporter,
    ast: Ast,
    depth: Depth,
    context: Context,
    /// At the prompt, the last `;` may be left out.
    is_input: bool,
    /// The rest of the file could only repeat the last error.
    has_given_up: bool,
}

#[derive(Clone, Copy)]
struct Context {
    scope: ScopeId,
    in_loop: bool,
    /// Elsewhere it separates arguments, items or parameters.
    comma_is_operator: bool,
}

impl Parser<'_> {
    fn scope(&mut self) -> &mut Scope {
        &mut self.ast.scopes[self.context.scope.0]
    }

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
            let contents = parser.in_context(Context { comma_is_operator: false, ..parser.context }, contents)?;
            if parser.cursor.eat(closer) { Ok(contents) } else { Err(parser.expected_closer(opener)) }
        })
    }

    /// Parses a bracketed list of items, with commas between them.
    fn comma_separated<T>(
        &mut self,
        closer: TokenKind,
        limit: Limit,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        self.bracketed(closer, |parser| {
            let mut items = Vec::new();
            while !parser.cursor.at(closer) {
                parser.within(limit.check(items.len() + 1))?;
                items.push(item(parser)?);
                if !parser.separator(closer) {
                    break;
                }
            }
            Ok(items)
        })
    }

    /// Moves past a comma, if there is one.
    fn separator(&mut self, closer: TokenKind) -> bool {
        let found = self.cursor.eat(TokenKind::Comma);
        if found && self.cursor.at(closer) {
            self.refuse_previous("remove it: no comma follows the last item");
        }
        found
    }

    /// Reads the literal at the cursor. A bad one is reported, but the parse goes on.
    fn literal<T: Default>(&mut self, read: impl FnOnce(&str, Span) -> Result<T, Diagnostic>) -> T {
        let span = self.cursor.advance().span;
        read(self.cursor.text(span), span).map_err(|error| self.report(error)).unwrap_or_default()
    }
}
