//! Loop predication: replaces the bounds checks of a counting loop by guards before it, on the first index and the last.
//!
//! If a guard fails the interpreter runs the loop, which may yet leave early, and the loop is compiled again as it is.

use std::ops::Range;

use fourge_bytecode::{BinaryOp, Type};
use fourge_runtime::{Assumption, Linkage};

use super::{append, entry_state};
use crate::graph::{Cfg, Graph, Op, Test, Value};
use crate::loops::{Affine, Bound, Induction, LoopAnalysis};

/// Lengths are far below this, and sums of a few numbers this size are far from wrapping.
const MODEST: i64 = 1 << 40;
/// So are they when multiplied by this.
const LARGEST_FACTOR: i64 = 1 << 16;

/// An induction variable that moves one way, from its first value to no further than `bound + slack`.
#[derive(Clone, Copy)]
struct Counter {
    param: Value,
    induction: Induction,
    bound: Value,
    slack: i64,
    rises: bool,
}

pub fn predicate_bounds(graph: &mut Graph, linkage: &Linkage) {
    let cfg = Cfg::of(graph);
    for this in cfg.loops.iter().filter(|it| it.is_innermost) {
        let Some(analysis) = LoopAnalysis::of(graph, &cfg, this) else { continue };
        let state = entry_state(graph, linkage, analysis.entry, Assumption::IndexesInRange);
        let mut pass = Predication { graph, linkage, analysis, state };
        let counters = pass.counters();
        for &block in this.blocks.iter().filter(|&&block| this.runs_on_every_pass(&cfg, block)) {
            for check in pass.graph[block].nodes.clone() {
                if let Some(guard) = counters.iter().find_map(|counter| pass.guard_in_place_of(check, counter)) {
                    pass.graph.replace(check, guard);
                }
            }
        }
    }
    graph.refresh_all();
}

struct Predication<'a> {
    graph: &'a mut Graph,
    linkage: &'a Linkage,
    analysis: LoopAnalysis<'a>,
    /// Without one, only checks that are certain to pass can go.
    state: Option<Value>,
}

impl Predication<'_> {
    fn counters(&self) -> Vec<Counter> {
        let counter = |bound: Bound| {
            // The old value or the new one.
            let operands = &self.graph[bound.tested].args;
            let (param, induction) = [&bound.tested].into_iter().chain(operands).find_map(|param| {
                let induction = *self.analysis.inductions.get(param)?;
                (bound.tested == *param || bound.tested == induction.next).then_some((*param, induction))
            })?;
            let step = self.analysis.constant_step(self.graph, param);
            let rises = step.is_none_or(|step| step > 0);
            // A test of the old value lets one more step through.
            let overshoot = if bound.tested == param { step? } else { 0 };
            let slack = overshoot.checked_add(bound.slack(rises)?)?;
            Some(Counter { param, induction, bound: bound.bound, slack, rises })
        };
        self.analysis.bounds(self.graph).into_iter().filter_map(counter).collect()
    }

    /// The index as a factor of the counter and an invariant offset. Other induction variables keep pace with the counter.
    fn in_terms_of(&self, index: Value, counter: &Counter) -> Option<(i64, Affine)> {
        let index = self.analysis.affine(self.graph, index)?;
        let mut factor = 0i64;
        let mut offset = Affine::constant(index.constant);
        for (value, multiple) in index.terms {
            match self.analysis.inductions.get(&value) {
                None => offset = offset.plus(&Affine::of(value), multiple),
                Some(_) if value == counter.param => factor = factor.checked_add(multiple)?,
                Some(other) => {
                    let [step, own_step] = [value, counter.param].map(|it| self.analysis.constant_step(self.graph, it));
                    let pace =
                        step?.checked_div(own_step?).filter(|pace| Some(pace * own_step.unwrap_or(0)) == step)?;
                    let multiple_of_counter = pace.checked_mul(multiple)?;
                    factor = factor.checked_add(multiple_of_counter)?;
                    offset = offset.plus(&Affine::of(other.first), multiple);
                    offset = offset.plus(&Affine::of(counter.induction.first), multiple_of_counter.wrapping_neg());
                }
            }
        }
        (factor != 0 && (-LARGEST_FACTOR..LARGEST_FACTOR).contains(&factor)).then_some((factor, offset))
    }

    /// If the check is of an index that moves with the counter, adds guards that imply it, and gives their anchor.
    fn guard_in_place_of(&mut self, check: Value, counter: &Counter) -> Option<Value> {
        let (Op::Check(_) | Op::Guard(Assumption::Types)) = self.graph[check].op else { return None };
        let (Test::Within, index, length) = self.graph.as_comparison(self.graph[check].args[0])? else { return None };
        let (factor, offset) = self.in_terms_of(index, counter)?;
        if !self.analysis.is_invariant(self.graph, length) || !(-MODEST..MODEST).contains(&offset.constant) {
            return None;
        }

        // With these in bounds and the ends in range, nothing wraps, so every index lies between the ends.
        let base = self.sum(&offset.terms);
        self.require_in(base, -MODEST..MODEST)?;
        self.require_in(counter.induction.step, if counter.rises { 1..MODEST } else { -MODEST..1 })?;
        let ends = [counter.induction.first, self.add_constant(counter.bound, counter.slack)];
        if factor.abs() > 1 {
            ends.into_iter().try_for_each(|end| self.require_in(end, -MODEST..MODEST))?;
        }
        let [first, last] = ends.map(|end| {
            let moved = self.sum(&[(end, factor), (base, 1)]);
            self.add_constant(moved, offset.constant)
        });
        self.require_within(first, length)?;
        let counts_up_to_length = counter.rises && counter.bound == length && factor == 1 && offset.terms.is_empty();
        if !(counts_up_to_length && counter.slack.saturating_add(offset.constant) < 0) {
            self.require_within(last, length)?;
        }
        Some(self.graph.add_node(self.analysis.entry, Op::Anchor, &[], Type::UNIT))
    }

    fn append(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        append(self.graph, self.linkage, self.analysis.entry, op, args, ty)
    }

    fn sum(&mut self, terms: &[(Value, i64)]) -> Value {
        let zero = self.graph.int(0);
        terms.iter().fold(zero, |sum, &(value, factor)| {
            let factor = self.graph.int(factor);
            let multiple = self.append(Op::Binary(BinaryOp::MulInt), &[value, factor], Type::INT);
            self.append(Op::Binary(BinaryOp::AddInt), &[sum, multiple], Type::INT)
        })
    }

    fn add_constant(&mut self, value: Value, amount: i64) -> Value {
        let amount = self.graph.int(amount);
        self.append(Op::Binary(BinaryOp::AddInt), &[value, amount], Type::INT)
    }

    fn require_in(&mut self, value: Value, range: Range<i64>) -> Option<()> {
        let (shifted, size) = (self.add_constant(value, -range.start), self.graph.int(range.end - range.start));
        self.require_within(shifted, size)
    }

    /// `None` if that is certain to fail, or needs a guard and cannot have one.
    fn require_within(&mut self, index: Value, length: Value) -> Option<()> {
        let within = self.append(Op::Compare(Test::Within), &[index, length], Type::BOOL);
        if let Some(holds) = self.graph.as_constant(within) {
            return (holds != 0).then_some(());
        }
        self.append(Op::Guard(Assumption::IndexesInRange), &[within, self.state?], Type::UNIT);
        Some(())
    }
}
