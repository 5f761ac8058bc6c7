//! Variables whose strings are changed in place. `survey/drafts.rs` says when that is sound.

use fourge_bytecode::{Reg, Type};
use fourge_ir::{Builtin, Expr, ExprKind, LocalId, Place};

use super::FunctionCompiler;
use super::locals::Home;
use super::text::terms;
use crate::survey::Access;
use crate::value::Value;

impl FunctionCompiler<'_, '_> {
    /// The register that `read` reads, if that may hold a draft. A variable that closures share never does.
    fn draft_register(&self, read: &Expr, local: LocalId) -> Option<Reg> {
        let Home::Value(Value::Variable(reg)) = self.home(local) else { return None };
        let is_local = matches!(read.kind, ExprKind::Local(it) if it == local);
        (is_local && self.survey.draft_access(read).is_some()).then_some(reg)
    }

    /// Puts the variable's string in the form that its reader needs.
    pub(super) fn prepare_draft(&mut self, read: &Expr, local: LocalId) {
        let native = match self.survey.draft_access(read) {
            None | Some(Access::Index) => return,
            Some(Access::Inspect) => "draft_narrow",
            Some(Access::Keep) => "draft_publish",
        };
        if let Some(draft) = self.draft_register(read, local) {
            self.call_native(native, &[(draft, Type::STR)], draft, Type::STR);
        }
    }

    /// Compiles a statement that stores a character in a draft or appends to one. `None` for any other.
    pub(super) fn edit_draft(&mut self, stmt: &Expr) -> Option<()> {
        let ExprKind::Assign(place, value) = &stmt.kind else { return None };
        let Place::Local(local) = **place else { return None };
        if self.type_of(value) != Type::STR || self.survey.assigns(value) {
            return None;
        }
        let outer_span = self.code.span;
        match &value.kind {
            ExprKind::Builtin(Builtin::StrWith, args) => {
                let draft = self.draft_register(&args[0], local)?;
                self.code.span = value.span;
                let [index, character] = self.operand_registers([&args[1], &args[2]]);
                let args = [(draft, Type::STR), (index, Type::INT), (character, Type::STR)];
                self.call_native("draft_store", &args, draft, Type::STR);
            }
            ExprKind::Binary(..) => {
                let terms = terms(value);
                let draft = self.draft_register(terms[0], local)?;
                self.code.span = value.span;
                let tail = self.concat(&terms[1..], self.temporary(Type::STR));
                let args = [(draft, Type::STR), (self.in_register(tail, Type::STR), Type::STR)];
                self.call_native("draft_append", &args, draft, Type::STR);
            }
            _ => return None,
        }
        self.code.span = outer_span;
        Some(())
    }
}
