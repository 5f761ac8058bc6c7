//! The optimisations, and the order that they run in.
//!
//! None changes what a program prints, which error it ends in, or one bit of a float.

mod cleanup;
mod hoist;
mod numbering;
mod peel;
mod simplify;

use fourge_runtime::Linkage;
use rustc_hash::FxHashSet;
pub use simplify::simplify;

use crate::Unit;
use crate::build::{Built, build};
use crate::effects::Effects;
use crate::graph::Graph;

pub fn optimised(linkage: &Linkage, unit: Unit) -> Built {
    let mut built = build(linkage, unit, &FxHashSet::default());
    optimise(&mut built.graph, linkage);
    // Building again costs far less than Cranelift would take over loops that gain nothing from being peeled.
    let peeled = peel::worth_peeling(&built);
    if !peeled.is_empty() {
        built = build(linkage, unit, &peeled);
        optimise(&mut built.graph, linkage);
    }
    built
}

fn optimise(graph: &mut Graph, linkage: &Linkage) {
    let mut effects = Effects::new(linkage, graph);
    cleanup::clean_up(graph);
    numbering::share_values(graph, linkage, &mut effects);
    cleanup::clean_up(graph);
    hoist::hoist_invariants(graph, &mut effects);
    // What was hoisted from different branches is now side by side.
    numbering::share_values(graph, linkage, &mut effects);
    cleanup::clean_up(graph);
}
