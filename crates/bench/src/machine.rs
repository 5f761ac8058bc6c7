//! The hardware and system that a report was measured on.

use std::{env, fmt, fs, thread};

use serde::{Deserialize, Serialize};

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    cpu: String,
    cores: usize,
    arch: String,
    os: String,
}

impl Machine {
    pub fn this() -> Self {
        Self {
            cpu: cpu_model().unwrap_or_else(|| "an unknown processor".into()),
            cores: thread::available_parallelism().map_or(1, usize::from),
            arch: env::consts::ARCH.into(),
            os: env::consts::OS.into(),
        }
    }
}

fn cpu_model() -> Option<String> {
    let text = fs::read_to_string("/proc/cpuinfo").ok()?;
    let (_, model) = text.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(model.trim().into())
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cpu, cores, arch, os } = self;
        match cores {
            0 => write!(f, "an unknown machine"),
            1 => write!(f, "{cpu}, 1 core, {arch} {os}"),
            _ => write!(f, "{cpu}, {cores} cores, {arch} {os}"),
        }
    }
}
