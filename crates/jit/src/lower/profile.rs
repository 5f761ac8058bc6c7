//! Keeping the profiler's counts and shadow stack, as `ShadowStack::enter` and `leave` do.

use cranelift_codegen::ir::{self, InstBuilder, types};
use fourge_bytecode::FuncId;
use fourge_runtime::ShadowStack;

use super::Lowering;

impl Lowering<'_, '_> {
    /// Adds to the word at this address, and gives what it was.
    fn bump(&mut self, address: *mut u64, amount: i64) -> ir::Value {
        let address = self.word(address as u64);
        let before = self.read(types::I64, address, 0);
        let after = self.b.ins().iadd_imm_s(before, amount);
        self.write(after, address, 0);
        before
    }

    pub(super) fn profile_enter(&mut self, function: FuncId) {
        let linkage = self.target.linkage;
        let Some(stack) = &linkage.shadow_stack else { return };
        self.bump(linkage.callees[function.index()].calls.as_ptr(), 1);
        let (depth, last) = (self.bump(stack.depth.as_ptr(), 1), self.word(ShadowStack::LAST_FRAME));
        let index = self.b.ins().umin(depth, last);
        let offset = self.b.ins().imul_imm_s(index, 4);
        let frame = self.b.ins().iadd_imm_s(offset, stack.frames.as_ptr() as i64);
        let function = self.b.ins().iconst(types::I32, i64::from(function.0));
        self.write(function, frame, 0);
    }

    pub(super) fn profile_leave(&mut self) {
        if let Some(stack) = &self.target.linkage.shadow_stack {
            self.bump(stack.depth.as_ptr(), -1);
        }
    }
}
