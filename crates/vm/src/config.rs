//! How a VM runs programs.

use std::sync::Arc;
use std::time::Duration;

use crate::{Fault, JitOptions, PendingOutput, TierChange};

/// When functions are compiled to machine code. Results are the same in every mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum JitMode {
    /// Interprets, and compiles what gets hot.
    #[default]
    Auto,
    /// Only interprets.
    Off,
    /// Compiles each function before its first call.
    Eager,
}

pub type TierObserver = Box<dyn FnMut(&TierChange) + Send>;

pub type OverrunHandler = fn(Arc<PendingOutput>, Fault);

#[derive(Default)]
pub struct Config {
    pub jit: JitMode,
    pub jit_options: JitOptions,
    /// The calls or loop passes before compiling. When given, the program waits for the compiler, so runs repeat
    /// exactly.
    pub jit_threshold: Option<u32>,
    /// For each call of the VM.
    pub time_limit: Option<Duration>,
    /// Called on another thread if the program is still running a moment after the time limit: it is in something that
    /// cannot look at the alarm, such as a blocked read.
    pub on_overrun: Option<OverrunHandler>,
    /// In bytes, for the heap and for arrays and structs. By default, three quarters of the machine's memory.
    pub memory_limit: Option<usize>,
    /// Refuses files, folders, the working directory, the environment and C functions.
    pub is_sandboxed: bool,
    /// Whether raising the VM's alarm stops even a compiled loop that calls nothing, which slows the tightest ones a
    /// little. A time limit implies it.
    pub is_interruptible: bool,
    /// Collects at every allocation.
    pub gc_stress: bool,
    pub on_tier_change: Option<TierObserver>,
}
