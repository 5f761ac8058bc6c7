//! The inside of one run: a child process runs the script once, and leaves a record for its parent.

use std::fs;
use std::io::{self, Read};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::mpsc::channel;
use std::time::Instant;

use fourge::internal::{self, Failure, Machine, Script, Style, TierChange, TierEvent};
use fourge::{Engine, EngineBuilder, JitMode};
use serde::{Deserialize, Serialize};

use crate::report::{Compilation, EngineFigures, ErrorKind, Mode, ProgramError, Timeline};

#[derive(Serialize, Deserialize)]
pub enum Record {
    Ran {
        status: u8,
        figures: EngineFigures,
    },
    Failed(ProgramError),
    /// The script stopped at its first read, to be started again once the parent has its input.
    WantsInput,
}

impl Record {
    /// Unless `has_input`, a read of standard input saves `WantsInput` at `path` and ends the process.
    pub fn of_run(script: &mut Script, mode: Mode, arguments: Vec<String>, has_input: bool, path: &Path) -> Self {
        let builder = Engine::builder().sandbox(false).output(io::stdout());
        let builder = if has_input { builder.input(io::stdin()) } else { builder.input(Tripwire(path.into())) };
        let jit = match mode {
            Mode::Off => JitMode::Off,
            Mode::Auto => JitMode::Auto,
            Mode::Eager => JitMode::Eager,
        };
        run(script, builder.jit(jit), arguments).unwrap_or_else(|failure| {
            let kind = if matches!(failure, Failure::Compile(_)) { ErrorKind::Compile } else { ErrorKind::Runtime };
            Record::Failed(ProgramError { kind, report: failure.render(script.sources(), Style::Plain) })
        })
    }

    pub fn save(&self, path: &Path) -> io::Result<()> {
        fs::write(path, serde_json::to_vec(self)?)
    }
}

fn run(script: &mut Script, mut builder: EngineBuilder, arguments: Vec<String>) -> Result<Record, Failure> {
    let (observed, compilations) = channel();
    let config = &mut internal::settings(&mut builder).config;
    config.is_interruptible = false;
    config.on_tier_change = Some(Box::new(move |change| drop(compilation(change).map(|it| observed.send(it)))));
    let (executable, entry) = script.compile()?;

    let start = Instant::now();
    // As in `fourge run`, the end of the process frees the machine.
    let mut machine = ManuallyDrop::new(Machine::of(&executable, builder)?);
    let status = script.run(&mut machine, entry, arguments)? as u8;
    let timeline =
        Timeline { run_seconds: start.elapsed().as_secs_f64(), compilations: compilations.try_iter().collect() };

    let stats = machine.stats();
    let (compile_seconds, gc_seconds) = (stats.compile_time.as_secs_f64(), stats.gc_time.as_secs_f64());
    Ok(Record::Ran { status, figures: EngineFigures { compile_seconds, gc_seconds, timeline } })
}

fn compilation(change: &TierChange) -> Option<Compilation> {
    let TierEvent::Compiled { took, code_size, inlined, .. } = &change.event else { return None };
    Some(Compilation {
        function: change.function.clone(),
        is_loop: change.loop_header.is_some(),
        at_seconds: change.at.as_secs_f64(),
        compile_seconds: took.as_secs_f64(),
        code_bytes: *code_size,
        inlined: inlined.clone(),
    })
}

struct Tripwire(PathBuf);

impl Read for Tripwire {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Record::WantsInput.save(&self.0)?;
        process::exit(0)
    }
}
