//! The limits that a script can be run under.

use std::path::Path;
use std::time::Duration;

use fourge::EngineBuilder;
use fourge::internal::Disk;

#[derive(clap::Args)]
pub struct Limits {
    /// End the script with an error once it has run this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// End the script with an error if its data needs more than this, such as 500K, 64M or 2G
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<usize>,

    /// Allow no files, folders, environment or C functions, and imports only from the folder of a script's file
    #[arg(long)]
    sandbox: bool,
}

impl Limits {
    /// Where the script may import from.
    pub fn disk(&self, script: &Path) -> Disk {
        if self.sandbox { Disk::around(script) } else { Disk::Anywhere }
    }

    pub fn apply(&self, builder: EngineBuilder) -> EngineBuilder {
        let builder = self.timeout.into_iter().fold(builder, EngineBuilder::time_limit);
        self.max_memory.into_iter().fold(builder, EngineBuilder::memory_limit).sandbox(self.sandbox)
    }
}

fn bytes(text: &str) -> Result<usize, String> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &*text[number.len()..].to_ascii_uppercase() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = number.parse::<f64>().ok().zip(unit).map(|(number, unit)| (number * f64::from(unit)) as usize);
    size.filter(|&size| size > 0).ok_or_else(|| "expected a size above zero, such as 500K, 64M or 2G".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|it| !it.is_zero()).ok_or_else(|| "expected a number of seconds above zero, such as 2.5".into())
}
