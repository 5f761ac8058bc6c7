//! What the JIT and the collector did in a run, for people and for tools.

use std::path::Path;
use std::time::Duration;

use fourge::internal::Stats;
use serde_json::json;

use crate::output;
use crate::status::Status;

/// Goes up when a field is removed or changes its meaning.
const FORMAT: u32 = 1;

pub fn show(stats: &Stats) {
    let milliseconds = |time: Duration| format!("{:.3} ms", time.as_secs_f64() * 1e3);
    let rows = [
        ("functions compiled", stats.functions_compiled.to_string()),
        ("vector loops", stats.vector_loops.to_string()),
        ("OSR entries", stats.osr_entries.to_string()),
        ("deoptimizations", stats.deoptimizations.to_string()),
        ("compile failures", stats.compile_failures.to_string()),
        ("compile time", milliseconds(stats.compile_time)),
        ("collections", stats.collections.to_string()),
        ("collector time", milliseconds(stats.gc_time)),
        ("peak heap", format!("{:.1} MiB", stats.peak_heap_bytes as f64 / f64::from(1 << 20))),
    ];
    output::note(&rows.map(|(name, value)| format!("{name:<20}{value}\n")).concat());
}

pub fn save(stats: &Stats, path: &Path) -> Result<(), Status> {
    let json = json!({
        "format": FORMAT,
        "functions_compiled": stats.functions_compiled,
        "vector_loops": stats.vector_loops,
        "osr_entries": stats.osr_entries,
        "deoptimizations": stats.deoptimizations,
        "compile_failures": stats.compile_failures,
        "compile_seconds": stats.compile_time.as_secs_f64(),
        "collections": stats.collections,
        "gc_seconds": stats.gc_time.as_secs_f64(),
        "peak_heap_bytes": stats.peak_heap_bytes,
    });
    output::file(path, &format!("{json:#}\n"))
}
