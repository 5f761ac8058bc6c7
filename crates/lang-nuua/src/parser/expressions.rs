//! Expressions.

use fourge_ir::Comparison;
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Associativity, Checked, Depth, Grammar, Id, Infix, Limit, Name, Reported, climb, read_float};

use super::{Context, Parser};
use crate::ast::{Arithmetic, Closure, Entry, Expr, ExprKind, FieldValue, Operator, Prefix};
use crate::literal;
use crate::token::TokenKind as T;

const MINUS: T = T::Operator(Arithmetic::Subtract);
const PLUS: T = T::Operator(Arithmetic::Add);

fn infix(token: T) -> Option<Infix<Operator>> {
    use Arithmetic::{Add, BitOr, BitXor, Subtract};
    let (level, operator) = match token {
        T::Assign => (0, Operator::Assign),
        T::Update(arithmetic) => (0, Operator::Update(arithmetic)),
        T::TwoDots => (1, Operator::Range { inclusive: false }),
        T::ThreeDots => (1, Operator::Range { inclusive: true }),
        T::Or => (2, Operator::Or),
        T::And => (3, Operator::And),
        T::Equal => (4, Operator::Compare(Comparison::Equal)),
        T::NotEqual => (4, Operator::Compare(Comparison::NotEqual)),
        T::Less => (5, Operator::Compare(Comparison::Less)),
        T::LessOrEqual => (5, Operator::Compare(Comparison::LessOrEqual)),
        T::Greater => (5, Operator::Compare(Comparison::Greater)),
        T::GreaterOrEqual => (5, Operator::Compare(Comparison::GreaterOrEqual)),
        T::Operator(additive @ (Add | Subtract | BitOr | BitXor)) => (6, Operator::Arithmetic(additive)),
        T::Operator(multiplicative) => (7, Operator::Arithmetic(multiplicative)),
        _ => return None,
    };
    let associativity = if level == 0 { Associativity::Right } else { Associativity::Left };
    Some(Infix { operator, level, associativity })
}

