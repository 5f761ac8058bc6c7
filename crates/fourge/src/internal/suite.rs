//! The tests that a script declares.

use fourge_ir::FuncId;
use fourge_source::Diagnostic;

use super::{Executable, Failure, Machine, Script};

pub type Test = fourge_lang_nuua::TestCase;

/// Each test gets a machine of its own, so that none sees what another did to the module variables.
#[derive(Debug)]
pub struct Suite {
    pub executable: Executable,
    start: Option<FuncId>,
    /// In the order of the source.
    pub tests: Vec<Test>,
}

impl Script {
    /// Finds the script's own tests, but not those of its imports. The script needs no entry.
    pub fn compile_tests(&mut self) -> Result<Suite, Failure> {
        let Some(compile_tests) = self.front_end.compile_tests else {
            let message = format!("a `.{}` file cannot have tests", self.front_end.extensions[0]);
            let error = Diagnostic::error(self.root.opening(), message);
            return Err(Failure::Compile(vec![error.with_hint("tests are written in Nuua, as `fun test_…()`")]));
        };
        let (executable, found) = self.run_pass(compile_tests)?;
        Ok(Suite { executable, start: found.start, tests: found.cases })
    }
}

impl Suite {
    /// `machine` is a new one, of the suite's executable.
    pub fn run(&self, test: &Test, mut machine: Machine) -> Result<(), Failure> {
        let unfinished = |cause| Failure::Unfinished { test: test.span, cause };
        self.start.into_iter().chain([test.function]).try_for_each(|function| machine.call(function, &mut ())).map_err(
            |failure| match failure {
                Failure::Exit(status) => unfinished(format!("it called `exit({status})`")),
                Failure::OutputClosed => unfinished("its output was closed".to_owned()),
                failure => failure,
            },
        )
    }
}
