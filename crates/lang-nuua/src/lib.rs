//! The Nuua front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer` and the `parser`. The `checker` then resolves names,
//! checks types and lowers to the IR in one walk over each function.

#![forbid(unsafe_code)]

mod ast;
mod checker;
mod dump;
mod lexer;
mod library;
mod literal;
mod loader;
mod parser;
#[cfg(test)]
mod tests;
mod token;

use std::sync::Arc;

use fourge_ir::{FuncId, Program};
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap, Span};
use fourge_syntax::{Checked, Names, Reporter, list_tokens};

use crate::checker::{Checker, Definitions};
use crate::loader::{ModuleId, Modules};

/// Adds a script and all that it imports to `program`.
///
/// Gives a function without parameters that initialises the modules, calls `main` and returns the exit status.
pub fn compile(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Result<FuncId, Vec<Diagnostic>> {
    load(root, sources, files, program, |checker, root| checker.entry(root))
}

/// A file's tests, ready to run.
#[derive(Debug)]
pub struct Tests {
    /// Takes nothing and returns nothing. It initialises the module variables, and does not call `main`.
    pub initialise: FuncId,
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
pub fn compile_tests(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Result<Tests, Vec<Diagnostic>> {
    load(root, sources, files, program, |checker, root| checker.tests(root))
}

/// Finds the errors that [`compile`] would, except that `root` may be a module without `main`.
pub fn check(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Vec<Diagnostic> {
    load(root, sources, files, program, |checker, root| checker.main(root).map(drop)).err().unwrap_or_default()
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut names, mut reporter) = (Names::default(), Reporter::default());
    let ast = parser::parse(file, &mut names, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(file, &ast, &names))
}

/// Checks and lowers `root` with its imports, then lets `finish` look at the result. After an error, `program` has no
/// new function or global, so later stages never meet a tree that is not well typed.
fn load<T>(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
    finish: impl FnOnce(&mut Checker, ModuleId) -> Checked<T>,
) -> Result<T, Vec<Diagnostic>> {
    let (mut modules, mut definitions, mut reporter) =
        (Modules::default(), Definitions::default(), Reporter::default());
    let (function_count, global_count) = (program.functions.len(), program.globals.len());
    let root = modules.load(root, sources, files, &mut reporter);
    let mut checker = Checker::new(&mut modules, &mut definitions, program, &mut reporter);
    checker.check_new_modules();
    let outcome = finish(&mut checker, root);
    reporter.finish(outcome).inspect_err(|_| {
        program.functions.truncate(function_count);
        program.globals.truncate(global_count);
    })
}
