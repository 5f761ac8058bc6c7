//! Loop-invariant code motion: moves out of each loop what is the same on every pass: list lengths and data pointers above all.
//!
//! A check cannot simply move above another, or above a store, as that would change which error a program ends in. It
//! becomes a guard instead: if it fails, the interpreter runs the loop, and comes to the error in its own time.

use fourge_bytecode::Cond;
use fourge_runtime::entry_points::Raise;
use fourge_runtime::{Assumption, Linkage};
use smallvec::smallvec;

use super::entry_state;
use crate::effects::Effects;
use crate::graph::{BlockId, Cfg, Graph, Op, Place, Test, Value};

pub fn hoist_invariants(graph: &mut Graph, linkage: &Linkage, effects: &mut Effects) {
    let cfg = Cfg::of(graph);
    for this in &cfg.loops {
        let (written, entry) = (effects.written_in(graph, &this.blocks), cfg.dominator(this.header));
        let is_written = |place| effects.number(place).is_some_and(|place| written[place]);
        for &block in &this.blocks {
            // Until the first thing that could be noticed, the header runs exactly as if it were before the loop.
            let mut runs_first = block == this.header;
            let runs_always = this.runs_on_every_pass(&cfg, block);
            for value in std::mem::take(&mut graph[block].nodes) {
                let node = &graph[value];
                let is_outside = |input: &Value| cfg.dominates(graph[*input].block, entry);
                let is_invariant = || node.args.iter().chain(&node.guard).all(is_outside);
                let moves = match node.op {
                    Op::Check(_) if runs_first && is_invariant() => true,
                    Op::Check(_) | Op::Guard(_) => {
                        is_outside(&node.args[0])
                            && graph.as_constant(node.args[0]).is_none()
                            && (runs_always || is_a_safe_bet(graph, value) && !is_last_case(graph, &cfg, block))
                            && guard_entry_instead(graph, linkage, value, entry)
                    }
                    // No program can tell when that happens, and it happens once.
                    Op::ChangeListKind(..) => runs_always && is_invariant(),
                    Op::Load(place) if is_written(place) => false,
                    // Its guard may be gone because the loop itself stores the shape that it needs.
                    Op::Load(Place::Property(..) | Place::Table) if is_written(Place::Shape) => false,
                    op => op.is_repeatable() && (runs_always || is_cheap(op)) && is_invariant(),
                };
                runs_first &= moves || graph[value].op.is_removable();
                let home = if moves { entry } else { block };
                graph[value].block = home;
                graph[home].nodes.push(value);
            }
        }
    }
}

/// Makes a check or guard leave from the loop's entry, unless that has gone wrong before.
fn guard_entry_instead(graph: &mut Graph, linkage: &Linkage, check: Value, entry: BlockId) -> bool {
    let assumption = match graph[check].op {
        Op::Guard(Assumption::Types) => Assumption::InvariantTypes,
        Op::Guard(assumption) => assumption,
        _ => Assumption::InvariantChecks,
    };
    let Some(state) = entry_state(graph, linkage, entry, assumption) else { return false };
    graph[check].op = Op::Guard(assumption);
    graph[check].args = smallvec![graph[check].args[0], state];
    true
}

/// Whether a check that some passes skip is likely to hold all the same. An index often would not: that is why it is
/// skipped.
fn is_a_safe_bet(graph: &Graph, check: Value) -> bool {
    match graph[check].op {
        Op::Check(site) => matches!(graph.sites[site.0 as usize].raises, Raise::Null(_)),
        Op::Guard(Assumption::Types) => !matches!(graph.as_comparison(graph[check].args[0]), Some((Test::Within, ..))),
        _ => true,
    }
}

/// Whether the block is for the last of several shapes or kinds of list. Its guard fails whenever another is right.
fn is_last_case(graph: &Graph, cfg: &Cfg, block: BlockId) -> bool {
    graph.fact_on_edge(cfg.dominator(block), block).is_some_and(|(test, tested, _)| {
        test == Test::Is(Cond::Ne) && matches!(graph[tested].op, Op::Load(Place::Shape | Place::ListKind(_)))
    })
}

/// Whether the operation is worth doing for a pass that might not need it.
fn is_cheap(op: Op) -> bool {
    !matches!(op, Op::Load(Place::Entry(_)) | Op::CharText(_) | Op::TextEqual | Op::TextOrder)
}
