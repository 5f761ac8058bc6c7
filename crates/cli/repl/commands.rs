//! The inputs that start with a colon.

use std::time::{Duration, Instant};

use fourge::internal::{self, Session, Stage};

use super::Repl;
use crate::output;
use crate::status::Status;

/// Each one's name, its operand, and what it does.
pub const COMMANDS: [(&str, &str, &str); 5] = [
    (":time", "CODE", "Run the code, and show how long it took"),
    (":bytecode", "FUNCTION", "Show the instructions of a function or `Class.method`"),
    (":asm", "FUNCTION", "Show its machine code, as the JIT would make it now"),
    (":help", "", "Show this"),
    (":quit", "", "Leave, as Ctrl-D does"),
];

const HELP: &str = "\
Type an expression to see its value, a statement to run it, or a definition to
keep it. A new definition of a name replaces the old one. Tab completes names,
and Ctrl-C stops what is running or drops what is typed.

";

pub enum Input<'a> {
    Code(&'a str),
    Command { name: &'a str, operand: &'a str },
}

impl Input<'_> {
    pub fn of(text: &str) -> Input<'_> {
        let line = text.trim_start_matches('\u{feff}').trim();
        if !line.starts_with(':') {
            return Input::Code(text);
        }
        let (name, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        Input::Command { name, operand: operand.trim_start() }
    }

    /// Whether more lines belong to it.
    pub fn is_cut_short(&self, session: &Session) -> bool {
        matches!(self, Input::Code(code) | Input::Command { name: ":time", operand: code } if session.is_cut_short(code))
    }
}

impl Repl {
    pub(super) fn command(&mut self, name: &str, operand: &str) -> Result<(), Status> {
        match (name, operand) {
            (":help" | ":h" | ":?", _) => self.help(),
            (":quit" | ":q" | ":exit", _) => Err(Status::SUCCESS),
            (_, "") if let Some((_, wanted, _)) = COMMANDS.iter().find(|command| command.0 == name) => {
                output::error(&format!("write `{name} {wanted}`"));
                Ok(())
            }
            (":time", code) => self.time(code),
            (":bytecode", function) => self.list(Stage::Bytecode, function),
            (":asm", function) => self.list(Stage::Asm, function),
            _ => {
                output::error(&format!("there is no command `{}`; `:help` lists them", name.escape_debug()));
                Ok(())
            }
        }
    }

    fn help(&self) -> Result<(), Status> {
        let rows = COMMANDS.map(|(name, operand, meaning)| format!("  {:<20}{meaning}\n", format!("{name} {operand}")));
        self.stdout.result(&(HELP.to_owned() + &rows.concat()))
    }

    fn time(&mut self, code: &str) -> Result<(), Status> {
        let compiled = |repl: &Repl| internal::machine(&repl.session.engine).stats().functions_compiled;
        let (before, start) = (compiled(self), Instant::now());
        if !self.run(code.as_bytes())? {
            return Ok(());
        }
        let (time, compiled) = (in_words(start.elapsed()), compiled(self) - before);
        self.stdout.result(&match compiled {
            0 => format!("time: {time}\n"),
            1 => format!("time: {time}; the JIT compiled 1 function\n"),
            _ => format!("time: {time}; the JIT compiled {compiled} functions\n"),
        })
    }

    fn list(&mut self, stage: Stage, function: &str) -> Result<(), Status> {
        match self.session.listing(stage, function) {
            Ok(listing) => self.stdout.result(&listing)?,
            Err(error) => drop(output::report(&error)),
        }
        Ok(())
    }
}

fn in_words(time: Duration) -> String {
    let seconds = time.as_secs_f64();
    if seconds < 1.0 { format!("{:.3} ms", seconds * 1e3) } else { format!("{seconds:.3} s") }
}
