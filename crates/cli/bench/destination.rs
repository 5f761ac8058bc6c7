//! The files that reports go to. Each is checked before anything is timed, and replaced only by a whole report.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use fourge::Language;
use fourge_bench::{Outside, Report, Severity, html, markdown, terminal};
use tempfile::NamedTempFile;

use super::Options;
use super::console::{complain, refuse};
use crate::output;
use crate::paths::{folder_of, is_special, resolved};
use crate::status::Status;

type Render = fn(&Report) -> String;

pub struct Destination<'a> {
    path: &'a Path,
    /// With links followed, so that they survive, and so that two names for one file compare equal.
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

    /// A device or a pipe is written to, not replaced.
    fn is_stream(&self) -> bool {
        let is_ours = self.is_standard_output() || self.path == "/dev/stderr" || self.path.starts_with("/dev/fd");
        is_ours || is_special(self.path)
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
            _ => tempfile::tempfile_in(folder_of(&self.target)).map(drop),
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
        } else if self.is_stream() {
            File::options().append(true).open(self.path).and_then(|mut stream| stream.write_all(text.as_bytes()))
        } else {
            self.replace(&text)
        };
        written.map_err(|error| self.failed(&error))
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let mut draft = self.draft()?;
        draft.as_file_mut().write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }

    /// Has the permissions of the file that it will replace, or else those of any new file.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let ordinary = Permissions::from_mode(0o666);
        let draft = tempfile::Builder::new().permissions(ordinary).tempfile_in(folder_of(&self.target))?;
        if let Ok(earlier) = fs::metadata(&self.target) {
            draft.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(draft)
    }

    fn failed(&self, error: &io::Error) -> Status {
        self.refuse(Status::RUNTIME_ERROR, &output::cause(error))
    }

    fn refuse(&self, status: Status, why: &str) -> Status {
        refuse(status, &format!("cannot write {}: {why}", self.path.display()))
    }
}
