//! `fourge run`.

use std::ffi::{OsStr, OsString};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::{env, fs};

use fourge::{Engine, EngineBuilder, internal};

use crate::halt;
use crate::input::{Code, LoadError, Loader};
use crate::jit::JitOptions;
use crate::limits::Limits;
use crate::status::Status;
use crate::{engine, flamegraph, output, profile, stats};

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
    halt::end_at_ctrl_c();
    let code = options.load().map_err(LoadError::report)?;
    for report in options.stats_json.iter().chain(&options.flamegraph) {
        options.refuse_to_overwrite_script(report)?;
    }
    let (name, arguments) = match options.code {
        Some(_) => (OsStr::new("-e"), &options.words[..]),
        None => (&*options.words[0], &options.words[1..]),
    };
    let (engine, status) = run_program(options.builder(&code.path), code, name, arguments)?;
    let (machine, sources) = (internal::machine(&engine), internal::sources(&engine));
    if options.stats {
        stats::show(&machine.stats());
    }
    if options.profile {
        profile::show(&machine.profile(), sources);
    }
    if let Some(path) = &options.flamegraph {
        output::file(path, &flamegraph::render(&machine.profile(), sources, &name.to_string_lossy()))?;
    }
    if let Some(path) = &options.stats_json {
        stats::save(&machine.stats(), path)?;
    }
    Ok(status)
}

/// Fails only if the program does not start. It knows itself as `name`.
///
/// The process is about to end, which frees the heap and the machine code faster than the engine could.
pub fn run_program(
    mut builder: EngineBuilder,
    code: Code,
    name: &OsStr,
    arguments: &[OsString],
) -> Result<(ManuallyDrop<Engine>, Status), Status> {
    // Scripts' strings are Unicode, so other bytes become U+FFFD.
    let interpreter = env::args_os().next().unwrap_or_else(|| "fourge".into());
    internal::settings(&mut builder).first_arguments =
        Some([&interpreter, name].map(|word| word.to_string_lossy().into()));
    let arguments: Vec<_> = arguments.iter().map(|word| word.to_string_lossy()).collect();
    let arguments: Vec<_> = arguments.iter().map(AsRef::as_ref).collect();

    let mut engine = ManuallyDrop::new(builder.build().map_err(|error| output::report(&error))?);
    halt::watch(internal::machine(&engine));
    let outcome = engine.run(code.front_end.language, &code.path, code.bytes, &arguments);
    match outcome.map_err(|error| output::report(&error)) {
        Err(status @ (Status::COMPILE_ERROR | Status::UNREADABLE)) => Err(status),
        outcome => Ok((engine, outcome.map_or_else(|status| status, Status::of_script))),
    }
}

impl Options {
    fn load(&self) -> Result<Code, LoadError> {
        match &self.code {
            Some(code) => Ok(self.loader.unnamed("<command line>", code.as_encoded_bytes().to_vec())),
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

    fn builder(&self, script: &Path) -> EngineBuilder {
        let mut builder = self.limits.apply(self.jit.apply(engine::builder()));
        if self.trace_jit {
            engine::trace_tiers(&mut builder);
        }
        let settings = internal::settings(&mut builder);
        settings.files = Some(Box::new(self.limits.disk(script)));
        settings.is_profiled = self.profile || self.flamegraph.is_some();
        settings.config.gc_stress = self.gc_stress;
        builder
    }
}
