//! What the `fourge` command needs. **Unstable:** any release may change or remove any of it.
//!
//! A [`Script`] is source code, which compiles to an [`Executable`], which runs on a [`Machine`].

mod build;
mod dump;
mod failure;
mod files;
mod language;
mod machine;
mod profile;
mod script;
mod suite;
mod trace;

pub use build::Unlinked;
pub use dump::Stage;
pub use failure::{Failure, render_diagnostics};
pub use files::{read_file, read_stream};
pub use fourge_source::{Diagnostic, Severity, SourceMap, Span, Style};
pub use fourge_vm::{Config, Fault, JitMode, PendingOutput, Stats, Streams, TierChange, TierEvent};
pub use language::Language;
pub use machine::Machine;
pub use profile::{FunctionProfile, Profile, Tier};
pub use script::{Executable, Script};
pub use suite::{Suite, Test};
