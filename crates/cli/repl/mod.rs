//! `fourge repl`.

mod commands;
mod interruption;
mod lines;
mod piped;
mod terminal;

use std::io::{self, IsTerminal};

use fourge::internal::{self, FrontEnd, Session};
use fourge::{Error, ErrorKind};

use self::commands::Input;
use self::interruption::Interruption;
use self::lines::Lines;
use self::terminal::Terminal;
use crate::input::language_parser;
use crate::jit::JitOptions;
use crate::limits::Limits;
use crate::shared_stdout::SharedStdout;
use crate::status::Status;
use crate::{engine, output};

#[derive(clap::Args)]
pub struct Options {
    /// The language
    #[arg(long = "lang", value_name = "NAME", default_value = "nuua", ignore_case = true)]
    #[arg(value_parser = language_parser(FrontEnd::has_prompt))]
    front_end: &'static FrontEnd,

    #[command(flatten)]
    jit: JitOptions,

    /// Show each change of tier as it happens, on standard error
    #[arg(long)]
    trace_jit: bool,

    #[command(flatten)]
    limits: Limits,
}

/// An error in an input is reported, and changes nothing of the exit status.
pub fn repl(options: &Options) -> Result<Status, Status> {
    let lines = Lines::of_stdin().map_err(unreadable)?;
    let mut repl = Repl::new(options, lines.clone()).map_err(|error| output::report(&error))?;
    if io::stdin().is_terminal() {
        let mut terminal = Terminal::open(options.front_end)?;
        while let Some(input) = terminal.read(&mut repl.session)? {
            repl.answer(input.as_bytes())?;
            repl.stdout.result("")?;
        }
    } else {
        while let Some(input) = piped::read(&lines, &repl.session).map_err(unreadable)? {
            repl.answer(&input)?;
        }
    }
    Ok(Status::SUCCESS)
}

/// Its methods fail with the status to exit with, which may be success.
struct Repl {
    session: Session,
    stdout: SharedStdout,
    interruption: Interruption,
}

impl Repl {
    fn new(options: &Options, input: Lines) -> Result<Repl, Error> {
        let stdout = SharedStdout::default();
        let mut builder = options.limits.apply(options.jit.apply(stdout.lend_to(engine::builder().input(input))));
        if options.trace_jit {
            engine::trace_tiers(&mut builder);
        }
        // Neither Ctrl-C nor a time limit may end the process.
        let settings = internal::settings(&mut builder);
        (settings.config.is_interruptible, settings.config.on_overrun) = (true, None);
        settings.files = Some(Box::new(options.limits.disk("".as_ref())));
        let session = Session::new(builder.build()?, options.front_end)?;
        let interruption = Interruption::listen(&session.engine);
        Ok(Repl { session, stdout, interruption })
    }

    /// Code is decoded as a file's is.
    fn answer(&mut self, input: &[u8]) -> Result<(), Status> {
        match Input::of(&String::from_utf8_lossy(input)) {
            Input::Code(_) => self.run(input).map(drop),
            Input::Command { name, operand } => self.command(name, operand),
        }
    }

    /// Says whether the code ran to its end.
    fn run(&mut self, code: &[u8]) -> Result<bool, Status> {
        self.interruption.forget();
        let outcome = self.session.run(code);
        self.interruption.forget();
        let Err(error) = outcome else { return Ok(true) };
        match error.kind() {
            ErrorKind::Exit(status) => Err(Status::of_script(status)),
            _ if self.stdout.is_closed() => Err(Status::SUCCESS),
            kind => {
                if io::stdout().is_terminal() {
                    // The terminal has echoed Ctrl-C.
                    self.stdout.result(if kind == ErrorKind::Interrupted { "\n" } else { "" })?;
                }
                output::report(&error);
                Ok(false)
            }
        }
    }
}

fn unreadable(error: io::Error) -> Status {
    output::error(&format!("cannot read the standard input: {}", output::cause(&error)));
    Status::UNREADABLE
}
