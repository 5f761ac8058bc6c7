//! Saying what is wrong with a line, guessing at what was meant, and finding where to go on.

use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Reported, abridged};

use super::Parser;
use crate::ast::ExprId;
use crate::token::TokenKind as T;

const COMMANDS: &[&str] = &["set", "print", "if", "else", "while", "for", "define", "return", "break", "continue"];
const PRINT_HINT: &str = "`print` shows one value: join the pieces, as in `\"age \" + text(age)`";

/// For a word that opens a statement in other languages.
fn foreign_command(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "elif" | "elsif" | "elseif" => "write `else if`",
        "otherwise" => "write `else`",
        "let" | "var" | "const" | "int" | "float" | "num" | "string" | "bool" | "char" => {
            "make a variable with `set`, as in `set x to 5`: Newbie works out its type"
        }
        "function" | "func" | "fn" | "fun" => "write `define name with params a, b`",
        "class" => "write `define class Name with params a, b`",
        "foreach" | "repeat" | "loop" => "write `for each item in items`, or `for i from 1 to 10`",
        "echo" | "puts" | "say" | "display" | "println" | "write" | "output" => "write `print`",
        "import" | "include" | "use" => "remove this line: the library is always there",
        "call" => "call a function by its name alone, as in `greet()`",
        _ => return None,
    })
}

/// For a word or a mark that other languages use inside a line.
fn foreign_token(text: &str) -> Option<&'static str> {
    Some(match text {
        "&&" | "AND" => "write `and`",
        "||" | "OR" => "write `or`",
        "!" => "write `not`",
        "<>" => "write `!=`",
        "=<" => "write `<=`",
        "=>" => "write `>=`",
        "**" => "for a power, write `^`",
        "mod" => "write `modulo` or `%`",
        ":=" => "write it as `set x to 5`",
        "+=" | "-=" | "*=" | "/=" => "write the change in full, as in `set x to x + 1`",
        ";" => "remove the `;`, and give each statement a line of its own",
        "{" | "}" => "blocks are shown by indenting, and lists are written with `[` and `]`",
        "." => "read a field as `node's value`, and call a function as `length(items)`",
        "then" | "do" => "remove it, and indent the lines below",
        _ => return None,
    })
}

