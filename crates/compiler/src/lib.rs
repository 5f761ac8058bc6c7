//! The compiler from typed trees to bytecode. Internal to Fourge, with no stable API.
//!
//! It walks each tree twice: a survey learns how variables are used, then one pass folds constants, assigns
//! registers and emits the code.

#![forbid(unsafe_code)]

mod assembler;
mod function;
mod operators;
mod registers;
mod survey;
mod tables;
mod value;

use std::sync::Arc;

use fourge_bytecode as bytecode;
use fourge_ir as ir;

use crate::survey::Survey;
use crate::tables::{Known, Tables};

/// A function is too large for the instruction encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    pub span: ir::Span,
    pub message: String,
}

impl std::fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for LimitExceeded {}

/// Keeps one bytecode program in step with one growing source program.
#[derive(Default)]
pub struct Compiler {
    known: Known,
}

impl Compiler {
    /// Compiles whatever `source` has gained since the last call. Functions and globals keep their numbers.
    ///
    /// After an error, nothing that this call added may run, but later calls still work.
    pub fn compile(&mut self, source: &ir::Program, target: &mut bytecode::Program) -> Result<(), LimitExceeded> {
        let first = target.functions.len();
        let functions = &source.functions[first..];
        let survey = Survey::of(source, first);
        let mut tables = Tables::catch_up(&mut self.known, source, target);

        // The functions that give constants their values go first, so that the others can fold them.
        let mut order: Vec<usize> = (0..functions.len()).collect();
        order.sort_by_key(|&index| !survey.is_initialiser(index));
        let mut compiled = vec![None; functions.len()];
        let mut outcome = Ok(());
        for index in order {
            let (function, limit) = function::compile(&functions[index], index, &survey, &mut tables);
            compiled[index] = Some(Arc::new(function));
            outcome = outcome.and(limit);
        }
        target.functions.extend(compiled.into_iter().flatten());
        outcome
    }
}
