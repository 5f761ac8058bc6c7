//! The `fourge` command.

#![forbid(unsafe_code)]

mod arguments;
mod bench;
mod build;
mod check;
mod dump;
mod flamegraph;
mod halt;
mod input;
mod jit;
mod limits;
mod output;
mod paths;
mod profile;
mod run;
mod stats;
mod status;
mod test;

use std::process::ExitCode;

use arguments::Command;

fn main() -> ExitCode {
    let result = match arguments::parse(std::env::args_os().collect()) {
        Command::Run(options) => run::run(options),
        Command::Check(options) => check::check(&options),
        Command::Test(options) => test::test(&options),
        Command::Bench(options) => bench::bench(&options),
        Command::Build(options) => build::build(&options),
        Command::Dump(options) => dump::dump(&options),
    };
    let (Ok(status) | Err(status)) = result;
    status.into()
}
