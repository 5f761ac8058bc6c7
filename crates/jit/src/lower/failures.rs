//! Giving up. Each failure is a cold block that notes its site and returns; each caller then does the same.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types};
use fourge_runtime::Runtime;
use fourge_runtime::entry_points::UNWIND;

use super::Lowering;
use crate::graph::SiteId;

pub(super) struct Failure {
    block: ir::Block,
    site: SiteId,
    operands: Vec<ir::Value>,
}

impl Lowering<'_, '_> {
    pub(super) fn failure(&mut self, site: SiteId, operands: Vec<ir::Value>) -> ir::Block {
        let block = self.cold_block();
        self.failures.push(Failure { block, site, operands });
        block
    }

    pub(super) fn fail_if(&mut self, condition: ir::Value, site: SiteId, operands: Vec<ir::Value>) {
        let failure = self.failure(site, operands);
        self.leave_if(condition, failure, &[]);
    }

    /// Follows a call that may have raised a fault.
    pub(super) fn propagate_failure(&mut self, site: SiteId) {
        let failed = self.is_alarm_raised();
        self.fail_if(failed, site, Vec::new());
    }

    pub(super) fn check_stack(&mut self) {
        let (runtime, stack) = (self.runtime(), self.b.ins().get_stack_pointer(types::I64));
        let limit = self.read(types::I64, runtime, offset_of!(Runtime, stack_limit));
        let overflowed = self.b.ins().icmp(IntCC::UnsignedLessThan, stack, limit);
        self.fail_if(overflowed, SiteId::OVERFLOW, Vec::new());
    }

    pub(super) fn emit_failures(&mut self) {
        if self.failures.is_empty() {
            return;
        }
        let (unwind, site) = self.join_block();
        self.b.set_cold_block(unwind);
        for Failure { block, site, operands } in std::mem::take(&mut self.failures) {
            self.b.switch_to_block(block);
            // Through memory, as fixed registers here would constrain the allocation of the hot path.
            self.write_scratch(0, &operands);
            let site = self.site(site);
            self.jump(unwind, &[site]);
        }
        self.b.switch_to_block(unwind);
        let nothing = self.call_native(UNWIND, &[site]);
        self.return_word(nothing);
    }
}
