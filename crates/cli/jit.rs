//! The options that steer the JIT, for each command that runs code.

use fourge::{EngineBuilder, JitMode, internal};

#[derive(clap::Args)]
pub struct JitOptions {
    /// When to compile to machine code
    #[arg(long, value_name = "MODE", default_value = "auto")]
    jit: Mode,

    /// Compile after N calls or loop passes, and wait for the compiler, so that runs repeat exactly
    #[arg(long, value_name = "N")]
    jit_threshold: Option<u32>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mode {
    /// Interpret, and compile what gets hot
    Auto,
    /// Only interpret
    Off,
    /// Compile each function before its first call
    Eager,
}

impl JitOptions {
    pub fn apply(&self, mut builder: EngineBuilder) -> EngineBuilder {
        let jit = match self.jit {
            Mode::Auto => JitMode::Auto,
            Mode::Off => JitMode::Off,
            Mode::Eager => JitMode::Eager,
        };
        internal::settings(&mut builder).config.jit_threshold = self.jit_threshold;
        builder.jit(jit)
    }
}
