//! What `fourge bench` shows while it works.

use std::env;
use std::io::{self, IsTerminal};
use std::path::Path;

use anstream::adapter::strip_str;
use anstream::{AutoStream, ColorChoice};
use fourge_bench::{Progress, Severity, terminal};

use crate::output;
use crate::status::Status;

const CLEAR_LINE: &str = "\r\x1b[K";

/// A line that wrapped could not be cleared.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

pub struct Console {
    /// A report is going to standard output, so the table goes to standard error.
    is_output_taken: bool,
    has_progress_bar: bool,
}

impl Console {
    pub fn new(is_output_taken: bool) -> Self {
        let has_progress_bar = io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self { is_output_taken, has_progress_bar }
    }

    pub fn show(&self, text: &str) -> Result<(), Status> {
        if self.is_output_taken {
            complain(text);
            return Ok(());
        }
        output::result(&suited(text, AutoStream::choice(&io::stdout())))
    }

    /// Drawn between rounds, so that no thread of ours competes with a run.
    pub fn show_progress(&self, script: &Path, progress: &Progress) {
        if self.has_progress_bar {
            let bar = terminal::progress_bar(&script.to_string_lossy(), progress);
            output::note(&format!("{CLEAR_LINE}{WRAP_OFF}{bar}{WRAP_ON}"));
        }
    }

    pub fn clear_progress(&self) {
        if self.has_progress_bar {
            output::note(CLEAR_LINE);
        }
    }
}

pub fn complain(text: &str) {
    output::note(&suited(text, AutoStream::choice(&io::stderr())));
}

/// Reports an error, and hands `status` back.
pub fn refuse(status: Status, message: &str) -> Status {
    complain(&terminal::complaint(Severity::Error, message));
    status
}

fn suited(text: &str, colour: ColorChoice) -> String {
    if colour == ColorChoice::Never { strip_str(text).to_string() } else { text.into() }
}
