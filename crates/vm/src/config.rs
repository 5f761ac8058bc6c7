//! How a VM runs programs.

use std::time::Duration;

use crate::TierChange;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JitMode {
    /// Interprets, and compiles what gets hot.
    #[default]
    Auto,
    Off,
    /// Compiles each function before its first call.
    Eager,
}

pub type TierObserver = Box<dyn FnMut(&TierChange)>;

#[derive(Default)]
pub struct Config {
    pub jit: JitMode,
    /// The calls or loop passes before compiling. When given, the program waits for the compiler, so runs repeat
    /// exactly.
    pub jit_threshold: Option<u32>,
    /// For each call of the VM.
    pub time_limit: Option<Duration>,
    /// Whether raising the VM's alarm stops even a compiled loop that calls nothing, which slows the tightest ones a
    /// little. A time limit implies it.
    pub is_interruptible: bool,
    /// Collects at every allocation.
    pub gc_stress: bool,
    /// The interpreter's name, the script's, then the script's arguments.
    pub arguments: Vec<String>,
    pub on_tier_change: Option<TierObserver>,
}
