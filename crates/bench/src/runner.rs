//! Running a program in each mode, round after round.

use std::collections::BTreeSet;
use std::io::{self, Read, Seek};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use fourge::internal::Style;
use rustix::io::{FdFlags, fcntl_setfd};

use crate::agreement::ending;
use crate::child::Record;
use crate::input::Input;
use crate::outside::Outside;
use crate::process::{Finished, time_process};
use crate::report::{EngineFigures, ErrorKind, Mode, Program, ProgramError, Timing};
use crate::series::{Contestant, Failure, Series, script_error, sum_up};
use crate::statistics::MIN_RUNS;

pub struct Plan {
    pub scripts: Vec<PathBuf>,
    /// At least one.
    pub modes: BTreeSet<Mode>,
    pub against: Vec<Outside>,
    /// At least one. If not given, it depends on how long a round takes.
    pub runs: Option<usize>,
    pub warmup: usize,
    pub ignore_output: bool,
}

impl Plan {
    pub fn timing(&self) -> Timing {
        if self.against.is_empty() { Timing::Run } else { Timing::Process }
    }
}

/// As many as fill three seconds, from 10 to 100. Fewer, if ten would take over half a minute.
fn default_runs(round: Duration) -> usize {
    let fitting = |seconds: f64| (seconds / round.as_secs_f64()) as usize;
    fitting(3.0).clamp(10, 100).min(fitting(30.0)).max(MIN_RUNS)
}

/// Where things stand just before a round. Warm-up rounds count too.
pub struct Progress {
    pub done: usize,
    /// Not known before the first round, unless the plan says.
    pub total: Option<usize>,
    pub elapsed: Duration,
}

/// Makes the command for a child, from the script, the mode, the path for its [`Record`], and whether it has input.
type Launch<'a> = &'a dyn Fn(&Path, Mode, &Path, bool) -> Command;

pub struct Runner<'a> {
    plan: &'a Plan,
    launch: Launch<'a>,
    input: Input,
}

type Outcome = Result<(Finished, Option<EngineFigures>), Failure>;

impl<'a> Runner<'a> {
    pub fn new(plan: &'a Plan, launch: Launch<'a>) -> Self {
        Self { plan, launch, input: Input::new() }
    }

    /// Fails only if the system does. What goes wrong in a run is part of the result.
    pub fn measure(&mut self, script: &Path, mut on_progress: impl FnMut(Progress)) -> io::Result<Program> {
        let plan = self.plan;
        if script == "-" {
            self.input.save()?;
        }
        let outside = plan.against.iter().filter(|command| command.goes_with(script, &plan.scripts));
        let contestants = plan.modes.iter().copied().map(Contestant::Fourge).chain(outside.map(Contestant::Outside));
        let mut field: Vec<_> = contestants.map(Series::new).collect();

        let (start, mut done) = (Instant::now(), 0);
        let mut total = plan.runs.map(|runs| plan.warmup + runs);
        while total != Some(done) && script_error(&field).is_none() {
            on_progress(Progress { done, total, elapsed: start.elapsed() });
            let took = self.round(script, &mut field, done >= plan.warmup)?;
            total.get_or_insert_with(|| plan.warmup + default_runs(took));
            done += 1;
        }
        Ok(sum_up(script, field, plan.ignore_output))
    }

    /// Runs each contestant once, so that a drift in the machine's speed hits all alike.
    fn round(&mut self, script: &Path, field: &mut [Series], counts: bool) -> io::Result<Duration> {
        let mut took = Duration::ZERO;
        for index in 0..field.len() {
            let outcome = match field[index].contestant {
                Contestant::Fourge(mode) => self.run_script(script, mode)?,
                Contestant::Outside(_) if field[index].failure.is_some() || script_error(field).is_some() => continue,
                Contestant::Outside(command) => self.run_outside(command, field[0].first.as_ref())?,
            };
            match outcome {
                Ok((run, figures)) => {
                    took += Duration::from_secs_f64(run.seconds);
                    field[index].add(run, figures, counts, self.plan);
                }
                Err(failure) => field[index].failure = Some(failure),
            }
        }
        Ok(took)
    }

    fn run_script(&mut self, script: &Path, mode: Mode) -> io::Result<Outcome> {
        // The child inherits a file with no name, so that an interruption leaves nothing behind.
        let mut file = tempfile::tempfile()?;
        fcntl_setfd(&file, FdFlags::empty())?;
        let path = PathBuf::from(format!("/dev/fd/{}", file.as_raw_fd()));
        let run = time_process((self.launch)(script, mode, &path, self.input.is_ready()), self.input.replay()?)?;

        let mut record = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut record))?;
        match serde_json::from_slice(&record) {
            Ok(Record::Ran { figures, .. }) => Ok(Ok((run, Some(figures)))),
            Ok(Record::Failed(error)) => Ok(Err(Failure::Script(error))),
            Ok(Record::WantsInput) => self.input.save().and_then(|()| self.run_script(script, mode)),
            Err(_) => {
                let report =
                    Style::Plain.render_error(&format!("the run was cut short: it {}", last_words(&run)), None);
                Ok(Err(Failure::Script(ProgramError { kind: ErrorKind::Runtime, report })))
            }
        }
    }

    /// A status other than 0 is a failure, unless the script ends with it too.
    fn run_outside(&mut self, command: &Outside, script_run: Option<&Finished>) -> io::Result<Outcome> {
        let is_expected = |run: &Finished| run.status.success() || script_run.is_some_and(|it| it.status == run.status);
        Ok(match time_process(command.command(), self.input.replay()?) {
            Ok(run) if is_expected(&run) => Ok((run, None)),
            Ok(run) => Err(Failure::Command(last_words(&run))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Failure::Command("was not found".into())),
            Err(error) => Err(Failure::Command(format!("cannot be started: {}", error.kind()))),
        })
    }
}

fn last_words(run: &Finished) -> String {
    let said = run.stderr.text().lines().find(|line| !line.trim().is_empty()).map(|line| {
        let start: String = line.trim().chars().take(200).collect();
        format!(", saying: {start}")
    });
    format!("failed with {}{}", ending(run.status), said.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slower_programs_get_fewer_runs() {
        let runs = [0, 100, 1000, 4000, 60_000].map(|milliseconds| default_runs(Duration::from_millis(milliseconds)));
        assert_eq!(runs, [100, 30, 10, 7, 5]);
    }
}
