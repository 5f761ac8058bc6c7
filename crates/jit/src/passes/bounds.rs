//! Loop predication: replaces the bounds checks of a counting loop by guards before it, on the first index and the last.
//!
//! If a guard fails the interpreter runs the loop, which may yet leave early, and the loop is compiled again as it is.

use fourge_bytecode::{BinaryOp, Cond, Type};
use fourge_runtime::{Assumption, Linkage};

use super::{append, entry_state};
use crate::graph::{BlockId, Cfg, Graph, Loop, Op, Test, Value};

/// Lengths are far below this, and sums of a few numbers this size are far from wrapping.
const MODEST: i64 = 1 << 40;

/// A parameter of the header that moves one way, from `first` to no further than `bound + slack`.
#[derive(Clone, Copy)]
struct Counter {
    param: Value,
    first: Value,
    step: Value,
    bound: Value,
    slack: i64,
    rises: bool,
}

pub fn predicate_bounds(graph: &mut Graph, linkage: &Linkage) {
    let cfg = Cfg::of(graph);
    for this in cfg.loops.iter().filter(|it| it.is_innermost) {
        let entry = cfg.dominator(this.header);
        let state = entry_state(graph, linkage, entry, Assumption::IndexesInRange);
        let mut pass = Predication { graph, linkage, cfg: &cfg, entry, state };
        let counters = pass.counters(this);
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
    cfg: &'a Cfg,
    entry: BlockId,
    /// Without one, only checks that are certain to pass can go.
    state: Option<Value>,
}

impl Predication<'_> {
    fn is_invariant(&self, value: Value) -> bool {
        self.cfg.dominates(self.graph[value].block, self.entry)
    }

    /// What `sum` adds to `base`, if that is the same on every pass.
    fn addend(&self, sum: Value, base: Value) -> Option<Value> {
        match (self.graph[sum].op, &self.graph[sum].args[..]) {
            (Op::Binary(BinaryOp::AddInt), &[a, b]) if a == base => Some(b),
            (Op::Binary(BinaryOp::AddInt), &[a, b]) if b == base => Some(a),
            _ => None,
        }
        .filter(|&addend| self.is_invariant(addend))
    }

    fn counters(&self, this: &Loop) -> Vec<Counter> {
        let [latch] = this.latches[..] else { return Vec::new() };
        let facts = self.facts_between(this.header, latch);
        let inputs = self.graph.jump_args(self.entry).iter().zip(self.graph.jump_args(latch));
        let counter = |(&param, (&first, &next)): (&Value, (&Value, &Value))| {
            let step = self.addend(next, param)?;
            let rises = self.graph.as_constant(step).is_none_or(|bits| bits as i64 > 0);
            facts.iter().find_map(|&(test, tested, bound)| {
                let slack = match (test, rises) {
                    (Test::Is(Cond::Lt) | Test::Within, true) => -1,
                    (Test::Is(Cond::Gt), false) => 1,
                    (Test::Is(Cond::Le), true) | (Test::Is(Cond::Ge), false) => 0,
                    _ => return None,
                };
                // A test of the old value lets one more step through.
                let overshoot = if tested == param { self.graph.as_constant(step)? as i64 } else { 0 };
                let counts = (tested == next || tested == param) && self.is_invariant(bound);
                counts.then_some(Counter { param, first, step, bound, slack: overshoot.checked_add(slack)?, rises })
            })
        };
        self.graph[this.header].params.iter().zip(inputs).filter_map(counter).collect()
    }

    /// The comparisons that hold whenever control gets from the header to the latch, each both ways round.
    fn facts_between(&self, header: BlockId, latch: BlockId) -> Vec<(Test, Value, Value)> {
        let (mut facts, mut block) = (Vec::new(), latch);
        while block != header {
            let parent = self.cfg.dominator(block);
            if let Some((test, a, b)) = self.graph.fact_on_edge(parent, block) {
                facts.push((test, a, b));
                facts.extend(if let Test::Is(cond) = test { Some((Test::Is(cond.swapped()), b, a)) } else { None });
            }
            block = parent;
        }
        facts
    }

    /// If the check is of the counter plus something invariant, adds guards that imply it, and gives their anchor.
    fn guard_in_place_of(&mut self, check: Value, counter: &Counter) -> Option<Value> {
        let (Op::Check(_) | Op::Guard(Assumption::Types)) = self.graph[check].op else { return None };
        let (Test::Within, index, length) = self.graph.as_comparison(self.graph[check].args[0])? else { return None };
        let offset = if index == counter.param { self.graph.int(0) } else { self.addend(index, counter.param)? };
        let is_modest = |value| self.graph.as_constant(value).map(|bits| (-MODEST..MODEST).contains(&(bits as i64)));
        if !self.is_invariant(length) || [offset, counter.step].map(is_modest).contains(&Some(false)) {
            return None;
        }

        // With these in bounds and the ends in range, nothing wraps, so every index lies between the ends.
        self.require_in(offset, -MODEST..MODEST)?;
        self.require_in(counter.step, if counter.rises { 1..MODEST } else { -MODEST..1 })?;
        let first = self.add(counter.first, offset);
        self.require_within(first, length)?;
        let last = self.add_constant(counter.bound, counter.slack);
        let last = self.add(last, offset);
        let short_of_length = self.addend(last, length).and_then(|gap| self.graph.as_constant(gap));
        if !(counter.rises && counter.bound == length && short_of_length.is_some_and(|gap| (gap as i64) < 0)) {
            self.require_within(last, length)?;
        }
        Some(self.graph.add_node(self.entry, Op::Anchor, &[], Type::UNIT))
    }

    fn add(&mut self, a: Value, b: Value) -> Value {
        append(self.graph, self.linkage, self.entry, Op::Binary(BinaryOp::AddInt), &[a, b], Type::INT)
    }

    fn add_constant(&mut self, value: Value, amount: i64) -> Value {
        let amount = self.graph.int(amount);
        self.add(value, amount)
    }

    fn require_in(&mut self, value: Value, range: std::ops::Range<i64>) -> Option<()> {
        let (shifted, size) = (self.add_constant(value, -range.start), self.graph.int(range.end - range.start));
        self.require_within(shifted, size)
    }

    /// `None` if that is certain to fail, or needs a guard and cannot have one.
    fn require_within(&mut self, index: Value, length: Value) -> Option<()> {
        let within =
            append(self.graph, self.linkage, self.entry, Op::Compare(Test::Within), &[index, length], Type::BOOL);
        if let Some(holds) = self.graph.as_constant(within) {
            return (holds != 0).then_some(());
        }
        let guard = Op::Guard(Assumption::IndexesInRange);
        append(self.graph, self.linkage, self.entry, guard, &[within, self.state?], Type::UNIT);
        Some(())
    }
}
