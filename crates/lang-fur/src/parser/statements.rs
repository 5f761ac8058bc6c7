//! Statements and blocks.

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Grammar, Id, Limit, Name, Run};

use super::{Nodes, Parser};
use crate::ast::{Annotation, Arithmetic, Arm, Block, Case, ExprId, ExprKind, Stmt, Variable};
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Checked<Block> {
        self.nested(Limit::Blocks, |parser| {
            let opener = parser.open_brace()?;
            let mut statements = Nodes::new();
            while parser.has_more_in(opener) {
                parser.statement_into(&mut statements);
            }
            Ok(parser.ast.statements.add_all(&statements))
        })
    }

    fn statement_into(&mut self, statements: &mut Nodes<Stmt>) {
        statements.extend(self.recovering(|parser| {
            let statement = parser.statement()?;
            parser.end_of_statement().map(|()| statement)
        }));
    }

    fn at_end_of_statement(&self) -> bool {
        matches!(self.cursor.peek().kind, T::Semicolon | T::RightBrace | T::End)
    }

    pub(super) fn end_of_statement(&mut self) -> Checked<()> {
        if self.at_end_of_statement() || self.unclosed {
            Ok(())
        } else {
            Err(self.expected("the end of the statement"))
        }
    }

    fn statement(&mut self) -> Checked<Stmt> {
        Ok(match self.cursor.peek().kind {
            T::Type => Stmt::Type(self.struct_type()?),
            T::LeftBrace => Stmt::Block(self.block()?),
            T::If => self.if_statement()?,
            T::For => self.for_statement()?,
            T::Switch => self.switch()?,
            T::Break => Stmt::Break(self.cursor.advance().span),
            T::Continue => Stmt::Continue(self.cursor.advance().span),
            T::Fallthrough => Stmt::Fallthrough(self.cursor.advance().span),
            T::Defer => Stmt::Defer(self.cursor.advance().span, self.expression()?),
            T::Return => {
                let keyword = self.cursor.advance().span;
                Stmt::Return(keyword, (!self.at_end_of_statement()).then(|| self.expression()).transpose()?)
            }
            T::Else | T::Case | T::Default | T::Proc | T::Import | T::Func | T::Select => {
                return Err(self.misplaced_keyword());
            }
            T::Name if self.cursor.peek_ahead(1).kind == T::LeftParen => {
                self.uncounted(Limit::Brackets, Self::simple_statement)?
            }
            _ => self.simple_statement()?,
        })
    }

    /// What may also be a clause of a heading.
    fn simple_statement(&mut self) -> Checked<Stmt> {
        if matches!(self.cursor.peek().kind, T::Var | T::Const) {
            return self.variable().map(Stmt::Variable);
        }
        let target = self.expression()?;
        let (at, next) = (self.cursor.peek().span, self.cursor.peek().kind);
        match next {
            T::Name if self.could_be_type(target) => {
                let (name, annotation) = (self.name("the variable's name")?, Some(Annotation::Type(target)));
                self.rest_of_variable(Variable { constant: false, name, annotation, value: None }).map(Stmt::Variable)
            }
            T::Define => self.definition(target),
            T::Assign => {
                self.cursor.advance();
                Ok(Stmt::Assign { target, value: self.expression()? })
            }
            T::Update(operator) => {
                self.cursor.advance();
                Ok(Stmt::Update { target, operator, at, value: self.expression()? })
            }
            T::Increment | T::Decrement => {
                self.cursor.advance();
                let operator = if next == T::Increment { Arithmetic::Add } else { Arithmetic::Subtract };
                Ok(Stmt::Update { target, operator, at, value: self.node(ExprKind::Int(1), at) })
            }
            _ => Ok(Stmt::Expr(target)),
        }
    }

    fn definition(&mut self, target: ExprId) -> Checked<Stmt> {
        let span = self.ast[target].span;
        let name = match self.ast[target].kind {
            ExprKind::Name(symbol) => Name { symbol, span },
            ExprKind::Primitive(_) => return Err(self.reserved_word("the variable's name", span)),
            _ => {
                let error = Diagnostic::error(span, "only a name can stand before `:=`");
                return Err(self.report(error.with_hint("to change an element or a field, write `=`")));
            }
        };
        self.cursor.advance();
        // A declaration is never the last clause of a heading, so no `{` in it opens the body.
        let value = Some(self.with_heading(false, Self::expression)?);
        Ok(Stmt::Variable(Variable { constant: false, name, annotation: None, value }))
    }

    /// The clause of a heading at the cursor, if it is not empty.
    fn clause(&mut self) -> Checked<Option<Stmt>> {
        (!self.cursor.at(T::Semicolon) && !self.at_body()).then(|| self.simple_statement()).transpose()
    }

    /// `init; value`, where each part may be missing. The flag says whether there was a `;`.
    fn init_and_value(&mut self) -> Checked<(Option<Id<Stmt>>, Option<ExprId>, bool)> {
        let first = self.clause()?;
        if self.cursor.at(T::Semicolon) && !self.at_line_end() {
            self.cursor.advance();
            let is_empty = self.cursor.at(T::Semicolon) || self.at_body();
            let value = (!is_empty).then(|| self.expression()).transpose()?;
            return Ok((first.map(|init| self.ast.statements.add(init)), value, true));
        }
        match first {
            None => Ok((None, None, false)),
            Some(Stmt::Expr(value)) => Ok((None, Some(value), false)),
            Some(Stmt::Assign { target, value }) => {
                let span = self.ast[target].span.to(self.ast[value].span);
                let error = Diagnostic::error(span, "expected a condition, found an assignment");
                Err(self.report(error.with_hint("to compare, write `==`")))
            }
            Some(_) => Err(self.expected("`;`")),
        }
    }

    fn if_arm(&mut self) -> Checked<(Option<Id<Stmt>>, Arm)> {
        let heading = self.heading(|parser| match parser.init_and_value()? {
            (init, Some(condition), _) => Ok((init, condition)),
            _ => Err(parser.expected("a condition")),
        })?;
        let (init, condition) = heading.unwrap_or_else(|| (None, self.broken()));
        Ok((init, Arm { condition, body: self.block()? }))
    }

    fn if_statement(&mut self) -> Checked<Stmt> {
        let (init, first) = self.if_arm()?;
        self.rest_of_if(init, first)
    }

    /// A chain of `else if` stays flat, however long, until an arm opens a scope of its own.
    fn rest_of_if(&mut self, init: Option<Id<Stmt>>, first: Arm) -> Checked<Stmt> {
        let mut arms = Nodes::from_slice(&[first]);
        let otherwise = loop {
            self.forgive_line_end(T::Else, "`else`", "`else` goes on the same line as the `}` before it");
            if !self.cursor.eat(T::Else) {
                break None;
            }
            if !self.cursor.at(T::If) {
                break Some(self.block()?);
            }
            match self.if_arm()? {
                (None, arm) => arms.push(arm),
                (init, arm) => {
                    let rest = self.nested(Limit::Blocks, |parser| parser.rest_of_if(init, arm))?;
                    break Some(self.ast.statements.add_all(&[rest]));
                }
            }
        };
        Ok(Stmt::If { init, arms: self.ast.arms.add_all(&arms), otherwise })
    }

    fn for_statement(&mut self) -> Checked<Stmt> {
        let heading = self.heading(|parser| {
            let (init, condition, has_clauses) = parser.init_and_value()?;
            let step = has_clauses.then(|| parser.step()).transpose()?;
            Ok((init, condition, step.flatten()))
        })?;
        let (init, condition, step) = heading.unwrap_or_else(|| (None, Some(self.broken()), None));
        Ok(Stmt::For { init, condition, step, body: self.block()? })
    }

    fn step(&mut self) -> Checked<Option<Id<Stmt>>> {
        self.expect(T::Semicolon, "`;`")?;
        let next = self.cursor.peek();
        if matches!(next.kind, T::Var | T::Const) || self.cursor.peek_ahead(1).kind == T::Define {
            let error = Diagnostic::error(next.span, "the step of a loop cannot declare a variable");
            return Err(self.report(error.with_hint("assign with `=`")));
        }
        Ok(self.clause()?.map(|step| self.ast.statements.add(step)))
    }

    fn switch(&mut self) -> Checked<Stmt> {
        let heading = self.heading(Self::init_and_value)?;
        let (init, subject, _) = heading.unwrap_or_else(|| (None, Some(self.broken()), false));
        let cases = self.nested(Limit::Blocks, Self::cases)?;
        Ok(Stmt::Switch { init, subject, cases })
    }

    fn cases(&mut self) -> Checked<Run<Case>> {
        let opener = self.open_brace()?;
        let (mut cases, mut body) = (Nodes::<Case>::new(), Nodes::new());
        loop {
            let (has_more, next) = (self.has_more_in(opener), self.cursor.peek());
            if has_more && !matches!(next.kind, T::Case | T::Default) {
                if cases.is_empty() {
                    let _ = self.recovering(|parser| Err::<(), _>(parser.expected("`case` or `default`")));
                    cases.push(Case { keyword: next.span, values: self.broken_values(), body: Run::EMPTY });
                } else {
                    self.statement_into(&mut body);
                }
                continue;
            }
            if let Some(last) = cases.last_mut() {
                last.body = self.ast.statements.add_all(&std::mem::take(&mut body));
            }
            if !has_more {
                return Ok(self.ast.cases.add_all(&cases));
            }
            let values = self.recovering(Self::case_values).unwrap_or_else(|_| self.broken_values());
            cases.push(Case { keyword: next.span, values, body: Run::EMPTY });
        }
    }

    fn broken_values(&mut self) -> Run<ExprId> {
        let broken = self.broken();
        self.ast.expr_lists.add_all(&[broken])
    }

    fn case_values(&mut self) -> Checked<Run<ExprId>> {
        let mut values = Nodes::new();
        let mut has_more = self.cursor.advance().kind == T::Case;
        while has_more {
            values.push(self.expression()?);
            has_more = self.cursor.eat(T::Comma);
        }
        self.expect(T::Colon, "`:`")?;
        Ok(self.ast.expr_lists.add_all(&values))
    }
}
