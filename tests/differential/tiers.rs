//! Running one program in every way that must agree.

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use crate::grammar::Random;

/// Turns a hang into a difference between the tiers.
const TIME_LIMIT: &str = "--timeout=20";

pub enum Verdict {
    Agreed {
        failed_at_run_time: bool,
    },
    /// The generator's fault.
    Invalid(String),
    Disagreed(String),
}

pub struct Plan {
    ways: Vec<Vec<String>>,
    /// Whether to run it as an executable too.
    builds: bool,
}

impl Plan {
    pub fn new(random: &mut Random, builds: bool) -> Plan {
        let mut threshold = |most| format!("--jit-threshold={}", 1 + random.below(most));
        let mut ways = vec![vec!["--jit=eager".into()], vec![threshold(30)], vec![threshold(8), "--gc-stress".into()]];
        // A time limit changes the code of loops, so most runs have none.
        ways[1].extend((random.below(4) == 0).then(|| TIME_LIMIT.into()));
        Plan { ways, builds }
    }

    pub fn judge(&self, fourge: &Path, folder: &Path, file: &str, source: &str) -> Verdict {
        fs::write(folder.join(file), source).unwrap();
        let output = |command: &mut Command| command.current_dir(folder).stdin(Stdio::null()).output().unwrap();
        let run = |options: &[String]| {
            output(Command::new(fourge).args(["run", "--stats-json=stats"]).args(options).arg(file))
        };
        let expected = run(&["--jit=off".into(), TIME_LIMIT.into()]);
        match expected.status.code() {
            Some(0 | 70) if !String::from_utf8_lossy(&expected.stderr).contains("time limit") => {}
            Some(65 | 70) => return Verdict::Invalid(describe(&expected)),
            _ => return Verdict::Disagreed(format!("interpreted: {}", describe(&expected))),
        }
        let differs = |way: &str, actual: Output| {
            (actual != expected).then(|| format!("interpreted: {}\n{way}: {}", describe(&expected), describe(&actual)))
        };
        let in_each_way = self.ways.iter().find_map(|options| {
            differs(&options.join(" "), run(options)).or_else(|| {
                let stats: serde_json::Value =
                    serde_json::from_slice(&fs::read(folder.join("stats")).unwrap()).unwrap();
                (stats["compile_failures"] != 0).then(|| format!("{}: native compilation failed", options.join(" ")))
            })
        });
        let when_built = || {
            let build = output(Command::new(fourge).args(["build", file, "-o", "built"]));
            differs(
                "built",
                if build.status.success() { output(&mut Command::new(folder.join("built"))) } else { build },
            )
        };
        match in_each_way.or_else(|| self.builds.then(when_built).flatten()) {
            Some(difference) => Verdict::Disagreed(difference),
            None => Verdict::Agreed { failed_at_run_time: !expected.status.success() },
        }
    }
}

fn describe(output: &Output) -> String {
    format!("{}\n{}{}", output.status, String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr))
}
