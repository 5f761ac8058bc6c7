//! The arrays and structs in a function's frame.

use fourge_bytecode::{Instr, TypeKind};
use fourge_ir::{self as ir, Expr};

use super::FunctionCompiler;
use super::operands::Output;
use crate::value::Value;

impl FunctionCompiler<'_, '_> {
    pub(super) fn reserve_frame(&mut self, slots: &[ir::Type]) {
        if !slots.is_empty() {
            let dst = self.registers.take(self.tables.frame(&self.source.name, slots));
            self.code.emit(Instr::Reserve { dst });
            self.frame = Some(dst);
        }
    }

    pub(super) fn release_frame(&mut self) {
        if let Some(storage) = self.frame {
            self.code.emit(Instr::Release { storage });
        }
    }

    pub(super) fn frame_slot(&mut self, storage: &Expr, out: Output) -> Value {
        let from = self.frame.expect("the survey finds all storage");
        let field =
            self.slot(self.survey.slot_of(storage), "a function", "arrays and structs, temporary ones included");
        self.produce(out, |dst| Instr::GetMember { dst, from, field })
    }

    pub(super) fn is_aggregate(&self, expr: &Expr) -> bool {
        matches!(self.tables.kind_of(expr.ty), TypeKind::Array { .. } | TypeKind::Struct(_))
    }
}
