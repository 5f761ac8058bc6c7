//! Adding steps to the kernel. Equal steps are shared, and a negated mask is absorbed by what uses it.

use super::Planner;
use crate::vector::{Lane, Operation, Step};

impl Planner<'_> {
    pub(super) fn step(&mut self, step: Step) -> Lane {
        let steps = &mut self.plan.kernel.steps;
        *self.known_steps.entry(step).or_insert_with_key(|step| {
            steps.push(step.clone());
            Lane(steps.len() as u32 - 1)
        })
    }

    /// As many of its low bits as a lane has.
    pub(super) fn constant(&mut self, bits: u64) -> Lane {
        self.step(Step::Constant(bits & self.all_ones()))
    }

    fn all_ones(&self) -> u64 {
        u64::MAX >> (64 - 8 * self.lane_size())
    }

    fn as_constant(&self, lane: Lane) -> Option<u64> {
        self.plan.kernel.as_constant(lane)
    }

    /// The operands, if the lane is the result of this operation.
    pub(super) fn operands_of(&self, lane: Lane, operation: Operation) -> Option<&[Lane]> {
        match &self.plan.kernel.steps[lane.index()] {
            Step::Apply(applied, operands) if *applied == operation => Some(operands),
            _ => None,
        }
    }

    pub(super) fn apply<const N: usize>(&mut self, operation: Operation, operands: [Lane; N]) -> Lane {
        self.step(Step::Apply(operation, operands[..].into()))
    }

    pub(super) fn with_constant(&mut self, operation: Operation, lane: Lane, bits: u64) -> Lane {
        let constant = self.constant(bits);
        self.apply(operation, [lane, constant])
    }

    pub(super) fn negative(&mut self, lane: Lane) -> Lane {
        let zero = self.constant(0);
        self.apply(Operation::Sub, [zero, lane])
    }

    /// What the lane is the complement of.
    fn complemented(&self, lane: Lane) -> Option<Lane> {
        let operands = self.operands_of(lane, Operation::Xor)?;
        (self.as_constant(operands[1]) == Some(self.all_ones())).then_some(operands[0])
    }

    pub(super) fn not(&mut self, lane: Lane) -> Lane {
        self.complemented(lane).unwrap_or_else(|| self.with_constant(Operation::Xor, lane, u64::MAX))
    }

    pub(super) fn not_if(&mut self, is_negated: bool, lane: Lane) -> Lane {
        if is_negated { self.not(lane) } else { lane }
    }

    pub(super) fn and(&mut self, a: Lane, b: Lane) -> Lane {
        match (self.complemented(a), self.complemented(b)) {
            _ if self.as_constant(b) == Some(self.all_ones()) => a,
            (Some(a), Some(b)) => {
                let either = self.apply(Operation::Or, [a, b]);
                self.not(either)
            }
            (Some(a), None) => self.apply(Operation::AndNot, [a, b]),
            (None, Some(b)) => self.apply(Operation::AndNot, [b, a]),
            (None, None) => self.apply(Operation::And, [a, b]),
        }
    }

    pub(super) fn or(&mut self, a: Lane, b: Lane) -> Lane {
        let (not_a, not_b) = (self.not(a), self.not(b));
        let neither = self.and(not_a, not_b);
        self.not(neither)
    }

    pub(super) fn select(&mut self, mask: Lane, a: Lane, b: Lane) -> Lane {
        if let Some(mask) = self.complemented(mask) {
            return self.select(mask, b, a);
        }
        match (self.as_constant(a), self.as_constant(b)) {
            _ if a == b => a,
            (Some(1), Some(0)) => self.bit_of(mask),
            (_, Some(0)) => self.and(mask, a),
            (Some(0), _) => {
                let unset = self.not(mask);
                self.and(unset, b)
            }
            (Some(ones), _) if ones == self.all_ones() => self.or(mask, b),
            _ => self.apply(Operation::Select, [mask, a, b]),
        }
    }

    /// The mask as 0 or 1.
    pub(super) fn bit_of(&mut self, mask: Lane) -> Lane {
        match self.operands_of(mask, Operation::Sub) {
            // Only a bool from memory is made a mask in this way.
            Some(&[_, bit]) => bit,
            _ => {
                let one = self.constant(1);
                self.and(mask, one)
            }
        }
    }
}