impl Parser<'_> {
    /// Moves past the line that has a mistake, and the blocks and `else` parts that go with it.
    pub(super) fn skip_statement(&mut self) {
        self.cursor.seek(self.line_start);
        let mut open = 0;
        while !self.cursor.at(T::End) {
            let kind = self.cursor.advance().kind;
            open += i32::from(kind == T::Indent) - i32::from(kind == T::Dedent);
            let goes_on = matches!(self.cursor.peek().kind, T::Indent | T::Keyword("else"));
            if open <= 0 && matches!(kind, T::Newline | T::Dedent) && !goes_on {
                break;
            }
        }
    }

    fn found(&self) -> String {
        let token = self.cursor.peek();
        match token.kind {
            T::Newline | T::End | T::Dedent => "the end of the line".into(),
            _ => format!("`{}`", abridged(self.cursor.text(token.span))),
        }
    }

    pub(super) fn expected(&mut self, what: &str, hint: &str) -> Reported {
        let hint = foreign_token(self.cursor.text(self.cursor.peek().span)).unwrap_or(hint);
        self.error(format!("expected {what} here, but found {}", self.found()), hint)
    }

    pub(super) fn missing_value(&mut self) -> Reported {
        let hint = match (self.cursor.previous().kind, self.cursor.peek().kind) {
            (T::Mark("+"), T::Mark("+")) => "to add one, write it as `set x to x + 1`",
            (T::Mark("=="), T::Mark("=")) => "to compare, write `==` or `equals`",
            (_, T::Keyword("less" | "greater")) => "compare two values as in `a less than b`, with no `is`",
            (_, T::Newline) => "finish the line with a value, or end it with `\\` to go on below",
            _ => "write a number, a string in quotes, a list or a name",
        };
        self.expected("a value", hint)
    }

    pub(super) fn end_line(&mut self) -> Checked<()> {
        if self.cursor.eat(T::Newline) { Ok(()) } else { Err(self.unfinished_line()) }
    }

    fn unfinished_line(&mut self) -> Reported {
        let (first, next) = (self.cursor.token_at(self.line_start), self.cursor.peek());
        let (command, text) = (self.cursor.text(first.span), self.cursor.text(next.span));
        if first.kind == T::Name
            && !COMMANDS.contains(&command.to_ascii_lowercase().as_str())
            && let Some(hint) = foreign_command(command).map(String::from).or_else(|| self.misspelt_command(command))
        {
            return self.unknown_command(first.span, hint);
        }
        let hint = match (first.kind, next.kind) {
            (_, T::Mark(":")) => {
                return self.error("Newbie needs no colon here", "remove the `:`, and indent the lines below");
            }
            (_, T::Mark(")" | "]")) => {
                return self.error(
                    format!("this `{text}` has no opening bracket"),
                    "remove it, or add the bracket that it closes",
                );
            }
            _ if let Some(hint) = foreign_token(text) => {
                return self.error(format!("Newbie does not use `{text}` here"), hint);
            }
            (T::Keyword("else"), _) => {
                "to test something else, write `else if`; otherwise move this to an indented line below"
            }
            (T::Keyword("if" | "while" | "for"), T::Keyword("print" | "return" | "break" | "continue")) => {
                "move this to an indented line below"
            }
            (T::Keyword("print"), T::Mark(",")) => PRINT_HINT,
            (T::Keyword("print"), T::Name) => "put words in double quotes, and join values with `+`",
            (T::Name, T::Keyword("to")) => "to give a variable a value, start the line with `set`",
            _ => "put an operator such as `+` before it, or give it a line of its own",
        };
        self.error(format!("expected the line to end here, but found {}", self.found()), hint)
    }

    /// For an indented line. The one above may have been meant as a heading, as in `esle` or `elif (x)`.
    pub(super) fn stray_indent(&mut self) -> Reported {
        let above = (0..self.cursor.position()).rev().map(|position| self.cursor.token_at(position));
        let line = above.skip(1).take_while(|token| !matches!(token.kind, T::Newline | T::Indent | T::Dedent));
        if let Some(first) = line.last().filter(|first| first.kind == T::Name) {
            let word = self.cursor.text(first.span);
            let misspelt = || self.reporter.did_you_mean(word, ["else", "while"]);
            if let Some(hint) = foreign_command(word).map(String::from).or_else(misspelt) {
                return self.unknown_command(first.span, hint);
            }
        }
        let hint =
            "line it up with the line above: only lines below `if`, `else`, `while`, `for` or `define` move right";
        self.error("this line is indented, but nothing above it starts a block", hint)
    }

    fn unknown_command(&mut self, word: Span, hint: String) -> Reported {
        let message = format!("Newbie has no statement that starts with `{}`", abridged(self.cursor.text(word)));
        self.reporter.error_with_hint(word, message, hint)
    }

    fn misspelt_command(&self, word: &str) -> Option<String> {
        let is_alone = self.cursor.position() == self.line_start + 1;
        let is_argued = matches!(self.cursor.peek().kind, T::Name | T::Whole | T::Floating | T::String | T::Mark(":"));
        self.reporter.did_you_mean(word, COMMANDS.iter().copied()).filter(|_| is_alone && is_argued)
    }

    pub(super) fn close(&mut self, opener: Span, closer: &'static str) -> Checked<()> {
        if self.eat(closer) {
            return Ok(());
        }
        let (bracket, next) = (self.cursor.text(opener), self.cursor.peek());
        let is_printed = self.cursor.token_at(self.line_start).kind == T::Keyword("print");
        let hint = match next.kind {
            T::Newline => {
                let hint = format!("add a `{closer}`; to go on over several lines, end each with `\\`");
                return Err(self.reporter.error_with_hint(opener, format!("this `{bracket}` is never closed"), hint));
            }
            T::Mark(")" | "]") => format!("close `{bracket}` with `{closer}`"),
            T::Mark(",") if is_printed => PRINT_HINT.into(),
            T::Mark(",") => format!("only one value fits here: close it with `{closer}`"),
            _ => {
                foreign_token(self.cursor.text(next.span)).unwrap_or("put a comma or an operator between values").into()
            }
        };
        let error = Diagnostic::error(next.span, format!("expected `{closer}` here, but found {}", self.found()));
        Err(self.reporter.report(error.with_label(opener, "the bracket opens here").with_hint(hint)))
    }

    pub(super) fn missing_to(&mut self, target: &str) -> Reported {
        let next = self.cursor.peek();
        let is_replaced = matches!(next.kind, T::Mark("==" | ":=" | ":") | T::Keyword("equals"))
            || ["as", "too", "be", "is"].contains(&self.cursor.text(next.span));
        let value = self.rest_of_line(usize::from(is_replaced));
        let hint = match self.cursor.peek_ahead(1).kind {
            T::Keyword("to") if next.kind == T::Name => {
                format!("a name cannot hold spaces: write `{target}_{}`", self.cursor.text(next.span))
            }
            _ if let Some(hint) = foreign_token(self.cursor.text(next.span)) => hint.into(),
            _ => format!("write `set {target} to {value}`"),
        };
        if is_replaced {
            return self.error(format!("`set` gives a value with `to`, not with {}", self.found()), hint);
        }
        self.error(format!("`to` is missing after `set {target}`"), hint)
    }

    pub(super) fn set_before_print(&mut self) -> Reported {
        self.error("`print` does not need `set` before it", format!("write `{}`", self.rest_of_line(0)))
    }

    pub(super) fn idle_comparison(&mut self, left: ExprId, right: ExprId) -> Reported {
        let [left, right] = [left, right].map(|side| self.function.exprs[side].span);
        let [target, value] = [left, right].map(|side| abridged(self.cursor.text(side)));
        let hint = format!("to change `{target}`, write `set {target} to {value}`");
        self.reporter.error_with_hint(left.to(right), "`==` only compares, so this line does nothing", hint)
    }

    /// The source from the token at that distance, or `…` if the line has ended.
    fn rest_of_line(&self, distance: usize) -> &str {
        let tokens = (distance..).map(|distance| self.cursor.peek_ahead(distance));
        let spans = tokens.take_while(|token| !matches!(token.kind, T::Newline | T::End)).map(|token| token.span);
        spans.reduce(Span::to).map_or("…", |span| abridged(self.cursor.text(span)))
    }
}
