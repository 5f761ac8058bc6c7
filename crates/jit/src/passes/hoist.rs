//! Moves out of each loop what is the same on every pass: list lengths and data pointers above all.

use crate::effects::Effects;
use crate::graph::{Cfg, Graph, Op, Place, Value};

pub fn hoist_invariants(graph: &mut Graph, effects: &mut Effects) {
    let cfg = Cfg::of(graph);
    for this in &cfg.loops {
        let (written, entry) = (effects.written_in(graph, &this.blocks), cfg.dominator(this.header));
        for &block in &this.blocks {
            // Until the first thing that could be noticed, the header runs exactly as if it were before the loop.
            let mut runs_first = block == this.header;
            let runs_always = this.latches.iter().all(|&latch| cfg.dominates(block, latch));
            for value in std::mem::take(&mut graph[block].nodes) {
                let node = &graph[value];
                let is_movable = match node.op {
                    Op::Check(_) => runs_first,
                    Op::Load(place) if effects.number(place).is_some_and(|place| written[place]) => false,
                    op => op.is_repeatable() && (runs_always || is_cheap(op)),
                };
                let is_outside = |input: &Value| cfg.dominates(graph[*input].block, entry);
                let home =
                    if is_movable && node.args.iter().chain(&node.guard).all(is_outside) { entry } else { block };
                runs_first &= home == entry || node.op.is_removable();
                graph[value].block = home;
                graph[home].nodes.push(value);
            }
        }
    }
}

/// Whether the operation is worth doing for a pass that might not need it.
fn is_cheap(op: Op) -> bool {
    !matches!(op, Op::Load(Place::Entry(_)) | Op::CharText(_) | Op::TextEqual | Op::TextOrder)
}