impl Grammar for Parser<'_> {
    type Expr = Expr;
    type Operator = Operator;

    fn operand(&mut self) -> Checked<Expr> {
        let mut expr = self.unary()?;
        while self.continues() && self.cursor.eat(T::As) {
            let kind = ExprKind::Cast { value: self.ast.exprs.add(expr), ty: self.type_id()? };
            expr = self.link(kind, expr.span)?;
        }
        Ok(expr)
    }

    fn peek_infix(&self) -> Option<Infix<Operator>> {
        infix(self.cursor.peek().kind).filter(|_| self.continues())
    }

    fn take_infix(&mut self) -> Checked<Span> {
        let operator = self.cursor.advance();
        if self.cursor.at(operator.kind) {
            self.refuse_doubled(operator)?;
        }
        Ok(operator.span)
    }

    fn combine(&mut self, operator: Operator, at: Span, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let (left, right) = (self.ast.exprs.add(left), self.ast.exprs.add(right));
        if let Operator::Assign | Operator::Update(_) = operator {
            self.note_target(left);
        }
        Expr::new(ExprKind::Binary { operator, at, left, right }, span)
    }

    fn depth(&mut self) -> &mut Depth {
        &mut self.depth
    }

    fn exceed(&mut self, limit: Limit) -> Reported {
        self.give_up(limit)
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<Expr> {
        climb(self, 0)
    }

    pub(super) fn expression_id(&mut self) -> Checked<Id<Expr>> {
        let expr = self.expression()?;
        Ok(self.ast.exprs.add(expr))
    }

    /// Finishes a node that began at `start` and stands on top of the operand parsed so far.
    fn link(&mut self, kind: ExprKind, start: Span) -> Checked<Expr> {
        self.count_link()?;
        Ok(Expr::new(kind, self.cursor.span_from(start)))
    }

    fn unary(&mut self) -> Checked<Expr> {
        let first = self.cursor.peek();
        let operator = match first.kind {
            MINUS if self.cursor.peek_ahead(1).kind != T::Int => Prefix::Minus,
            PLUS => Prefix::Plus,
            T::Bang => Prefix::Not,
            T::Tilde => Prefix::Complement,
            _ => return self.postfix(),
        };
        let operand = self.nested(Limit::Prefixes, |parser| {
            parser.cursor.advance();
            parser.unary()
        })?;
        let operand = self.ast.exprs.add(operand);
        self.link(ExprKind::Unary { operator, operand }, first.span)
    }

    fn postfix(&mut self) -> Checked<Expr> {
        let mut expr = self.primary()?;
        while self.continues() {
            let kind = match self.cursor.peek().kind {
                T::LeftParen => {
                    let args = self.comma_separated(T::RightParen, Limit::Parameters, Self::expression)?;
                    ExprKind::Call { callee: self.ast.exprs.add(expr), args: self.ast.exprs.add_all(&args) }
                }
                T::LeftBracket => {
                    let collection = self.ast.exprs.add(expr);
                    self.bracketed(T::RightBracket, |parser| parser.subscript(collection))?
                }
                T::Dot => {
                    self.cursor.advance();
                    ExprKind::Member { object: self.ast.exprs.add(expr), name: self.member_name(expr)? }
                }
                _ => break,
            };
            expr = self.link(kind, expr.span)?;
        }
        Ok(expr)
    }

    fn member_name(&mut self, object: Expr) -> Checked<Name> {
        if let ExprKind::Int(whole) = object.kind
            && (self.cursor.peek().starts_line || !self.cursor.at(T::Name))
        {
            return Err(self.expected_with_hint("a digit after the point", &format!("write `{whole}.0`")));
        }
        self.name("a field or a method")
    }

    fn subscript(&mut self, collection: Id<Expr>) -> Checked<ExprKind> {
        let start = self.bound()?;
        if !self.cursor.eat(T::Colon) {
            return Ok(ExprKind::Index { collection, index: start.ok_or_else(|| self.expected("an index"))? });
        }
        let end = self.bound()?;
        let step = if self.cursor.eat(T::Colon) { self.bound()? } else { None };
        Ok(ExprKind::Slice { collection, start, end, step })
    }

    fn bound(&mut self) -> Checked<Option<Id<Expr>>> {
        let omitted = matches!(self.cursor.peek().kind, T::Colon | T::RightBracket);
        (!omitted).then(|| self.expression_id()).transpose()
    }

    fn primary(&mut self) -> Checked<Expr> {
        let first = self.cursor.peek();
        let kind = match first.kind {
            T::Name => self.name_or_object()?,
            T::Int | MINUS => {
                let negated = self.cursor.eat(MINUS);
                self.literal(|text, span| literal::int(text, negated, span)).map_or(ExprKind::Broken, ExprKind::Int)
            }
            T::Float => self.literal(read_float).map_or(ExprKind::Broken, ExprKind::Float),
            T::Str => self.literal(literal::string).map_or(ExprKind::Broken, |text| self.string(text)),
            T::True | T::False => ExprKind::Bool(self.cursor.advance().kind == T::True),
            T::None => {
                self.cursor.advance();
                ExprKind::None
            }
            T::Fun if self.cursor.peek_ahead(1).kind == T::LeftParen => self.nested(Limit::Blocks, Self::closure)?,
            T::LeftParen => {
                let inner = self.bracketed(T::RightParen, Self::expression)?;
                return Ok(Expr { kind: inner.kind, span: self.cursor.span_from(first.span), parenthesized: true });
            }
            T::LeftBracket => {
                let elements = self.comma_separated(T::RightBracket, Limit::Elements, Self::expression)?;
                ExprKind::List(self.ast.exprs.add_all(&elements))
            }
            T::LeftBrace if self.context != Context::Header || self.at_braced_literal() => {
                let entries = self.comma_separated(T::RightBrace, Limit::Elements, Self::entry)?;
                ExprKind::Dict(self.ast.entries.add_all(&entries))
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr::new(kind, self.cursor.span_from(first.span)))
    }

    fn closure(&mut self) -> Checked<ExprKind> {
        let span = self.cursor.advance().span;
        let (signature, body) = (self.signature()?, self.function_body()?);
        let body = if self.unclosed { Err(Reported) } else { Ok(body) };
        Ok(ExprKind::Closure(self.ast.closures.add(Closure { span, signature, body })))
    }

    /// In a header, tells a dictionary from the body that follows a missing operand.
    fn at_braced_literal(&self) -> bool {
        let ahead = |distance| self.cursor.peek_ahead(distance).kind;
        matches!(ahead(1), T::RightBrace | MINUS) || (ahead(2) == T::Colon && ahead(3) != T::Assign)
    }

    fn string(&mut self, text: Box<str>) -> ExprKind {
        ExprKind::Str(self.ast.strings.add(text))
    }

    fn entry(&mut self) -> Checked<Entry> {
        let first = self.cursor.peek();
        let key = match (first.kind, self.cursor.peek_ahead(1).kind) {
            (T::Str | T::Int, _) | (MINUS, T::Int) => self.primary()?,
            _ => {
                let span = self.name("a key")?.span;
                Expr::new(self.string(self.cursor.text(span).into()), span)
            }
        };
        self.expect(T::Colon, "`:` after the key")?;
        Ok(Entry { key, value: self.expression()? })
    }

    fn name_or_object(&mut self) -> Checked<ExprKind> {
        let name = self.name("a name")?;
        match self.cursor.peek().kind {
            T::Bang if self.continues() && self.cursor.peek_ahead(1).kind == T::LeftBrace => _ = self.cursor.advance(),
            T::LeftBrace if self.continues() && self.context != Context::Header => {}
            T::LeftBrace if self.continues() && self.at_object_before_body() => {
                let class = self.cursor.text(name.span);
                let error = Diagnostic::error(name.span, "here `{` would open the body, not an object");
                self.report(error.with_hint(format!("write `{class}!{{…}}`, or put the object in parentheses")));
            }
            _ => return Ok(ExprKind::Name(name.symbol)),
        }
        let fields = self.comma_separated(T::RightBrace, Limit::Fields, |parser| {
            let name = parser.name("a field's name")?;
            parser.expect(T::Colon, "`:` after the field's name")?;
            Ok(FieldValue { name, value: parser.expression()? })
        })?;
        Ok(ExprKind::Object { class: name, fields: self.ast.field_values.add_all(&fields) })
    }

    /// Whether the braces at the cursor close on this line, with more of the header after them.
    fn at_object_before_body(&self) -> bool {
        let mut line = (1..).map(|distance| self.cursor.peek_ahead(distance)).take_while(|token| !token.starts_line);
        let closes = line.find(|token| matches!(token.kind, T::LeftBrace | T::RightBrace));
        let goes_on = |kind| matches!(kind, T::LeftBrace | T::FatArrow | T::Dot) || infix(kind).is_some();
        closes.is_some_and(|brace| brace.kind == T::RightBrace) && line.next().is_some_and(|next| goes_on(next.kind))
    }
}
