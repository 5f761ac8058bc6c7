//! The interpreter, its counters, and the moves between it and native code. Internal to Fourge, with no stable API.

mod background;
mod bridge;
mod config;
mod deadline;
mod deopt;
mod foreign;
mod interpreter;
mod loading;
mod machine;
mod native_call;
mod outcome;
mod sampler;
mod tiers;
mod vm;

pub use config::{Config, JitMode};
pub use foreign::Signature;
pub use fourge_jit::{Listing, ObjectFile, Options as JitOptions, Pass, Processor, RuntimeOffsets};
pub use fourge_runtime::entry_points::{Raise, Site};
pub use fourge_runtime::{
    Alarm, CodePoint, EndingAllocator, Fault, HostType, HostValue, HostValues, PendingOutput, Streams, catch_panic, os,
};
pub use loading::{Link, Modules};
pub use outcome::{LoadError, RuntimeError, Stats, Stop, TierChange, TierEvent, TraceFrame, Unbound};
pub use sampler::Samples;
pub use vm::{Entry, Vm, on_large_stack};
