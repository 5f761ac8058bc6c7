//! What the `fourge` command needs beyond the API. **Unstable:** any release may change or remove any of it.
//!
//! An [`Engine`] is a `Compilation`, from source to bytecode, and a [`Machine`], which runs that. The commands that
//! need only one of the two, or many machines for one program, start from a [`Script`].

mod build;
mod bundle;
mod compilation;
mod dump;
mod failure;
mod files;
mod front_end;
mod imports;
mod machine;
mod profile;
mod script;
mod session;
mod settings;
mod suite;
mod trace;

pub use build::Unlinked;
pub use bundle::Bundle;
pub(crate) use compilation::{Compilation, GroupId};
pub use dump::Stage;
pub use failure::{Failure, render_diagnostics};
pub(crate) use files::HostLoader;
pub use files::{Disk, read_file, read_stream};
pub use fourge_source::{Diagnostic, Severity, SourceMap, Span, Style, is_blank};
pub use fourge_vm::{
    EndingAllocator, Fault, Pass as JitPass, PendingOutput, Processor, Stats, TierChange, TierEvent, os,
};
pub use front_end::FrontEnd;
pub(crate) use front_end::Pass;
use imports::Imports;
pub use machine::Machine;
pub use profile::{FunctionProfile, Profile, Tier};
pub use script::{Executable, Script};
pub use session::Session;
pub use settings::Settings;
pub use suite::{Suite, Test};

use crate::{Engine, EngineBuilder};

pub fn settings(builder: &mut EngineBuilder) -> &mut Settings {
    &mut builder.0
}

pub fn machine(engine: &Engine) -> &Machine {
    &engine.machine
}

pub fn sources(engine: &Engine) -> &SourceMap {
    &engine.compilation.sources
}
