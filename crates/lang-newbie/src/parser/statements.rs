//! Statements and blocks.

use fourge_ir::Comparison;
use fourge_syntax::{Checked, Grammar, Limit, Symbol};

use super::Parser;
use crate::ast::{Block, ExprId, Op, Stmt};
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn lines(&mut self) -> Block {
        let mut block = Block::new();
        while !self.cursor.eat(T::Dedent) && !self.cursor.at(T::End) && !self.reporter.is_full() {
            let depth = self.depth;
            self.line_start = self.cursor.position();
            let is_definition = self.cursor.at(T::Keyword("def")) || self.at_command("define");
            let line = if is_definition { self.definition() } else { self.statement().map(|stmt| block.push(stmt)) };
            if line.is_err() {
                self.depth = depth;
                self.skip_statement();
            }
        }
        block
    }

    /// The end of a heading's line, and the block below it.
    pub(super) fn block(&mut self) -> Checked<Block> {
        let heading = self.cursor.token_at(self.line_start).span;
        self.end_line()?;
        if !self.cursor.at(T::Indent) {
            let message = format!("this `{}` has no indented lines below it", self.cursor.text(heading));
            return Err(self.reporter.error_with_hint(
                heading,
                message,
                "indent the lines that belong to it by four spaces",
            ));
        }
        self.nested(Limit::Blocks, |parser| {
            parser.cursor.advance();
            parser.blocks += 1;
            let block = parser.lines();
            parser.blocks -= 1;
            Ok(block)
        })
    }

    fn statement(&mut self) -> Checked<Stmt> {
        let first = self.cursor.peek();
        let stmt = match first.kind {
            T::Keyword("if") => return self.conditional(),
            T::Keyword("for") => return self.for_loop(),
            T::Keyword("while") => {
                self.cursor.advance();
                return Ok(Stmt::While { condition: self.expression()?, body: self.loop_body(None)? });
            }
            T::Keyword("else") => {
                let hint = "put it straight after the block of an `if`, lined up with that `if`";
                return Err(self.error("this `else` has no `if` to go with", hint));
            }
            T::Indent => return Err(self.stray_indent()),
            T::Keyword(word @ ("break" | "continue")) => self.jump(word)?,
            T::Keyword("return") => self.return_statement()?,
            T::Keyword("print") => Stmt::Expr(self.print()?),
            _ if self.at_command("set") => Stmt::Expr(self.set()?),
            _ => Stmt::Expr(self.bare_expression()?),
        };
        self.end_line().map(|()| stmt)
    }

    fn conditional(&mut self) -> Checked<Stmt> {
        let mut arms = Vec::new();
        while self.eat_keyword("if") {
            arms.push((self.expression()?, self.block()?));
            if !self.cursor.at(T::Keyword("else")) {
                return Ok(Stmt::If { arms, otherwise: Block::new() });
            }
            self.line_start = self.cursor.position();
            self.cursor.advance();
        }
        Ok(Stmt::If { arms, otherwise: self.block()? })
    }

    fn for_loop(&mut self) -> Checked<Stmt> {
        const FORMS: &str = "write `for i from 1 to 10` to count, or `for each item in items` to go through a list";
        self.cursor.advance();
        if self.cursor.peek_ahead(1).kind == T::Name {
            self.eat_word("each");
        }
        if !self.cursor.at(T::Name) {
            return Err(self.expected("a name for the loop's variable", FORMS));
        }
        let name = self.name("a name")?;
        let variable = self.function.add(Op::Get(name), Vec::new(), name.span);
        if self.eat_keyword("in") {
            return Ok(Stmt::Each {
                variable,
                collection: self.expression()?,
                body: self.loop_body(Some(name.symbol))?,
            });
        }
        if !self.eat_keyword("from") {
            return Err(self.expected("`from` or `in`", FORMS));
        }
        let start = self.expression()?;
        if !self.eat_keyword("to") {
            return Err(self.expected("`to` and the number to stop at", FORMS));
        }
        Ok(Stmt::Count { variable, start, end: self.expression()?, body: self.loop_body(Some(name.symbol))? })
    }

    fn loop_body(&mut self, variable: Option<Symbol>) -> Checked<Block> {
        self.loops.push(variable);
        let body = self.block();
        self.loops.pop();
        body
    }

    fn jump(&mut self, word: &str) -> Checked<Stmt> {
        if self.loops.is_empty() {
            let hint = "indent it below a `while` or a `for`; to leave a function, write `return`";
            return Err(self.error(format!("`{word}` only works inside a loop"), hint));
        }
        self.cursor.advance();
        Ok(if word == "break" { Stmt::Break } else { Stmt::Continue })
    }

    fn return_statement(&mut self) -> Checked<Stmt> {
        if !self.in_function {
            let hint = "indent it below a `define`; to show a value, write `print`";
            return Err(self.error("`return` only works inside a function", hint));
        }
        self.cursor.advance();
        if self.cursor.at(T::Newline) {
            return Ok(Stmt::Return(None));
        }
        self.function.returns_value = true;
        Ok(Stmt::Return(Some(self.expression()?)))
    }

    fn print(&mut self) -> Checked<ExprId> {
        let start = self.cursor.advance().span;
        if self.cursor.at(T::Newline) || self.cursor.peek_ahead(1).kind == T::Mark(")") {
            return Err(self.error("`print` needs something to show", "for an empty line, write `print \"\"`"));
        }
        let value = self.expression()?;
        Ok(self.node(Op::Print, vec![value], start))
    }

    fn set(&mut self) -> Checked<ExprId> {
        self.cursor.advance();
        if self.cursor.at(T::Keyword("print")) && self.cursor.peek_ahead(1).kind != T::Keyword("to") {
            return Err(self.set_before_print());
        }
        let start = self.cursor.peek().span;
        let name = self.name("the name of the variable to set")?;
        let variable = self.function.add(Op::Get(name), Vec::new(), name.span);
        let target = self.suffixes(variable, start)?;
        if !self.at_assignment() {
            return Err(self.missing_to(self.text_from(start)));
        }
        self.assignment(target)
    }

    fn bare_expression(&mut self) -> Checked<ExprId> {
        let expr = self.place_or_value()?;
        if self.cursor.at(T::Mark("=")) {
            return self.assignment(expr);
        }
        let expr_node = &self.function.exprs[expr];
        if let (Op::Compare(Comparison::Equal), &[left, right]) = (&expr_node.op, &expr_node.operands[..])
            && self.is_place(left)
            && self.cursor.text(self.function.exprs[left].span.to(self.function.exprs[right].span)).contains("==")
            && self.cursor.at(T::Newline)
        {
            return Err(self.idle_comparison(left, right));
        }
        Ok(expr)
    }

    fn place_or_value(&mut self) -> Checked<ExprId> {
        self.place_start = self.cursor.position();
        self.expression()
    }

    fn at_assignment(&self) -> bool {
        matches!(self.cursor.peek().kind, T::Keyword("to") | T::Mark("="))
    }

    pub(super) fn is_place(&self, expr: ExprId) -> bool {
        matches!(self.function.exprs[expr].op, Op::Get(_) | Op::Item | Op::Field(_))
    }

    /// Turns `target` into a store of what follows the `to` or `=` at the cursor.
    fn assignment(&mut self, target: ExprId) -> Checked<ExprId> {
        let op = match self.function.exprs[target].op {
            Op::Get(name) => {
                if !self.loops.contains(&Some(name.symbol)) {
                    self.function.sets.push(name);
                }
                Op::Set(name)
            }
            Op::Item => Op::SetItem,
            Op::Field(name) => Op::SetField(name),
            _ => {
                let (span, hint) =
                    (self.function.exprs[target].span, "set a variable, an element such as `a[0]`, or a field");
                return Err(self.reporter.error_with_hint(span, "this cannot be given a value", hint));
            }
        };
        self.cursor.advance();
        let mut value = self.place_or_value()?;
        if self.at_assignment() {
            value = self.nested(Limit::Terms, |parser| parser.assignment(value))?;
        }
        let store = &mut self.function.exprs[target];
        store.op = op;
        store.operands.push(value);
        Ok(target)
    }
}
