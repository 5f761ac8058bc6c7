//! Reading an earlier report, and comparing with it.
//!
//! Every release must open every earlier one's reports. So these types are apart from those that write a report: they
//! ask for as little as they can, and pass over whatever else is there.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};

use serde::Deserialize;

use crate::machine::Machine;
use crate::render::change;
use crate::report::{FORMAT, Measurement, Problem, Program, Report, Severity, Timing};
use crate::statistics::{Ratio, Times};

#[derive(Deserialize)]
#[serde(expecting = "a report")]
struct Header {
    format: u64,
}

#[derive(Deserialize)]
pub struct Baseline {
    #[serde(default)]
    machine: Machine,
    timing: Option<Timing>,
    arguments: Option<Vec<String>>,
    programs: Vec<StoredProgram>,
}

#[derive(Deserialize)]
#[serde(expecting = "a program")]
struct StoredProgram {
    path: String,
    #[serde(default)]
    modes: BTreeMap<String, StoredTimes>,
    #[serde(default)]
    against: BTreeMap<String, StoredTimes>,
}

#[derive(Deserialize)]
#[serde(expecting = "a measurement")]
struct StoredTimes {
    median_seconds: Seconds,
    #[serde(default)]
    samples: Vec<Seconds>,
}

#[derive(Deserialize)]
#[serde(try_from = "f64")]
struct Seconds(f64);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        if seconds > 0.0 { Ok(Self(seconds)) } else { Err("a time must be more than zero") }
    }
}

impl Baseline {
    /// The error says what is wrong, and where.
    pub fn parse(json: &[u8]) -> Result<Self, String> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        let damaged = |error| format!("it is damaged, or not from `fourge bench --json`: {error}");
        match serde_json::from_slice::<Header>(json).map_err(damaged)?.format {
            FORMAT => serde_json::from_slice(json).map_err(damaged),
            0 => Err("there is no format 0".into()),
            newer => Err(format!("it is in format {newer}, from a newer Fourge; this one reads format {FORMAT}")),
        }
    }

    /// The ways in which `report` is not measured as this was.
    pub fn caveats(&self, report: &Report) -> Vec<String> {
        let mut caveats = Vec::new();
        if self.machine != report.machine {
            caveats.push(format!("the baseline is from another machine: {}", self.machine));
        }
        if let Some(timing) = self.timing.filter(|&timing| timing != report.timing) {
            caveats.push(format!("the baseline was timed in another way: {}", timing.description()));
        }
        if let Some(arguments) = self.arguments.as_ref().filter(|&arguments| *arguments != report.arguments) {
            caveats.push(format!("the baseline was run with other arguments: {arguments:?}"));
        }
        caveats
    }

    /// Adds the changes to `program`, and an error for each mode that is over `limit_percent` slower.
    pub fn compare(&self, program: &mut Program, limit_percent: Option<f64>) {
        let stored = self.programs.iter().find(|stored| is_same_script(stored.path.as_ref(), program.path.as_ref()));
        let mut unmatched = Vec::new();
        for (mode, measurement) in &mut program.modes {
            measurement.baseline = ratio(measurement, stored.and_then(|stored| stored.modes.get(mode.name())));
            match (measurement.baseline, limit_percent) {
                (Some(ratio), Some(limit)) => program.problems.extend(regression(mode.name(), ratio, limit)),
                (Some(_), None) => {}
                (None, _) => unmatched.push(mode.name()),
            }
        }
        for (command, measurement) in &mut program.against {
            measurement.baseline = ratio(measurement, stored.and_then(|stored| stored.against.get(command)));
        }
        if !unmatched.is_empty() {
            let what = if stored.is_some() { format!("mode {}", unmatched.join(" or ")) } else { "it".into() };
            let message = format!("nothing in the baseline matches {what}, so that is not compared");
            program.problems.push(Problem { severity: Severity::Warning, message });
        }
    }
}

fn ratio(now: &Measurement, before: Option<&StoredTimes>) -> Option<Ratio> {
    let StoredTimes { median_seconds: Seconds(median_seconds), samples } = before?;
    let samples = if samples.is_empty() { vec![*median_seconds] } else { samples.iter().map(|it| it.0).collect() };
    Some(Ratio::of(&now.times, &Times { median_seconds: *median_seconds, ..Times::new(samples) }))
}

/// A slowdown that noise could explain is only a warning.
fn regression(mode: &str, ratio: Ratio, limit_percent: f64) -> Option<Problem> {
    (ratio.ratio > 1.0 + limit_percent / 100.0).then(|| {
        let (by, limit) = (change(ratio.ratio), format!("the limit is +{limit_percent}%"));
        if ratio.low > 1.0 {
            let message = format!("REGRESSION: mode {mode} is slower than the baseline: {by}, and {limit}");
            Problem { severity: Severity::Error, message }
        } else {
            let message = format!("mode {mode} seems slower than the baseline, but it may be noise: {by}, and {limit}");
            Problem { severity: Severity::Warning, message }
        }
    })
}

fn is_same_script(a: &Path, b: &Path) -> bool {
    let matters = |part: &Component| *part != Component::CurDir;
    a.components().filter(matters).eq(b.components().filter(matters))
        || matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn severity(now: &[f64], limit_percent: f64) -> Option<&'static str> {
        let before = Times::new(vec![1.0, 1.01, 0.99, 1.02, 0.98]);
        let problem = regression("auto", Ratio::of(&Times::new(now.into()), &before), limit_percent);
        problem.map(|problem| problem.severity.name())
    }

    #[test]
    fn a_regression_is_over_the_limit_and_clear_of_the_noise() {
        let steady = [1.2, 1.21, 1.19, 1.22, 1.18];
        assert_eq!(severity(&steady, 10.0), Some("error"));
        assert_eq!(severity(&steady, 25.0), None);
        assert_eq!(severity(&[1.2, 0.9, 1.6, 0.95, 1.9], 10.0), Some("warning"));
    }
}
