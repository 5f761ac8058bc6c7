//! The Noja front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer`, the `parser` and the `resolver`, which settles what
//! each name can mean and where each variable lives. `lowering` then writes the IR, with as much of the `library` as the
//! program refers to.

#![forbid(unsafe_code)]

mod ast;
mod dump;
mod hosted;
mod lexer;
mod library;
mod literal;
mod loader;
mod lowering;
mod parser;
mod resolver;
mod session;
mod token;

use std::sync::Arc;

use fourge_ir::{FuncId, Hosted, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Names, Reporter, list_tokens};

use crate::hosted::HostedFunctions;
pub use crate::lowering::lower_import as import;
use crate::lowering::{TopLevel, lower};
use crate::resolver::Role;
pub use crate::session::Session;

/// Adds a script and all that it may import to the workspace.
///
/// Gives a function without parameters that runs the script and returns the exit status.
pub fn compile(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<FuncId, Vec<Diagnostic>> {
    lower(root, Role::Main, &mut TopLevel::default(), workspace)
}

/// As [`compile`], for a host that calls the functions itself.
pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<Hosted, Vec<Diagnostic>> {
    let mut top_level = TopLevel::default();
    let entry = lower(root, Role::Hosted, &mut top_level, workspace)?;
    let start = workspace.program.run_once([entry], root.opening());
    Ok(Hosted { start, functions: Box::new(HostedFunctions(top_level)) })
}

/// Finds the errors that [`compile`] would, and warns of imports that would fail.
pub fn check(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<(), Vec<Diagnostic>> {
    workspace.looks_ahead = true;
    compile(root, workspace).map(drop)
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut names, mut reporter) = (Names::default(), Reporter::default());
    let ast = parser::parse(file, Role::Main, &mut names, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(&ast, &names))
}
