//! The ways in which a running program stops early.

use std::fmt;
use std::time::Duration;

/// Proof that a [`Fault`] has been recorded in the runtime. It has no size, so results stay in registers.
#[derive(Debug)]
pub struct Failed(pub(crate) ());

pub type Outcome<T> = Result<T, Failed>;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Not an error: the program asked to end with this status.
    Exit(i64),
    /// Not an error: whoever read the output has gone.
    OutputClosed,
    DivisionByZero,
    Overflow,
    ListIndex {
        index: i64,
        length: u64,
    },
    StrIndex {
        index: i64,
        length: u64,
    },
    ArrayIndex {
        index: i64,
        length: u64,
    },
    EmptyList,
    NoSuchCharacter(i64),
    /// The key, as a program would write it.
    MissingKey(String),
    NullRecord {
        class: String,
    },
    NullFunction,
    StackOverflow,
    OutOfMemory,
    TimeLimit(Duration),
    Interrupted,
    Unreachable,
    /// A native function's own complaint.
    Other(String),
    Hinted {
        message: String,
        hint: String,
    },
}

impl Fault {
    /// Why an int operator with this second operand gave no result.
    pub fn of_arithmetic(second: u64) -> Fault {
        if second == 0 { Fault::DivisionByZero } else { Fault::Overflow }
    }

    pub fn hint(&self) -> Option<String> {
        Some(match self {
            Fault::ListIndex { length, .. } | Fault::StrIndex { length, .. } | Fault::ArrayIndex { length, .. }
                if *length > 0 =>
            {
                format!("indexes run from 0 to {}", length - 1)
            }
            Fault::NullRecord { class } => format!("assign a `{class}` to it before using it"),
            Fault::Overflow => {
                format!("whole numbers go up to {}; for more, use a decimal point, as in `2.0`", i64::MAX)
            }
            Fault::NullFunction => "assign a function to it before calling it".into(),
            Fault::StackOverflow => "check that the recursion has a case in which it ends".into(),
            Fault::Hinted { hint, .. } => hint.clone(),
            _ => return None,
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Exit(status) => write!(f, "the program exited with status {status}"),
            Fault::OutputClosed => f.write_str("the output was closed"),
            Fault::Overflow => f.write_str("overflow: the result is too large for a whole number"),
            Fault::DivisionByZero => f.write_str("division by zero"),
            Fault::ListIndex { index, length } => {
                write!(f, "index {index} is out of range for a list of length {length}")
            }
            Fault::StrIndex { index, length } => {
                write!(f, "index {index} is out of range for a string of length {length}")
            }
            Fault::ArrayIndex { index, length } => {
                write!(f, "index {index} is out of range for an array of length {length}")
            }
            Fault::EmptyList => f.write_str("cannot take an element from an empty list"),
            Fault::NoSuchCharacter(code) => write!(f, "no Unicode character has the code {code}"),
            Fault::MissingKey(key) => write!(f, "missing key: the dictionary has no key {key}"),
            Fault::NullRecord { class } => write!(f, "use of an uninitialised object of class `{class}`"),
            Fault::NullFunction => f.write_str("call of an uninitialised function"),
            Fault::StackOverflow => f.write_str("stack overflow"),
            Fault::TimeLimit(limit) => write!(f, "time limit of {} s reached", limit.as_secs_f64()),
            Fault::Interrupted => f.write_str("interrupted"),
            Fault::OutOfMemory => f.write_str("out of memory"),
            Fault::Unreachable => f.write_str("the function ended without returning a value"),
            Fault::Other(message) | Fault::Hinted { message, .. } => f.write_str(message),
        }
    }
}

/// Text from the program as a message shows it: quoted, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const MOST_CHARACTERS: usize = 200;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
