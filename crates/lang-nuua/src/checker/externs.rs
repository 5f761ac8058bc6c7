//! The declarations of C functions.

use fourge_ir::{Foreign, Type, TypeKind};
use fourge_syntax::{Checked, Id, check_all};

use super::Checker;
use super::patterns::Pattern;
use crate::ast::{self, Intrinsic, TypeExpr, TypeExprKind};

/// Nuua sees them widened.
const NARROW_TYPES: [(&str, Type); 2] = [("i32", Type::I32), ("f32", Type::F32)];

impl Checker<'_> {
    /// For the signature that is about to be resolved.
    pub(super) fn allow_narrow_types(&mut self) {
        let mentioned =
            NARROW_TYPES.iter().filter_map(|&(name, ty)| Some((self.names.get(name)?, Pattern::Exact(ty.widened()))));
        self.context.type_parameters.extend(mentioned);
    }

    pub(super) fn declare_extern(
        &mut self,
        function: &ast::Function,
        library: usize,
        params: &[Checked<Pattern>],
        result: &Checked<Pattern>,
    ) -> Checked<Intrinsic> {
        let signature = function.signature.as_ref().map_err(|&reported| reported)?;
        let params = check_all(signature.params.iter().zip(params).map(|(param, ty)| self.c_type(param.ty, ty, true)));
        let result = signature.result.map_or(Ok(Type::UNIT), |written| self.c_type(written, result, false));
        let (name, library) = (self.spelling(function.name.symbol).into(), Some(self.ast.libraries[library].clone()));
        let foreign = Foreign { name, library, span: function.span, params: params?, result: result? };
        Ok(Intrinsic::Foreign(self.program.add_foreign(foreign)))
    }

    fn c_type(&mut self, written: Id<TypeExpr>, resolved: &Checked<Pattern>, is_param: bool) -> Checked<Type> {
        let (TypeExpr { kind, span }, resolved) = (self.ast[written], resolved.clone()?);
        if let Some(narrow) = self.narrow_type(kind) {
            return Ok(narrow);
        }
        let ty = self.apply(&resolved, &[]).expect("a C function has no type parameters");
        let hint = match (self.kind(ty), kind) {
            (TypeKind::Int | TypeKind::Float | TypeKind::Str, _) => return Ok(ty),
            (TypeKind::List(_), _) if !is_param => "pass it a list to fill instead",
            (_, TypeExprKind::List(item)) if self.narrow_type(self.ast[item].kind).is_some() => {
                "the elements of a list have 64 bits, so it is `[int]` or `[float]`"
            }
            (TypeKind::List(Type::INT | Type::FLOAT), _) => return Ok(ty),
            (TypeKind::Bool, _) => "C's `int` is `i32`",
            _ => "its types are `int`, `i32`, `float`, `f32` and `string`, and it can take `[int]` and `[float]`",
        };
        let message =
            format!("a C function cannot {} `{}`", if is_param { "take" } else { "return" }, self.quote(span));
        Err(self.reporter.error_with_hint(span, message, hint))
    }

    fn narrow_type(&self, written: TypeExprKind) -> Option<Type> {
        let TypeExprKind::Named(name) = written else { return None };
        NARROW_TYPES.iter().find(|narrow| narrow.0 == self.spelling(name)).map(|narrow| narrow.1)
    }
}
