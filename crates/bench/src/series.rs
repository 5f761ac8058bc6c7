//! Collecting the runs of one program, and summing them up.

use std::path::Path;

use crate::agreement::{Compared, difference};
use crate::outside::Outside;
use crate::process::Finished;
use crate::report::{EngineFigures, Measurement, Mode, Problem, Program, ProgramError, Severity, Timing};
use crate::runner::Plan;
use crate::statistics::{Ratio, Times, median};

#[derive(Clone, Copy)]
pub enum Contestant<'a> {
    Fourge(Mode),
    Outside(&'a Outside),
}

/// One contestant's runs so far.
pub struct Series<'a> {
    pub contestant: Contestant<'a>,
    pub first: Option<Finished>,
    samples: Vec<Sample>,
    /// Of the latest run only, since what we hold counts towards each child's peak memory.
    figures: Option<EngineFigures>,
    /// How a later run differed from the first.
    change: Option<String>,
    pub failure: Option<Failure>,
}

struct Sample {
    seconds: f64,
    peak_memory_bytes: f64,
    compile_seconds: f64,
    gc_seconds: f64,
}

pub enum Failure {
    Script(ProgramError),
    Command(String),
}

impl Contestant<'_> {
    fn name(self) -> String {
        match self {
            Contestant::Fourge(mode) => format!("mode {}", mode.name()),
            Contestant::Outside(command) => format!("`{}`", command.text),
        }
    }

    /// Another language may well word its warnings in another way.
    fn compared(self, ignore_output: bool) -> Compared {
        match self {
            _ if ignore_output => Compared::Status,
            Contestant::Fourge(_) => Compared::Everything,
            Contestant::Outside(_) => Compared::StatusAndOutput,
        }
    }

    fn mismatch(self, message: String) -> Problem {
        match self {
            Contestant::Fourge(_) => Problem { severity: Severity::Error, message: format!("MISMATCH: {message}") },
            Contestant::Outside(_) => Problem { severity: Severity::Warning, message },
        }
    }
}

impl<'a> Series<'a> {
    pub fn new(contestant: Contestant<'a>) -> Self {
        Self { contestant, first: None, samples: Vec::new(), figures: None, change: None, failure: None }
    }

    pub fn add(&mut self, run: Finished, figures: Option<EngineFigures>, counts: bool, plan: &Plan) {
        let inner = figures.as_ref().filter(|_| plan.timing() == Timing::Run);
        self.samples.extend(counts.then(|| Sample {
            seconds: inner.map_or(run.seconds, |figures| figures.timeline.run_seconds),
            peak_memory_bytes: run.peak_memory_bytes as f64,
            compile_seconds: figures.as_ref().map_or(0.0, |figures| figures.compile_seconds),
            gc_seconds: figures.as_ref().map_or(0.0, |figures| figures.gc_seconds),
        }));
        self.figures = figures;
        match &self.first {
            None => self.first = Some(run),
            Some(_) if self.change.is_some() => {}
            Some(first) => self.change = difference(&run, first, self.contestant.compared(plan.ignore_output)),
        }
    }

    /// The gravest thing that is wrong with these runs, beside the reference's.
    fn problem(&self, reference: &Series, ignore_output: bool) -> Option<Problem> {
        let (name, reference_name) = (self.contestant.name(), reference.contestant.name());
        let fails = |series: &Series| matches!(series.failure, Some(Failure::Script(_)));
        let message = if let Some(Failure::Command(how)) = &self.failure {
            return Some(Problem { severity: Severity::Error, message: format!("{name} is not timed: it {how}") });
        } else if matches!(self.contestant, Contestant::Fourge(_)) && fails(self) != fails(reference) {
            let (failed, passed) = if fails(self) { (name, reference_name) } else { (reference_name, name) };
            format!("{failed} ends in an error, but {passed} does not")
        } else if let Some(change) = &self.change {
            format!("{name} differs from run to run: {change}")
        } else {
            let compared = self.contestant.compared(ignore_output);
            let difference = difference(self.first.as_ref()?, reference.first.as_ref()?, compared)?;
            format!("{name} differs from {reference_name}: {difference}")
        };
        Some(self.contestant.mismatch(message))
    }

    fn measurement(self) -> Measurement {
        let all = |figure: fn(&Sample) -> f64| self.samples.iter().map(figure).collect::<Vec<_>>();
        Measurement {
            times: Times::new(all(|sample| sample.seconds)),
            peak_memory_bytes: median(&all(|sample| sample.peak_memory_bytes)) as u64,
            engine: self.figures.map(|latest| EngineFigures {
                compile_seconds: median(&all(|sample| sample.compile_seconds)),
                gc_seconds: median(&all(|sample| sample.gc_seconds)),
                timeline: latest.timeline,
            }),
            speed_up: None,
            baseline: None,
        }
    }
}

pub fn script_error<'a>(field: &'a [Series]) -> Option<&'a ProgramError> {
    field.iter().find_map(|series| match &series.failure {
        Some(Failure::Script(error)) => Some(error),
        _ => None,
    })
}

pub fn sum_up(script: &Path, field: Vec<Series>, ignore_output: bool) -> Program {
    let mut program = Program {
        path: script.to_string_lossy().into_owned(),
        error: script_error(&field).cloned(),
        problems: field.iter().filter_map(|series| series.problem(&field[0], ignore_output)).collect(),
        ..Program::default()
    };
    if program.error.is_some() {
        return program;
    }
    for series in field.into_iter().filter(|series| series.failure.is_none()) {
        let (contestant, mut measurement) = (series.contestant, series.measurement());
        let reference = program.modes.values().next();
        measurement.speed_up = reference.map(|reference| Ratio::of(&reference.times, &measurement.times));
        match contestant {
            Contestant::Fourge(mode) => program.modes.insert(mode, measurement),
            Contestant::Outside(command) => program.against.insert(command.text.clone(), measurement),
        };
    }
    program
}
