//! `fourge test`.

use std::io;
use std::path::{Path, PathBuf};

use fourge::internal::{Machine, Script, Suite, Test};

use crate::halt;
use crate::input::{LoadError, Loader, test_files_at};
use crate::jit::JitOptions;
use crate::limits::Limits;
use crate::shared_stdout::SharedStdout;
use crate::status::Status;
use crate::{engine, output};

#[derive(clap::Args)]
pub struct Options {
    /// Scripts, folders to search for `.nu` files, or `-` for standard input
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    loader: Loader,

    #[command(flatten)]
    jit: JitOptions,

    #[command(flatten)]
    limits: Limits,
}

/// Goes on after a failure or a bad file, and exits with the highest of their statuses.
pub fn test(options: &Options) -> Result<Status, Status> {
    halt::end_at_ctrl_c();
    let mut runner = Runner { options, passed: 0, failed: 0, unloaded: 0, status: Status::SUCCESS };
    for found in options.paths.iter().flat_map(|path| test_files_at(path)) {
        match found {
            Ok(path) => runner.run_file(&path)?,
            Err(error) => runner.skip(error.report()),
        }
    }
    output::result(&runner.summary())?;
    Ok(runner.status)
}

struct Runner<'a> {
    options: &'a Options,
    passed: usize,
    failed: usize,
    /// Files and folders that could not be read or compiled.
    unloaded: usize,
    status: Status,
}

impl Runner<'_> {
    fn run_file(&mut self, path: &Path) -> Result<(), Status> {
        match self.load(path) {
            Ok((script, suite)) => {
                suite.tests.iter().try_for_each(|test| self.run_test(path, &script, &suite, test))?
            }
            Err(status) => self.skip(status),
        }
        Ok(())
    }

    fn load(&self, path: &Path) -> Result<(Script, Suite), Status> {
        let script = self.options.loader.file(path).and_then(|code| code.into_script(self.options.limits.disk(path)));
        let mut script = script.map_err(LoadError::report)?;
        let suite = output::reporting(&mut script, Script::compile_tests)?;
        Ok((script, suite))
    }

    fn skip(&mut self, status: Status) {
        self.unloaded += 1;
        self.status = self.status.max(status);
    }

    fn run_test(&mut self, path: &Path, script: &Script, suite: &Suite, test: &Test) -> Result<(), Status> {
        // A reader that leaves early changes no verdict. With no input, a test cannot wait for a person.
        let stdout = SharedStdout::outlasting_its_reader();
        let builder = stdout.lend_to(engine::builder().input(io::empty()));
        let outcome = Machine::of(&suite.executable, self.options.limits.apply(self.options.jit.apply(builder)));
        let outcome = outcome.and_then(|machine| {
            halt::watch(&machine);
            suite.run(test, machine)
        });
        let verdict = if outcome.is_ok() { "ok" } else { "FAILED" };
        stdout.result(&format!("{verdict:<8}{}: {}\n", path.display(), test.name))?;
        match outcome {
            Ok(()) => self.passed += 1,
            Err(failure) => {
                output::failure(script, &failure);
                output::note("\n");
                self.failed += 1;
                self.status = self.status.max(Status::TEST_FAILED);
            }
        }
        Ok(())
    }

    fn summary(&self) -> String {
        let Self { passed, failed, unloaded, .. } = self;
        match (passed + failed, unloaded) {
            (0, 0) => "no tests found: a test is a function without parameters whose name starts with `test_`\n".into(),
            (_, 0) => format!("{passed} passed, {failed} failed\n"),
            (_, 1) => format!("{passed} passed, {failed} failed, 1 file could not be run\n"),
            _ => format!("{passed} passed, {failed} failed, {unloaded} files could not be run\n"),
        }
    }
}
