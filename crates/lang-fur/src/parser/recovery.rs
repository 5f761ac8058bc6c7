//! Saying what is wrong with the syntax, and finding where to go on.
//!
//! A missing mark whose place is plain is reported and taken as read. After any other error the parser skips to the
//! end of the statement, with any block that it opens, or from a heading to its body.

use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Cursor, Limit, Reported, abridged};

use super::Parser;
use crate::ast::{Arithmetic, Declaration};
use crate::token::{Token, TokenKind as T};

const ARRAY_HINT: &str = "an array's type is written like `int[4]`";
const FUNC_HINT: &str = "write `proc add :: int a, int b -> int { … }`";

/// By position, where each opening bracket is closed, or 0.
pub(super) struct Partners(Vec<u32>);

impl Partners {
    pub fn of(cursor: &Cursor<T>) -> Self {
        let (mut closers, mut open) = (Vec::new(), Vec::<(usize, T)>::new());
        for position in 0.. {
            let token = cursor.token_at(position);
            closers.push(0);
            match token.kind {
                T::End => break,
                T::LeftParen => open.push((position, T::RightParen)),
                T::LeftBracket => open.push((position, T::RightBracket)),
                T::LeftBrace => open.push((position, T::RightBrace)),
                T::Proc if token.starts_line && cursor.indentation(token) == 0 => open.clear(),
                kind => {
                    // No parenthesis or square bracket reaches past these.
                    if kind == T::RightBrace || kind.starts_statement() {
                        while open.pop_if(|last| last.1 != T::RightBrace).is_some() {}
                    }
                    if let Some((opener, _)) = open.pop_if(|last| last.1 == kind) {
                        closers[opener] = position as u32;
                    }
                }
            }
        }
        Partners(closers)
    }

    pub fn closer(&self, opener: usize) -> Option<usize> {
        Some(self.0[opener] as usize).filter(|&closer| closer != 0)
    }
}

