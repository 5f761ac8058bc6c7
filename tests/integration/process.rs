//! Running `fourge` and collecting what it did.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Once};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use signal_hook::consts::SIGINT;
use tempfile::{NamedTempFile, tempfile};

pub const BINARY: &str = env!("CARGO_BIN_EXE_fourge");

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// In place of an exit status.
pub const DIED_BY_CTRL_C: i32 = -SIGINT;

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub struct Fourge {
    command: Command,
    stdout: File,
    stderr: File,
}

pub fn fourge<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Fourge {
    start(Command::new(BINARY), arguments)
}

/// Any other program, such as one that `fourge build` has made.
pub fn executable(path: impl AsRef<Path>) -> Fourge {
    start(Command::new(path.as_ref()), [""; 0])
}

/// Builds the program `source` in `folder`, and lets `run` run it. A build that fails is itself the outcome.
pub fn run_built(folder: &Path, source: &str, run: impl FnOnce(Fourge) -> Outcome) -> Outcome {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("program");
    let built = fourge(["build", source, "-o", path.to_str().unwrap()]).folder(folder).run();
    assert_eq!((&*built.stdout, path.exists()), ("", built.status == 0), "{built:#?}");
    if built.status != 0 {
        return built;
    }
    let outcome = run(executable(path).folder(folder));
    // The build gives the warnings that a run would start with.
    Outcome { stderr: built.stderr + &outcome.stderr, ..outcome }
}

/// Runs the shell command `setup` first, in the same process, to set a limit.
#[cfg(target_os = "linux")]
pub fn fourge_after<S: AsRef<OsStr>>(setup: &str, arguments: impl IntoIterator<Item = S>) -> Fourge {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup} && exec \"$@\""), "sh", BINARY]);
    start(shell, arguments)
}

fn start<S: AsRef<OsStr>>(mut command: Command, arguments: impl IntoIterator<Item = S>) -> Fourge {
    let (stdout, stderr) = (tempfile().unwrap(), tempfile().unwrap());
    command.args(arguments).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env("FOURGE_VERIFY", "1");
    command.stdin(Stdio::null()).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    Fourge { command, stdout, stderr }
}

/// Runs `fourge run` in `folder`, and also gives the statistics; they are null if the script never started.
pub fn run_with_stats(folder: &Path, arguments: &[&str], stdin: &str) -> (Outcome, Value) {
    with_stats(|command| command.arguments(arguments).folder(folder).stdin(stdin).run())
}

/// The same for a `fourge run` that `finish` completes and runs.
pub fn with_stats(finish: impl FnOnce(Fourge) -> Outcome) -> (Outcome, Value) {
    let file = NamedTempFile::new().unwrap();
    let outcome = finish(fourge(["run", "--stats-json", file.path().to_str().unwrap()]));
    (outcome, serde_json::from_slice(&fs::read(file.path()).unwrap()).unwrap_or_default())
}

#[track_caller]
pub fn assert_used_no_heap(stats: &Value) {
    assert!(stats["collections"] == 0 && stats["peak_heap_bytes"] == 0, "the heap was used: {stats:#}");
}

impl Fourge {
    pub fn folder(mut self, folder: impl AsRef<Path>) -> Self {
        self.command.current_dir(folder);
        self
    }

    pub fn arguments<S: AsRef<OsStr>>(mut self, arguments: impl IntoIterator<Item = S>) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn stdin(mut self, text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let mut file = tempfile().unwrap();
        file.write_all(text.as_ref()).unwrap();
        file.rewind().unwrap();
        self.command.stdin(file);
        self
    }

    pub fn stdin_from(mut self, stream: impl Into<Stdio>) -> Self {
        self.command.stdin(stream);
        self
    }

    pub fn stdout(mut self, stream: impl Into<Stdio>) -> Self {
        self.command.stdout(stream);
        self
    }

    pub fn stderr(mut self, stream: impl Into<Stdio>) -> Self {
        self.command.stderr(stream);
        self
    }

    /// Sends standard error where standard output goes, as on a terminal.
    pub fn interleaved(self) -> Self {
        let stdout = self.stdout.try_clone().unwrap();
        self.stderr(stdout)
    }

    /// Like `run`, while `talk` has the other ends of the process's standard input and output.
    pub fn converse(mut self, talk: impl FnOnce(ChildStdin, ChildStdout) + Send) -> Outcome {
        let mut child = self.command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        thread::scope(|scope| {
            scope.spawn(|| talk(input, output));
            self.finish(child)
        })
    }

    /// Presses Ctrl-C once `is_running` says so of the process with that id.
    #[cfg(target_os = "linux")]
    pub fn interrupted(mut self, is_running: impl Fn(u32) -> bool) -> Outcome {
        let child = self.start_to_interrupt(is_running);
        press_ctrl_c(&child);
        self.finish(child)
    }

    /// The same, again and again.
    #[cfg(target_os = "linux")]
    pub fn interrupted_until_it_ends(mut self, is_running: impl Fn(u32) -> bool) -> Outcome {
        let mut child = self.start_to_interrupt(is_running);
        let start = Instant::now();
        while start.elapsed() < PATIENCE && child.try_wait().unwrap().is_none() {
            press_ctrl_c(&child);
            thread::sleep(Duration::from_millis(400));
        }
        self.finish(child)
    }

    #[cfg(target_os = "linux")]
    fn start_to_interrupt(&mut self, is_running: impl Fn(u32) -> bool) -> Child {
        // Tests in the background ignore Ctrl-C, and would hand that on. A handler becomes the default in a child.
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())));
        let mut child = self.command.spawn().unwrap();
        let start = Instant::now();
        while !is_running(child.id()) && start.elapsed() < PATIENCE {
            assert_eq!(child.try_wait().unwrap(), None, "{:?} has ended by itself", self.command);
            thread::sleep(Duration::from_millis(5));
        }
        child
    }

    /// Panics if the process hangs or dies of a signal other than Ctrl-C.
    pub fn run(mut self) -> Outcome {
        let child = self.command.spawn().unwrap();
        self.finish(child)
    }

    fn finish(self, child: Child) -> Outcome {
        let status = wait(child);
        let (stdout, stderr) = (contents(self.stdout), contents(self.stderr));
        let status = status.unwrap_or_else(|why| panic!("{:?}: {why}\n{stderr}", self.command));
        Outcome { status, stdout, stderr }
    }
}

#[cfg(target_os = "linux")]
fn press_ctrl_c(child: &Child) {
    kill_process(Pid::from_child(child), Signal::INT).unwrap();
}

fn wait(mut child: Child) -> Result<i32, String> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match child.try_wait().unwrap() {
            Some(status) if status.signal() == Some(SIGINT) => return Ok(DIED_BY_CTRL_C),
            Some(status) => return status.code().ok_or_else(|| status.to_string()),
            None => thread::sleep(Duration::from_millis(1)),
        }
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    Err(format!("still running after {PATIENCE:?}"))
}

fn contents(mut file: File) -> String {
    let mut text = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
    text
}

impl Outcome {
    #[track_caller]
    pub fn assert_prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (0, stdout, ""));
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, report_part: &str) {
        assert!(self.status == status && self.stderr.contains(report_part), "{self:#?}");
    }

    /// The report is one line, and nothing else is written.
    #[track_caller]
    pub fn assert_refuses(&self, status: i32, report_part: &str) {
        self.assert_fails(status, report_part);
        assert!(self.stdout.is_empty() && self.stderr.lines().count() == 1, "{self:#?}");
    }
}
