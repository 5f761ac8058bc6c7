//! Commands to time beside Fourge.

use std::path::Path;
use std::process::Command;
use std::str::FromStr;

#[derive(Clone)]
pub struct Outside {
    pub(crate) text: String,
    words: Vec<String>,
}

/// Splits words as a shell does, but expands nothing.
impl FromStr for Outside {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match shlex::split(text) {
            None => Err("a quote is not closed, or a backslash ends the command"),
            Some(words) if words.is_empty() => Err("the command is empty"),
            Some(words) => Ok(Self { text: text.into(), words }),
        }
    }
}

impl Outside {
    pub fn words(&self) -> impl Iterator<Item = &Path> {
        self.words.iter().map(Path::new)
    }

    /// `luajit fib.lua` goes with `fib.nu` alone. A command that is named after none of the scripts goes with each.
    pub(crate) fn goes_with(&self, script: &Path, scripts: &[impl AsRef<Path>]) -> bool {
        let names = |script: &Path| self.words().any(|word| word.file_stem() == script.file_stem());
        names(script) || !scripts.iter().any(|other| names(other.as_ref()))
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        command
    }
}
