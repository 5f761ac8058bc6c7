//! An engine at a prompt.

use fourge_ir::{Interactive, Workspace};
use fourge_source::{Diagnostic, SourceMap, Span};

use super::compilation::on_large_stack;
use super::{Failure, FrontEnd, GroupId, Imports, Stage};
use crate::{Engine, Error};

pub struct Session {
    pub engine: Engine,
    language: Box<dyn Interactive>,
    group: GroupId,
    inputs: usize,
}

/// All that the front ends knew at some moment.
struct Snapshot {
    language: Box<dyn Interactive>,
    imports: Imports,
}

impl Session {
    /// # Panics
    /// Unless the language [has a prompt](FrontEnd::has_prompt).
    pub fn new(mut engine: Engine, front_end: &FrontEnd) -> Result<Session, Error> {
        let (language, group) =
            (front_end.session.expect("the language has a prompt")(), engine.compilation.new_group());
        let mut session = Session { engine, language, group, inputs: 0 };
        session.run(b"").map(|()| session)
    }

    /// Whether the input stops in the middle of something, so that more lines belong to it.
    pub fn is_cut_short(&self, input: &str) -> bool {
        let Ok(file) = SourceMap::default().add_bytes("".into(), input.into()) else { return false };
        on_large_stack(|| Ok(self.language.is_cut_short(&file))).unwrap_or(false)
    }

    /// Keeps the input's definitions, runs its statements, and prints the values of its expressions.
    pub fn run(&mut self, input: &[u8]) -> Result<(), Error> {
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
        self.engine.compile(self.group, |workspace| Ok(self.language.names(workspace))).unwrap_or_default()
    }

    fn run_input(&mut self, input: &[u8]) -> Result<(), Failure> {
        let file = self.engine.add_file(self.group, format!("<input {}>", self.inputs).as_ref(), input.into())?;
        self.inputs += 1;
        // Each input reads Noja files anew.
        self.engine.compilation.imports(self.group).late.clear();
        let (start, earlier) = self.compile(|language, workspace| language.compile(&file, workspace))?;
        let Err(failure) = self.engine.start(start) else { return Ok(()) };
        // It may be an import that has failed, which can then be tried again.
        *self.engine.compilation.imports(self.group) = earlier.imports;
        match failed_statement(&failure).filter(|&statement| file.contains(statement)) {
            Some(statement) => self.engine.compile(self.group, |workspace| {
                self.language.stopped_at(statement, workspace);
                Ok(())
            })?,
            None => self.language = earlier.language,
        }
        Err(failure)
    }

    /// Changes nothing if it fails, and otherwise gives what there was before.
    fn compile<R>(
        &mut self,
        pass: impl FnOnce(&mut dyn Interactive, &mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<(R, Snapshot), Failure> {
        let earlier = Snapshot {
            language: self.language.duplicate(),
            imports: self.engine.compilation.imports(self.group).clone(),
        };
        match self.engine.compile(self.group, |workspace| pass(&mut *self.language, workspace)) {
            Ok(result) => Ok((result, earlier)),
            Err(failure) => {
                (self.language, *self.engine.compilation.imports(self.group)) = (earlier.language, earlier.imports);
                Err(failure)
            }
        }
    }
}

/// Where the outermost call was that somebody wrote.
fn failed_statement(failure: &Failure) -> Option<Span> {
    let Failure::Runtime { error, program } = failure else { return None };
    error.trace.iter().rfind(|frame| !program.function(frame.function).synthetic).map(|frame| frame.span)
}
