//! What a VM reports about a run.

use std::fmt;
use std::time::Duration;

use fourge_bytecode::{FuncId, Program, Span, VerifyError};
use fourge_runtime::{CodePoint, Fault};

/// The depth of recursion that every tier reaches. How much further each gets differs.
const GUARANTEED_DEPTH: usize = 100_000;

/// Why a call gave no result.
#[derive(Debug)]
pub enum Stop {
    Exit(i64),
    /// Whoever read the output has gone.
    OutputClosed,
    Error(RuntimeError),
}

#[derive(Debug)]
pub struct RuntimeError {
    pub fault: Fault,
    /// Innermost first. That of a stack overflow has only the outer calls.
    pub trace: Vec<TraceFrame>,
}

impl RuntimeError {
    /// How many calls the trace of a stack overflow keeps.
    pub const OVERFLOW_CALLS: usize = 2 * GUARANTEED_DEPTH;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TraceFrame {
    pub function: FuncId,
    pub span: Span,
}

impl Stop {
    pub(crate) fn new(fault: Fault, calls: &[CodePoint], program: &Program) -> Stop {
        let stack_overflow = match fault {
            Fault::Exit(status) => return Stop::Exit(status),
            Fault::OutputClosed => return Stop::OutputClosed,
            _ => fault == Fault::StackOverflow,
        };
        let skipped = if stack_overflow { calls.len().saturating_sub(RuntimeError::OVERFLOW_CALLS) } else { 0 };
        let frame = |&CodePoint { function, pc }: &CodePoint| TraceFrame {
            function,
            span: program.function(function).spans[pc as usize],
        };
        let trace = calls[skipped..].iter().map(frame).collect();
        Stop::Error(RuntimeError { fault, trace })
    }
}

#[derive(Debug)]
pub enum LoadError {
    Invalid(VerifyError),
    OutOfMemory,
    /// The program is loaded all the same, but these functions do nothing.
    Unbound(Vec<Unbound>),
}

/// A C function that cannot be had.
#[derive(Debug)]
pub struct Unbound {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    /// The functions that have native code: for the whole of them, for a loop, or inlined in another's.
    pub functions_compiled: u64,
    /// Loops that were compiled with a vector kernel. One that is inlined in two places counts twice.
    pub vector_loops: u64,
    pub osr_entries: u64,
    pub deoptimizations: u64,
    pub compile_failures: u64,
    pub compile_time: Duration,
    pub collections: u64,
    pub gc_time: Duration,
    pub peak_heap_bytes: u64,
}

#[derive(Clone, Debug)]
pub struct TierChange {
    /// Since the VM was made.
    pub at: Duration,
    pub function: String,
    pub function_id: FuncId,
    /// The position in the bytecode of the loop, if the change is not to the whole function.
    pub loop_header: Option<u32>,
    pub event: TierEvent,
}

#[derive(Clone, Debug)]
pub enum TierEvent {
    Compiled {
        took: Duration,
        code_size: usize,
        inlined: Vec<String>,
        inlined_ids: Vec<FuncId>,
        /// The width of each, in bits.
        vector_loops: Vec<usize>,
    },
    /// The first time that the interpreter hands a running loop over.
    Entered,
    /// With the reason.
    Deoptimised(String),
    NotCompiled(String),
}

impl fmt::Display for TierChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |duration: &Duration| duration.as_secs_f64() * 1e3;
        let unit = match self.loop_header {
            Some(pc) => format!("the loop at instruction {pc} of {}", self.function),
            None => self.function.clone(),
        };
        write!(f, "{:9.3} ms  ", milliseconds(&self.at))?;
        match &self.event {
            TierEvent::Compiled { took, code_size, inlined, vector_loops, .. } => {
                write!(f, "compiled {unit} to {code_size} bytes in {:.3} ms", milliseconds(took))?;
                vector_loops.iter().try_for_each(|bits| write!(f, ", with a {bits}-bit vector loop"))?;
                if inlined.is_empty() { Ok(()) } else { write!(f, ", inlining {}", inlined.join(", ")) }
            }
            TierEvent::Entered => write!(f, "entered {unit} by on-stack replacement (OSR)"),
            TierEvent::Deoptimised(reason) => write!(f, "deoptimised {unit}: {reason}"),
            TierEvent::NotCompiled(reason) => write!(f, "left {unit} to the interpreter: {reason}"),
        }
    }
}
