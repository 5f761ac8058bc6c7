//! Expressions.

use std::rc::Rc;

use fourge_ir::{BinaryOp, Builtin};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Associativity, Checked, Depth, Grammar, Infix, Limit, Reported, climb, read_float, read_int};

use super::{Context, Parser};
use crate::ast::{Expr, ExprKind, Operator, Prefix, ReadId};
use crate::literal;
use crate::token::TokenKind as T;

const MINUS: T = T::Operator(BinaryOp::Subtract);
const PLUS: T = T::Operator(BinaryOp::Add);

/// The level of `|`, the loosest operator that a parameter's type may have.
const TYPE_LEVEL: u8 = 2;

pub(super) enum Joint {
    Assign,
    Comma,
    Operator(Operator),
}

impl Grammar for Parser<'_> {
    type Expr = Expr;
    type Operator = Joint;

    fn operand(&mut self) -> Checked<Expr> {
        let first = self.cursor.peek();
        let operator = match first.kind {
            MINUS if !self.at_negative_int() => Prefix::Minus,
            PLUS => Prefix::Plus,
            T::Not => Prefix::Not,
            T::Question => Prefix::Nullable,
            _ => return self.postfix(),
        };
        let operand = self.nested(Limit::Prefixes, |parser| {
            parser.cursor.advance();
            parser.operand()
        })?;
        self.link(ExprKind::Unary(operator, operand.into()), first.span)
    }

    fn peek_infix(&self) -> Option<Infix<Joint>> {
        let (level, operator) = match self.cursor.peek().kind {
            T::Assign => (0, Joint::Assign),
            T::Comma if self.context.comma_is_operator => (1, Joint::Comma),
            T::Bar => (TYPE_LEVEL, Joint::Operator(Operator::Sum)),
            T::Or => (3, Joint::Operator(Operator::Or)),
            T::And => (4, Joint::Operator(Operator::And)),
            T::Compare(comparison) => (5, Joint::Operator(Operator::Compare(comparison))),
            T::Operator(sign @ (BinaryOp::Add | BinaryOp::Subtract)) => {
                (6, Joint::Operator(Operator::Arithmetic(sign)))
            }
            T::Operator(sign) => (7, Joint::Operator(Operator::Arithmetic(sign))),
            _ => return None,
        };
        let associativity = if level == 0 { Associativity::Right } else { Associativity::Left };
        Some(Infix { operator, level, associativity })
    }

    fn take_infix(&mut self) -> Checked<Span> {
        Ok(self.cursor.advance().span)
    }

    fn combine(&mut self, joint: Joint, at: Span, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let kind = match joint {
            Joint::Operator(operator) => ExprKind::Binary { operator, at, left: left.into(), right: right.into() },
            Joint::Assign => self.assignment(left.into_items(), right),
            Joint::Comma => {
                let mut items = left.into_items();
                items.push(right);
                ExprKind::Several(items)
            }
        };
        Expr { kind, span }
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

    /// Stops before the `=` of a default.
    pub(super) fn assertion(&mut self) -> Checked<Expr> {
        climb(self, TYPE_LEVEL)
    }

    fn assignment(&mut self, targets: Vec<Expr>, value: Expr) -> ExprKind {
        for target in &targets {
            match target.kind {
                ExprKind::Name(name, _) => self.scope().assigned.push(name),
                ExprKind::Index(..) => {}
                _ => {
                    let hint = "assign to a variable, `a[i]` or `a.name`; to compare, write `==`";
                    self.report(Diagnostic::error(target.span, "cannot assign to this").with_hint(hint));
                }
            }
        }
        // A list of values has its own report.
        let may_fit = matches!(value.kind, ExprKind::Call(..) | ExprKind::MethodCall { .. } | ExprKind::Several(_));
        if targets.len() > 1 && !may_fit {
            let error = Diagnostic::error(value.span, "only a call can give values to several targets");
            self.report(error.with_hint("assign to each target on its own"));
        }
        ExprKind::Assign { targets, value: value.into() }
    }

    /// Finishes a node that began at `start` and stands on top of the operand parsed so far.
    fn link(&mut self, kind: ExprKind, start: Span) -> Checked<Expr> {
        self.count_link()?;
        Ok(Expr { kind, span: self.cursor.span_from(start) })
    }

    /// The sign is read with the digits, since the smallest int has no positive counterpart.
    fn at_negative_int(&self) -> bool {
        self.cursor.peek_ahead(1).kind == T::Int && !self.cursor.peek_ahead(2).kind.is_postfix()
    }

    fn postfix(&mut self) -> Checked<Expr> {
        let mut expr = self.primary()?;
        while self.cursor.peek().kind.is_postfix() {
            let (start, operand) = (expr.span, Box::new(expr));
            let kind = match self.cursor.peek().kind {
                T::LeftParen => ExprKind::Call(operand, self.arguments()?),
                T::LeftBracket => ExprKind::Index(operand, self.bracketed(T::RightBracket, Self::expression)?.into()),
                T::Dot => ExprKind::Index(operand, self.member()?),
                _ => ExprKind::MethodCall { receiver: operand, name: self.member()?, args: self.arguments()? },
            };
            expr = self.link(kind, start)?;
        }
        Ok(expr)
    }

    /// The name after the `.` or `->` at the cursor.
    fn member(&mut self) -> Checked<Box<Expr>> {
        self.cursor.advance();
        let name = self.name("a name")?;
        Ok(self.name_as_key(name.span).into())
    }

    fn name_as_key(&self, span: Span) -> Expr {
        Expr { kind: ExprKind::Str(self.cursor.text(span).into()), span }
    }

    fn arguments(&mut self) -> Checked<Vec<Expr>> {
        if !self.cursor.at(T::LeftParen) {
            return Err(self.expected_with_hint("`(`", "`a->name(…)` is always a call; `a.name` reads a key"));
        }
        self.comma_separated(T::RightParen, Limit::Parameters, Self::expression)
    }

    fn primary(&mut self) -> Checked<Expr> {
        let first = self.cursor.peek();
        let kind = match first.kind {
            T::Name => {
                self.ast.read_count += 1;
                ExprKind::Name(self.name("a name")?, ReadId(self.ast.read_count - 1))
            }
            T::Int | MINUS => {
                let negated = self.cursor.eat(MINUS);
                ExprKind::Int(self.literal(|digits, span| read_int(digits, 10, negated, span)))
            }
            T::Float => ExprKind::Float(self.literal(read_float)),
            T::Str => {
                let text: Rc<str> = self.literal(literal::string).into();
                self.ast.strings.push(text.clone());
                ExprKind::Str(text)
            }
            T::True | T::False => ExprKind::Bool(self.cursor.advance().kind == T::True),
            T::None => {
                self.cursor.advance();
                ExprKind::None
            }
            T::LeftParen => self.bracketed(T::RightParen, Self::expression_with_commas)?.kind,
            T::LeftBracket => {
                ExprKind::List(self.comma_separated(T::RightBracket, Limit::Elements, Self::expression)?)
            }
            T::LeftBrace => ExprKind::Map(self.bracketed(T::RightBrace, Self::entries)?),
            T::At => self.builtin()?,
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr { kind, span: self.cursor.span_from(first.span) })
    }

    fn expression_with_commas(&mut self) -> Checked<Expr> {
        self.in_context(Context { comma_is_operator: true, ..self.context }, Self::expression)
    }

    fn entries(&mut self) -> Checked<Vec<(Expr, Expr)>> {
        let mut entries = Vec::new();
        while !self.cursor.at(T::RightBrace) {
            self.within(Limit::Elements.check(entries.len() + 1))?;
            if self.cursor.at(T::Fun) && self.cursor.peek_ahead(1).kind != T::Colon {
                entries.push(self.function_entry()?);
                continue;
            }
            let key = self.key()?;
            self.expect(T::Colon, "`:` after the key")?;
            entries.push((key, self.expression()?));
            if !self.separator(T::RightBrace) {
                break;
            }
        }
        Ok(entries)
    }

    fn function_entry(&mut self) -> Checked<(Expr, Expr)> {
        let function = self.function()?;
        if self.cursor.eat(T::Comma) {
            self.refuse_previous("remove it: no comma follows a `fun` in a map");
        }
        Ok((self.name_as_key(function.name.span), Expr { span: function.span, kind: ExprKind::Function(function) }))
    }

    fn key(&mut self) -> Checked<Expr> {
        if self.cursor.at(T::Name) && self.cursor.peek_ahead(1).kind == T::Colon {
            let name = self.cursor.advance();
            return Ok(self.name_as_key(name.span));
        }
        self.expression()
    }

    fn builtin(&mut self) -> Checked<ExprKind> {
        self.cursor.advance();
        let name = self.cursor.advance().span;
        let (text, args) = (self.cursor.text(name), self.arguments()?);
        match Builtin::from_name(text) {
            Some(builtin) if builtin.params().len() == args.len() => Ok(ExprKind::Builtin(builtin, args)),
            None if text == "script_path" => Ok(ExprKind::ScriptPath),
            _ => Err(self.report(Diagnostic::error(name, "no built-in has this name and this many parameters"))),
        }
    }
}
