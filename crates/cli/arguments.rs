//! From the command line to a command.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser};

use crate::{bench, build, check, completions, dump, repl, run, test};

const EXAMPLES: &str = "\
Examples:
  fourge report.nu data.txt        Run a script, with an argument
  fourge run --stats primes.nu     Also show what the JIT and the collector did
  fourge repl --lang noja          Try code at a prompt; `fourge` alone starts Nuua's
  fourge check *.nu                Report errors without running anything
  fourge test tests/               Run each `fun test_…()` in a folder
  fourge bench primes.nu           Time the interpreter against the JIT
  fourge build gcd.fur -o gcd      Make an executable
  fourge dump asm primes.nu        Show the machine code";

/// A virtual machine for small languages, which compiles hot code to machine code as it runs
#[derive(Parser)]
#[command(name = "fourge", version, after_help = EXAMPLES)]
#[command(override_usage = "fourge <COMMAND>\n       fourge [OPTIONS] FILE [ARGS]...")]
pub enum Command {
    /// Run a script; the word `run` may be left out
    Run(run::Options),
    /// Try Nuua or Noja at a prompt
    Repl(repl::Options),
    /// Report the errors in files, and run nothing
    Check(check::Options),
    /// Run each function whose name starts with `test_`
    Test(test::Options),
    /// Time the interpreter against the JIT, and against other commands
    Bench(bench::Options),
    /// Make an executable that needs neither Fourge nor the sources
    Build(build::Options),
    /// Show a script at one stage of its way to machine code
    Dump(dump::Options),
    /// Write a script that completes commands and options in a shell
    Completions(completions::Options),
}

/// Exits after `--help`, `--version` or wrong usage.
pub fn parse(mut arguments: Vec<OsString>) -> Command {
    let mut grammar = Command::command();
    if arguments.get(1).is_some_and(|first| implies_run(first, &grammar)) {
        arguments.insert(1, "run".into());
    } else if arguments.len() == 1 && io::stdin().is_terminal() {
        arguments.push("repl".into());
    }
    parse_with(&mut grammar, &arguments).unwrap_or_else(|error| match error.kind() {
        ErrorKind::UnknownArgument => parse_code_with_flags(&arguments).unwrap_or_else(|| error.exit()),
        _ => error.exit(),
    })
}

/// A word that names no file and does not look like a path is left to be reported as a mistyped command.
fn implies_run(first: &OsStr, grammar: &clap::Command) -> bool {
    let is_ours = matches!(first.to_str(), Some("help" | "-h" | "--help" | "-V" | "--version"));
    let is_word = first.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
    !is_ours && grammar.find_subcommand(first).is_none() && (!is_word || Path::new(first).exists())
}

/// With `-e` there is no file to end our options, so the first flag that is not ours starts the script's arguments.
fn parse_code_with_flags(arguments: &[OsString]) -> Option<Command> {
    let mut grammar =
        Command::command().mut_subcommand("run", |run| run.mut_arg("words", |words| words.allow_hyphen_values(true)));
    let command = parse_with(&mut grammar, arguments).ok()?;
    matches!(&command, Command::Run(options) if options.code.is_some()).then_some(command)
}

fn parse_with(grammar: &mut clap::Command, arguments: &[OsString]) -> Result<Command, clap::Error> {
    Command::from_arg_matches_mut(&mut grammar.try_get_matches_from_mut(arguments)?)
}
