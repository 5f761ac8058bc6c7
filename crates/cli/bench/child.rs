//! Both ends of the hidden options with which `fourge bench` starts itself for each run.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, io};

use fourge::internal::Style;
use fourge_bench::{ErrorKind, Mode, ProgramError, Record};

use super::Options;
use super::console::refuse;
use crate::input::LoadError;
use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct ChildOptions {
    #[arg(long = "internal-record", hide = true)]
    pub record: Option<PathBuf>,

    #[arg(long = "internal-has-input", hide = true)]
    has_input: bool,
}

pub fn launcher(options: &Options) -> io::Result<impl Fn(&Path, Mode, &Path, bool) -> Command> {
    let executable = env::current_exe()?;
    Ok(move |script: &Path, mode: Mode, record: &Path, has_input: bool| {
        let mut command = Command::new(&executable);
        command.args(["bench", "--modes", mode.name(), "--internal-record"]).arg(record);
        command.args(has_input.then_some("--internal-has-input"));
        command.args(options.loader.language_name().map(|name| format!("--lang={name}")));
        command.arg(script).arg("--").args(&options.arguments);
        command
    })
}

/// Runs the first script once, in the first mode.
pub fn run(options: &Options, record_path: &Path) -> Result<Status, Status> {
    let path = &options.files[0];
    let names =
        [env::args_os().next().unwrap_or_default(), path.into()].map(|name| name.to_string_lossy().into_owned());
    let arguments = names.into_iter().chain(options.script_arguments()).collect();
    let record = match options.loader.script(path) {
        Ok(mut script) => {
            Record::of_run(&mut script, options.modes[0], arguments, options.child.has_input, record_path)
        }
        Err(LoadError { status, message }) => {
            let kind = if status == Status::USAGE { ErrorKind::UnknownLanguage } else { ErrorKind::Unreadable };
            Record::Failed(ProgramError { kind, report: Style::Plain.render_error(&message, None) })
        }
    };
    let unsaved = |error| refuse(Status::RUNTIME_ERROR, &format!("cannot record the run: {}", output::cause(&error)));
    record.save(record_path).map_err(unsaved)?;
    Ok(if let Record::Ran { status, .. } = record { Status::of_script(status.into()) } else { Status::RUNTIME_ERROR })
}
