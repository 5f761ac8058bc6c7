//! `fourge test`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use fourge::internal::{Script, Streams, Suite, Test};

use crate::halt::CtrlC;
use crate::input::{LoadError, Loader, test_files_at};
use crate::jit::JitOptions;
use crate::limits::Limits;
use crate::output;
use crate::status::Status;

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
    let mut runner =
        Runner { options, ctrl_c: CtrlC::listen(), passed: 0, failed: 0, unloaded: 0, status: Status::SUCCESS };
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
    ctrl_c: CtrlC,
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
        let mut script = self.options.limits.confine(self.options.loader.file(path).map_err(LoadError::report)?);
        let suite = output::reporting(&mut script, Script::compile_tests)?;
        Ok((script, suite))
    }

    fn skip(&mut self, status: Status) {
        self.unloaded += 1;
        self.status = self.status.max(status);
    }

    fn run_test(&mut self, path: &Path, script: &Script, suite: &Suite, test: &Test) -> Result<(), Status> {
        let printed = TestOutput::default();
        let config = self.options.limits.added_to(self.options.jit.config());
        let outcome = suite.new_machine(config, printed.streams()).and_then(|machine| {
            self.ctrl_c.watch(&machine);
            suite.run(test, machine)
        });
        let line_end = if printed.is_mid_line.load(Relaxed) { "\n" } else { "" };
        let verdict = if outcome.is_ok() { "ok" } else { "FAILED" };
        output::result(&format!("{line_end}{verdict:<8}{}: {}\n", path.display(), test.name))?;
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

/// Standard output, as a test sees it. A reader that leaves early changes no verdict.
#[derive(Clone, Default)]
struct TestOutput {
    is_mid_line: Arc<AtomicBool>,
}

impl TestOutput {
    /// There is no input, so a test can neither wait for a person nor use up another's.
    fn streams(&self) -> Streams {
        Streams {
            input: Box::new(io::empty()),
            output: Box::new(self.clone()),
            error: Box::new(io::stderr()),
            flush_each_line: io::stdout().is_terminal(),
        }
    }
}

impl Write for TestOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(&last) = bytes.last() {
            self.is_mid_line.store(last != b'\n', Relaxed);
        }
        output::write_unless_closed(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
