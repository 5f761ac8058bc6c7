//! What was measured. These types are the JSON format, which `docs/bench.md` describes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::machine::Machine;
use crate::statistics::{Ratio, Times};

/// Goes up when a field is removed or changes its meaning.
pub const FORMAT: u64 = 1;

#[derive(Serialize)]
pub struct Report {
    format: u64,
    pub(crate) fourge_version: &'static str,
    pub(crate) machine: Machine,
    pub(crate) timing: Timing,
    pub(crate) arguments: Vec<String>,
    pub programs: Vec<Program>,
}

impl Report {
    pub fn new(timing: Timing, arguments: Vec<String>) -> Self {
        let fourge_version = env!("CARGO_PKG_VERSION");
        Self { format: FORMAT, fourge_version, machine: Machine::this(), timing, arguments, programs: Vec::new() }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is a string") + "\n"
    }
}

/// What the clock covers.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Timing {
    Run,
    Process,
}

impl Timing {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Timing::Run => "the run alone, without start-up or parsing",
            Timing::Process => "whole processes, start-up included",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Off,
    Auto,
    Eager,
}

impl Mode {
    pub const ALL: [Mode; 3] = [Mode::Off, Mode::Auto, Mode::Eager];

    pub fn name(self) -> &'static str {
        match self {
            Mode::Off => "off",
            Mode::Auto => "auto",
            Mode::Eager => "eager",
        }
    }
}

#[derive(Default, Serialize)]
pub struct Program {
    pub path: String,
    /// If there is one, nothing was timed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ProgramError>,
    pub(crate) modes: BTreeMap<Mode, Measurement>,
    /// By the command as it was typed.
    pub(crate) against: BTreeMap<String, Measurement>,
    pub problems: Vec<Problem>,
}

impl Program {
    /// The first is the reference for speed-ups.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&str, &Measurement)> {
        let modes = self.modes.iter().map(|(mode, measurement)| (mode.name(), measurement));
        modes.chain(self.against.iter().map(|(command, measurement)| (command.as_str(), measurement)))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ProgramError {
    pub kind: ErrorKind,
    /// As `fourge run` would show it.
    pub report: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ErrorKind {
    Unreadable,
    UnknownLanguage,
    Compile,
    Runtime,
}

impl ErrorKind {
    pub(crate) fn description(self) -> &'static str {
        match self {
            ErrorKind::Unreadable => "it cannot be read",
            ErrorKind::UnknownLanguage => "its language is unknown",
            ErrorKind::Compile => "compile error",
            ErrorKind::Runtime => "run-time error",
        }
    }
}

/// A reason to distrust a program's figures, or to act on them.
#[derive(Serialize)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

#[derive(Serialize)]
pub struct Measurement {
    #[serde(flatten)]
    pub times: Times,
    pub peak_memory_bytes: u64,
    /// An outside command has none.
    #[serde(flatten)]
    pub engine: Option<EngineFigures>,
    /// The reference's time over this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed_up: Option<Ratio>,
    /// This time over the baseline's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Ratio>,
}

#[derive(Serialize, Deserialize)]
pub struct EngineFigures {
    pub compile_seconds: f64,
    pub gc_seconds: f64,
    pub timeline: Timeline,
}

/// What went native in one run.
#[derive(Serialize, Deserialize)]
pub struct Timeline {
    pub run_seconds: f64,
    pub compilations: Vec<Compilation>,
}

#[derive(Serialize, Deserialize)]
pub struct Compilation {
    pub function: String,
    /// One loop of the function was compiled, not the whole.
    pub is_loop: bool,
    /// When the machine code was put to use.
    pub at_seconds: f64,
    pub compile_seconds: f64,
    pub code_bytes: usize,
    pub inlined: Vec<String>,
}
