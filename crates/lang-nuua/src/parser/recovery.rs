//! Saying what is wrong with the syntax, and finding where to go on.
//!
//! The grammar ignores indentation, but after an error it is the best evidence of what the writer meant.

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Id, Limit, Name, Reported, abridged};

use super::Parser;
use crate::ast::{Arithmetic, Expr, ExprKind, Stmt, Variable};
use crate::token::{Token, TokenKind as T};

impl Parser<'_> {
    pub(super) const IMPORT_HINT: &'static str = "write `use \"module\"` or `use a, b from \"module\"`";

    pub(super) fn report(&mut self, error: Diagnostic) -> Reported {
        if self.ast.truncated { Reported } else { self.reporter.report(error) }
    }

    /// Past a limit, the rest of the construct could only repeat the error, so the file ends here.
    pub(super) fn give_up(&mut self, limit: Limit) -> Reported {
        self.report(limit.diagnostic(self.cursor.peek().span));
        self.ast.truncated = true;
        self.cursor.seek(usize::MAX);
        Reported
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Reported {
        let error = Diagnostic { hint: self.habit().map(Into::into), ..self.mismatch(what) };
        self.report_at_cursor(error)
    }

    #[cold]
    pub(super) fn expected_with_hint(&mut self, what: &str, hint: &str) -> Reported {
        self.report_at_cursor(self.mismatch(what).with_hint(self.habit().unwrap_or(hint)))
    }

    #[cold]
    pub(super) fn expected_name(&mut self, what: &str) -> Reported {
        let next = self.cursor.peek();
        let word = self.cursor.text(next.span);
        if T::of_word(word) == T::Name || (next.starts_line && self.cursor.peek_ahead(1).kind != T::Colon) {
            return self.expected(what);
        }
        let error = Diagnostic::error(next.span, format!("expected {what}, found the reserved word `{word}`"));
        self.report(error.with_hint("a reserved word cannot be a name"))
    }

    #[cold]
    pub(super) fn expected_closer(&mut self, opener: Token) -> Reported {
        let closer = match opener.kind {
            T::LeftParen => "`)`",
            T::LeftBracket => "`]`",
            _ => "`}`",
        };
        let mut error = self.mismatch(closer).with_label(opener.span, "opened here");
        let next = self.cursor.peek();
        let another_item = matches!(next.kind, T::Name | T::Int | T::Float | T::Str) && !next.starts_line;
        let hint = match next.kind {
            T::Comma if opener.kind == T::LeftParen => Some("parentheses hold one value; join text with `+`"),
            _ => another_item.then_some("is a `,` or an operator missing?"),
        };
        error.hint = self.habit().or(hint).map(Into::into);
        self.report_at_cursor(error)
    }

    fn mismatch(&self, what: &str) -> Diagnostic {
        let (after_previous, next) = (self.cursor.after_previous(), self.cursor.peek());
        let (span, found) = match next.kind {
            T::End => (after_previous, "the end of the file".into()),
            _ if next.starts_line && !self.line_is_at_fault() => (after_previous, "the end of the line".into()),
            T::Str => (next.span, "a string".into()),
            _ => (next.span, format!("`{}`", abridged(self.cursor.text(next.span)))),
        };
        Diagnostic::error(span, format!("expected {what}, found {found}"))
    }

    /// Whether the line at the cursor starts wrongly, as opposed to the one before it stopping short.
    fn line_is_at_fault(&self) -> bool {
        let next = self.cursor.peek().kind;
        let could_start_line =
            next.starts_statement() || matches!(next, T::Name | T::RightBrace | T::Fun | T::Class | T::Use | T::Export);
        self.cursor.position() == 0 || !could_start_line || matches!(self.cursor.previous().kind, T::LeftBrace)
    }

    /// Stays silent about a token that the lexer has reported.
    fn report_at_cursor(&mut self, error: Diagnostic) -> Reported {
        if self.cursor.at(T::End) && self.reporter.count() == 0 {
            self.reporter.note_early_end();
        }
        if self.cursor.at(T::Invalid) { Reported } else { self.report(error) }
    }

    /// Advice for text that would be right in another language.
    fn habit(&self) -> Option<&'static str> {
        let (previous, next) = (self.cursor.previous(), self.cursor.peek());
        let after = self.cursor.peek_ahead(1);
        Some(match (self.cursor.text(previous.span), next.kind) {
            (_, T::Dot) if after.kind == T::Int => "a float has a digit before its point, as in `0.5`",
            (_, T::Operator(_) | T::And | T::Or | T::Dot) if next.starts_line => {
                "to go on to another line, end the first one with the operator, or use parentheses"
            }
            _ if next.starts_line => return None,
            ("let" | "var" | "val" | "const" | "local" | "auto", T::Name) => "declare a variable with `name := value`",
            ("int" | "float" | "bool" | "string", T::Name) => "the type follows the name, as in `count: int = 0`",
            ("int" | "float" | "bool" | "string", T::LeftBracket) => "a list's type is written like `[int]`",
            ("def" | "fn" | "func" | "function", T::Name) => "a function starts with `fun`",
            ("elseif" | "elsif", _) => "write `elif`",
            ("not", _) => "write `!` for `not`",
            ("del", T::Name) => "write `delete`",
            ("new", T::Name) => "make an object with `Class{field: value}`",
            (">", T::Print | T::Return) => "a body of one statement follows `=>`",
            (_, T::In) => "`in` belongs to `for`; `has(dictionary, key)` tests for a key",
            _ => return None,
        })
    }

    /// Refuses `i++`, `i--` and `a ** b`, but not `a--b`, which subtracts a negation.
    #[cold]
    pub(super) fn refuse_doubled(&mut self, first: Token) -> Checked<()> {
        let (second, after) = (self.cursor.peek(), self.cursor.peek_ahead(1));
        let ends = after.starts_line || after.kind.closes() || matches!(after.kind, T::Semicolon | T::Comma);
        let hint = match first.kind {
            _ if first.span.end != second.span.start => return Ok(()),
            T::Operator(Arithmetic::Add) if ends => "write `+= 1`",
            T::Operator(Arithmetic::Subtract) if ends => "write `-= 1`",
            T::Operator(Arithmetic::Multiply) => "multiply, as in `x * x`, or use `pow` from \"math\"",
            _ => return Ok(()),
        };
        let span = first.span.to(second.span);
        let message = format!("Nuua has no `{}` operator", self.cursor.text(span));
        Err(self.report(Diagnostic::error(span, message).with_hint(hint)))
    }

    pub(super) fn skip_semicolon(&mut self) {
        if self.cursor.at(T::Semicolon) {
            let error = Diagnostic::error(self.cursor.peek().span, "unexpected `;`");
            self.report(error.with_hint("remove it: a statement ends where its line does"));
            while self.cursor.eat(T::Semicolon) {}
        }
    }

    #[cold]
    pub(super) fn misplaced_keyword(&mut self) -> Reported {
        let keyword = self.cursor.peek();
        let word = self.cursor.text(keyword.span);
        let (message, hint) = match keyword.kind {
            T::Elif | T::Else => (format!("`{word}` without an `if`"), "it must follow the body of an `if` or `elif`"),
            T::Fun => (
                "a function with a name is allowed only at the top level".into(),
                "move it out of this function, or make it a closure: `name := fun (…) { … }`",
            ),
            _ => (format!("`{word}` is allowed only at the top level"), "move it out of this function"),
        };
        self.report(Diagnostic::error(keyword.span, message).with_hint(hint))
    }

    #[cold]
    pub(super) fn not_a_declaration(&mut self) -> Reported {
        let next = self.cursor.peek();
        let word = self.cursor.text(next.span);
        if next.kind == T::RightBrace || self.cursor.indentation(next) > 0 {
            // A `}` too many ended the last function early, so what is left of it would mislead the checker.
            if let Some(function) = self.ast.functions.last_mut() {
                function.body = Err(Reported);
                let end = function.span.end;
                let kept = self.ast.variables.partition_point(|declared| declared.variable.name.span.start < end);
                let strays = self.ast.variables.drain(kept..).map(|declared| declared.variable.name.symbol);
                self.ast.skipped_names.extend(strays);
            }
        }
        let hint = match word {
            "}" => return self.report(Diagnostic::error(next.span, "this `}` closes nothing").with_hint("remove it")),
            "def" | "fn" | "func" | "function" | "void" | "int" => "a function starts with `fun`".into(),
            "let" | "var" | "val" | "const" => "declare a variable with `name := value`".into(),
            _ if next.kind == T::Name && self.cursor.peek_ahead(1).kind == T::Assign => {
                format!("declare a variable with `{} := value`; assignments belong in a function", abridged(word))
            }
            "struct" | "type" => "declare a type with `class`".into(),
            "import" | "from" | "include" | "require" => Self::IMPORT_HINT.into(),
            _ => (self.reporter.did_you_mean(word, ["fun", "class", "use", "export"]))
                .unwrap_or_else(|| "statements belong in a function, and a program starts at `fun main() {`".into()),
        };
        let found = if next.kind == T::Str { "a string".into() } else { format!("`{}`", abridged(word)) };
        let message = format!("expected `fun`, `class`, `use`, `export` or a variable, found {found}");
        self.report_at_cursor(Diagnostic::error(next.span, message).with_hint(hint))
    }

    /// Whether the next token can only mean that a `}` was left out before it.
    pub(super) fn at_declaration(&self) -> bool {
        let next = self.cursor.peek();
        let declares = match next.kind {
            T::End => return true,
            T::Fun | T::Class | T::Use | T::Export => {
                matches!(self.cursor.peek_ahead(1).kind, T::Name | T::Str | T::Fun | T::Class | T::Use)
            }
            _ => self.at_extern(),
        };
        let enclosing = || self.cursor.token_at(self.declaration_start);
        declares && next.starts_line && self.cursor.indentation(next) <= self.cursor.indentation(enclosing())
    }

    pub(super) fn report_unclosed(&mut self, opener: usize) {
        let already_reported = std::mem::replace(&mut self.unclosed, true);
        // An unterminated string or comment may have swallowed the brace.
        if already_reported || self.cursor.previous().kind == T::Invalid {
            self.ast.truncated |= self.cursor.at(T::End) && !already_reported;
            return;
        }
        let error = Diagnostic::error(self.likeliest_unclosed(opener).span, "this `{` is never closed");
        self.report(error.with_hint("add the matching `}`"));
    }

    /// The first `{` since `opener` whose `}` is indented as if it belonged to an outer one, or else `opener`.
    fn likeliest_unclosed(&self, opener: usize) -> Token {
        let mut open = Vec::new();
        let mut indentation = self.cursor.indentation(self.cursor.token_at(opener));
        for token in (opener..self.cursor.position()).map(|position| self.cursor.token_at(position)) {
            if token.starts_line {
                indentation = self.cursor.indentation(token);
            }
            match token.kind {
                T::LeftBrace => open.push((token, indentation)),
                T::RightBrace => match open.pop() {
                    Some((brace, opened_at)) if indentation < opened_at => return brace,
                    _ => {}
                },
                _ => {}
            }
        }
        self.cursor.token_at(opener)
    }

    /// An unclosed class takes the functions after it for methods. Goes back to the first of them, and gives how many
    /// real methods come before it.
    pub(super) fn return_to_outdented(&mut self, method_starts: &[usize]) -> usize {
        let class = self.cursor.indentation(self.cursor.token_at(self.declaration_start));
        let is_outdented = |token: Token| token.starts_line && self.cursor.indentation(token) <= class;
        let methods = method_starts.iter().take_while(|&&start| !is_outdented(self.cursor.token_at(start))).count();
        if let Some(&start) = method_starts.get(methods) {
            self.cursor.seek(start);
        }
        methods
    }

    pub(super) fn broken_expression(&mut self) -> Id<Expr> {
        self.ast.exprs.add(Expr::new(ExprKind::Broken, self.cursor.previous().span))
    }

    /// Skips the statement that began at `start`. A declaration still declares its variable.
    pub(super) fn broken_statement(&mut self, start: usize) -> Stmt {
        if (self.cursor.token_at(start).kind, self.cursor.token_at(start + 1).kind) == (T::Name, T::Colon) {
            return Stmt::Declare(self.broken_variable(start));
        }
        self.skip_statement(start);
        Stmt::Broken
    }

    /// Skips the declaration of the variable whose name is at `start`.
    pub(super) fn broken_variable(&mut self, start: usize) -> Variable {
        self.skip_statement(start);
        let span = self.cursor.token_at(start).span;
        let name = Name { symbol: self.names.intern(self.cursor.text(span)), span };
        Variable { name, ty: None, value: Some(self.broken_expression()) }
    }

    /// Skips the rest of the statement or member that began at `start`.
    pub(super) fn skip_statement(&mut self, start: usize) {
        let first = self.cursor.token_at(start);
        let indentation = self.cursor.indentation(first);
        let is_indented = first.starts_line && indentation > 0;
        let failed_at = self.cursor.position().max(start + 1);
        let (mut braces, mut brackets) = (0_usize, 0_usize);
        self.cursor.seek(start);
        while !self.cursor.at(T::End) {
            let next = self.cursor.peek();
            let belongs = matches!(next.kind, T::Elif | T::Else | T::LeftBrace | T::RightParen | T::RightBracket);
            let ended = match next.starts_line {
                _ if self.cursor.position() < failed_at => false,
                true if is_indented => {
                    self.cursor.indentation(next) + usize::from(belongs || next.kind == T::RightBrace) <= indentation
                }
                true if self.at_declaration() => true,
                true => braces == 0 && !belongs && self.cursor.previous().kind != T::Comma,
                false => !is_indented && next.kind == T::RightBrace && braces + brackets == 0,
            };
            match next.kind {
                _ if ended => break,
                T::LeftBrace => braces += 1,
                T::RightBrace if braces > 0 => braces -= 1,
                T::LeftParen | T::LeftBracket => brackets += 1,
                kind if kind.closes() => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            self.skip_token();
        }
        if self.reporter.is_full() {
            self.cursor.seek(usize::MAX);
        }
    }

    /// Skips the rest of a header that began at `start`, if its body opens on the line of the error.
    pub(super) fn skip_to_body(&mut self, start: usize) -> bool {
        let failed_at = self.cursor.position();
        let mut line = (failed_at..).take_while(|&position| !self.cursor.token_at(position).starts_line);
        let opens_body = |&position: &usize| match self.cursor.token_at(position).kind {
            T::LeftBrace => self.cursor.token_at(position + 1).starts_line,
            kind => kind == T::FatArrow,
        };
        let Some(body) = line.find(opens_body).filter(|_| !self.reporter.is_full()) else {
            return false;
        };
        self.cursor.seek(start);
        while self.cursor.position() < body {
            self.skip_token();
        }
        true
    }

    /// Skips from `start` to the next line that begins a declaration.
    pub(super) fn skip_declaration(&mut self, start: usize) {
        let failed_at = self.cursor.position();
        // What a broken import would have brought in is anyone's guess.
        let first_words = [start, start + 1].map(|position| self.cursor.text(self.cursor.token_at(position).span));
        self.ast.lost_import |= matches!(first_words, ["use" | "import" | "from", _] | ["export", "use"]);
        self.ast.lost_declaration = true;
        self.declaration_start = start;
        self.cursor.seek(start);
        self.skip_token();
        while self.cursor.position() < failed_at || !self.at_declaration() {
            self.skip_token();
        }
    }

    fn skip_token(&mut self) {
        let token = self.cursor.advance();
        match token.kind {
            T::Name => _ = self.ast.skipped_names.insert(self.names.intern(self.cursor.text(token.span))),
            // An unterminated comment hides the rest of the file.
            T::Invalid => self.ast.truncated |= self.cursor.text(token.span).starts_with("/*"),
            _ => {}
        }
    }
}
