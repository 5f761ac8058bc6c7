//! Written types, and how large they may be.

use fourge_ir::{Field, Type, TypeKind};
use fourge_source::Span;
use fourge_syntax::{Checked, Limit, Name, check_all};
use rustc_hash::FxHashMap;

use super::Checker;
use super::names::Meaning;
use crate::ast::{ExprId, ExprKind, TypeDeclaration};
use crate::typed::Layout;
use crate::types::TypeExt;

const MOST_BYTES: u64 = i32::MAX as u64;

impl Checker<'_> {
    /// `int[2][3]` is two of `int[3]`.
    pub(super) fn written_type(&mut self, syntax: ExprId) -> Checked<Type> {
        let (base, lengths) = self.ast.unindexed(syntax);
        let item = match base.kind {
            ExprKind::Primitive(ty) => Ok(ty),
            ExprKind::Name(symbol) => self.named_type(Name { symbol, span: base.span }),
            _ => Err(self.reporter.error(base.span, "expected a type")),
        };
        let lengths = check_all(lengths.into_iter().map(|length| self.array_length(length)));
        lengths?.into_iter().try_fold(item?, |item, length| self.array_type(item, length, self.ast[syntax].span))
    }

    pub(super) fn named_type(&mut self, name: Name) -> Checked<Type> {
        match self.resolve(name, "type")? {
            Meaning::Type(ty) => Ok(ty),
            other => {
                let message = format!("`{}` is {}, not a type", self.spelling(name.symbol), other.noun());
                Err(self.reporter.error(name.span, message))
            }
        }
    }

    fn array_length(&mut self, syntax: ExprId) -> Checked<u64> {
        let length = self.value(syntax, None)?;
        self.require_constant(&length, "the length of an array")?;
        let problem = match length.known_int().map(u64::try_from) {
            Some(Ok(length)) => return Ok(length),
            Some(Err(_)) => "cannot be negative".into(),
            None => format!("must be an integer, not `{}`", self.type_name(length.ty)),
        };
        Err(self.reporter.error(length.span, format!("the length of an array {problem}")))
    }

    pub(super) fn array_type(&mut self, item: Type, length: u64, span: Span) -> Checked<Type> {
        let Layout { bytes, alignment, depth } = self.layout(item);
        let layout = Layout { bytes: bytes.max(1).saturating_mul(length), alignment, depth: depth + 1 };
        self.check_layout(layout, "array", span)?;
        let ty = self.types.intern(TypeKind::Array { item, length });
        self.program.layouts.insert(ty, layout);
        Ok(ty)
    }

    pub(super) fn struct_type(&mut self, syntax: TypeDeclaration) -> Checked<Type> {
        let (written, mut seen) = (&self.ast[syntax.fields?], FxHashMap::default());
        let fields = check_all(written.iter().map(|field| {
            let ty = self.written_type(field.ty);
            match seen.insert(field.name.symbol, field.name.span) {
                Some(first) => Err(self.redeclared(field.name, first, "struct")),
                None => Ok(Field { name: self.spelling(field.name.symbol).into(), ty: ty? }),
            }
        }))?;
        let mut layout = Layout { bytes: 0, alignment: 1, depth: 1 };
        for field in fields.iter().map(|field| self.layout(field.ty)) {
            layout.bytes = layout.bytes.next_multiple_of(field.alignment) + field.bytes.max(1);
            layout.alignment = layout.alignment.max(field.alignment);
            layout.depth = layout.depth.max(field.depth + 1);
        }
        layout.bytes = layout.bytes.next_multiple_of(layout.alignment);
        self.check_layout(layout, "struct", syntax.name.span)?;
        let name = self.spelling(syntax.name.symbol);
        let ty =
            *self.structs.entry(syntax.name.span).or_insert_with(|| self.types.declare_struct(name.into(), fields));
        self.program.layouts.insert(ty, layout);
        self.field_positions.extend(written.iter().zip(0..).map(|(field, at)| ((ty, field.name.symbol), at)));
        Ok(ty)
    }

    fn layout(&self, ty: Type) -> Layout {
        let bytes = u64::from(ty.bits() / 8);
        self.program.layouts.get(&ty).copied().unwrap_or(Layout { bytes, alignment: bytes, depth: 0 })
    }

    fn check_layout(&mut self, layout: Layout, what: &str, span: Span) -> Checked<()> {
        if layout.bytes > MOST_BYTES {
            let message = format!("this {what} is too large: the limit is 2,147,483,647 bytes");
            return Err(self.reporter.error_with_hint(span, message, "use fewer elements, or narrower ones"));
        }
        Limit::TypeDepth.check(layout.depth).map_err(|limit| self.reporter.report(limit.diagnostic(span)))
    }
}
