//! The Fur front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer` and the `parser`. The `checker` resolves names and
//! types, giving a `typed` tree in which arrays and structs are values. Only when every proc is known can `lowering`
//! tell which of their copies a program could notice, and leave out the rest.

#![forbid(unsafe_code)]

mod ast;
mod checker;
mod dump;
mod imports;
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

use fourge_ir::{FuncId, Hosted, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Checked, Names, Reporter, list_tokens};

use crate::checker::{Checker, Structs};
pub use crate::imports::Imports;
use crate::loader::{ModuleId, Modules};
use crate::lowering::{Lowered, Lowering};

/// Adds a program and all that it imports to the workspace.
///
/// Gives a function without parameters that initialises the globals, calls `main` and returns the exit status.
pub fn compile(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<FuncId, Vec<Diagnostic>> {
    let (mut modules, mut structs) = Default::default();
    let (checked, main) =
        read(root, &mut modules, &mut structs, workspace, |checker, root| checker.required_main(root))?;
    Ok(Lowering::of_procs(&checked, &mut Lowered::default(), workspace.program).entry(main))
}

/// As [`compile`], for a host that calls the procs itself.
pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<Hosted, Vec<Diagnostic>> {
    Imports::default().add(root, workspace).map(Hosted::from)
}

/// Finds the errors that [`compile`] would, except that `root` may be a module without `main`.
pub fn check(root: &Arc<SourceFile>, workspace: &mut Workspace) -> Result<(), Vec<Diagnostic>> {
    let (mut modules, mut structs) = Default::default();
    let (checked, _) = read(root, &mut modules, &mut structs, workspace, |checker, root| checker.main(root))?;
    Lowering::of_procs(&checked, &mut Lowered::default(), workspace.program);
    Ok(())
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

/// Adds `root` and its imports to `modules`, checks them all, then lets `finish` look at the result. The program gains
/// only types.
fn read<T>(
    root: &Arc<SourceFile>,
    modules: &mut Modules,
    structs: &mut Structs,
    workspace: &mut Workspace,
    finish: impl FnOnce(&mut Checker, ModuleId) -> Checked<T>,
) -> Result<(typed::Program, T), Vec<Diagnostic>> {
    let mut reporter = Reporter::default();
    let root = modules.load(root, workspace, &mut reporter);
    let mut checker = Checker::new(modules, structs, workspace.program, &mut reporter);
    checker.check_modules();
    let outcome = finish(&mut checker, root).map(|found| (checker.into_program(), found));
    reporter.finish(outcome)
}
