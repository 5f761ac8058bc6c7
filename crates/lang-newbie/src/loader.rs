//! Parses a program, and the parts of the library that it mentions.

use fourge_ir::Workspace;
use fourge_source::{Origin, SourceFile};
use fourge_syntax::{Checked, Reporter};

use crate::ast::{Ast, Host, Module, Signature};
use crate::{no_errors, parser};

pub struct Part {
    name: &'static str,
    text: &'static str,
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

pub fn load(root: &SourceFile, workspace: &mut Workspace, reporter: &mut Reporter) -> Checked<Ast> {
    let mut ast = Ast::default();
    parser::parse(root, Module::USER, &mut ast, reporter);
    no_errors(reporter)?;
    for (id, host) in workspace.program.host_functions() {
        let signature = Signature::new(&host.params, host.result, &workspace.program.types);
        ast.hosts.extend(ast.names.get(&host.name).map(|name| (name, Host { id, signature })));
    }
    let is_mentioned = |part: &Part| part.exports.iter().any(|name| ast.names.get(name).is_some());
    let parts = (1..).map(Module).zip(LIBRARY);
    let needed: Vec<_> = parts.filter(|(module, part)| *module == Module::CORE || is_mentioned(part)).collect();
    for (module, part) in needed {
        let file =
            workspace.sources.add_text(format!("<std>/{}.n00b", part.name).into(), Origin::Library, part.text.into());
        parser::parse(&file, module, &mut ast, reporter);
    }
    no_errors(reporter).map(|()| ast)
}