impl Parser<'_> {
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
        self.report_at_cursor(Diagnostic { hint: self.habit().map(Into::into), ..self.mismatch(what) })
    }

    #[cold]
    pub(super) fn expected_with_hint(&mut self, what: &str, hint: &str) -> Reported {
        self.report_at_cursor(self.mismatch(what).with_hint(hint))
    }

    #[cold]
    pub(super) fn expected_name(&mut self, what: &str) -> Reported {
        let next = self.cursor.peek();
        match (self.cursor.previous().kind, next.kind) {
            (T::Name, T::Primitive) => self.expected_with_hint(what, "the type comes first, as in `int count`"),
            (T::RightBracket, T::Primitive) => self.expected_with_hint(what, ARRAY_HINT),
            _ if T::of_word(self.cursor.text(next.span)) == T::Name || next.starts_line => self.expected(what),
            _ => self.reserved_word(what, next.span),
        }
    }

    pub(super) fn reserved_word(&mut self, what: &str, span: Span) -> Reported {
        let message = format!("expected {what}, found the reserved word `{}`", self.cursor.text(span));
        self.report(Diagnostic::error(span, message).with_hint("a reserved word cannot be a name"))
    }

    #[cold]
    pub(super) fn expected_closer(&mut self, opener: Token) -> Reported {
        let closer = match opener.kind {
            T::LeftParen => "`)`",
            T::LeftBracket => "`]`",
            _ => "`}`",
        };
        let mut error = self.mismatch(closer).with_label(opener.span, "opened here");
        let hint = match (opener.kind, self.cursor.peek().kind) {
            (T::LeftParen, T::Comma) => Some("parentheses hold one value"),
            (T::LeftBracket, T::Comma) => Some("each index has brackets of its own, as in `a[i][j]`"),
            (T::LeftBrace, T::Assign) => Some("a field gets its value after `:`, as in `Point{x: 1}`"),
            (_, next) => self.habit().or(next.is_atom().then_some("is a `,` or an operator missing?")),
        };
        error.hint = hint.map(Into::into);
        self.report_at_cursor(error)
    }

    fn mismatch(&self, what: &str) -> Diagnostic {
        let (after_previous, next) = (self.cursor.after_previous(), self.cursor.peek());
        let (span, found) = match next.kind {
            T::End => (after_previous, "the end of the file".into()),
            _ if self.at_line_end() || self.line_stopped_short() => (after_previous, "the end of the line".into()),
            T::Str => (next.span, "a string".into()),
            _ => (next.span, format!("`{}`", abridged(self.cursor.text(next.span)))),
        };
        Diagnostic::error(span, format!("expected {what}, found {found}"))
    }

    /// Whether the line at the cursor starts well, and the fault is with the unfinished one before it.
    fn line_stopped_short(&self) -> bool {
        let is_unfinished = !matches!(self.cursor.previous().kind, T::Semicolon | T::LeftBrace | T::Colon);
        self.cursor.position() > 0 && is_unfinished && starts_afresh(self.cursor.peek())
    }

    /// Stays silent about a token that the lexer has reported.
    fn report_at_cursor(&mut self, error: Diagnostic) -> Reported {
        if self.cursor.at(T::Invalid) { Reported } else { self.report(error) }
    }

    /// Advice for text that would be right in another language.
    fn habit(&self) -> Option<&'static str> {
        let (previous, next) = (self.cursor.previous(), self.cursor.peek());
        let before = self.cursor.token_at(self.cursor.position().saturating_sub(2));
        let follows_value = previous.kind.is_atom() || previous.kind.closes();
        Some(match (self.cursor.text(previous.span), next.kind) {
            (_, T::Operator(_) | T::And | T::Or | T::Dot) if next.starts_line => {
                "to go on to another line, end the first one with the operator"
            }
            _ if self.cursor.text(before.span) == "while" && previous.kind == T::Name => {
                "a loop is written `for condition { … }`"
            }
            ("*", T::Operator(Arithmetic::Multiply)) => "multiply, as in `x * x`, or use `pow`",
            ("++" | "--", _) | (_, T::Increment | T::Decrement) => "`++` and `--` are statements, as in `i++`",
            ("]", T::Primitive) | ("[", T::RightBracket) => ARRAY_HINT,
            (_, T::LeftBracket) if self.at_length_before_type() => ARRAY_HINT,
            ("range", _) => "count through an array with `for i := 0; i < len(a); i++`",
            (_, T::Define) if !before.starts_line => "`:=` follows a name alone; with `var` or a type, write `=`",
            (_, T::Comma) if follows_value && self.in_heading => "a clause holds one value, and `;` separates clauses",
            (_, T::Comma) if follows_value => "a statement declares, assigns or returns one value",
            (_, T::Assign) if follows_value => "an assignment is a statement; to compare, write `==`",
            _ => return None,
        })
    }

    /// Whether the `[` at the cursor starts one of Go's types, such as `[4]int`.
    fn at_length_before_type(&self) -> bool {
        let after = self.partners.closer(self.cursor.position()).map(|closer| self.cursor.token_at(closer + 1).kind);
        matches!(after, Some(T::Name | T::Primitive | T::LeftBracket))
    }

    #[cold]
    pub(super) fn misplaced_keyword(&mut self) -> Reported {
        let keyword = self.cursor.peek();
        let word = self.cursor.text(keyword.span);
        let (problem, hint) = match keyword.kind {
            T::Else => ("without an `if`", "it must follow the `}` of an `if`, on the same line"),
            T::Case | T::Default => ("without a `switch`", "it must be directly inside a `switch`"),
            T::Proc | T::Import => ("is allowed only at the top level", "move it out of this proc"),
            T::Func => ("is a reserved word, with no meaning", FUNC_HINT),
            _ => ("is a reserved word, with no meaning", "a reserved word cannot be a name"),
        };
        self.report(Diagnostic::error(keyword.span, format!("`{word}` {problem}")).with_hint(hint))
    }

    /// Reports and passes a line end that comes between the cursor and `wanted`.
    pub(super) fn forgive_line_end(&mut self, wanted: T, what: &str, hint: &str) {
        if self.at_line_end() && self.cursor.peek_ahead(1).kind == wanted {
            self.expected_with_hint(what, hint);
            self.cursor.advance();
        }
    }

    /// Takes a `{`, and gives its position.
    pub(super) fn open_brace(&mut self) -> Checked<usize> {
        self.forgive_line_end(T::LeftBrace, "`{`", "the `{` goes at the end of this line, not on the next");
        self.expect(T::LeftBrace, "`{`").map(|_| self.cursor.position() - 1)
    }

    /// Moves to the next item between braces, or else past the closing one.
    pub(super) fn has_more_in(&mut self, opener: usize) -> bool {
        while self.cursor.eat(T::Semicolon) {}
        let is_cut_off = self.cursor.at(T::End) || (self.cursor.at(T::Proc) && self.partners.closer(opener).is_none());
        if !is_cut_off {
            return !self.cursor.eat(T::RightBrace);
        }
        self.damaged = true;
        // An unterminated string or comment may have swallowed the brace.
        let is_invalid = |position| self.cursor.token_at(position).kind == T::Invalid;
        if !std::mem::replace(&mut self.unclosed, true) && !(opener..self.cursor.position()).any(is_invalid) {
            let error = self.mismatch("`}`").with_label(self.cursor.token_at(opener).span, "opened here");
            self.report(error);
        }
        false
    }

    /// Parses a statement or the like, and skips what is left of it if that fails.
    pub(super) fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let (start, depth) = (self.cursor.position(), self.depth);
        parse(self).inspect_err(|_| {
            self.depth = depth;
            self.skip_statement(start);
        })
    }

    /// Parses the keyword at the cursor and what comes between it and its body. After an error it gives nothing, but
    /// moves to the body if there is one.
    pub(super) fn heading<H>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<H>) -> Checked<Option<H>> {
        self.cursor.advance();
        let (start, depth) = (self.cursor.position(), self.depth);
        let parsed = self.with_heading(true, parse).and_then(|heading| {
            let ahead = usize::from(self.at_line_end());
            if self.cursor.peek_ahead(ahead).kind == T::LeftBrace { Ok(heading) } else { Err(self.expected("`{`")) }
        });
        if parsed.is_err() && !self.ast.truncated {
            let failure = self.cursor.position();
            (self.depth, self.damaged) = (depth, true);
            self.cursor.seek(start);
            while !self.with_heading(true, |parser| parser.at_body()) {
                let ends = self.at_line_end() || matches!(self.cursor.peek().kind, T::RightBrace | T::End | T::Proc);
                if ends && self.cursor.position() >= failure {
                    return Err(Reported);
                }
                self.skip_one();
            }
        }
        Ok(parsed.ok())
    }

    /// Goes from the start of a statement to the first place, at or after the cursor, where another could start.
    fn skip_statement(&mut self, start: usize) {
        let failure = self.cursor.position().max(start + 1);
        self.damaged = true;
        self.cursor.seek(start);
        loop {
            let next = self.cursor.peek();
            let ends = matches!(next.kind, T::Semicolon | T::RightBrace) || starts_afresh(next);
            if next.kind == T::End || (ends && self.cursor.position() >= failure) {
                return;
            }
            self.skip_one();
        }
    }

    /// Skips a token, or a pair of brackets with all that they hold.
    fn skip_one(&mut self) {
        let (position, token) = (self.cursor.position(), self.cursor.peek());
        let is_parenthesis = token.kind == T::LeftParen;
        let last = self.partners.closer(position).unwrap_or(position);
        // A heading that is wrongly put in parentheses still declares its names.
        for token in (position..=if is_parenthesis { last } else { position }).map(|at| self.cursor.token_at(at)) {
            if token.kind == T::Name {
                self.ast.doubtful.insert(self.names.intern(self.cursor.text(token.span)));
            }
        }
        self.cursor.seek(last + 1);
    }

    /// Reports code outside any proc, and skips it with the indented lines that follow.
    #[cold]
    pub(super) fn skip_stray_code(&mut self) {
        let next = self.cursor.peek();
        let is_leftover = next.kind == T::RightBrace || (next.starts_line && self.cursor.indentation(next) > 0);
        let hint = match next.kind {
            T::Func => FUNC_HINT,
            _ if is_leftover => "is there a `}` too many, or a `{` missing?",
            T::Primitive => "at the top level, a variable starts with `var`",
            _ if self.cursor.peek_ahead(1).kind == T::Define => "at the top level, write `var name = value`",
            _ => "statements go inside a proc, such as `proc main :: -> { … }`",
        };
        self.expected_with_hint("`proc`, `type`, `var`, `const` or `import`", hint);
        if let (true, Some(Declaration::Proc(proc))) = (is_leftover, self.ast.declarations.last_mut()) {
            proc.damaged = true;
        }
        self.skip_one();
        loop {
            let next = self.cursor.peek();
            let is_outermost = next.starts_line && !next.kind.closes() && self.cursor.indentation(next) == 0;
            if is_outermost || matches!(next.kind, T::Proc | T::End) {
                return;
            }
            self.skip_one();
        }
    }
}

/// Whether the token opens a line that cannot be the rest of the one before it.
fn starts_afresh(token: Token) -> bool {
    let is_divider = matches!(token.kind, T::Case | T::Default | T::Proc | T::Import | T::RightBrace);
    token.starts_line && (is_divider || token.kind.starts_statement())
}
