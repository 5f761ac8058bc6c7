//! The Fur front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer` and the `parser`. The `checker` resolves names and
//! types, giving a `typed` tree in which arrays and structs are values. Only when every proc is known can `lowering`
//! tell which of their copies a program could notice, and leave out the rest.

#![forbid(unsafe_code)]

mod ast;
mod checker;
mod dump;
mod lexer;
mod literal;
mod loader;
mod lowering;
mod parser;
#[cfg(test)]
mod tests;
mod token;
mod typed;
mod types;

use std::sync::Arc;

use fourge_ir::{FuncId, Program};
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap};
use fourge_syntax::{Checked, Names, Reporter, list_tokens};

use crate::checker::Checker;
use crate::loader::{ModuleId, Modules};
use crate::lowering::Lowering;

/// Adds a program and all that it imports to `program`.
///
/// Gives a function without parameters that initialises the globals, calls `main` and returns the exit status.
pub fn compile(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Result<FuncId, Vec<Diagnostic>> {
    let (checked, main) = load(root, sources, files, program, |checker, root| checker.required_main(root))?;
    Ok(Lowering::of_procs(&checked, program).entry(main))
}

/// Finds the errors that [`compile`] would, except that `root` may be a module without `main`.
pub fn check(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Vec<Diagnostic> {
    let loaded = load(root, sources, files, program, |checker, root| checker.main(root));
    loaded.map(|(checked, _)| drop(Lowering::of_procs(&checked, program))).err().unwrap_or_default()
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut names, mut reporter) = (Names::default(), Reporter::default());
    let ast = parser::parse(file, &mut names, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(file, &ast))
}

/// Checks `root` with its imports, then lets `finish` look at the result. It adds only types to `program`.
fn load<T>(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
    finish: impl FnOnce(&mut Checker, ModuleId) -> Checked<T>,
) -> Result<(typed::Program, T), Vec<Diagnostic>> {
    let (mut modules, mut reporter) = (Modules::default(), Reporter::default());
    let root = modules.load(root, sources, files, &mut reporter);
    let mut checker = Checker::new(&modules, &mut program.types, &mut reporter);
    checker.check_modules();
    let outcome = finish(&mut checker, root).map(|found| (checker.into_program(), found));
    reporter.finish(outcome)
}
