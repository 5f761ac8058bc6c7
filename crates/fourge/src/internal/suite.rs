//! The tests that a script declares.

use fourge_bytecode::FuncId;
use fourge_ir as ir;
use fourge_source::{Diagnostic, Span};
use fourge_vm::{Config, Stop, Streams};

use super::script::on_large_stack;
use super::{Executable, Failure, Machine, Script};

#[derive(Debug)]
pub struct Suite {
    /// Its entry initialises the modules, and does no more.
    executable: Executable,
    /// In the order of the source.
    pub tests: Vec<Test>,
}

#[derive(Debug)]
pub struct Test {
    pub name: String,
    span: Span,
    function: FuncId,
}

impl Script {
    /// Finds the script's own tests, but not those of its imports. The script needs no entry.
    pub fn compile_tests(&mut self) -> Result<Suite, Failure> {
        let Some(compile_tests) = self.language.compile_tests else {
            let start = Span { start: self.root.start, end: self.root.start };
            let error =
                Diagnostic::error(start, format!("a `.{}` file cannot have tests", self.language.extensions[0]));
            return Err(Failure::Compile(vec![error.with_hint("tests are written in Nuua, as `fun test_…()`")]));
        };
        on_large_stack(|| {
            let mut tree = ir::Program::default();
            let found = self.run_pass(compile_tests, &mut tree).map_err(Failure::Compile)?;
            let tests = found.cases.into_iter().map(|case| Test {
                name: case.name,
                span: case.span,
                function: FuncId(case.function.0),
            });
            Ok(Suite { executable: Executable::new(&tree, found.initialise, false)?, tests: tests.collect() })
        })
    }
}

impl Suite {
    /// Each test gets a machine of its own, so that none sees what another did to the module variables.
    pub fn new_machine(&self, config: Config, streams: Streams) -> Result<Machine, Failure> {
        Machine::new(self.executable.clone(), config, streams)
    }

    pub fn run(&self, test: &Test, machine: Machine) -> Result<(), Failure> {
        let mut vm = machine.vm;
        let unfinished = |cause| Err(Failure::Unfinished { test: test.span, cause });
        match vm.call(self.executable.entry, &[]).and_then(|_| vm.call(test.function, &[])) {
            Ok(_) => Ok(()),
            Err(Stop::Error(error)) => Err(Failure::Runtime { error, program: self.executable.program.clone() }),
            Err(Stop::Exit(status)) => unfinished(format!("it called `exit({status})`")),
            Err(Stop::OutputClosed) => unfinished("its output was closed".to_owned()),
        }
    }
}
