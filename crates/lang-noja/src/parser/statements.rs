//! Statements and functions.

use std::rc::Rc;

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Grammar, Limit};

use super::{Context, Parser};
use crate::ast::{Expr, Function, Param, Scope, ScopeId, Stmt, StmtKind};
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn file(&mut self) {
        let mut body = Vec::new();
        self.statements(&mut body);
        while self.cursor.eat(T::RightBrace) {
            if self.reporter.count() == 0 {
                self.refuse_previous("no `{` is open here");
            }
            self.statements(&mut body);
        }
        self.ast.body = body;
    }

    /// Up to a `}` or the end of the file.
    fn statements(&mut self, into: &mut Vec<Stmt>) {
        while !self.cursor.at(T::RightBrace) && !self.cursor.at(T::End) {
            self.statement_or_recover(into);
        }
    }

    fn statement_or_recover(&mut self, into: &mut Vec<Stmt>) {
        let (start, depth) = (self.cursor.position(), self.depth);
        if self.statement(into).is_err() {
            self.depth = depth;
            self.skip_statement(start);
        }
    }

    fn statement(&mut self, into: &mut Vec<Stmt>) -> Checked<()> {
        let first = self.cursor.peek();
        let kind = match first.kind {
            // No statement starts with a key and a colon, so at the prompt this is a map to show.
            T::LeftBrace
                if self.is_input && self.cursor.position() == 0 && self.cursor.peek_ahead(2).kind == T::Colon =>
            {
                StmtKind::Expr(self.terminated()?)
            }
            T::LeftBrace => return self.nested(Limit::Blocks, |parser| parser.block(into)),
            T::Fun => {
                let function = self.function()?;
                self.scope().assigned.push(function.name);
                StmtKind::Fun(function)
            }
            T::If => self.if_statement()?,
            T::While => StmtKind::While { condition: self.header()?, body: self.loop_body()? },
            T::Do => self.do_while()?,
            T::Break | T::Continue => self.jump()?,
            T::Return => self.return_statement()?,
            T::Else | T::Semicolon => return Err(self.misplaced()),
            T::Name if self.cursor.peek_ahead(1).kind == T::LeftParen => {
                StmtKind::Expr(self.uncounted(Limit::Brackets, Self::terminated)?)
            }
            _ => StmtKind::Expr(self.terminated()?),
        };
        into.push(Stmt { kind, span: self.cursor.span_from(first.span) });
        Ok(())
    }

    fn block(&mut self, into: &mut Vec<Stmt>) -> Checked<()> {
        let opener = self.cursor.advance();
        self.statements(into);
        if self.cursor.eat(T::RightBrace) {
            return Ok(());
        }
        let reported = self.expected_closer(opener);
        self.has_given_up = true;
        Err(reported)
    }

    /// One level of nesting, with braces or without.
    fn body(&mut self) -> Checked<Vec<Stmt>> {
        let mut body = Vec::new();
        self.nested(Limit::Blocks, |parser| match parser.cursor.peek().kind {
            T::LeftBrace => parser.block(&mut body),
            T::RightBrace | T::End => Err(parser.expected("a statement")),
            _ => {
                parser.statement_or_recover(&mut body);
                Ok(())
            }
        })?;
        Ok(body)
    }

    fn loop_body(&mut self) -> Checked<Vec<Stmt>> {
        self.in_context(Context { in_loop: true, ..self.context }, Self::body)
    }

    /// An expression and its `;`.
    fn terminated(&mut self) -> Checked<Expr> {
        let expr = self.expression()?;
        self.semicolon()?;
        Ok(expr)
    }

    /// The keyword at the cursor, a condition and its `:`.
    fn header(&mut self) -> Checked<Expr> {
        self.cursor.advance();
        let condition = self.expression()?;
        self.colon()?;
        Ok(condition)
    }

    fn if_statement(&mut self) -> Checked<StmtKind> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.header()?, self.body()?));
            if !self.cursor.eat(T::Else) {
                return Ok(StmtKind::If { arms, otherwise: Vec::new() });
            }
            self.skip_colon("remove it: `else` takes no colon");
            if !self.cursor.at(T::If) {
                return Ok(StmtKind::If { arms, otherwise: self.body()? });
            }
        }
    }

    fn do_while(&mut self) -> Checked<StmtKind> {
        self.cursor.advance();
        self.skip_colon("remove it: `do` takes no colon");
        let body = self.loop_body()?;
        self.expect(T::While, "`while` after the body of `do`")?;
        Ok(StmtKind::DoWhile { body, condition: self.terminated()? })
    }

    fn jump(&mut self) -> Checked<StmtKind> {
        let keyword = self.cursor.advance();
        self.semicolon()?;
        if !self.context.in_loop {
            let message = format!("`{}` outside a loop", self.cursor.text(keyword.span));
            let hint = "it must be inside a `while` or `do` of the same function";
            return Err(self.report(Diagnostic::error(keyword.span, message).with_hint(hint)));
        }
        Ok(if keyword.kind == T::Break { StmtKind::Break } else { StmtKind::Continue })
    }

    fn return_statement(&mut self) -> Checked<StmtKind> {
        self.cursor.advance();
        let values = self.terminated()?.into_items();
        let scope = self.scope();
        scope.extra_results = scope.extra_results.max(values.len() - 1);
        Ok(StmtKind::Return(values))
    }

    pub(super) fn function(&mut self) -> Checked<Rc<Function>> {
        let start = self.cursor.advance().span;
        let name = self.name("the function's name")?;
        if !self.cursor.at(T::LeftParen) {
            return Err(self.expected("`(` after the function's name"));
        }
        let (scope, is_outermost) = (ScopeId(self.ast.scopes.len()), self.context.scope == ScopeId::FILE);
        self.ast.scopes.push(Scope::default());
        self.in_context(Context { scope, in_loop: false, comma_is_operator: true }, |parser| {
            let is_variadic = parser.cursor.peek_ahead(1).kind == T::ThreeDots;
            let params = parser.comma_separated(T::RightParen, Limit::Parameters, Self::parameter)?;
            parser.scope().param_count = params.len();
            parser.skip_colon("remove it: a function's body follows its parameters directly");
            let body = if is_outermost { parser.uncounted(Limit::Blocks, Self::body)? } else { parser.body()? };
            Ok(Rc::new(Function { name, scope, params, is_variadic, body, span: parser.cursor.span_from(start) }))
        })
    }

    fn parameter(&mut self) -> Checked<Param> {
        self.cursor.eat(T::ThreeDots);
        let name = self.name("a parameter's name")?;
        self.scope().assigned.push(name);
        let assertion = self.cursor.eat(T::Colon).then(|| self.assertion()).transpose()?;
        let default = self.cursor.eat(T::Assign).then(|| self.expression()).transpose()?;
        Ok(Param { name, assertion, default })
    }
}
