//! Choosing the loops whose first pass is to be translated on its own.
//!
//! A check cannot be hoisted above another, or above a store, without changing which error a program ends in. But once
//! a first pass has made it, value numbering drops it from the loop, and the loads that depend on it too.

use rustc_hash::FxHashSet;

use crate::build::{Built, LoopName};
use crate::graph::{BlockId, Cfg, Op, Value};

/// In nodes. A longer loop would hardly notice a few checks.
const LARGEST_PEELED: usize = 400;

pub fn worth_peeling(built: &Built) -> FxHashSet<LoopName> {
    let (graph, cfg) = (&built.graph, Cfg::of(&built.graph));
    let mut chosen = FxHashSet::default();
    for this in cfg.loops.iter().filter(|it| it.is_innermost) {
        let is_invariant_check = |value: &Value| {
            let check = &graph[*value];
            matches!(check.op, Op::Check(_)) && !cfg.dominates(this.header, graph[check.args[0]].block)
        };
        let runs_always = |block: &&BlockId| this.latches.iter().all(|&latch| cfg.dominates(**block, latch));
        let size: usize = this.blocks.iter().map(|&block| graph[block].nodes.len()).sum();
        if size <= LARGEST_PEELED
            && this.blocks.iter().filter(runs_always).flat_map(|&block| &graph[block].nodes).any(is_invariant_check)
        {
            chosen.extend(built.loop_names.get(&this.header).cloned());
        }
    }
    chosen
}
