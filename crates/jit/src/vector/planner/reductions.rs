//! Variables that go round the loop, and that each pass only folds something into: sums, counts, minima and maxima.

use std::cell::Cell;

use fourge_bytecode::{BinaryOp, Cond, Type};

use super::checks::CHECKED_TERM_BITS;
use super::ints::wrap_bits;
use super::{Interval, Planned, Planner, Vector};
use crate::graph::{Op, Test, Value};
use crate::loops::Affine;
use crate::vector::{Carried, Lane, Obstacle, Operation, Reduction};

/// For one variable on one pass.
const MOST_TERMS: usize = 64;
/// A value may be reached by many ways through the branches, and is followed afresh on each.
const MOST_VISITS: usize = 500;

/// What has been folded into the variable, up to some point of a pass.
#[derive(Default)]
struct Share {
    /// With the bits that its result is wrapped to. `None` if there are no terms.
    operation: Option<(Operation, Option<u32>)>,
    terms: Vec<Vector>,
}

impl Share {
    /// `None` if the earlier terms are folded in another way, or are too many.
    fn with(mut self, operation: (Operation, Option<u32>), term: Vector) -> Option<Share> {
        let is_alike = self.operation.replace(operation).is_none_or(|earlier| earlier == operation);
        self.terms.push(term);
        (is_alike && self.terms.len() <= MOST_TERMS).then_some(self)
    }
}

