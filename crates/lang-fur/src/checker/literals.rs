//! Literals of arrays and structs.

use fourge_ir::{Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Reported, check_all, counted};
use rustc_hash::FxHashMap;

use super::operators::common_type;
use super::{Checker, Wanted, node, type_of};
use crate::ast::{Element, ExprId};
use crate::typed::{Expr, ExprKind};
use crate::types::{TypeExt, part_count, part_type};

impl Checker<'_> {
    pub(super) fn literal(
        &mut self,
        written: Option<ExprId>,
        braces: bool,
        elements: &[Element],
        wanted: Wanted,
        span: Span,
    ) -> Checked<Expr> {
        let suits = |ty: Type| matches!(self.types.kind(ty), TypeKind::Array { .. }) || (braces && ty.is_aggregate());
        let ty = match (written, wanted.filter(|wanted| wanted.map_or(true, suits))) {
            (Some(written), _) => self.written_type(written),
            (None, Some(wanted)) => wanted,
            (None, None) => return self.inferred_array(elements, span),
        };
        let ty = ty.and_then(|ty| self.check_shape(ty, elements, span).map(|()| ty));
        let mut given = FxHashMap::default();
        let parts = check_all(elements.iter().zip(0..).map(|(element, place)| {
            let position = ty.and_then(|ty| {
                let Some(key) = element.key else { return Ok(place) };
                let position = self.field_position(ty, key)?;
                let Some(first) = given.insert(position, key.span) else { return Ok(position) };
                let message = format!("the field `{}` is given twice", self.spelling(key.symbol));
                Err(self.reporter.report(Diagnostic::error(key.span, message).with_label(first, "first given here")))
            });
            let value = self.value_as(element.value, position.and_then(|at| Ok(part_type(self.types, ty?, at))));
            Ok((position?, value?))
        }));
        Ok(node(ExprKind::Literal(parts?), ty?, span))
    }

    /// Whether a literal of that type may have so many elements, with or without names.
    fn check_shape(&mut self, ty: Type, elements: &[Element], span: Span) -> Checked<()> {
        let (room, given) = (part_count(self.types, ty) as usize, elements.len());
        let named = elements.iter().filter(|element| element.key.is_some()).count();
        let (problem, hint) = match self.types.kind(ty) {
            TypeKind::Array { .. } if named > 0 => {
                ("has no fields".into(), "give its elements in order, without names")
            }
            TypeKind::Array { .. } if given > room => (
                format!("has {}, but is given {given}", counted(room, "element")),
                "a literal may leave elements out, but not add any",
            ),
            TypeKind::Struct(_) if named > 0 && named < given => {
                ("is given values with and without names".into(), "name every field that is given, or none")
            }
            TypeKind::Struct(_) if named < given && given != room => (
                format!("has {}, but is given {given}", counted(room, "field")),
                "give every field in order, or some by name; the rest are then zero",
            ),
            TypeKind::Array { .. } | TypeKind::Struct(_) => return Ok(()),
            _ => ("is not an array or a struct".into(), "an array's literal is written like `int[3]{1, 2, 3}`"),
        };
        Err(self.reporter.error_with_hint(span, format!("`{}` {problem}", self.type_name(ty)), hint))
    }

    /// An array whose elements decide its type.
    fn inferred_array(&mut self, elements: &[Element], span: Span) -> Checked<Expr> {
        if elements.is_empty() || elements.iter().any(|element| element.key.is_some()) {
            return Err(self.untyped_literal(span));
        }
        let mut wanted = None;
        let values = check_all(elements.iter().map(|element| {
            let value = self.value(element.value, wanted);
            // An array's type would convert the later rows' numbers, which ought to have a say in it.
            let is_struct = |ty| matches!(self.types.kind(ty), TypeKind::Struct(_));
            wanted = wanted.or(Some(type_of(&value)).filter(|ty| ty.map_or(true, is_struct)));
            value
        }))?;
        let numbers = values.iter().filter(|value| value.ty.is_number());
        let item = if values[0].ty.is_number() { common_type(numbers) } else { values[0].ty };
        let parts = check_all(values.into_iter().zip(0..).map(|(value, at)| Ok((at, self.convert(value, item)?))))?;
        Ok(node(ExprKind::Literal(parts), self.array_type(item, elements.len() as u64, span)?, span))
    }

    fn untyped_literal(&mut self, span: Span) -> Reported {
        let hint = "put the type before it, as in `int[3]{}` or `Point{x: 1}`";
        self.reporter.error_with_hint(span, "cannot tell the type of this literal", hint)
    }
}
