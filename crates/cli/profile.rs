//! The table of `--profile`.

use std::cmp::Reverse;
use std::time::Duration;

use fourge::internal::{FunctionProfile, Profile, SourceMap, Tier};

use crate::output;

const HEADINGS: [&str; 8] = ["function", "calls", "self", "total", "tier", "compiled at", "compile time", "defined at"];
const IS_TEXT: [bool; 8] = [true, false, false, false, true, false, false, true];

pub fn show(profile: &Profile, sources: &SourceMap) {
    let mut functions: Vec<&FunctionProfile> = profile.functions.iter().collect();
    functions.sort_by_key(|function| Reverse((function.own_time, function.calls)));
    let sampled = profile.sampled_time();
    let mut rows = vec![HEADINGS.map(String::from)];
    rows.extend(functions.into_iter().map(|function| row(function, sampled, sources)));

    let widths: [usize; 8] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let mut table = String::new();
    for row in &rows {
        let cell = |column: usize| match (&row[column], widths[column]) {
            (text, width) if IS_TEXT[column] => format!("{text:<width$}"),
            (number, width) => format!("{number:>width$}"),
        };
        table.extend([(0..row.len()).map(cell).collect::<Vec<_>>().join("  ").trim_end(), "\n"]);
    }
    table += &match sampled {
        Duration::ZERO => "The run was too short to sample its time.\n".to_owned(),
        _ => format!("Shares are of {} of sampled wall time.\n", milliseconds(sampled)),
    };
    output::note(&table);
}

fn row(function: &FunctionProfile, sampled: Duration, sources: &SourceMap) -> [String; 8] {
    let none = || "-".to_owned();
    let share = |time: Duration| {
        if sampled.is_zero() { none() } else { format!("{:.1}%", 100.0 * time.div_duration_f64(sampled)) }
    };
    let tier = match function.tier {
        Tier::Interpreted => "interpreted",
        Tier::Inlined => "native (inlined)",
        Tier::Loops => "native (loops)",
        Tier::Native => "native",
    };
    [
        function.name.clone(),
        function.calls.to_string(),
        share(function.own_time),
        share(function.total_time),
        tier.to_owned(),
        function.compiled_at.map_or_else(none, milliseconds),
        if function.compile_time.is_zero() { none() } else { milliseconds(function.compile_time) },
        position(function, sources),
    ]
}

pub fn position(function: &FunctionProfile, sources: &SourceMap) -> String {
    let file = sources.file_of(function.span);
    let path = file.path.to_string_lossy().replace(char::is_control, "\u{fffd}");
    format!("{path}:{}", file.line_column(function.span.start).0)
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1e3)
}
