//! The Newbie front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file, and the parts of the `library` that it mentions, through the `lexer` and the `parser`. The
//! `resolver` says what each name means, and `inference` finds the types and the errors in them. `flow` then makes an
//! instance of each function for each way that it is called, and works out which nums are whole and which floating,
//! so that `lowering` can give most of them a machine type.

#![forbid(unsafe_code)]

mod ast;
mod builtins;
mod dump;
mod flow;
mod hosted;
mod inference;
mod lexer;
mod library;
mod literal;
mod loader;
mod lowering;
mod parser;
mod resolver;
mod token;
mod types;

use std::sync::Arc;

use fourge_ir::{FuncId, Hosted, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Checked, Reported, Reporter, list_tokens};

use crate::ast::Ast;
use crate::inference::Inference;

/// Adds a program to the workspace.
///
/// Gives a function without parameters that runs the top level, then `main`, and returns the exit status.
pub fn compile(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<FuncId, Vec<Diagnostic>> {
    let mut reporter = Reporter::default();
    let entry = run_stages(root, workspace, &mut reporter);
    reporter.finish(entry)
}

/// As [`compile`], for a host that calls the functions itself.
pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<Hosted, Vec<Diagnostic>> {
    let mut reporter = Reporter::default();
    let hosted = hosted::load(root, workspace, &mut reporter);
    reporter.finish(hosted)
}

/// Finds the errors that [`compile`] would.
pub fn check(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<(), Vec<Diagnostic>> {
    compile(root, workspace).map(drop)
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut ast, mut reporter) = (Ast::default(), Reporter::default());
    parser::parse(file, ast::Module::USER, &mut ast, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(&ast))
}

/// Each stage starts only if those before it found nothing wrong, so that one mistake gives one report.
fn run_stages(root: &SourceFile, workspace: &mut Workspace, reporter: &mut Reporter) -> Checked<FuncId> {
    let mut ast = loader::load(root, workspace, reporter)?;
    resolver::call_main(&mut ast, reporter);
    resolver::resolve(&mut ast, reporter)?;
    let inference = Inference::of_program(&ast, root, reporter)?;
    let facts = flow::analyze(&ast, inference)?;
    Ok(lowering::lower(&ast, &facts, workspace.program).entry)
}

fn no_errors(reporter: &Reporter) -> Checked<()> {
    if reporter.count() == 0 { Ok(()) } else { Err(Reported) }
}
