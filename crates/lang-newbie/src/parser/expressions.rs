//! Expressions.

use fourge_ir::Comparison;
use fourge_source::Span;
use fourge_syntax::{
    Associativity, Checked, Depth, Grammar, Infix, Limit, Reported, abridged, climb, read_float, read_int,
};

use super::Parser;
use crate::ast::{Arithmetic, ExprId, Op, is_ordering};
use crate::literal::unescape;
use crate::token::TokenKind as T;

const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const POWER: u8 = 6;

pub struct Operator {
    op: Op,
    /// How many tokens spell it.
    length: usize,
    is_negated: bool,
}

impl Grammar for Parser<'_> {
    type Expr = ExprId;
    type Operator = Operator;

    fn operand(&mut self) -> Checked<ExprId> {
        let (position, first) = (self.cursor.position(), self.cursor.peek());
        let is_literal = matches!(self.cursor.peek_ahead(1).kind, T::Whole | T::Floating)
            && self.cursor.peek_ahead(2).kind != T::Mark("^");
        match first.kind {
            T::Keyword("not") => self.prefixed(Op::Not, COMPARISON),
            T::Mark("-") if !is_literal => self.prefixed(Op::Negate, POWER),
            _ => {
                let primary = self.primary()?;
                let operand = self.suffixes(primary, first.span)?;
                if position == self.place_start && first.kind == T::Name && self.is_place(operand) {
                    self.place_end = self.cursor.position();
                }
                Ok(operand)
            }
        }
    }

    fn peek_infix(&self) -> Option<Infix<Operator>> {
        let (op, length) = self.operator()?;
        let level = match op {
            Op::Or => OR,
            Op::And => AND,
            Op::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => SUM,
            Op::Arithmetic(_) => PRODUCT,
            Op::Power => POWER,
            _ => COMPARISON,
        };
        let associativity = if level == POWER { Associativity::Right } else { Associativity::Left };
        let is_negated = matches!(op, Op::Is) && length == 2;
        Some(Infix { operator: Operator { op, length, is_negated }, level, associativity })
    }

    fn take_infix(&mut self) -> Checked<Span> {
        let (first, length) = (self.cursor.peek(), self.peek_infix().map_or(1, |infix| infix.operator.length));
        let (word, partner) = match first.kind {
            T::Keyword(word @ ("less" | "greater")) => (word, Some("than")),
            _ => ("divided", self.word_at(0, "divided").then_some("by")),
        };
        if let Some(partner) = partner.filter(|partner| !self.word_at(1, partner)) {
            return Err(
                self.error(format!("`{partner}` is missing after `{word}`"), format!("write `{word} {partner}`"))
            );
        }
        self.cursor.seek(self.cursor.position() + length);
        Ok(self.cursor.span_from(first.span))
    }

    fn combine(&mut self, operator: Operator, at: Span, left: ExprId, right: ExprId) -> ExprId {
        let is_order = |op: &Op| matches!(op, Op::Compare(comparison) if is_ordering(*comparison));
        if is_order(&operator.op) && is_order(&self.function.exprs[left].op) {
            let hint = "join two comparisons with `and`, as in `1 < x and x < 10`";
            self.reporter.error_with_hint(at, "comparisons cannot be chained", hint);
        }
        let start = self.function.exprs[left].span;
        let combined = self.node(operator.op, vec![left, right], start);
        if operator.is_negated { self.node(Op::Not, vec![combined], start) } else { combined }
    }

    fn depth(&mut self) -> &mut Depth {
        &mut self.depth
    }

    fn exceed(&mut self, limit: Limit) -> Reported {
        self.reporter.report(limit.diagnostic(self.cursor.peek().span))
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<ExprId> {
        climb(self, OR)
    }

    pub(super) fn node(&mut self, op: Op, operands: Vec<ExprId>, start: Span) -> ExprId {
        self.function.add(op, operands, self.cursor.span_from(start))
    }

    /// The infix operator at the cursor, and how many tokens spell it.
    fn operator(&self) -> Option<(Op, usize)> {
        let is_keyword = |distance, word| self.cursor.peek_ahead(distance).kind == T::Keyword(word);
        let or_equal = || is_keyword(2, "or") && self.word_at(3, "equal") && is_keyword(4, "to");
        let is = |mark, word| self.cursor.at(T::Mark(mark)) || self.word_at(0, word);
        Some(match self.cursor.peek().kind {
            T::Keyword("or") => (Op::Or, 1),
            T::Keyword("and") => (Op::And, 1),
            T::Mark("=") if self.cursor.position() == self.place_end => return None,
            T::Mark("=" | "==") | T::Keyword("equals") => (Op::Compare(Comparison::Equal), 1),
            T::Mark("!=") => (Op::Compare(Comparison::NotEqual), 1),
            T::Keyword("not") if is_keyword(1, "equals") => (Op::Compare(Comparison::NotEqual), 2),
            T::Mark("<") => (Op::Compare(Comparison::Less), 1),
            T::Mark("<=") => (Op::Compare(Comparison::LessOrEqual), 1),
            T::Mark(">") => (Op::Compare(Comparison::Greater), 1),
            T::Mark(">=") => (Op::Compare(Comparison::GreaterOrEqual), 1),
            T::Keyword("less") if or_equal() => (Op::Compare(Comparison::LessOrEqual), 5),
            T::Keyword("less") => (Op::Compare(Comparison::Less), 2),
            T::Keyword("greater") if or_equal() => (Op::Compare(Comparison::GreaterOrEqual), 5),
            T::Keyword("greater") => (Op::Compare(Comparison::Greater), 2),
            T::Mark("^") => (Op::Power, 1),
            T::Mark("/") => (Op::Arithmetic(Arithmetic::Divide), 1),
            _ if self.word_at(0, "divided") => (Op::Arithmetic(Arithmetic::Divide), 2),
            _ if self.word_at(0, "is") => (Op::Is, 1 + usize::from(is_keyword(1, "not"))),
            _ if is("+", "plus") => (Op::Arithmetic(Arithmetic::Add), 1),
            _ if is("-", "minus") => (Op::Arithmetic(Arithmetic::Subtract), 1),
            _ if is("*", "times") => (Op::Arithmetic(Arithmetic::Multiply), 1),
            _ if is("%", "modulo") => (Op::Arithmetic(Arithmetic::Remainder), 1),
            _ => return None,
        })
    }

    fn prefixed(&mut self, op: Op, level: u8) -> Checked<ExprId> {
        let start = self.cursor.advance().span;
        let operand = self.nested(Limit::Prefixes, |parser| climb(parser, level))?;
        Ok(self.node(op, vec![operand], start))
    }

    fn primary(&mut self) -> Checked<ExprId> {
        if self.word_at(0, "new") && self.at_new_value() {
            self.cursor.advance();
        }
        let start = self.cursor.peek().span;
        let (op, operands) = match self.cursor.peek().kind {
            T::Name => {
                let name = self.name("a name")?;
                if self.cursor.at(T::Mark("(")) {
                    (Op::Call(name), self.values(")")?)
                } else {
                    (Op::Get(name), Vec::new())
                }
            }
            T::Mark("[") => (Op::List, self.values("]")?),
            T::Mark("(") => {
                self.cursor.advance();
                let inner = self.nested(Limit::Brackets, Self::expression)?;
                self.close(start, ")")?;
                self.function.exprs[inner].span = self.cursor.span_from(start);
                return Ok(inner);
            }
            _ => (self.literal()?, Vec::new()),
        };
        Ok(self.node(op, operands, start))
    }

    /// Whether the `new` at the cursor goes with `[]` or a class, rather than being a name.
    fn at_new_value(&self) -> bool {
        let next = [1, 2].map(|distance| self.cursor.peek_ahead(distance).kind);
        let is_operator = ["plus", "minus", "times", "modulo", "is"].iter().any(|word| self.word_at(1, word));
        next == [T::Mark("["), T::Mark("]")] || next == [T::Name, T::Mark("(")] && !is_operator
    }

    fn literal(&mut self) -> Checked<Op> {
        let is_negated = self.eat("-");
        let token = self.cursor.peek();
        let (text, sign) = (self.cursor.text(token.span), if is_negated { -1.0 } else { 1.0 });
        let op = match token.kind {
            T::Keyword("true") => Ok(Op::Bool(true)),
            T::Keyword("false") => Ok(Op::Bool(false)),
            T::Keyword("null") => Ok(Op::Null),
            T::Whole => read_int(text, 10, is_negated, token.span).map(Op::Whole),
            T::Floating => read_float(text, token.span).map(|value| Op::Floating(sign * value)),
            T::String | T::Char => Ok(self.quoted(text)?),
            _ => return Err(self.missing_value()),
        };
        self.cursor.advance();
        op.map_err(|error| self.reporter.report(error))
    }

    fn quoted(&mut self, literal: &str) -> Checked<Op> {
        let text = unescape(literal).map_err(|escape| {
            self.error(
                format!("`\\{escape}` has no meaning inside quotes"),
                "for a backslash itself, write two: `\\\\`",
            )
        })?;
        match self.cursor.peek().kind {
            T::String => Ok(Op::String(text.into())),
            _ if text.chars().count() == 1 => Ok(Op::Char(text.into())),
            _ => {
                let hint = format!("a string goes in double quotes: `\"{}\"`", abridged(&text));
                Err(self.error("single quotes hold exactly one character", hint))
            }
        }
    }

    /// The values between the bracket at the cursor and `closer`.
    fn values(&mut self, closer: &'static str) -> Checked<Vec<ExprId>> {
        let opener = self.cursor.advance().span;
        self.nested(Limit::Brackets, |parser| {
            let mut values = Vec::new();
            while !parser.cursor.at(T::Mark(closer)) && !parser.cursor.at(T::Newline) {
                values.push(parser.expression()?);
                parser.within(Limit::Elements.check(values.len()))?;
                if !parser.eat(",") {
                    break;
                }
            }
            parser.close(opener, closer).map(|()| values)
        })
    }

    /// Any indexes, slices and fields after `expr`.
    pub(super) fn suffixes(&mut self, mut expr: ExprId, start: Span) -> Checked<ExprId> {
        loop {
            let mut operands = vec![expr];
            let op = match self.cursor.peek().kind {
                T::Mark("[") => self.nested(Limit::Brackets, |parser| parser.subscript(&mut operands))?,
                T::Mark("'s") => {
                    self.cursor.advance();
                    Op::Field(self.name("the name of a field")?)
                }
                _ => return Ok(expr),
            };
            self.count_link()?;
            expr = self.node(op, operands, start);
        }
    }

    fn subscript(&mut self, operands: &mut Vec<ExprId>) -> Checked<Op> {
        let opener = self.cursor.advance().span;
        let has_start = !self.cursor.at(T::Mark(":"));
        if has_start {
            operands.push(self.expression()?);
        }
        let is_slice = self.eat(":");
        let has_end = is_slice && !self.cursor.at(T::Mark("]"));
        if has_end {
            operands.push(self.expression()?);
        }
        self.close(opener, "]")?;
        Ok(if is_slice { Op::Slice { has_start, has_end } } else { Op::Item })
    }
}
