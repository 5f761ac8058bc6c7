//! Input that somebody is typing: editing, history and completion.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use fourge::internal::{FrontEnd, Session};
use rustix::termios::{QueueSelector, tcflush};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, Helper};

use super::commands::{COMMANDS, Input};
use crate::output;
use crate::status::Status;

const HISTORY_SIZE: usize = 1000;
const INDENT: &str = "    ";

pub struct Terminal {
    editor: Editor<Names, FileHistory>,
    prompt: String,
    continuation: String,
    history: Option<PathBuf>,
}

impl Terminal {
    pub fn open(front_end: &FrontEnd) -> Result<Terminal, Status> {
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config =
            Config::builder().completion_type(CompletionType::List).behavior(behavior).max_history_size(HISTORY_SIZE);
        let mut editor = config.and_then(|config| Editor::with_config(config.build())).map_err(unusable)?;
        // The prompt is of use without a history, so nothing is said of a file that cannot be read or written.
        let history = history_file(front_end.name);
        let _ = history.as_ref().map(|file| editor.load_history(file));
        let (name, version) = (front_end.name, env!("CARGO_PKG_VERSION"));
        output::note(&format!("Fourge {version}. Type :help for help, and Ctrl-D to leave.\n"));
        Ok(Terminal {
            editor,
            prompt: format!("{name}> "),
            continuation: format!("{}  ", ".".repeat(name.len())),
            history,
        })
    }

    /// The next input, or nothing after Ctrl-D.
    pub fn read(&mut self, session: &mut Session) -> Result<Option<String>, Status> {
        self.editor.set_helper(Some(Names::of(session)));
        let mut text = String::new();
        loop {
            match self.editor.readline(if text.is_empty() { &self.prompt } else { &self.continuation }) {
                Ok(line) => text += &(line + "\n"),
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(None),
                // What has been typed so far gets its error.
                Err(ReadlineError::Eof) => break,
                Err(ReadlineError::Interrupted) => {
                    text.clear();
                    continue;
                }
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    // The rest of a paste must not run as an input of its own.
                    let _ = tcflush(io::stdin(), QueueSelector::IFlush);
                    output::error("this input is not valid UTF-8, and is dropped; set the terminal to UTF-8");
                    text.clear();
                    continue;
                }
                Err(error) => return Err(unusable(error)),
            }
            if !Input::of(&text).is_cut_short(session) {
                break;
            }
        }
        self.remember(text.trim_end());
        Ok(Some(text))
    }

    /// At once, as the input may be the last.
    fn remember(&mut self, input: &str) {
        if self.editor.add_history_entry(input).is_ok_and(|is_new| is_new) {
            let _ = self.history.as_ref().map(|file| self.editor.append_history(file));
        }
    }
}

fn history_file(language: &str) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("fourge");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{language}_history")))
}

fn unusable(error: ReadlineError) -> Status {
    output::error(&format!("cannot use the terminal: {error}"));
    Status::UNREADABLE
}

/// Sorted.
struct Names(Vec<String>);

impl Names {
    fn of(session: &mut Session) -> Names {
        let mut names = session.names();
        names.extend(COMMANDS.map(|(name, operand, _)| format!("{name}{}", if operand.is_empty() { "" } else { " " })));
        names.sort();
        names.dedup();
        Names(names)
    }

    /// Where the word at the end of `line` starts, and what it could become.
    fn completions(&self, line: &str) -> (usize, Vec<String>) {
        if line.trim().is_empty() {
            return (line.len(), vec![INDENT.into()]);
        }
        let before =
            line.trim_end_matches(|character: char| character.is_alphanumeric() || matches!(character, '_' | '.'));
        let start = if before == ":" { 0 } else { line.rfind("..").map_or(0, |range| range + 2).max(before.len()) };
        let word = &line[start..];
        let completes = |name: &&String| name.strip_prefix(word).is_some_and(|rest| !rest.contains(['.', ':']));
        (start, self.0.iter().filter(completes).cloned().collect())
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}

impl Validator for Names {}

impl Helper for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completes_the_last_word() {
        let names = Names([":time", "math", "math.sin", "math.sqrt", "max", "total"].map(String::from).into());
        let complete = |line| names.completions(line);
        assert_eq!(complete("1 + ma"), (4, vec!["math".into(), "max".into()]));
        assert_eq!(complete("f(math.sq"), (2, vec!["math.sqrt".into()]));
        assert_eq!(complete("for i in 0..to"), (12, vec!["total".into()]));
        assert_eq!(complete(":t"), (0, vec![":time".into()]));
        assert_eq!(complete("{a:t"), (3, vec!["total".into()]));
        assert_eq!(complete("  "), (2, vec![INDENT.into()]));
    }
}
