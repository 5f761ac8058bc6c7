//! The library, which is written in Newbie and embedded in the binary.

use crate::ast::Module;

pub struct Part {
    pub name: &'static str,
    pub text: &'static str,
    pub exports: &'static [&'static str],
}

/// Each part's module is its position, counting from 1.
pub const LIBRARY: &[Part] = &[
    Part { name: "core", text: include_str!("../std/core.n00b"), exports: &["abs", "min", "max", "number"] },
    Part {
        name: "linked_list",
        text: include_str!("../std/linked_list.n00b"),
        exports: &["linked_list", "add_first", "add_last", "remove_first", "remove_last"],
    },
    Part {
        name: "tree",
        text: include_str!("../std/tree.n00b"),
        exports: &["tree", "add", "contains", "discard", "height"],
    },
    Part {
        name: "graph",
        text: include_str!("../std/graph.n00b"),
        exports: &["graph", "connect", "neighbors", "breadth_first", "depth_first", "shortest_path"],
    },
];

pub fn exporter_of(name: &str) -> Option<Module> {
    LIBRARY.iter().position(|part| part.exports.contains(&name)).map(|index| Module(index + 1))
}
