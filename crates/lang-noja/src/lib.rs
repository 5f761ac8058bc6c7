//! The Noja front end. Internal to Fourge, with no stable API.
//!
//! The `loader` takes a file and its imports through the `lexer`, the `parser` and the `resolver`, which settles what
//! each name can mean and where each variable lives. `lowering` then writes the IR, with as much of the `library` as the
//! program refers to.

#![forbid(unsafe_code)]

mod ast;
mod dump;
mod lexer;
mod library;
mod literal;
mod loader;
mod lowering;
mod parser;
mod resolver;
mod token;

use std::sync::Arc;

use fourge_ir::{FuncId, Program};
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap};
use fourge_syntax::{Names, Reporter, list_tokens};

use crate::loader::Loader;

/// Adds a script and all that it may import to `program`. After an error, `program` has no new function or global.
///
/// Gives a function without parameters that runs the script and returns the exit status.
pub fn compile(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Result<FuncId, Vec<Diagnostic>> {
    let (function_count, global_count) = (program.functions.len(), program.globals.len());
    let loader = Loader::load(root, sources, files)?;
    lowering::lower(loader, program).inspect_err(|_| {
        program.functions.truncate(function_count);
        program.globals.truncate(global_count);
    })
}

/// Finds the errors that [`compile`] would.
pub fn check(
    root: &Arc<SourceFile>,
    sources: &mut SourceMap,
    files: &dyn FileSystem,
    program: &mut Program,
) -> Vec<Diagnostic> {
    compile(root, sources, files, program).err().unwrap_or_default()
}

/// One token a line, with its line and column.
pub fn dump_tokens(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    list_tokens(file, lexer::tokenize)
}

/// The syntax tree, one node a line.
pub fn dump_ast(file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (mut names, mut reporter) = (Names::default(), Reporter::default());
    let ast = parser::parse(file, &mut names, &mut reporter);
    reporter.finish(Ok(ast)).map(|ast| dump::outline(&ast, &names))
}
