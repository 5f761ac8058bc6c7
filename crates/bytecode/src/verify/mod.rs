//! Proves, once, what the interpreter and native code then take for granted.
//!
//! Three passes, each relying on those before it: operands are in range, types agree, and control flows soundly.

mod flow;
mod ranges;
mod typing;

use std::fmt;

use crate::{FuncId, Program};

/// Bytecode that must not run. Only a fault in the compiler can cause it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub function: String,
    /// The instruction at fault, unless the function as a whole is.
    pub pc: Option<usize>,
    pub problem: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid bytecode in `{}`", self.function)?;
        if let Some(pc) = self.pc {
            write!(f, " at instruction {pc}")?;
        }
        write!(f, ": {}", self.problem)
    }
}

impl std::error::Error for VerifyError {}

/// Checks one function. Of the others, it relies on their signatures alone.
pub fn verify(program: &Program, id: FuncId) -> Result<(), VerifyError> {
    let Some(function) = program.functions.get(id.index()) else {
        return Err(VerifyError { function: format!("#{}", id.0), pc: None, problem: "no such function".into() });
    };
    ranges::check(program, function)
        .and_then(|()| typing::check(program, function))
        .and_then(|()| flow::check(function))
        .map_err(|Fault { pc, problem }| VerifyError { function: function.name.clone(), pc, problem })
}

struct Fault {
    pc: Option<usize>,
    problem: String,
}

impl Fault {
    #[cold]
    fn at(pc: usize, problem: impl Into<String>) -> Fault {
        Fault { pc: Some(pc), problem: problem.into() }
    }
}
