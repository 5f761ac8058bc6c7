//! Register promotion: carries a global, a field or a list's length round a loop that assigns to it, so that no pass
//! waits for memory to give back what the last one stored.
//!
//! The stores stay, so memory is right wherever the loop is left.

use rustc_hash::FxHashMap;

use crate::effects::Effects;
use crate::graph::{BlockId, Cfg, Exit, Graph, Loop, Op, Place, Value};

/// For one loop. Each takes a register from it.
const MOST_PROMOTED: usize = 3;
/// In nodes. A longer pass hides the wait, and has no register to spare.
const LONGEST_LOOP: usize = 120;

/// True if anything changed.
pub fn promote_to_registers(graph: &mut Graph, effects: &mut Effects) -> bool {
    let cfg = Cfg::of(graph);
    let mut has_changed = false;
    for this in cfg.loops.iter().filter(|it| it.is_innermost) {
        for load in candidates(graph, effects, &cfg, this) {
            promote(graph, &cfg, this, load);
            has_changed = true;
        }
    }
    graph.refresh_all();
    has_changed
}

/// One load of each location that the loop changes only by storing to that very location.
fn candidates(graph: &Graph, effects: &mut Effects, cfg: &Cfg, this: &Loop) -> Vec<Value> {
    let nodes: Vec<Value> = this.blocks.iter().flat_map(|&block| &graph[block].nodes).copied().collect();
    let mut chosen: Vec<Value> = Vec::new();
    if nodes.len() > LONGEST_LOOP || nodes.iter().any(|&node| graph[node].op.is_call()) {
        return chosen;
    }
    let entry = cfg.dominator(this.header);
    for &load in &nodes {
        let node = &graph[load];
        let Op::Load(place @ (Place::Global(_) | Place::Field(..) | Place::Property(..) | Place::Length(_))) = node.op
        else {
            continue;
        };
        let is_invariant = node.args.iter().chain(&node.guard).all(|&input| cfg.dominates(graph[input].block, entry));
        if !is_invariant
            || chosen.len() == MOST_PROMOTED
            || chosen.iter().any(|&other| graph[other].op == node.op)
            || !this.runs_on_every_pass(cfg, node.block)
        {
            continue;
        }
        let number = effects.number(place);
        let is_harmless = |&other: &Value| {
            let mut writes = false;
            effects.for_each_write(graph, other, |written| writes |= Some(written) == number);
            !writes || stored_by(graph, other, load).is_some()
        };
        if nodes.iter().all(is_harmless) && nodes.iter().any(|&other| stored_by(graph, other, load).is_some()) {
            chosen.push(load);
        }
    }
    chosen
}

/// What the node stores, if it stores to where `load` loads from.
fn stored_by(graph: &Graph, node: Value, load: Value) -> Option<Value> {
    let (Op::Store(place), Op::Load(loaded)) = (graph[node].op, graph[load].op) else { return None };
    let (&stored, operands) = graph[node].args.split_last()?;
    (place == loaded && *operands == *graph[load].args).then_some(stored)
}

fn promote(graph: &mut Graph, cfg: &Cfg, this: &Loop, load: Value) {
    let entry = cfg.dominator(this.header);
    let model = graph[load].clone();
    let first = graph.add_node(entry, model.op, &model.args, model.ty);
    graph[first].guard = model.guard;
    graph[entry].nodes.push(first);

    let mut at_exit: FxHashMap<BlockId, Value> = FxHashMap::from_iter([(entry, first)]);
    let mut joins = Vec::new();
    for &block in &this.blocks {
        let mut current = match cfg.predecessors(block) {
            [only] => at_exit[only],
            _ => {
                joins.push(block);
                graph.add_param(block, model.ty)
            }
        };
        for node in graph[block].nodes.clone() {
            if graph[node].op == model.op && graph[node].args == model.args {
                graph.replace(node, current);
            }
            current = stored_by(graph, node, load).unwrap_or(current);
        }
        at_exit.insert(block, current);
    }
    for &from in joins.iter().flat_map(|&join| cfg.predecessors(join)) {
        if let Exit::Jump(_, args) = &mut graph[from].exit {
            args.push(at_exit[&from]);
        }
    }
}
