//! Types as they are written.

use fourge_syntax::{Checked, Grammar, Id, Limit};

use super::{Nodes, Parser};
use crate::ast::{TypeExpr, TypeExprKind};
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn type_id(&mut self) -> Checked<Id<TypeExpr>> {
        let ty = self.type_expr()?;
        Ok(self.ast.types.add(ty))
    }

    fn type_expr(&mut self) -> Checked<TypeExpr> {
        let first = self.cursor.peek();
        let kind = match first.kind {
            T::LeftBracket => TypeExprKind::List(self.bracketed(T::RightBracket, Self::type_id)?),
            T::LeftBrace => self.bracketed(T::RightBrace, Self::dict_type)?,
            T::LeftParen => self.bracketed(T::RightParen, Self::function_type)?,
            _ => TypeExprKind::Named(self.name("a type")?.symbol),
        };
        Ok(TypeExpr { kind, span: self.cursor.span_from(first.span) })
    }

    fn dict_type(&mut self) -> Checked<TypeExprKind> {
        let first = self.type_id()?;
        Ok(match self.type_after(T::Colon)? {
            Some(value) => TypeExprKind::Dict { key: Some(first), value },
            None => TypeExprKind::Dict { key: None, value: first },
        })
    }

    fn function_type(&mut self) -> Checked<TypeExprKind> {
        let mut params = Nodes::new();
        while !matches!(self.cursor.peek().kind, T::RightParen | T::Arrow) {
            self.within(Limit::Parameters.check(params.len() + 1))?;
            params.push(self.type_expr()?);
            if !self.cursor.eat(T::Comma) {
                break;
            }
        }
        Ok(TypeExprKind::Function { params: self.ast.types.add_all(&params), result: self.type_after(T::Arrow)? })
    }

    /// Parses `marker` and a type, if the marker is there.
    pub(super) fn type_after(&mut self, marker: T) -> Checked<Option<Id<TypeExpr>>> {
        self.cursor.eat(marker).then(|| self.type_id()).transpose()
    }
}
