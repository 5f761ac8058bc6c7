//! Statements and blocks.

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Grammar, Id, Limit, Run};

use super::{Context, Nodes, Parser};
use crate::ast::{Arm, Block, Expr, ExprKind, Stmt, Target, Variable};
use crate::token::TokenKind as T;

impl Parser<'_> {
    /// The body of a branch or a loop.
    fn body(&mut self) -> Checked<Block> {
        if !matches!(self.cursor.peek().kind, T::LeftBrace | T::FatArrow) {
            return Err(self.expected_with_hint("`{` or `=>`", "a body is `{ … }`, or `=>` and one statement"));
        }
        self.nested(Limit::Blocks, Self::statements)
    }

    /// Parses `{ … }` or `=> statement`.
    pub(super) fn statements(&mut self) -> Checked<Block> {
        let opener = self.cursor.position();
        if self.cursor.advance().kind == T::FatArrow {
            let statement = self.statement()?;
            return Ok(self.ast.stmts.add_all(&[statement]));
        }
        Ok(self.in_context(Context::Statement, |parser| parser.rest_of_block(opener)))
    }

    fn rest_of_block(&mut self, opener: usize) -> Block {
        let mut statements = Nodes::new();
        while !self.cursor.eat(T::RightBrace) {
            if self.at_declaration() {
                self.report_unclosed(opener);
                return Run::EMPTY;
            }
            let (start, depth) = (self.cursor.position(), self.depth);
            statements.push(self.statement().unwrap_or_else(|_| {
                self.depth = depth;
                self.broken_statement(start)
            }));
        }
        self.ast.stmts.add_all(&statements)
    }

    pub(super) fn statement(&mut self) -> Checked<Stmt> {
        let statement = match self.cursor.peek().kind {
            T::If => self.if_statement(),
            T::While => self.while_statement(),
            T::For => self.for_statement(),
            T::Break | T::Continue | T::Return | T::Print | T::Delete => self.keyword_statement(),
            T::Name | T::In | T::As | T::None | T::Class | T::Use if self.cursor.peek_ahead(1).kind == T::Colon => {
                self.variable().map(Stmt::Declare)
            }
            T::Fun if self.cursor.peek_ahead(1).kind == T::LeftParen => self.expression_statement(),
            T::Fun | T::Class | T::Use | T::Export | T::Elif | T::Else => Err(self.misplaced_keyword()),
            T::Name if self.at_extern() => Err(self.misplaced_keyword()),
            _ => self.expression_statement(),
        }?;
        self.skip_semicolon();
        Ok(statement)
    }

    pub(super) fn variable(&mut self) -> Checked<Variable> {
        let name = self.name("a variable")?;
        self.cursor.advance();
        let ty = (!self.cursor.at(T::Assign)).then(|| self.type_id()).transpose()?;
        let value = self.cursor.eat(T::Assign).then(|| self.expression_id()).transpose()?;
        self.end_simple_statement()?;
        Ok(Variable { name, ty, value })
    }

    fn expression_statement(&mut self) -> Checked<Stmt> {
        let expr = self.expression()?;
        // A name alone does nothing, so `let x = 1` is a mistake and not two statements.
        if matches!(expr.kind, ExprKind::Name(_)) {
            self.end_line()?
        } else {
            self.end_simple_statement()?
        }
        Ok(Stmt::Expr(self.ast.exprs.add(expr)))
    }

    pub(super) fn note_target(&mut self, target: Id<Expr>) {
        let target = match self.ast[target].kind {
            _ if !self.is_in_generic => return,
            ExprKind::Name(name) => Target::Name(name),
            ExprKind::Index { collection, .. } if let ExprKind::Name(name) = self.ast[collection].kind => {
                Target::ElementOf(name)
            }
            _ => return,
        };
        self.ast.generic_targets.insert(target);
    }

    fn keyword_statement(&mut self) -> Checked<Stmt> {
        let keyword = self.cursor.advance();
        let mut value = || (!self.at_line_end()).then(|| self.expression_id()).transpose();
        let statement = match keyword.kind {
            T::Break => Stmt::Break(keyword.span),
            T::Continue => Stmt::Continue(keyword.span),
            T::Return => Stmt::Return(keyword.span, value()?),
            T::Print => Stmt::Print(keyword.span, value()?),
            _ => Stmt::Delete(self.expression_id().inspect(|&target| self.note_target(target))?),
        };
        self.end_line()?;
        Ok(statement)
    }

    fn if_statement(&mut self) -> Checked<Stmt> {
        let mut arms = Nodes::new();
        loop {
            self.cursor.advance();
            arms.push(Arm { condition: self.header()?, body: self.body()? });
            if self.cursor.at(T::Else) && self.cursor.peek_ahead(1).kind == T::If {
                let span = self.cursor.advance().span.to(self.cursor.peek().span);
                self.report(Diagnostic::error(span, "Nuua has no `else if`").with_hint("write `elif`"));
            } else if !self.cursor.at(T::Elif) {
                break;
            }
        }
        let otherwise = self.cursor.eat(T::Else).then(|| self.else_body()).transpose()?;
        Ok(Stmt::If { arms: self.ast.arms.add_all(&arms), otherwise })
    }

    fn else_body(&mut self) -> Checked<Block> {
        if self.continues() && matches!(self.cursor.peek().kind, T::Name | T::LeftParen | T::Bang | T::True | T::False)
        {
            return Err(self.expected_with_hint("`{` or `=>`", "`else` takes no condition; `elif` does"));
        }
        self.body()
    }

    fn while_statement(&mut self) -> Checked<Stmt> {
        self.cursor.advance();
        Ok(Stmt::While { condition: self.header()?, body: self.body()? })
    }

    fn for_statement(&mut self) -> Checked<Stmt> {
        const HINT: &str = "a loop is written `for item in items {` or `for i in 0..10 {`";
        self.cursor.advance();
        if self.cursor.at(T::LeftParen) {
            return Err(self.expected_with_hint("the loop's variable", HINT));
        }
        let element = self.name("the loop's variable")?;
        let key = self.cursor.eat(T::Comma).then(|| self.name("the loop's second variable")).transpose()?;
        if !self.cursor.eat(T::In) {
            return Err(self.expected_with_hint("`in`", HINT));
        }
        Ok(Stmt::For { element, key, collection: self.header()?, body: self.body()? })
    }

    /// The expression before a body. If it is wrong, the body is still worth parsing.
    fn header(&mut self) -> Checked<Id<Expr>> {
        let (start, depth) = (self.cursor.position(), self.depth);
        self.in_context(Context::Header, Self::expression_id).or_else(|reported| {
            self.depth = depth;
            if self.skip_to_body(start) { Ok(self.broken_expression()) } else { Err(reported) }
        })
    }

    fn at_line_end(&self) -> bool {
        let next = self.cursor.peek();
        next.starts_line
            || matches!(next.kind, T::RightBrace | T::Elif | T::Else | T::Semicolon)
            || (self.context == Context::Brackets && (next.kind.closes() || next.kind == T::Comma))
            || (next.kind == T::Fun && self.cursor.peek_ahead(1).kind == T::Name)
    }

    pub(super) fn end_line(&mut self) -> Checked<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// The grammar lets another statement share the line of a declaration or an expression.
    fn end_simple_statement(&mut self) -> Checked<()> {
        let another_follows = match (self.cursor.peek().kind, self.cursor.peek_ahead(1).kind) {
            (T::Name, T::Colon | T::Assign | T::Update(_) | T::LeftParen | T::LeftBracket | T::Dot) => true,
            (next, _) => next.starts_statement(),
        };
        if another_follows { Ok(()) } else { self.end_line() }
    }
}
