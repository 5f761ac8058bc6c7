//! What to say when types disagree.

use fourge_source::{Diagnostic, Span};
use fourge_syntax::Limit;

use super::Inference;
use super::constraints::{Constraint, Need};
use crate::types::{Clash, Head, Type};

/// Why two types must be the same.
#[derive(Clone, Copy)]
pub enum Site<'a> {
    Variable(&'a str),
    Field(&'a str),
    Result(&'a str),
    /// Of that function's result.
    Gives(&'a str),
    Argument {
        function: &'a str,
        param: &'a str,
    },
    Element,
    Condition,
    Logic,
    Arithmetic,
    Comparison,
    Index,
    Bound,
    Use,
}

impl Site<'_> {
    fn explain(self, found: &str, wanted: &str) -> (String, &'static str) {
        match self {
            Site::Variable(name) => (
                format!("`{name}` holds {wanted}, so it cannot be set to {found}"),
                "a variable keeps one type of value: use another name for this one",
            ),
            Site::Field(name) => (
                format!("the field `{name}` holds {wanted}, so it cannot be set to {found}"),
                "a field keeps one type of value: add another field for this one",
            ),
            Site::Result(name) => (
                format!("`{name}` returns {found} here, but {wanted} elsewhere"),
                "make every `return` in a function give the same type of value",
            ),
            Site::Gives(name) => {
                (format!("`{name}` returns {wanted}, not {found}"), "check what is done with its result")
            }
            Site::Argument { function, param } => {
                let role = if param.is_empty() { String::new() } else { format!(" for `{param}`") };
                (
                    format!("`{function}` needs {wanted}{role}, but is given {found}"),
                    "check the arguments and their order",
                )
            }
            Site::Element => (
                format!("this list cannot hold both {wanted} and {found}"),
                "all of a list's elements have one type: use two lists, or a class with two fields",
            ),
            Site::Condition => (
                format!("a condition must be true or false, but this is {found}"),
                "compare it with something, as in `x > 0`",
            ),
            Site::Logic => (
                format!("`and`, `or` and `not` need true or false, but this is {found}"),
                "write each comparison in full, as in `x equals 1 or x equals 2`",
            ),
            Site::Arithmetic => (format!("arithmetic needs numbers, but this is {found}"), "use a number here"),
            Site::Comparison => {
                (format!("cannot compare {wanted} with {found}"), "make both sides the same type of value")
            }
            Site::Index => {
                (format!("an index must be a number, but this is {found}"), "positions count from 0, as in `items[0]`")
            }
            Site::Bound => (
                format!("`for … from … to` counts with numbers, but this is {found}"),
                "to go through a list or a string, write `for each item in items`",
            ),
            Site::Use => {
                (format!("this is {found}, but it is used as {wanted}"), "use it as one type of value throughout")
            }
        }
    }
}

impl Inference<'_> {
    pub(super) fn expect(&mut self, found: Type, wanted: Type, span: Span, site: Site) {
        if let Err(clash) = self.types.unify(found, wanted) {
            let error = self.mismatch(clash, found, wanted, span, site);
            self.reporter.report(error);
        }
        self.solve();
    }

    /// As `expect`, on behalf of a constraint.
    pub(super) fn equate(&mut self, found: Type, wanted: Type, constraint: Constraint, site: Site) {
        if let Err(clash) = self.types.unify(found, wanted) {
            let error = self.mismatch(clash, found, wanted, self.place_of(constraint), site);
            self.report_through_call(error, constraint);
        }
    }

    fn mismatch(&mut self, clash: Clash, found: Type, wanted: Type, span: Span, site: Site) -> Diagnostic {
        let (inner_found, inner_wanted) = match clash {
            Clash::Different(found, wanted) => (found, wanted),
            Clash::TooDeep => return Limit::TypeDepth.diagnostic(span),
            Clash::Endless => {
                return Diagnostic::error(span, "this would have to be a list of itself, nested without end")
                    .with_hint("a list and its elements are different things: check for an extra or a missing `[ ]`");
            }
        };
        let [mut is, mut should_be, inner_is, inner_should_be] =
            [found, wanted, inner_found, inner_wanted].map(|ty| self.types.describe(ty, self.ast));
        if is == should_be {
            is = format!("{is} holding {inner_is}");
            should_be = format!("{should_be} holding {inner_should_be}");
        }
        let (message, hint) = site.explain(&is, &should_be);
        let hint = match (self.types.head(found), self.types.head(wanted), site) {
            (_, _, Site::Variable(_) | Site::Result(_) | Site::Element) => hint,
            (Head::String, Head::Num, _) | (Head::Num, Head::String, Site::Comparison) => {
                "if the string holds digits, turn it into a number with `number(…)`"
            }
            (Head::Num, Head::String, _) => "turn the number into a string with `text(…)`",
            _ => hint,
        };
        let error = self.with_origin(Diagnostic::error(span, message).with_hint(hint), inner_wanted);
        self.with_origin(error, inner_found)
    }

    /// Points at the code that decided a type, unless the error already does.
    fn with_origin(&mut self, error: Diagnostic, ty: Type) -> Diagnostic {
        let origin = self.types.origin(ty);
        if !self.file.contains(origin) || error.span.to(origin) == error.span {
            return error;
        }
        error.with_label(origin, format!("this is {}", self.types.describe(ty, self.ast)))
    }

    fn place_of(&self, constraint: Constraint) -> Span {
        constraint.call.filter(|_| !self.file.contains(constraint.span)).unwrap_or(constraint.span)
    }

    fn report_through_call(&mut self, mut error: Diagnostic, constraint: Constraint) {
        if let Some(call) = constraint.call.filter(|&call| call != error.span && self.file.contains(call)) {
            error = error.with_label(call, "in this call");
        }
        self.reporter.report(error);
    }

    pub(super) fn report_unmet(&mut self, constraint: Constraint) {
        let (message, hint) = self.explain_unmet(constraint);
        let mut error = Diagnostic::error(self.place_of(constraint), message).with_hint(hint);
        error = self.with_origin(error, constraint.subject);
        if constraint.need == Need::Add {
            error = self.with_origin(error, constraint.other);
        }
        self.report_through_call(error, constraint);
    }

    pub(super) fn report_rival_additions(&mut self, first: Constraint, second: Constraint) {
        let [one, other] = [first.other, second.other].map(|ty| self.types.describe(ty, self.ast));
        let error = Diagnostic::error(self.place_of(second), format!("cannot add both {one} and {other} to one value"))
            .with_hint("add one type of value to it: `text(…)` makes a string, and `number(…)` a number");
        let error = self.with_origin(error, first.other);
        self.report_through_call(error, second);
    }

    fn explain_unmet(&mut self, constraint: Constraint) -> (String, String) {
        let [subject, other] = [constraint.subject, constraint.other].map(|ty| self.types.describe(ty, self.ast));
        let heads = (self.types.head(constraint.subject), self.types.head(constraint.other));
        let (message, hint) = match constraint.need {
            Need::Add => (
                format!("cannot add {other} to {subject}"),
                match heads {
                    (Head::String, Head::Num) | (Head::Num, Head::String) => {
                        "to join them, put the number inside `text(…)`; to add them, put the string inside `number(…)`"
                    }
                    (Head::String, _) => "turn it into a string first, with `text(…)`",
                    (_, Head::List) => "to add an element to a list, put the list first",
                    _ => "`+` adds numbers, joins strings, and extends lists",
                },
            ),
            Need::Store if heads.0 == Head::String => (
                "the characters of a string cannot be changed".into(),
                "build a new string from pieces, as in `s[:i] + \"x\" + s[i + 1:]`",
            ),
            Need::Elements | Need::Store => (
                format!("{subject} has no elements to pick out or go through"),
                match heads.0 {
                    Head::Num => "use a list or a string here; to count, write `for i from 1 to 10`",
                    Head::Record(class) if self.ast.to_list_of(class).is_some() => "get its elements with `to_list(…)`",
                    _ => "use a list or a string here",
                },
            ),
            Need::Field(module, name) => {
                let message = format!("{subject} has no field called `{}`", &self.ast.names[name]);
                let owner = self.ast.classes[self.ast.owners[&(module, name)][0]].name;
                return (message, format!("that field belongs to the class `{}`", &self.ast.names[owner.symbol]));
            }
            Need::ToList => (
                format!("`to_list` needs a linked list or a tree, but is given {subject}"),
                "make one with `linked_list()` or `tree()`",
            ),
            Need::Length => (
                format!("{subject} has no length"),
                "`length` counts the elements of a list, or the characters of a string",
            ),
            Need::Order => {
                (format!("{subject} cannot be less or greater than another"), "put numbers or strings in order instead")
            }
            Need::Null => (
                format!("{subject} cannot be `null`"),
                "only records and strings can: use a value such as `0`, `-1`, `false` or `[]` instead",
            ),
        };
        (message, hint.into())
    }
}
