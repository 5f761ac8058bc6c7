//! Lists, dictionaries, objects and `none`.

use fourge_ir::{self as ir, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, check_all};

use super::patterns::Pattern;
use super::{Checker, Member, Wanted, node, type_of};
use crate::ast::{Entry, Expr, FieldValue};

impl Checker<'_> {
    pub(super) fn none(&mut self, wanted: Wanted, span: Span) -> Checked<ir::Expr> {
        match wanted.transpose()? {
            Some(ty) if self.is_nullable(ty) => Ok(node(ir::ExprKind::Null, ty, span)),
            Some(ty) => {
                let message = format!("expected `{}`, found `none`", self.type_name(ty));
                Err(self.reporter.error_with_hint(span, message, "only an object or a function can be `none`"))
            }
            None => Err(self.untyped(None, "`none`", "next: Node = none", span)),
        }
    }

    #[cold]
    fn untyped(&mut self, wanted: Wanted, what: &str, example: &str, span: Span) -> Reported {
        match wanted {
            Some(Err(reported)) => reported,
            Some(Ok(ty)) => self.reporter.error(span, format!("expected `{}`, found {what}", self.type_name(ty))),
            None => {
                let hint = format!("declare the type, as in `{example}`");
                self.reporter.error_with_hint(span, format!("cannot tell the type of {what} here"), hint)
            }
        }
    }

    /// What the surroundings want of one part of a collection.
    fn wanted_part(&self, wanted: Wanted, part: impl Fn(&TypeKind) -> Option<Type>) -> Wanted {
        wanted?.map(|ty| part(self.kind(ty))).transpose()
    }

    pub(super) fn list(&mut self, elements: &[Expr], wanted: Wanted, span: Span) -> Checked<ir::Expr> {
        let element = self.wanted_part(wanted, |kind| if let TypeKind::List(ty) = *kind { Some(ty) } else { None });
        if elements.is_empty() && element.is_none() {
            return Err(self.untyped(wanted, "an empty list", "numbers: [int] = []", span));
        }
        let (elements, element) = self.of_one_type(elements.iter(), element)?;
        Ok(node(ir::ExprKind::List(elements), self.collection_type(TypeKind::List(element), span)?, span))
    }

    pub(super) fn dict(&mut self, entries: &[Entry], wanted: Wanted, span: Span) -> Checked<ir::Expr> {
        let parts = |kind: &TypeKind| if let TypeKind::Dict { key, value } = *kind { Some((key, value)) } else { None };
        let key = self.wanted_part(wanted, |kind| Some(parts(kind)?.0));
        let value = self.wanted_part(wanted, |kind| Some(parts(kind)?.1));
        if entries.is_empty() && key.is_none() {
            return Err(self.untyped(wanted, "an empty dictionary", "counts: {int} = {}", span));
        }
        let keys = self.of_one_type(entries.iter().map(|entry| &entry.key), key);
        let values = self.of_one_type(entries.iter().map(|entry| &entry.value), value);
        let ((keys, key), (values, value)) = (keys?, values?);
        let ty = self.collection_type(TypeKind::Dict { key, value }, span)?;
        Ok(node(ir::ExprKind::Dict(keys.into_iter().zip(values).collect()), ty, span))
    }

    /// Lowers items that share a type: the wanted one, or else that of the first item that has one of its own.
    fn of_one_type<'e>(
        &mut self,
        items: impl Iterator<Item = &'e Expr> + Clone,
        wanted: Wanted,
    ) -> Checked<(Vec<ir::Expr>, Type)> {
        if let Some(ty) = wanted {
            return Ok((check_all(items.map(|item| self.expect(item, ty)))?, ty?));
        }
        let leader = items.clone().position(|item| !self.needs_context(item)).unwrap_or(0);
        let first = self.value(items.clone().nth(leader).expect("an empty literal has a wanted type"), None);
        let (ty, mut first) = (type_of(&first), Some(first));
        let lowered = items
            .enumerate()
            .map(|(index, item)| first.take_if(|_| index == leader).unwrap_or_else(|| self.expect(item, ty)));
        Ok((check_all(lowered)?, ty?))
    }

    pub(super) fn object(&mut self, class: Name, fields: &[FieldValue], span: Span) -> Checked<ir::Expr> {
        let ty = self.class_to_make(class);
        let mut given = vec![None; ty.map_or(0, |ty| self.fields_of(ty).len())];
        let values = check_all(fields.iter().map(|field| {
            let target = ty.and_then(|ty| self.field_to_give(ty, field.name, &mut given));
            let value = self.expect(&field.value, target.and_then(|(_, ty)| ty));
            Ok((target?.0, value?))
        }));
        // A wrong field leaves no doubt about the object's type.
        let (ty, mut values) = (ty?, values.unwrap_or_default());
        let omitted = (0..).zip(self.fields_of(ty)).filter(|&(index, _)| given[index as usize].is_none());
        values.extend(omitted.map(|(index, field)| (index, self.zero_state(field.ty, span))));
        Ok(node(ir::ExprKind::Record(values), ty, span))
    }

    fn class_to_make(&mut self, name: Name) -> Checked<Type> {
        match self.context.type_parameters.get(&name.symbol) {
            Some(&Pattern::Exact(ty)) if self.record_of(ty).is_some() => Ok(ty),
            Some(_) => {
                let text = self.spelling(name.symbol);
                let hint = format!("for the zero state of any type, declare a variable: `zero: {text}`");
                Err(self.reporter.error_with_hint(name.span, format!("`{text}` is not a class here"), hint))
            }
            None => self.resolve_class(name),
        }
    }

    fn fields_of(&self, class: Type) -> &[ir::Field] {
        self.record_of(class).map_or(&[], |record| &record.fields)
    }

    /// A field's index and type. `given` has the places where the literal has named fields so far.
    fn field_to_give(&mut self, class: Type, name: Name, given: &mut [Option<Span>]) -> Checked<(u32, Checked<Type>)> {
        let (index, ty) = match self.member(class, name, "field")? {
            Member::Field { index, ty } => (index, ty),
            Member::Methods(methods) => return Err(self.method_as_field(methods?[0].function, name)),
        };
        let Some(first) = given[index as usize].replace(name.span) else { return Ok((index, ty)) };
        let error = Diagnostic::error(name.span, format!("the field `{}` is given twice", self.spelling(name.symbol)));
        Err(self.reporter.report(error.with_label(first, "first given here")))
    }
}
