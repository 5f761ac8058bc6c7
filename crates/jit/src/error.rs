//! Why there is no machine code.

use std::fmt;

use crate::budget::LARGEST_UNIT;

/// All but `Failed` leave a unit to the interpreter on purpose.
#[derive(Debug)]
pub enum CompileError {
    TooLarge,
    NoExecutableMemory,
    OverBudget,
    Cancelled,
    Failed(String),
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CompileError::TooLarge => write!(f, "it has more than {LARGEST_UNIT} instructions"),
            CompileError::NoExecutableMemory => write!(f, "the system does not allow executable memory"),
            CompileError::OverBudget => write!(f, "compiling it would take too much memory or time"),
            CompileError::Cancelled => write!(f, "it was no longer needed"),
            CompileError::Failed(reason) => write!(f, "native compilation failed: {reason}"),
        }
    }
}

pub fn failed(error: impl fmt::Debug) -> CompileError {
    CompileError::Failed(format!("{error:?}"))
}
