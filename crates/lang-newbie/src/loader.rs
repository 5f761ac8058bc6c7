//! Parses a program, and the parts of the library that it mentions.

use fourge_ir::Workspace;
use fourge_source::{Origin, SourceFile};
use fourge_syntax::{Checked, Reporter};

use crate::ast::{Ast, Host, Module, Signature};
use crate::library::{LIBRARY, Part};
use crate::{no_errors, parser};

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
