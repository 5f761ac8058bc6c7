//! The optimisations, and the order that they run in.
//!
//! None changes what a program prints, which error it ends in, or one bit of a float.

mod bounds;
mod cleanup;
mod dissolve;
mod hoist;
mod numbering;
mod ranges;
mod select;
mod simplify;
mod simplify_dynamic;
mod sink;
#[cfg(test)]
mod tests;
mod unbox;
mod uses;

use fourge_bytecode::Type;
use fourge_runtime::{Assumption, Linkage};
pub use ranges::naturals;
use simplify::simplify;
pub use sink::BLANK_RECORD;

use crate::effects::Effects;
use crate::graph::{BlockId, Graph, Op, Test, Value};

/// A record inside another comes free only once the outer one has gone.
const MOST_ESCAPE_ROUNDS: usize = 3;

pub fn optimise(graph: &mut Graph, linkage: &Linkage) {
    let effects = &mut Effects::new(linkage, graph);
    let tidy = |graph: &mut Graph, effects: &mut Effects| {
        cleanup::clean_up(graph);
        numbering::share_values(graph, linkage, effects);
        cleanup::clean_up(graph);
    };
    tidy(graph, effects);
    let is_dynamic = graph.nodes.iter().any(|node| node.ty == Type::DYN);
    // Settling one parameter's type can decide a branch that another's depends on.
    for _ in 0..2 {
        if is_dynamic && unbox::unbox_params(graph, linkage) {
            tidy(graph, effects);
        }
    }

    if graph.nodes.iter().any(|node| node.op == Op::LoopEntry) {
        hoist::hoist_invariants(graph, linkage, effects);
        // What was hoisted from different branches is now side by side.
        tidy(graph, effects);
        bounds::predicate_bounds(graph, linkage);
        hoist::hoist_invariants(graph, linkage, effects);
        let Graph { nodes, blocks, .. } = graph;
        blocks.iter_mut().for_each(|block| block.nodes.retain(|node| nodes[node.index()].op != Op::LoopEntry));
        tidy(graph, effects);
    }

    for _ in 0..MOST_ESCAPE_ROUNDS {
        if !dissolve::dissolve_records(graph) && !sink::sink_allocations(graph, linkage, effects) {
            break;
        }
        effects.cover(graph);
        tidy(graph, effects);
    }

    if graph.nodes.iter().any(|node| matches!(node.op, Op::Compare(Test::Fits(_)))) {
        ranges::drop_overflow_checks(graph);
        cleanup::clean_up(graph);
    }
    select::select_instead_of_branching(graph);
    if is_dynamic {
        unbox::box_late(graph);
    }
    cleanup::clean_up(graph);
}

/// Adds an operation at the end of the block, unless it simplifies to a value that exists.
fn append(graph: &mut Graph, linkage: &Linkage, block: BlockId, op: Op, args: &[Value], ty: Type) -> Value {
    let value = graph.add_node(block, op, args, ty);
    append_node(graph, linkage, value)
}

/// As `append`, for a node that has been made.
pub fn append_node(graph: &mut Graph, linkage: &Linkage, value: Value) -> Value {
    simplify(graph, linkage, value).unwrap_or_else(|| {
        let block = graph[value].block;
        graph[block].nodes.push(value);
        value
    })
}

/// The state with which to leave for the interpreter from the block that enters a loop, unless this assumption has
/// been wrong about that loop before.
fn entry_state(graph: &Graph, linkage: &Linkage, entry: BlockId, assumption: Assumption) -> Option<Value> {
    let marker = graph[entry].nodes.iter().find(|&&node| graph[node].op == Op::LoopEntry)?;
    let state = graph[*marker].args[0];
    let Op::State(id) = graph[state].op else { return None };
    let header = graph.states[id.0 as usize][0].point;
    linkage.may_assume(header, assumption).then_some(state)
}