impl Planner<'_> {
    pub(super) fn follow_accumulator(&mut self, value: Value) {
        let node = &self.graph[value];
        if node.op == Op::Param && node.block == self.analysis.this.header {
            return;
        }
        let mut sources = node.args.iter().copied().chain(self.graph.inputs(self.analysis.cfg, value));
        if let Some(&param) = sources.find_map(|source| self.accumulators.get(&source)) {
            self.accumulators.insert(value, param);
        }
    }

    /// `next` is what the header's parameter is on the next pass.
    pub(super) fn reduction(&mut self, param: Value, next: Value) -> Planned<Carried> {
        let refusal = Obstacle::Recurrence(param);
        let share = self.share(next, param, &Cell::new(MOST_VISITS))?;
        let (operation, wrap) = share.operation.ok_or(refusal)?;
        if self.checked_sums.contains(&param) && operation != Operation::Add {
            return Err(refusal);
        }
        let all_within = |range: Interval| share.terms.iter().all(|term| range.contains(term.range));
        let mut lane_size = self.lane_size();
        let mut terms: Vec<Lane> = share.terms.iter().map(|term| term.lane).collect();
        match (operation, lane_size) {
            (_, 8) => {}
            (Operation::AddFloat, _) => return Err(refusal),
            (_, 4) if self.graph[param].ty != Type::INT => {}
            (Operation::Add, 4) if wrap.is_some() => {}
            (Operation::Min | Operation::Max, 4) => self.limit_size((Affine::of(param), 0), 32),
            (Operation::Add, 1) if wrap == Some(8) || all_within(Interval::up_to(0xff)) => {
                terms.iter_mut().for_each(|term| *term = self.apply(Operation::SumBytes, [*term]));
                lane_size = 8;
            }
            _ => return Err(refusal),
        }
        // If no pass adds anything, the sum is not narrowed either.
        wrap.into_iter().for_each(|bits| self.limit_size((Affine::of(param), 0), bits));
        self.plan.kernel.reductions.push(Reduction { operation, terms, lane_size, wrap });
        Ok(Carried::Reduction(self.plan.kernel.reductions.len() - 1))
    }

    fn share(&mut self, value: Value, param: Value, visits: &Cell<usize>) -> Planned<Share> {
        let refusal = Obstacle::Recurrence(param);
        visits.set(visits.get().checked_sub(1).ok_or(refusal)?);
        if value == param {
            return Ok(Share::default());
        }
        // As in `if x > limit => found = true`.
        if let (Type::BOOL, Some(bit)) = (self.graph[value].ty, self.graph.as_constant(value)) {
            let operation = if bit == 1 { Operation::Or } else { Operation::And };
            return Ok(Share { operation: Some((operation, None)), terms: vec![self.constant(bit).into()] });
        }
        if self.accumulators.get(&value) != Some(&param) {
            return Err(refusal);
        }
        let wrap = wrap_bits(self.graph[value].op);
        let node = &self.graph[if wrap.is_some() { self.graph[value].args[0] } else { value }];
        let (op, a, b) = match node.op {
            Op::Binary(op @ (BinaryOp::AddInt | BinaryOp::SubInt)) => (op, node.args[0], node.args[1]),
            _ if wrap.is_some() => return Err(refusal),
            Op::Binary(op) => (op, node.args[0], node.args[1]),
            Op::Select if let Some((operation, candidate, so_far)) = self.as_float_record(value) => {
                // Of two zeros the earlier is kept, and the lanes would not know which that was.
                let term = self.vector(candidate)?;
                let is_negative_zero = self.with_constant(Operation::Equal, term.lane, 1 << (self.lane_bits() - 1));
                self.exit_if(is_negative_zero, node.block);
                return self.share(so_far, param, visits)?.with((operation, None), term).ok_or(refusal);
            }
            Op::Select if let Some(op) = self.as_extreme(value) => (op, node.args[1], node.args[2]),
            Op::Select => {
                let mask = self.lane(node.args[0])?;
                let (a, b) = (self.share(node.args[1], param, visits)?, self.share(node.args[2], param, visits)?);
                return self.choose_share(mask, a, b).ok_or(refusal);
            }
            Op::Param => {
                let choose = |this: &mut Self, mask, a, b| this.choose_share(mask, a, b).ok_or(refusal);
                return self.join(value, |this, input| this.share(input, param, visits), choose);
            }
            _ => return Err(refusal),
        };
        let (so_far, other) = if self.accumulators.contains_key(&a) || !op.commutes() { (a, b) } else { (b, a) };
        let (operation, term) = self.term(op, other)?.ok_or(refusal)?;
        if self.checked_sums.contains(&param) {
            self.require_size(other, CHECKED_TERM_BITS, node.block)?;
        }
        self.share(so_far, param, visits)?.with((operation, wrap), term).ok_or(refusal)
    }

    /// How the operator folds the value in, and what it folds in. `None` if it cannot be a reduction's.
    fn term(&mut self, op: BinaryOp, value: Value) -> Planned<Option<(Operation, Vector)>> {
        let term =
            if matches!(op, BinaryOp::MinInt | BinaryOp::MaxInt) { self.exact(value)? } else { self.vector(value)? };
        Ok(Some(match op {
            BinaryOp::AddInt => (Operation::Add, term),
            BinaryOp::SubInt => (Operation::Add, self.negative(term.lane).into()),
            BinaryOp::AddFloat => (Operation::AddFloat, term),
            BinaryOp::SubFloat => (Operation::AddFloat, self.negative_float(term.lane).into()),
            BinaryOp::MinInt => (Operation::Min, term),
            BinaryOp::MaxInt => (Operation::Max, term),
            BinaryOp::MinFloat => (Operation::MinFloat, term),
            BinaryOp::MaxFloat => (Operation::MaxFloat, term),
            BinaryOp::And => (Operation::And, term),
            BinaryOp::Or => (Operation::Or, term),
            BinaryOp::Xor => (Operation::Xor, term),
            _ => return Ok(None),
        }))
    }

    /// Whether the select is `min` or `max` of ints, as in `if x > best => best = x`.
    fn as_extreme(&self, select: Value) -> Option<BinaryOp> {
        let [condition, chosen, other] = self.graph[select].args[..] else { return None };
        let (Test::Is(cond), a, b) = self.graph.as_comparison(condition)? else { return None };
        let cond = [(cond, a, b), (cond.swapped(), b, a)].into_iter().find(|it| (it.1, it.2) == (chosen, other))?.0;
        match cond {
            _ if self.graph[chosen].ty != Type::INT => None,
            Cond::Lt | Cond::Le => Some(BinaryOp::MinInt),
            Cond::Gt | Cond::Ge => Some(BinaryOp::MaxInt),
            _ => None,
        }
    }

    /// For `if x > best => best = x` on floats, which unlike `max` passes over a NaN: the operation, `x` and `best`.
    fn as_float_record(&self, select: Value) -> Option<(Operation, Value, Value)> {
        let [condition, if_true, if_false] = self.graph[select].args[..] else { return None };
        let (Test::Is(cond), a, b) = self.graph.as_comparison(condition)? else { return None };
        let (cond, candidate, best) = match self.accumulators.contains_key(&if_true) {
            true => (cond.negated(), if_false, if_true),
            false => (cond, if_true, if_false),
        };
        match [(cond, a, b), (cond.swapped(), b, a)].into_iter().find(|it| (it.1, it.2) == (candidate, best))?.0 {
            Cond::LtFloat => Some((Operation::KeepLeast, candidate, best)),
            Cond::GtFloat => Some((Operation::KeepGreatest, candidate, best)),
            _ => None,
        }
    }

    /// Where one side has fewer terms, it folds in what changes nothing. `None` if the two fold differently.
    fn choose_share(&mut self, mask: Lane, a: Share, b: Share) -> Option<Share> {
        let Some(operation) = a.operation.or(b.operation) else { return Some(a) };
        if b.operation.is_some_and(|other| other != operation) {
            return None;
        }
        let nothing = Vector { lane: self.constant(operation.0.identity(self.lane_size())), range: Interval::only(0) };
        let term = |share: &Share, position: usize| share.terms.get(position).copied().unwrap_or(nothing);
        let positions = 0..a.terms.len().max(b.terms.len());
        let terms = positions.map(|at| self.choose(mask, term(&a, at), term(&b, at))).collect();
        Some(Share { operation: Some(operation), terms })
    }
}
