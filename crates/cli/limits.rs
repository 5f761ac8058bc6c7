//! The limits that a script can be run under.

use std::time::Duration;

use fourge::internal::{Config, Script};

use crate::halt;

#[derive(clap::Args)]
pub struct Limits {
    /// End the script with an error once it has run this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// End the script with an error if its data needs more than this, such as 500K, 64M or 2G
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<usize>,

    /// Allow no files, folders or environment, and imports only from within the script's folder
    #[arg(long)]
    sandbox: bool,
}

impl Limits {
    pub fn confine(&self, mut script: Script) -> Script {
        if self.sandbox {
            script.confine_imports();
        }
        script
    }

    pub fn added_to(&self, config: Config) -> Config {
        Config {
            time_limit: self.timeout,
            on_overrun: Some(halt::overrun),
            memory_limit: self.max_memory,
            is_sandboxed: self.sandbox,
            ..config
        }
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
