//! `fourge check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use fourge::internal::{Diagnostic, Script, Severity, SourceMap, Span};
use serde_json::{Value, json};

use crate::input::{LoadError, Loader};
use crate::output;
use crate::status::Status;

/// Goes up when a field is removed or changes its meaning.
const FORMAT: u32 = 1;

#[derive(clap::Args)]
pub struct Options {
    /// Scripts or modules, or `-` for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Write the errors and warnings to standard output, as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    loader: Loader,
}

/// Goes on after a bad file, and exits with the highest of the files' statuses.
pub fn check(options: &Options) -> Result<Status, Status> {
    let mut report = Report { json: options.json.then(Vec::new), seen: HashSet::new() };
    let mut status = Status::SUCCESS;
    for path in &options.files {
        status = status.max(match options.loader.script(path) {
            Ok(script) => report.check(script)?,
            Err(error) => report.unloaded(path, error),
        });
    }
    if let Some(diagnostics) = report.json {
        output::result(&format!("{:#}\n", json!({ "format": FORMAT, "diagnostics": diagnostics })))?;
    }
    Ok(status)
}

struct Report {
    /// Collects the diagnostics if they go out as JSON. Otherwise they are shown as they come.
    json: Option<Vec<Value>>,
    /// Positions and messages, since a module's errors turn up again with each file that imports it.
    seen: HashSet<(String, String)>,
}

impl Report {
    fn check(&mut self, mut script: Script) -> Result<Status, Status> {
        let mut diagnostics = output::reporting(&mut script, Script::check)?;
        let failed = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        let (sources, follows_others) = (script.sources(), !self.seen.is_empty());
        diagnostics.retain(|it| self.seen.insert((sources.position(it.span).to_string(), it.message.clone())));
        match &mut self.json {
            Some(json) => json.extend(diagnostics.iter().map(|diagnostic| to_json(diagnostic, sources))),
            None => {
                if follows_others && !diagnostics.is_empty() {
                    output::note("\n");
                }
                output::diagnostics(&script, &diagnostics);
            }
        }
        Ok(if failed { Status::COMPILE_ERROR } else { Status::SUCCESS })
    }

    /// In JSON, a file that cannot be loaded gets a diagnostic with no line or column.
    fn unloaded(&mut self, path: &Path, error: LoadError) -> Status {
        let Some(json) = &mut self.json else { return error.report() };
        let file = path.to_string_lossy();
        json.push(json!({ "severity": "error", "message": error.message, "file": file, "labels": [], "hint": null }));
        error.status
    }
}

fn to_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let mut json = located(&diagnostic.message, diagnostic.span, sources);
    json["severity"] = match diagnostic.severity {
        Severity::Error => "error".into(),
        Severity::Warning => "warning".into(),
    };
    json["labels"] = diagnostic.labels.iter().map(|label| located(&label.message, label.span, sources)).collect();
    json["hint"] = diagnostic.hint.clone().into();
    json
}

/// Lines and columns count from 1, columns in characters. The end is just past the last character.
fn located(message: &str, span: Span, sources: &SourceMap) -> Value {
    let start = sources.position(span);
    let (end_line, end_column) = sources.file_of(span).line_column(span.end);
    json!({
        "message": message,
        "file": start.path.to_string_lossy(),
        "line": start.line,
        "column": start.column,
        "end_line": end_line,
        "end_column": end_column,
    })
}
