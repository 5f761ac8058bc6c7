//! Why there is no machine code.

use std::fmt;

use crate::unit::LARGEST_UNIT;

#[derive(Debug)]
pub enum CompileError {
    /// Left to the interpreter on purpose.
    TooLarge,
    /// Left to the interpreter because the system forbids the process to generate code.
    NoExecutableMemory,
    Failed(String),
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CompileError::TooLarge => write!(f, "it has more than {LARGEST_UNIT} instructions"),
            CompileError::NoExecutableMemory => write!(f, "the system does not allow executable memory"),
            CompileError::Failed(reason) => write!(f, "native compilation failed: {reason}"),
        }
    }
}

pub fn failed(error: impl fmt::Debug) -> CompileError {
    CompileError::Failed(format!("{error:?}"))
}
