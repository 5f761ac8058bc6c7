//! Times Fourge beside LuaJIT, Lua, Node, Java, Numba and C, and prints the results as Markdown.
//!
//! Each section prints its tables and returns its rows of the closing summary.

#![forbid(unsafe_code)]

mod compiling;
mod contender;
mod markdown;
mod race;
mod ratio;
mod startup;
mod suite;

use std::process::ExitCode;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use fourge_bench::{Report, Timing};

use contender::{CONTENDERS, Contender};
use markdown::Table;
use race::{Program, Track};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SECTIONS: [&str; 7] = ["suite", "array", "mixed", "interpreters", "hello", "short", "compile"];

/// Where a program is looked for if no section is given.
const SECTIONS_FOR_NAMES: [&str; 2] = ["suite", "short"];

/// Times Fourge beside its peers, checks that their outputs agree, and prints Markdown tables
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench peers --")]
#[command(after_help = "Set FOURGE to the path of a binary to time that one, and not the one that Cargo built.")]
struct Options {
    /// A section (suite, its halves array and mixed, interpreters, hello, short, compile) or part of a program's name [default: everything]
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,

    /// How often to run each program [default: 5 for the suite, 1 for the interpreters, more for the quick sections]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,

    /// Run only these, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(CONTENDERS.iter().flat_map(Contender::names)))]
    only: Vec<String>,

    /// Passed by `cargo bench`, and not by `cargo test --benches`.
    #[arg(long, hide = true)]
    bench: bool,
}

/// A row of the summary.
struct Finding {
    what: String,
    result: String,
}

fn main() -> ExitCode {
    if !std::env::args_os().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\nerror: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    let benches = contender::root().join("benches");
    let suite = Program::all_in(&benches.join("programs"))?;
    let short = Program::all_in(&benches.join("short"))?;
    options.check_filters(suite.iter().chain(&short))?;
    let (array, mixed): (Vec<_>, Vec<_>) = suite.into_iter().partition(suite::is_array);
    if let Err(error) = contender::fourge().arg("--version").output() {
        return Err(format!("cannot start {:?}: {error}", contender::fourge()).into());
    }

    let track = Track::new(introduce(options)?, options.runs)?;
    let mut findings = suite::compilers(
        &track,
        &options.choose(&["suite", "array"], &array),
        &options.choose(&["suite", "mixed"], &mixed),
    )?;
    findings.extend(suite::interpreters(&track, &options.choose(&["interpreters"], &mixed))?);
    if options.wants("hello") {
        findings.extend(startup::hello(&track, &Program::at(&benches.join("hello")))?);
    }
    findings.extend(startup::short_scripts(&track, &options.choose(&["short"], &short))?);
    if options.wants("compile") {
        findings.extend(compiling::run(&track)?);
    }

    let mut summary = Table::new("What", ["Result"]);
    for Finding { what, result } in findings {
        summary.row(what, [result]);
    }
    summary.print("Summary", "Each ratio is of medians, each mean is geometric, and lower is better.");
    Ok(())
}

/// Prints the hardware and the versions, and gives the contenders that are wanted and installed.
fn introduce(options: &Options) -> Result<Vec<&'static Contender>> {
    let mut table = Table::new("Name", ["Command", "Version"]);
    let mut installed = Vec::new();
    for contender in CONTENDERS {
        if options.only.is_empty() || contender.is_among(&options.only) {
            let version = contender.version();
            installed.extend(version.is_some().then_some(contender));
            let version = version.unwrap_or_else(|| "**not installed**".into());
            let commands: Vec<_> = contender.command_lines().map(|line| format!("`{line}`")).collect();
            table.row(contender.names().collect::<Vec<_>>().join(", "), [commands.join(", then "), version]);
        }
    }
    table.print("Contenders", &format!("Measured on {}.", hardware()?));
    Ok(installed)
}

/// As `fourge bench` records it.
fn hardware() -> Result<String> {
    let report: serde_json::Value = serde_json::from_str(&Report::new(Timing::Process, Vec::new()).json())?;
    let machine = &report["machine"];
    let [cpu, arch, os] = ["cpu", "arch", "os"].map(|field| machine[field].as_str().unwrap_or("unknown"));
    Ok(format!("{cpu}, {} cores, {arch} {os}", machine["cores"]))
}

impl Options {
    fn wants(&self, section: &str) -> bool {
        if self.filters.iter().any(|filter| SECTIONS.contains(&filter.as_str())) {
            return self.filters.iter().any(|filter| filter == section);
        }
        self.filters.is_empty() || SECTIONS_FOR_NAMES.contains(&section)
    }

    /// None of `programs` unless one of their sections is wanted; then those that are named, or else all.
    fn choose(&self, sections: &[&str], programs: &[Program]) -> Vec<Program> {
        if !sections.iter().any(|section| self.wants(section)) {
            return Vec::new();
        }
        let names: Vec<_> = self.name_filters().collect();
        let is_named = |program: &&Program| names.is_empty() || names.iter().any(|name| program.name.contains(name));
        programs.iter().filter(is_named).cloned().collect()
    }

    fn name_filters(&self) -> impl Iterator<Item = &str> {
        self.filters.iter().map(String::as_str).filter(|filter| !SECTIONS.contains(filter))
    }

    fn check_filters<'a>(&self, programs: impl Iterator<Item = &'a Program>) -> Result<()> {
        let names: Vec<_> = programs.map(|program| program.name.as_str()).collect();
        let Some(filter) = self.name_filters().find(|filter| !names.iter().any(|name| name.contains(filter))) else {
            return Ok(());
        };
        let (sections, names) = (SECTIONS.join(", "), names.join(", "));
        Err(format!("`{filter}` matches no section ({sections}) and no program ({names})").into())
    }
}
