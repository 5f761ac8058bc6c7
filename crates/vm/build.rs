//! Tells the interpreter whether the optimiser will turn its handlers' tail calls into jumps.
//!
//! It does so only when it optimises for speed. For size it inlines less, and a handler that lends a local to a function
//! that is not inlined has to keep its frame. Debug assertions and instrumentation have the same effect.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(tail_calls)");
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let profile_level = env::var("OPT_LEVEL").unwrap_or_default();
    // The flags come after the profile's on rustc's command line, and the last level counts.
    let flag_level = flags.rsplit('\x1f').find_map(|flag| Some(flag.split_once("opt-level=")?.1));
    let is_instrumented = env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some()
        || flags.contains("sanitizer")
        || flags.contains("instrument-");
    if matches!(flag_level.unwrap_or(&profile_level), "2" | "3") && !is_instrumented {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
