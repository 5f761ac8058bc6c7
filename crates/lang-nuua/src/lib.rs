//! The Nuua front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer` and the `parser`. The `checker` then resolves names,
//! checks types and lowers to the IR in one walk over each function.

#![forbid(unsafe_code)]

mod ast;
mod checker;
mod dump;
mod imports;
mod lexer;
mod library;
mod literal;
mod loader;
mod outsiders;
mod parser;
mod session;
#[cfg(test)]
mod tests;
mod token;

use std::sync::Arc;

use fourge_ir::{FuncId, Hosted, Workspace};
use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Names, Reporter, list_tokens};

pub use crate::imports::Imports;
use crate::parser::parse;
pub use crate::session::Session;

/// Adds a script and all that it imports to the workspace.
///
/// Gives a function without parameters that initialises the modules, calls `main` and returns the exit status.
pub fn compile(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<FuncId, Vec<Diagnostic>> {
    Imports::default().add(root, parse, workspace, |checker, root| checker.entry(root))
}

/// As [`compile`], for a host that calls the functions itself.
pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<Hosted, Vec<Diagnostic>> {
    Imports::default().add(root, parse, workspace, |checker, root| Ok(checker.interface(root).into()))
}

/// A file's tests, ready to run.
#[derive(Debug)]
pub struct Tests {
    /// Takes nothing and returns nothing. It initialises the module variables, if there are any.
    pub start: Option<FuncId>,
    /// In source order.
    pub cases: Vec<TestCase>,
}

/// A `fun test_…()`, which takes nothing and returns nothing.
#[derive(Debug)]
pub struct TestCase {
    pub name: String,
    pub span: Span,
    pub function: FuncId,
}

/// As [`compile`], for the tests that `root` itself declares. It need not have a `main`.
pub fn compile_tests(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<Tests, Vec<Diagnostic>> {
    Imports::default().add(root, parse, workspace, |checker, root| checker.tests(root))
}

/// Finds the errors that [`compile`] would, except that `root` may be a module without `main`.
pub fn check(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<(), Vec<Diagnostic>> {
    Imports::default().add(root, parse, workspace, |checker, root| checker.main(root).map(drop))
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut names, mut reporter) = (Names::default(), Reporter::default());
    let ast = parse(file, &mut names, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(file, &ast, &names))
}
