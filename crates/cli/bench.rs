//! `fourge bench`.

mod child;
mod console;
mod destination;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use fourge::internal::read_file;
use fourge_bench::{Baseline, ErrorKind, Mode, Outside, Plan, Program, Report, Runner, Severity, terminal};

use self::console::{Console, complain, refuse};
use self::destination::Destination;
use crate::input::Loader;
use crate::output;
use crate::status::Status;

const MAX_RUNS: i64 = 100_000;

const EXAMPLES: &str = "\
Examples:
  fourge bench fib.nu -- 35                                 Interpreted against tiered, with an argument
  fourge bench fib.nu --against 'luajit fib.lua'            Beside another language
  fourge bench *.nu --json before.json                      Save the results
  fourge bench *.nu --baseline before.json --fail-slower 5  Fail if anything has become 5% slower";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// The scripts to time
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Passed to each script
    #[arg(value_name = "ARGS", last = true)]
    arguments: Vec<OsString>,

    /// The values of --jit to compare, with commas between them
    #[arg(long, value_delimiter = ',', default_value = "off,auto", value_parser = mode_parser())]
    modes: Vec<Mode>,

    /// Timed runs of each mode [default: 5 to 100, by how long one takes]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=MAX_RUNS))]
    runs: Option<u32>,

    /// Untimed runs of each mode before those
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(..=MAX_RUNS))]
    warmup: u32,

    /// Let the output differ between runs, as it does when a script prints times
    #[arg(long)]
    ignore_output: bool,

    /// Time this command too, with no shell; may be repeated. Then all are timed as whole processes
    #[arg(long, value_name = "COMMAND")]
    against: Vec<Outside>,

    /// Compare with a file that --json wrote
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Exit with 1 if a mode is this much slower than in the baseline
    #[arg(long, value_name = "PERCENT", requires = "baseline", allow_negative_numbers = true, value_parser = percent)]
    fail_slower: Option<f64>,

    /// Write the results, with every sample, as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    /// Write the table as Markdown
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    /// Write a page with charts
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    loader: Loader,

    #[command(flatten)]
    child: child::ChildOptions,
}

fn mode_parser() -> impl TypedValueParser<Value = Mode> {
    PossibleValuesParser::new(Mode::ALL.map(Mode::name))
        .try_map(|name| Mode::ALL.into_iter().find(|mode| mode.name() == name).ok_or("unknown mode"))
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..f64::INFINITY).contains(number)).ok_or("expected a number that is 0 or more")
}

/// Goes on after a program that fails, and exits with the highest of their statuses.
pub fn bench(options: &Options) -> Result<Status, Status> {
    if let Some(record) = &options.child.record {
        return child::run(options, record);
    }
    let baseline = options.baseline.as_deref().map(read_baseline).transpose()?;
    let destinations = Destination::all(options)?;
    let console = Console::new(destinations.iter().any(Destination::is_standard_output));
    let report = measure(options, baseline.as_ref(), &console)?;
    let status = report.programs.iter().map(status_of).fold(Status::SUCCESS, Status::max);
    let written = destinations.iter().map(|destination| destination.write(&report, status));
    let status = written.filter_map(Result::err).fold(status, Status::max);
    console.show(&terminal::closing(&report)).map(|()| status)
}

fn read_baseline(path: &Path) -> Result<Baseline, Status> {
    let unusable = |status, why: String| refuse(status, &format!("cannot read the baseline {}: {why}", path.display()));
    let json = read_file(path).map_err(|error| unusable(Status::UNREADABLE, output::cause(&error)))?;
    Baseline::parse(&json).map_err(|why| unusable(Status::BAD_DATA, why))
}

/// Shows each program's results as soon as it has them.
fn measure(options: &Options, baseline: Option<&Baseline>, console: &Console) -> Result<Report, Status> {
    let plan = options.plan();
    let mut report = Report::new(plan.timing(), options.script_arguments().collect());
    for caveat in baseline.iter().flat_map(|baseline| baseline.caveats(&report)) {
        complain(&terminal::complaint(Severity::Warning, &caveat));
    }
    let failed = |error: io::Error| refuse(Status::RUNTIME_ERROR, &format!("cannot time: {}", output::cause(&error)));
    let launch = child::launcher(options).map_err(failed)?;
    let mut runner = Runner::new(&plan, &launch);
    for script in &plan.scripts {
        let measured = runner.measure(script, |progress| console.show_progress(script, &progress));
        console.clear_progress();
        let mut program = measured.map_err(failed)?;
        if let Some(baseline) = baseline {
            baseline.compare(&mut program, options.fail_slower);
        }
        console.show(&terminal::results(&program))?;
        complain(&terminal::complaints(&program));
        console.show("\n")?;
        report.programs.push(program);
    }
    Ok(report)
}

fn status_of(program: &Program) -> Status {
    match program.error.as_ref().map(|error| error.kind) {
        Some(ErrorKind::UnknownLanguage) => Status::USAGE,
        Some(ErrorKind::Compile) => Status::COMPILE_ERROR,
        Some(ErrorKind::Unreadable) => Status::UNREADABLE,
        Some(ErrorKind::Runtime) => Status::RUNTIME_ERROR,
        None if program.problems.iter().any(|problem| problem.severity == Severity::Error) => Status::TEST_FAILED,
        None => Status::SUCCESS,
    }
}

impl Options {
    fn plan(&self) -> Plan {
        Plan {
            scripts: self.files.clone(),
            modes: self.modes.iter().copied().collect(),
            against: self.against.clone(),
            runs: self.runs.map(|runs| runs as usize),
            warmup: self.warmup as usize,
            ignore_output: self.ignore_output,
        }
    }

    fn script_arguments(&self) -> impl Iterator<Item = String> {
        self.arguments.iter().map(|word| word.to_string_lossy().into_owned())
    }
}
