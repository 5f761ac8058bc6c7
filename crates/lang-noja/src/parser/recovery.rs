//! Saying what is wrong with the syntax, and finding where to go on.

use fourge_ir::BinaryOp;
use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Limit, Reported, abridged};

use super::Parser;
use crate::token::{Token, TokenKind as T};

impl Parser<'_> {
    pub(super) fn report(&mut self, error: Diagnostic) -> Reported {
        if !self.has_given_up {
            self.reporter.report(error);
        }
        if self.reporter.is_full() {
            self.abandon_file();
        }
        Reported
    }

    /// Past a limit, the rest of the construct could only repeat the error, so the file ends here.
    pub(super) fn give_up(&mut self, limit: Limit) -> Reported {
        self.report(limit.diagnostic(self.cursor.peek().span));
        self.abandon_file();
        Reported
    }

    fn abandon_file(&mut self) {
        self.has_given_up = true;
        self.cursor.seek(usize::MAX);
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Reported {
        self.report_at_cursor(self.mismatch(what), None)
    }

    #[cold]
    pub(super) fn expected_with_hint(&mut self, what: &str, hint: &str) -> Reported {
        self.report_at_cursor(self.mismatch(what), Some(hint))
    }

    #[cold]
    pub(super) fn expected_name(&mut self, what: &str) -> Reported {
        let next = self.cursor.peek();
        let word = self.cursor.text(next.span);
        if T::of_word(word) == T::Name || next.starts_line {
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
        let another_item = matches!(self.cursor.peek().kind, T::Name | T::Int | T::Float | T::Str);
        let error = self.mismatch(closer).with_label(opener.span, "opened here");
        self.report_at_cursor(error, another_item.then_some("is a `,` or an operator missing?"))
    }

    /// Where the line ends without one, the parse goes on as if it were there.
    pub(super) fn semicolon(&mut self) -> Checked<()> {
        if self.cursor.eat(T::Semicolon) || (self.is_input && self.cursor.at(T::End)) {
            return Ok(());
        }
        if !self.cursor.peek().starts_line && !self.cursor.at(T::RightBrace) {
            return Err(self.expected("`;`"));
        }
        self.report_at_cursor(self.missing("`;`"), Some("end the statement with `;`"));
        Ok(())
    }

    /// Where a body follows without one, the parse goes on as if it were there.
    pub(super) fn colon(&mut self) -> Checked<()> {
        if self.cursor.eat(T::Colon) {
            return Ok(());
        }
        let next = self.cursor.peek();
        let reported = self.report_at_cursor(self.missing("`:`"), Some("a `:` follows the condition"));
        let body_follows = next.starts_line || next.kind.starts_statement() || next.kind == T::LeftBrace;
        if body_follows { Ok(()) } else { Err(reported) }
    }

    pub(super) fn skip_colon(&mut self, hint: &str) {
        if self.cursor.eat(T::Colon) {
            self.refuse_previous(hint);
        }
    }

    #[cold]
    pub(super) fn refuse_previous(&mut self, hint: &str) -> Reported {
        let span = self.cursor.previous().span;
        self.report(Diagnostic::error(span, format!("unexpected `{}`", self.cursor.text(span))).with_hint(hint))
    }

    /// An `else` or a `;` where a statement should start.
    #[cold]
    pub(super) fn misplaced(&mut self) -> Reported {
        let token = self.cursor.advance();
        if token.kind == T::Semicolon {
            return self.refuse_previous("remove it: there are no empty statements, and no `;` follows a block");
        }
        let hint = "it must follow the one statement of an `if`; braces make one statement of several";
        self.report(Diagnostic::error(token.span, "`else` without an `if`").with_hint(hint))
    }

    /// Moves to the end of the statement that began at `start`, and went wrong at the cursor.
    pub(super) fn skip_statement(&mut self, start: usize) {
        let failed_at = self.cursor.position();
        let mut open_braces = 0usize;
        self.cursor.seek(start);
        while !self.cursor.at(T::End) {
            let token = self.cursor.advance();
            match token.kind {
                T::LeftBrace => open_braces += 1,
                T::RightBrace => open_braces = open_braces.saturating_sub(1),
                _ => {}
            }
            let next = self.cursor.peek();
            let ends = match (token.kind, next.kind) {
                (_, T::Else) => false,
                (T::Semicolon, _) | (_, T::RightBrace) => true,
                (T::RightBrace | T::Invalid, _) => next.starts_line,
                _ => next.starts_line && next.kind.starts_statement(),
            };
            if ends && open_braces == 0 && self.cursor.position() >= failed_at {
                break;
            }
        }
    }

    /// For what should have come right after the last token.
    fn missing(&self, what: &str) -> Diagnostic {
        let next = self.cursor.peek();
        if !next.starts_line || next.kind == T::End {
            return self.mismatch(what);
        }
        Diagnostic::error(self.cursor.after_previous(), format!("expected {what}, found the end of the line"))
    }

    fn mismatch(&self, what: &str) -> Diagnostic {
        let next = self.cursor.peek();
        let (span, found) = match next.kind {
            T::End => (self.cursor.after_previous(), "the end of the file".into()),
            T::Str => (next.span, "a string".into()),
            _ => (next.span, format!("`{}`", abridged(self.cursor.text(next.span)))),
        };
        Diagnostic::error(span, format!("expected {what}, found {found}"))
    }

    /// Stays silent about a token that the lexer has reported.
    fn report_at_cursor(&mut self, error: Diagnostic, hint: Option<&str>) -> Reported {
        if self.cursor.at(T::Invalid) {
            return Reported;
        }
        if self.cursor.at(T::End) && self.reporter.count() == 0 {
            self.reporter.note_early_end();
        }
        self.report(Diagnostic { hint: self.habit().or(hint).map(Into::into), ..error })
    }

    /// Advice for text that would be right in another language.
    fn habit(&self) -> Option<&'static str> {
        let (previous, next) = (self.cursor.previous(), self.cursor.peek());
        let before = self.cursor.token_at(self.cursor.position().saturating_sub(2));
        let is_doubled = before.kind == previous.kind && before.span.end == previous.span.start;
        Some(match (self.cursor.text(previous.span), next.kind) {
            _ if next.starts_line => return None,
            (_, T::Dot) if self.cursor.peek_ahead(1).kind == T::Int => {
                "a float has a digit before its point, as in `0.5`"
            }
            (".", _) if before.kind == T::Int => "a float has a digit after its point, as in `1.0`",
            ("let" | "var" | "val" | "const" | "local" | "int" | "float", T::Name) => {
                "assigning to a variable defines it: `name = value;`"
            }
            ("def" | "fn" | "func" | "function", T::Name) => "a function starts with `fun`",
            ("elif" | "elseif" | "elsif", _) => "write `else if`",
            ("for" | "foreach", _) => "the loops are `while condition: …` and `do … while condition;`",
            ("print" | "import", T::Str | T::Name | T::Int) => "a call has its arguments in parentheses",
            ("return", T::Semicolon) => "write `return none;`",
            ("fun", T::LeftParen) | (_, T::Fun) => "define a function with `fun name(…) …`, then use its name",
            ("+", _) if is_doubled => "Noja has no `++`; write `x = x + 1`",
            ("-", _) if is_doubled => "Noja has no `--`; write `x = x - 1`",
            ("*", T::Operator(BinaryOp::Multiply)) => "multiply, as in `x * x`, or use `math.pow`",
            _ => return None,
        })
    }
}
