//! What must hold on every pass that the kernel does. Where that can be told in advance it limits the number of passes,
//! and otherwise the kernel tests it. Either may be stricter than need be, since the scalar loop has the last word.

use fourge_bytecode::BinaryOp;

use super::{Interval, Planned, Planner, Vector};
use crate::graph::{BlockId, Test, Value};
use crate::loops::Affine;
use crate::vector::{Lane, Limit, Obstacle, Operation};

/// In bits, the terms of a sum that must not overflow. With these bounds on the passes and its start, it cannot.
pub(super) const CHECKED_TERM_BITS: u32 = 36;
const CHECKED_SUM_PASSES: u64 = 1 << 16;
const CHECKED_START_BITS: u32 = 61;

impl Planner<'_> {
    /// That the condition is `wanted`, on the passes that come to the block.
    pub(super) fn require(&mut self, condition: Value, wanted: bool, block: BlockId) -> Planned<()> {
        let comparison = self.graph.as_comparison(condition);
        match comparison.map(|(test, a, b)| (if wanted { test } else { test.negated() }, a, b)) {
            Some((Test::Within, index, length)) if self.limit_index(index, length, block) => Ok(()),
            Some((Test::Fits(op), a, b)) => self.require_no_overflow(op, [a, b], block),
            _ => {
                let holds = self.lane(condition)?;
                let fails = self.not_if(wanted, holds);
                self.exit_if(fails, block);
                Ok(())
            }
        }
    }

    pub(super) fn exit_if(&mut self, mask: Lane, block: BlockId) {
        let mask = self.within(block, mask);
        if !self.exits.contains(&mask) {
            self.exits.push(mask);
            self.plan.kernel.exit = Some(self.plan.kernel.exit.map_or(mask, |earlier| self.or(earlier, mask)));
        }
    }

    /// The value as a sum, with its stride, if it moves steadily or not at all.
    pub(super) fn steady(&self, value: Value) -> Option<(Affine, i64)> {
        let sum = self.analysis.affine(self.graph, value)?;
        self.analysis.stride(self.graph, &sum).map(|stride| (sum, stride))
    }

    /// False if the index or the length cannot be told in advance.
    fn limit_index(&mut self, index: Value, length: Value, block: BlockId) -> bool {
        let (Some((index, stride)), Some((length, 0))) = (self.steady(index), self.steady(length)) else {
            return false;
        };
        let is_conditional = self.masks.of_block(block).is_some();
        // A plain `a[i]` under an `if` is seldom there because of its index.
        let looks_behind = index.terms.len() > 1 || index.constant.signum() == -stride;
        let may_start_outside = is_conditional && stride.unsigned_abs() == 1 && looks_behind;
        self.add_limit(Limit { index, stride, length, may_start_outside });
        true
    }

    pub(super) fn add_limit(&mut self, limit: Limit) {
        if !self.plan.limits.contains(&limit) {
            self.plan.limits.push(limit);
        }
    }

    /// Limits the passes to those on which the sum fits in so many bits, its sign included.
    pub(super) fn limit_size(&mut self, (sum, stride): (Affine, i64), bits: u32) {
        let (index, length) = (sum.offset(1 << (bits - 1)), Affine::constant(1 << bits));
        self.add_limit(Limit { index, stride, length, may_start_outside: false });
    }

    /// Makes sure that the int fits in so many bits, its sign included, on the passes that come to the block. There must
    /// be fewer than 63.
    pub(super) fn require_size(&mut self, value: Value, bits: u32, block: BlockId) -> Planned<Vector> {
        let vector = self.vector(value)?;
        let range = Interval::signed(bits);
        if range.contains(vector.range) {
            return Ok(vector);
        }
        match self.steady(value) {
            Some(steady) => self.limit_size(steady, bits),
            None if self.lane_size() == 8 => {
                let lifted = self.with_constant(Operation::Add, vector.lane, 1 << (bits - 1));
                let excess = self.apply(Operation::ShiftRightLogical(bits), [lifted]);
                let is_too_large = self.with_constant(Operation::Greater, excess, 0);
                self.exit_if(is_too_large, block);
            }
            None => return Err(Obstacle::Operation(value)),
        }
        Ok(Vector { lane: vector.lane, range })
    }

    fn require_no_overflow(&mut self, op: BinaryOp, operands: [Value; 2], block: BlockId) -> Planned<()> {
        let accumulator = operands.iter().find_map(|operand| self.accumulators.get(operand).copied());
        let bits = match (op, accumulator) {
            (BinaryOp::AddExact | BinaryOp::SubExact, Some(sum)) => {
                self.limit_size((Affine::of(sum), 0), CHECKED_START_BITS);
                self.plan.most_passes = Some(CHECKED_SUM_PASSES);
                self.checked_sums.push(sum);
                CHECKED_TERM_BITS
            }
            (_, Some(other)) => return Err(Obstacle::Recurrence(other)),
            (BinaryOp::MulExact, None) => 32,
            _ => 62,
        };
        let is_sum = |position: usize| self.accumulators.contains_key(&operands[position]);
        let terms = match (is_sum(0), is_sum(1)) {
            (true, _) => &operands[1..],
            (_, true) => &operands[..1],
            _ => &operands[..],
        };
        terms.iter().try_for_each(|&term| self.require_size(term, bits, block).map(drop))
    }
}
