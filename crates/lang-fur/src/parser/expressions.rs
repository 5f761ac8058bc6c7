//! Expressions, and the types that are written like them.

use fourge_ir::Comparison;
use fourge_source::Span;
use fourge_syntax::{Associativity, Checked, Depth, Grammar, Infix, Limit, Reported, climb, read_float};

use super::Parser;
use crate::ast::{Arithmetic, Element, ExprId, ExprKind, Operator, Prefix};
use crate::literal;
use crate::token::TokenKind as T;
use crate::types::primitive_named;

fn infix(token: T) -> Option<Infix<Operator>> {
    use Arithmetic::{Add, BitOr, BitXor, Subtract};
    let (level, operator) = match token {
        T::Or => (0, Operator::Or),
        T::And => (1, Operator::And),
        T::Equal => (2, Operator::Compare(Comparison::Equal)),
        T::NotEqual => (2, Operator::Compare(Comparison::NotEqual)),
        T::Less => (2, Operator::Compare(Comparison::Less)),
        T::LessOrEqual => (2, Operator::Compare(Comparison::LessOrEqual)),
        T::Greater => (2, Operator::Compare(Comparison::Greater)),
        T::GreaterOrEqual => (2, Operator::Compare(Comparison::GreaterOrEqual)),
        T::Operator(additive @ (Add | Subtract | BitOr | BitXor)) => (3, Operator::Arithmetic(additive)),
        T::Operator(multiplicative) => (4, Operator::Arithmetic(multiplicative)),
        _ => return None,
    };
    Some(Infix { operator, level, associativity: Associativity::Left })
}

impl Grammar for Parser<'_> {
    type Expr = ExprId;
    type Operator = Operator;

    fn operand(&mut self) -> Checked<ExprId> {
        let operator = match self.cursor.peek().kind {
            T::Operator(Arithmetic::Subtract) => Prefix::Negate,
            T::Operator(Arithmetic::BitXor) => Prefix::Complement,
            T::Bang => Prefix::Not,
            _ => return self.postfix(),
        };
        let start = self.cursor.advance().span;
        if operator == Prefix::Negate && self.cursor.peek().kind.is_integer() {
            return Ok(self.integer(true, start));
        }
        let operand = self.nested(Limit::Prefixes, Self::operand)?;
        self.link(ExprKind::Prefix { operator, operand }, start)
    }

    fn peek_infix(&self) -> Option<Infix<Operator>> {
        infix(self.cursor.peek().kind)
    }

    fn take_infix(&mut self) -> Checked<Span> {
        Ok(self.cursor.advance().span)
    }

    fn combine(&mut self, operator: Operator, at: Span, left: ExprId, right: ExprId) -> ExprId {
        let span = self.ast[left].span.to(self.cursor.previous().span);
        self.node(ExprKind::Binary { operator, at, left, right }, span)
    }

    fn depth(&mut self) -> &mut Depth {
        &mut self.depth
    }

    fn exceed(&mut self, limit: Limit) -> Reported {
        self.give_up(limit)
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<ExprId> {
        climb(self, 0)
    }

    /// A name, and a length in brackets for each level of array.
    pub(super) fn type_expr(&mut self) -> Checked<ExprId> {
        if !matches!(self.cursor.peek().kind, T::Name | T::Primitive) {
            return Err(self.expected("a type"));
        }
        let (start, chain) = (self.cursor.peek().span, self.depth.begin_chain());
        let mut ty = self.primary()?;
        while self.cursor.at(T::LeftBracket) {
            let index = self.bracketed(T::RightBracket, Self::expression)?;
            ty = self.link(ExprKind::Index { base: ty, index }, start)?;
        }
        self.depth.end_chain(chain);
        Ok(ty)
    }

    pub(super) fn could_be_type(&self, expr: ExprId) -> bool {
        matches!(self.ast.unindexed(expr).0.kind, ExprKind::Name(_) | ExprKind::Primitive(_))
    }

    /// Adds a node on top of what was parsed since `start`.
    fn link(&mut self, kind: ExprKind, start: Span) -> Checked<ExprId> {
        self.count_link()?;
        Ok(self.node(kind, self.cursor.span_from(start)))
    }

    fn postfix(&mut self) -> Checked<ExprId> {
        let start = self.cursor.peek().span;
        let mut base = self.primary()?;
        loop {
            let kind = match self.cursor.peek().kind {
                T::Dot => {
                    self.cursor.advance();
                    ExprKind::Field { base, name: self.name("a field's name")? }
                }
                T::LeftBracket => ExprKind::Index { base, index: self.bracketed(T::RightBracket, Self::expression)? },
                T::LeftParen => {
                    let args = self.comma_separated(T::RightParen, Limit::Parameters, Self::expression)?;
                    ExprKind::Call { callee: base, args: self.ast.expr_lists.add_all(&args) }
                }
                T::LeftBrace if self.could_be_type(base) && !self.at_body() => self.elements(Some(base))?,
                _ => return Ok(base),
            };
            base = self.link(kind, start)?;
        }
    }

    /// Whether the `{` at the cursor ends a heading. If the heading goes on after its `}`, it is a literal's.
    pub(super) fn at_body(&self) -> bool {
        let after = self.partners.closer(self.cursor.position()).map(|closer| self.cursor.token_at(closer + 1).kind);
        let goes_on = |kind| matches!(kind, T::LeftBrace | T::LeftBracket | T::Dot) || infix(kind).is_some();
        self.in_heading && self.cursor.at(T::LeftBrace) && !after.is_some_and(goes_on)
    }

    fn primary(&mut self) -> Checked<ExprId> {
        let next = self.cursor.peek();
        let kind = match next.kind {
            T::Int | T::Hex | T::Octal => return Ok(self.integer(false, next.span)),
            T::Float => self.literal(read_float).map_or(ExprKind::Broken, ExprKind::Float),
            T::Str => {
                self.literal(literal::string).map_or(ExprKind::Broken, |text| ExprKind::Str(self.ast.strings.add(text)))
            }
            T::Name => ExprKind::Name(self.name("a name")?.symbol),
            T::Primitive => {
                self.cursor.advance();
                primitive_named(self.cursor.text(next.span)).map_or(ExprKind::Broken, ExprKind::Primitive)
            }
            T::LeftParen => return self.bracketed(T::RightParen, Self::expression),
            T::LeftBracket | T::LeftBrace if !self.at_body() => {
                let literal = self.elements(None)?;
                return self.link(literal, next.span);
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.node(kind, next.span))
    }

    /// The sign comes with the digits because the smallest int has no positive counterpart.
    fn integer(&mut self, negated: bool, start: Span) -> ExprId {
        let value = self.literal(|text, span| literal::int(text, negated, span));
        self.node(value.map_or(ExprKind::Broken, ExprKind::Int), self.cursor.span_from(start))
    }

    fn elements(&mut self, ty: Option<ExprId>) -> Checked<ExprKind> {
        let braces = self.cursor.at(T::LeftBrace);
        let closer = if braces { T::RightBrace } else { T::RightBracket };
        let elements = self.comma_separated(closer, Limit::Elements, |parser| {
            let keyed = braces && parser.cursor.peek_ahead(1).kind == T::Colon;
            let key = keyed.then(|| parser.name("a field's name")).transpose()?;
            if keyed {
                parser.cursor.advance();
            }
            Ok(Element { key, value: parser.expression()? })
        })?;
        Ok(ExprKind::Literal { ty, braces, elements: self.ast.elements.add_all(&elements) })
    }
}
