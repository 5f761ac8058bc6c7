//! The files that reports go to. Each is checked before anything is timed, and replaced only by a whole report.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use fourge::Language;
use fourge::internal::os::{self, Draft};
use fourge_bench::{Outside, Report, Severity, html, markdown, terminal};

use super::Options;
use super::console::{complain, refuse};
use crate::output;
use crate::paths::{is_stream, resolved};
use crate::status::Status;

type Render = fn(&Report) -> String;

pub struct Destination<'a> {
    path: &'a Path,
    /// With links followed, so that two names for one file compare equal.
    target: PathBuf,
    render: Render,
    is_baseline: bool,
}

impl<'a> Destination<'a> {
    pub fn all(options: &'a Options) -> Result<Vec<Self>, Status> {
        let wanted: [(_, Render, _); 3] =
            [(&options.json, Report::json, true), (&options.markdown, markdown, false), (&options.html, html, false)];
        let mut all: Vec<Self> = Vec::new();
        for (path, render, may_replace_baseline) in wanted {
            let Some(path) = path else { continue };
            let target = resolved(path);
            let is_baseline = options.baseline.as_ref().is_some_and(|baseline| resolved(baseline) == target);
            let destination = Self { path, target, render, is_baseline };
            if destination.is_input(options) {
                return Err(destination.refuse(Status::USAGE, "it is a script, or is named in a command to time"));
            } else if is_baseline && !may_replace_baseline {
                return Err(destination.refuse(Status::USAGE, "it is the baseline"));
            } else if all.iter().any(|other| other.target == destination.target) && !destination.is_stream() {
                return Err(destination.refuse(Status::USAGE, "another report goes there"));
            }
            destination.probe().map_err(|error| destination.failed(&error))?;
            all.push(destination);
        }
        Ok(all)
    }

    pub fn is_standard_output(&self) -> bool {
        self.path == "-" || self.path == "/dev/stdout"
    }

    fn is_stream(&self) -> bool {
        self.path == "-" || is_stream(self.path)
    }

    /// Any script counts, as in `--json *.nu` the first of them is not among the files to time.
    fn is_input(&self, options: &Options) -> bool {
        let mut named =
            options.files.iter().map(PathBuf::as_path).chain(options.against.iter().flat_map(Outside::words));
        let is_script = Language::of_file(self.path).or(Language::of_file(&self.target)).is_some();
        !self.is_stream() && (is_script || named.any(|path| resolved(path) == self.target))
    }

    fn probe(&self) -> io::Result<()> {
        if self.is_stream() {
            return Ok(());
        }
        match File::options().append(true).open(&self.target) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ if self.path.as_os_str().as_encoded_bytes().ends_with(b"/") => Err(io::ErrorKind::IsADirectory.into()),
            Ok(_) => Ok(()),
            Err(_) => Draft::new(&self.target, 0o600).map(drop),
        }
    }

    /// An earlier report stays if this one lacks a program, and the baseline stays after any failure.
    pub fn write(&self, report: &Report, status: Status) -> Result<(), Status> {
        let is_partial = report.programs.iter().any(|program| program.error.is_some());
        let holds_report = !self.is_stream() && fs::metadata(&self.target).is_ok_and(|it| it.len() > 0);
        if holds_report && (is_partial || (self.is_baseline && status != Status::SUCCESS)) {
            let message = format!("{} is left as it was, since this benchmark failed", self.path.display());
            complain(&terminal::complaint(Severity::Warning, &message));
            return Ok(());
        }
        let text = (self.render)(report);
        let written = if self.is_standard_output() {
            output::write_unless_closed(text.as_bytes())
        } else {
            os::write_file(self.path, text.as_bytes())
        };
        written.map_err(|error| self.failed(&error))
    }

    fn failed(&self, error: &io::Error) -> Status {
        self.refuse(Status::RUNTIME_ERROR, &output::cause(error))
    }

    fn refuse(&self, status: Status, why: &str) -> Status {
        refuse(status, &format!("cannot write {}: {why}", self.path.display()))
    }
}
