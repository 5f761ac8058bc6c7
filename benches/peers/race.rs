//! Running the twins of one program in turn, and checking that they agree.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fourge_bench::{Finished, median, time_process};
use tempfile::TempDir;

use crate::Result;
use crate::contender::{CONTENDERS, Contender, command};

/// Source files that differ only in their extensions.
#[derive(Clone)]
pub struct Program {
    pub name: String,
    stem: PathBuf,
}

/// What all sections share.
pub struct Track {
    /// Those that are wanted and installed.
    contenders: Vec<&'static Contender>,
    pub scratch: TempDir,
    runs: Option<u32>,
}

/// One program's medians, for each contender that ran it.
#[derive(Clone)]
pub struct Race {
    pub program: String,
    scores: Vec<(&'static str, Score)>,
    /// Those that have a twin, and did not run it.
    missed_by: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub struct Score {
    pub seconds: f64,
    pub peak_bytes: f64,
    /// The number that ended standard error, if one did in every run.
    reported_seconds: Option<f64>,
}

impl Program {
    /// The program at `NAME.nu`, or in the folder `NAME`.
    pub fn at(path: &Path) -> Self {
        let name = path.file_stem().unwrap_or_default();
        let stem = if path.is_dir() { path.join(name) } else { path.with_extension("") };
        Self { name: name.to_string_lossy().into_owned(), stem }
    }

    pub fn all_in(folder: &Path) -> Result<Vec<Self>> {
        let mut programs = Vec::new();
        for entry in fs::read_dir(folder).map_err(|error| format!("cannot read {}: {error}", folder.display()))? {
            programs.push(Self::at(&entry?.path()));
        }
        programs.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(programs)
    }

    fn source(&self, contender: &Contender) -> PathBuf {
        self.stem.with_extension(contender.extension())
    }
}

impl Track {
    pub fn new(contenders: Vec<&'static Contender>, runs: Option<u32>) -> Result<Self> {
        Ok(Self { contenders, scratch: TempDir::new()?, runs })
    }

    pub fn runs_or(&self, default: u32) -> u32 {
        self.runs.unwrap_or(default)
    }

    pub fn race_each(&self, programs: &[Program], lineup: &[&str], runs: u32) -> Result<Vec<Race>> {
        programs.iter().map(|program| self.race(program, lineup, runs)).collect()
    }

    pub fn race(&self, program: &Program, lineup: &[&str], runs: u32) -> Result<Race> {
        eprintln!("running {}", program.name);
        let (entrants, others): (Vec<_>, Vec<_>) = CONTENDERS
            .iter()
            .filter(|contender| program.source(contender).exists())
            .partition(|contender| contender.is_among(lineup) && self.has(contender));
        let start = |contender: &Contender, line| {
            command(line, &program.source(contender), &self.scratch.path().join(contender.name))
        };
        for contender in &entrants {
            if let Some(line) = contender.build {
                finish(start(contender, line))?;
            }
        }

        let results = take_turns(&entrants, runs, |contender| start(contender, contender.run))?;
        let mut scores = Vec::new();
        for (contender, score) in entrants.iter().zip(results) {
            scores.push((contender.name, score));
            if let Some(name) = contender.warm_name {
                let seconds = score.reported_seconds.ok_or_else(|| format!("{name} did not report its time"))?;
                scores.push((name, Score { seconds, ..score }));
            }
        }
        let missed_by = others.into_iter().flat_map(Contender::names).collect();
        Ok(Race { program: program.name.clone(), scores, missed_by })
    }

    fn has(&self, contender: &Contender) -> bool {
        self.contenders.iter().any(|other| other.name == contender.name)
    }
}

impl Race {
    pub fn score(&self, contender: &str) -> Option<Score> {
        self.scores.iter().find(|(name, _)| *name == contender).map(|(_, score)| *score)
    }

    pub fn was_missed_by(&self, contender: &str) -> bool {
        self.missed_by.contains(&contender)
    }
}

impl Score {
    fn of(run: &Finished) -> Self {
        let reported_seconds = run.stderr.text().lines().last().and_then(|line| line.parse().ok());
        Self { seconds: run.seconds, peak_bytes: run.peak_memory_bytes as f64, reported_seconds }
    }

    fn median(samples: &[Self]) -> Self {
        let seconds: Vec<_> = samples.iter().map(|sample| sample.seconds).collect();
        let peak_bytes: Vec<_> = samples.iter().map(|sample| sample.peak_bytes).collect();
        let reported: Option<Vec<_>> = samples.iter().map(|sample| sample.reported_seconds).collect();
        Self {
            seconds: median(&seconds),
            peak_bytes: median(&peak_bytes),
            reported_seconds: reported.as_deref().map(median),
        }
    }
}

/// Runs each entrant once a round, so that drift hits all alike. Every run must print what the first did.
pub fn take_turns<T>(entrants: &[T], runs: u32, command: impl Fn(&T) -> Command) -> Result<Vec<Score>> {
    let mut samples = vec![Vec::new(); entrants.len()];
    let mut first_output = None;
    for _ in 0..runs {
        for (entrant, samples) in entrants.iter().zip(&mut samples) {
            let run = finish(command(entrant))?;
            let expected = first_output.get_or_insert_with(|| run.stdout.clone());
            if run.stdout != *expected {
                let (first, this) = (command(&entrants[0]), command(entrant));
                let (expected, found) = (expected.text(), run.stdout.text());
                return Err(
                    format!("THE OUTPUTS DIFFER\n{first:?} printed\n{expected}\n{this:?} printed\n{found}").into()
                );
            }
            samples.push(Score::of(&run));
        }
    }
    Ok(samples.iter().map(|samples| Score::median(samples)).collect())
}

fn finish(command: Command) -> Result<Finished> {
    let shown = format!("{command:?}");
    let run = time_process(command, Stdio::null()).map_err(|error| format!("cannot start {shown}: {error}"))?;
    if !run.status.success() {
        return Err(format!("{shown} failed ({})\n{}", run.status, run.stderr.text()).into());
    }
    Ok(run)
}
