//! Where the result of an expression is.

use fourge_bytecode::{Reg, StrId};

/// A constant costs no instruction until something needs it in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// A bool, int or float, or null, as a register would hold it.
    Scalar(u64),
    Text(StrId),
    /// A register that stays as it is for as long as the value is needed.
    Fixed(Reg),
    /// The register of a local, which an assignment may change.
    Variable(Reg),
}

impl Value {
    pub fn register(self) -> Option<Reg> {
        match self {
            Value::Fixed(reg) | Value::Variable(reg) => Some(reg),
            Value::Scalar(_) | Value::Text(_) => None,
        }
    }

    pub fn is_constant(self) -> bool {
        self.register().is_none()
    }
}
