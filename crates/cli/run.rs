//! `fourge run`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::{env, fs, iter};

use fourge::internal::{Config, Machine, Script, Streams, TierChange};

use crate::halt::CtrlC;
use crate::input::{LoadError, Loader};
use crate::jit::JitOptions;
use crate::limits::Limits;
use crate::status::Status;
use crate::{flamegraph, output, profile, stats};

#[derive(clap::Args)]
#[command(override_usage = "fourge run [OPTIONS] FILE [ARGS]...\n       fourge run [OPTIONS] -e CODE [ARGS]...")]
pub struct Options {
    /// The script, or `-` for standard input. All that follows it is passed to the script
    #[arg(value_name = "FILE", trailing_var_arg = true, required_unless_present = "code")]
    words: Vec<OsString>,

    /// Run CODE instead of a file
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<OsString>,

    #[command(flatten)]
    loader: Loader,

    #[command(flatten)]
    jit: JitOptions,

    /// Show what the JIT and the collector did, on standard error
    #[arg(long)]
    stats: bool,

    /// Write the same figures to FILE, as JSON
    #[arg(long, value_name = "FILE")]
    stats_json: Option<PathBuf>,

    /// Show each function's calls, share of the time and tier, on standard error
    #[arg(long)]
    profile: bool,

    /// Write a flame graph of the run to FILE, as SVG
    #[arg(long, value_name = "FILE")]
    flamegraph: Option<PathBuf>,

    /// Show each change of tier as it happens, on standard error
    #[arg(long)]
    trace_jit: bool,

    #[command(flatten)]
    limits: Limits,

    /// Collect garbage at every allocation, to test the collector
    #[arg(long)]
    gc_stress: bool,
}

pub fn run(options: Options) -> Result<Status, Status> {
    let ctrl_c = CtrlC::listen();
    let mut script = options.limits.confine(options.load().map_err(LoadError::report)?);
    for report in options.stats_json.iter().chain(&options.flamegraph) {
        options.refuse_to_overwrite_script(report)?;
    }
    let compile =
        if options.profile || options.flamegraph.is_some() { Script::compile_for_profiling } else { Script::compile };
    let start = |script: &mut Script| Machine::new(compile(script)?, options.config(), standard_streams());
    // The process is about to end, which frees the heap and the machine code faster than we could.
    let mut machine = ManuallyDrop::new(output::reporting(&mut script, start)?);
    ctrl_c.watch(&machine);
    let status = machine.run().map_or_else(|failure| output::failure(&script, &failure), Status::of_script);
    if options.stats {
        stats::show(&machine.stats());
    }
    if options.profile {
        profile::show(&machine.profile(), script.sources());
    }
    if let Some(path) = &options.flamegraph {
        output::file(path, &flamegraph::render(&machine.profile(), script.sources(), &options.script_arguments()[1]))?;
    }
    if let Some(path) = &options.stats_json {
        stats::save(&machine.stats(), path)?;
    }
    Ok(status)
}

impl Options {
    fn load(&self) -> Result<Script, LoadError> {
        match &self.code {
            Some(code) => self.loader.code(code.as_encoded_bytes().to_vec()),
            None => self.loader.file(self.words[0].as_ref()),
        }
    }

    fn refuse_to_overwrite_script(&self, report: &Path) -> Result<(), Status> {
        let script = self.words.first().filter(|_| self.code.is_none()).and_then(|word| fs::canonicalize(word).ok());
        if script.is_some() && script == fs::canonicalize(report).ok() {
            output::error(&format!("{} is the script itself; name another file for the report", report.display()));
            return Err(Status::USAGE);
        }
        Ok(())
    }

    fn config(&self) -> Config {
        let trace = |change: &TierChange| output::note(&format!("{change}\n"));
        Config {
            gc_stress: self.gc_stress,
            arguments: self.script_arguments(),
            on_tier_change: self.trace_jit.then(|| Box::new(trace) as _),
            ..self.limits.added_to(self.jit.config())
        }
    }

    /// The interpreter, the script, and the rest. Scripts' strings are Unicode, so other bytes become U+FFFD.
    fn script_arguments(&self) -> Vec<String> {
        let interpreter = env::args_os().next().unwrap_or_else(|| "fourge".into());
        let stand_in_for_file = self.code.as_ref().map(|_| "-e".into());
        let words = iter::once(interpreter).chain(stand_in_for_file).chain(self.words.iter().cloned());
        words.map(|word| word.to_string_lossy().into_owned()).collect()
    }
}

fn standard_streams() -> Streams {
    Streams {
        input: Box::new(io::stdin()),
        output: Box::new(io::stdout()),
        error: Box::new(io::stderr()),
        flush_each_line: io::stdout().is_terminal(),
    }
}
