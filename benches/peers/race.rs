//! Running the twins of one program in turn, and checking that they agree.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fourge_bench::{Finished, median, time_process};
use tempfile::TempDir;

use crate::Result;
use crate::contender::Contender;

/// Source files that differ only in their extensions.
pub struct Program {
    pub name: String,
    stem: PathBuf,
}

/// What all sections share.
pub struct Track {
    pub contenders: Vec<&'static Contender>,
    pub scratch: TempDir,
    runs: Option<u32>,
}

/// One program's medians, for each contender that ran it.
pub struct Race {
    pub program: String,
    scores: Vec<(&'static str, Score)>,
}

#[derive(Clone, Copy)]
pub struct Score {
    pub seconds: f64,
    pub peak_bytes: f64,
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

    pub fn race(&self, program: &Program, runs: u32) -> Result<Race> {
        eprintln!("running {}", program.name);
        let mut entrants = self.contenders.clone();
        entrants.retain(|contender| program.source(contender).exists());
        let executable = |contender: &Contender| self.scratch.path().join(contender.name);
        let command = |contender: &Contender| contender.command(&program.source(contender), &executable(contender));
        for contender in entrants.iter().filter(|contender| contender.builds()) {
            finish(command(contender))?;
        }
        let scores = take_turns(&entrants, runs, |contender| {
            if contender.builds() { Command::new(executable(contender)) } else { command(contender) }
        })?;
        let scores = entrants.iter().map(|contender| contender.name).zip(scores).collect();
        Ok(Race { program: program.name.clone(), scores })
    }
}

impl Race {
    pub fn score(&self, contender: &str) -> Option<Score> {
        self.scores.iter().find(|(name, _)| *name == contender).map(|(_, score)| *score)
    }
}

/// Runs each entrant once a round, so that drift hits all alike. Every run must print what the first did.
pub fn take_turns<T>(entrants: &[T], runs: u32, command: impl Fn(&T) -> Command) -> Result<Vec<Score>> {
    let mut samples = vec![(Vec::new(), Vec::new()); entrants.len()];
    let mut first_output = None;
    for _ in 0..runs {
        for (entrant, (seconds, peak_bytes)) in entrants.iter().zip(&mut samples) {
            let run = finish(command(entrant))?;
            let expected = first_output.get_or_insert_with(|| run.stdout.clone());
            if run.stdout != *expected {
                let (first, this) = (command(&entrants[0]), command(entrant));
                let (expected, found) = (expected.text(), run.stdout.text());
                return Err(
                    format!("THE OUTPUTS DIFFER\n{first:?} printed\n{expected}\n{this:?} printed\n{found}").into()
                );
            }
            seconds.push(run.seconds);
            peak_bytes.push(run.peak_memory_bytes as f64);
        }
    }
    Ok(samples.iter().map(|(seconds, bytes)| Score { seconds: median(seconds), peak_bytes: median(bytes) }).collect())
}

fn finish(command: Command) -> Result<Finished> {
    let shown = format!("{command:?}");
    let run = time_process(command, Stdio::null()).map_err(|error| format!("cannot start {shown}: {error}"))?;
    if !run.status.success() {
        return Err(format!("{shown} failed ({})\n{}", run.status, run.stderr.text()).into());
    }
    Ok(run)
}
