//! The `fourge` command.

#![forbid(unsafe_code)]

mod arguments;
mod bench;
mod build;
mod bundled;
mod check;
mod completions;
mod dump;
mod engine;
mod flamegraph;
mod halt;
mod input;
mod jit;
mod limits;
mod output;
mod paths;
mod process;
mod profile;
mod repl;
mod run;
mod shared_stdout;
mod stats;
mod status;
mod test;

use std::process::ExitCode;

use arguments::Command;
use status::Status;

fn main() -> ExitCode {
    process::prepare();
    let (Ok(status) | Err(status)) = bundled::run().unwrap_or_else(command);
    status.into()
}

fn command() -> Result<Status, Status> {
    match arguments::parse(std::env::args_os().collect()) {
        Command::Run(options) => run::run(options),
        Command::Repl(options) => repl::repl(&options),
        Command::Check(options) => check::check(&options),
        Command::Test(options) => test::test(&options),
        Command::Bench(options) => bench::bench(&options),
        Command::Build(options) => build::build(&options),
        Command::Dump(options) => dump::dump(&options),
        Command::Completions(options) => completions::completions(&options),
    }
}
