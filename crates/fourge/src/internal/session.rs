//! An engine at a prompt.

use fourge_ir::{Interactive, Workspace};
use fourge_source::{Diagnostic, SourceMap, Span};

use super::compilation::on_large_stack;
use super::{Failure, FrontEnd, Imports, Stage};
use crate::{Engine, Error};

pub struct Session {
    pub engine: Engine,
    definitions: Definitions,
    inputs: usize,
}

/// All that the front ends know, which an input that fails must leave as it was.
struct Definitions {
    language: Box<dyn Interactive>,
    imports: Imports,
}

impl Session {
    /// # Panics
    /// Unless the language [has a prompt](FrontEnd::has_prompt).
    pub fn new(engine: Engine, front_end: &FrontEnd) -> Result<Session, Error> {
        let language = front_end.session.expect("the language has a prompt")();
        let mut session =
            Session { engine, definitions: Definitions { language, imports: Imports::default() }, inputs: 0 };
        session.run("").map(|()| session)
    }

    /// Whether the input stops in the middle of something, so that more lines belong to it.
    pub fn is_cut_short(&self, input: &str) -> bool {
        let Ok(file) = SourceMap::default().add_bytes("".into(), input.into()) else { return false };
        on_large_stack(|| Ok(self.definitions.language.is_cut_short(&file))).unwrap_or(false)
    }

    /// Keeps the input's definitions, runs its statements, and prints the values of its expressions.
    pub fn run(&mut self, input: &str) -> Result<(), Error> {
        self.run_input(input).map_err(|failure| self.engine.error(&failure))
    }

    /// The function as `fourge dump` shows it.
    pub fn listing(&mut self, stage: Stage, name: &str) -> Result<String, Error> {
        let listing =
            self.compile(|language, workspace| language.functions(name, workspace)).and_then(|(functions, _)| {
                if functions.is_empty() {
                    return Err(Failure::NoSuchFunction { name: name.into(), known: Vec::new() });
                }
                self.engine.machine.list(stage, functions)
            });
        listing.map_err(|failure| self.engine.error(&failure))
    }

    /// All that is worth completing. A member is `owner.member`.
    pub fn names(&mut self) -> Vec<String> {
        self.engine.compile(|workspace| Ok(self.definitions.language.names(workspace))).unwrap_or_default()
    }

    fn run_input(&mut self, input: &str) -> Result<(), Failure> {
        self.engine.machine.vm.forget_interruption();
        let file = self.engine.compilation.add_file(format!("<input {}>", self.inputs).as_ref(), input.into())?;
        self.inputs += 1;
        let (start, earlier) = self.compile(|language, workspace| language.compile(&file, workspace))?;
        let Err(failure) = start.map_or(Ok(()), |start| self.engine.machine.call(start)) else { return Ok(()) };
        match failed_statement(&failure).filter(|&statement| file.contains(statement)) {
            Some(statement) => self.engine.compile(|workspace| {
                self.definitions.language.stopped_at(statement, workspace);
                Ok(())
            })?,
            // It was an import that failed, which may be tried again.
            None => self.definitions = earlier,
        }
        Err(failure)
    }

    /// Gives the definitions as they were before, too.
    fn compile<R>(
        &mut self,
        pass: impl FnOnce(&mut dyn Interactive, &mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<(R, Definitions), Failure> {
        let (mut language, mut imports) = (self.definitions.language.duplicate(), self.definitions.imports.clone());
        let result = self.engine.compile(|workspace| pass(&mut *language, &mut workspace.with_others(&mut imports)))?;
        Ok((result, std::mem::replace(&mut self.definitions, Definitions { language, imports })))
    }
}

/// Where the outermost call was that somebody wrote.
fn failed_statement(failure: &Failure) -> Option<Span> {
    let Failure::Runtime { error, program } = failure else { return None };
    error.trace.iter().rfind(|frame| !program.function(frame.function).synthetic).map(|frame| frame.span)
}
