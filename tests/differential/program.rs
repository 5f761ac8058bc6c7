//! A generated program as files in a folder, and what a run of it did.
//!
//! In a program's text, the lines between `--- NAME` and `---` are the file `NAME`, for the rest to import. `ROUNDS`
//! is how often the main loop repeats each of its steps, so one program serves for a short run and a long one.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;
use wait4::Wait4;

pub struct Program<'a> {
    fourge: &'a Path,
    folder: TempDir,
    main_file: String,
}

pub struct Run {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    pub processor_time: Duration,
    pub peak_resident_bytes: u64,
    /// Null if the run wrote none.
    stats: Value,
}

pub fn with_rounds(source: &str, rounds: u32) -> String {
    source.replace("ROUNDS", &rounds.to_string())
}

impl<'a> Program<'a> {
    pub fn new(fourge: &'a Path, extension: &str, source: &str, rounds: u32) -> Self {
        let program = Program { fourge, folder: TempDir::new().unwrap(), main_file: format!("program.{extension}") };
        let create = |name: &str| (program.folder.path().join(name), String::new());
        let mut unfinished = vec![create(&program.main_file)];
        for line in with_rounds(source, rounds).lines().chain(["---"]) {
            if let Some(name) = line.strip_prefix("--- ") {
                unfinished.push(create(name));
            } else if line == "---" {
                let (path, text) = unfinished.pop().unwrap();
                fs::write(path, text).unwrap();
            } else {
                unfinished.last_mut().unwrap().1.extend([line, "\n"]);
            }
        }
        program
    }

    pub fn run(&self, options: &[String], environment: &[(&str, String)]) -> Run {
        let mut command = self.fourge(environment);
        self.measure(command.args(["run", "--stats-json=stats"]).args(options).arg(&self.main_file))
    }

    /// Runs it as an executable. A build that fails is itself the result.
    pub fn run_built(&self, environment: &[(&str, String)]) -> Run {
        let build = self.measure(self.fourge(environment).args(["build", &self.main_file, "-o", "built"]));
        if build.status.success() { self.measure(&mut Command::new(self.folder.path().join("built"))) } else { build }
    }

    fn fourge(&self, environment: &[(&str, String)]) -> Command {
        let mut command = Command::new(self.fourge);
        command.env("FOURGE_VERIFY", "1").envs(environment.iter().cloned());
        command
    }

    fn measure(&self, command: &mut Command) -> Run {
        let folder = self.folder.path();
        let create = |name| File::create(folder.join(name)).unwrap();
        let take = |name| {
            let bytes = fs::read(folder.join(name)).unwrap_or_default();
            fs::remove_file(folder.join(name)).ok();
            String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().escape_ascii().to_string())
        };
        command.current_dir(folder).stdin(Stdio::null()).stdout(create("stdout")).stderr(create("stderr"));
        let usage = confined(command.spawn().unwrap()).wait4().unwrap();
        Run {
            status: usage.status,
            stdout: take("stdout"),
            stderr: take("stderr"),
            processor_time: usage.rusage.utime + usage.rusage.stime,
            peak_resident_bytes: usage.rusage.maxrss,
            stats: serde_json::from_str(&take("stats")).unwrap_or_default(),
        }
    }
}

impl Run {
    /// A count from `--stats-json`, which an executable or a run that crashed does not have.
    pub fn statistic(&self, name: &str) -> Option<u64> {
        (!self.stats.is_null()).then(|| self.stats[name].as_u64().unwrap_or_else(|| panic!("no statistic `{name}`")))
    }
}

/// Makes a process that hangs or keeps growing die, which shows as a difference, before it harms the machine.
fn confined(child: Child) -> Child {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Pid, Resource, Rlimit, prlimit};
        for (resource, most) in [(Resource::Cpu, 120), (Resource::As, 4 << 30), (Resource::Fsize, 256 << 20)] {
            // This fails only if the limit is lower already, or the process has ended.
            prlimit(Some(Pid::from_child(&child)), resource, Rlimit { current: Some(most), maximum: Some(most) }).ok();
        }
    }
    child
}
