//! The engine as the commands set it up.

use std::io;

use fourge::internal::{self, TierChange};
use fourge::{Engine, EngineBuilder};

use crate::{halt, output};

/// One that has the process to itself, and reports as the commands do.
pub fn builder() -> EngineBuilder {
    let mut builder = Engine::builder().sandbox(false).input(io::stdin());
    let settings = internal::settings(&mut builder);
    settings.style = output::style();
    settings.on_warning = Some(output::note);
    // Ctrl-C and an overrun end the process, so compiled loops need not look for them.
    settings.config.is_interruptible = false;
    settings.config.on_overrun = Some(halt::overrun);
    builder
}

/// For `--trace-jit`.
pub fn trace_tiers(builder: &mut EngineBuilder) {
    let show = |change: &TierChange| output::note(&format!("{change}\n"));
    internal::settings(builder).config.on_tier_change = Some(Box::new(show));
}
