//! The implementations that are compared, and how to start each.

use std::path::Path;
use std::process::Command;

pub const FOURGE: &str = "fourge";
pub const FOURGE_OFF: &str = "fourge-off";
pub const NOJA_OFF: &str = "noja-off";
pub const LUAJIT: &str = "luajit";
pub const LUAJIT_OFF: &str = "luajit-joff";
pub const LUA: &str = "lua5.4";
pub const NODE: &str = "node";
pub const GCC: &str = "gcc";

/// Each takes part in the programs that have a twin with its extension.
pub const CONTENDERS: &[Contender] = &[
    Contender { name: FOURGE, command_line: "fourge run NAME.nu" },
    Contender { name: FOURGE_OFF, command_line: "fourge run --jit off NAME.nu" },
    Contender { name: "fur", command_line: "fourge run NAME.fur" },
    Contender { name: "fur-built", command_line: "fourge build NAME.fur -o OUT" },
    Contender { name: "newbie", command_line: "fourge run NAME.n00b" },
    Contender { name: "noja", command_line: "fourge run NAME.noja" },
    Contender { name: NOJA_OFF, command_line: "fourge run --jit off NAME.noja" },
    Contender { name: LUAJIT, command_line: "luajit NAME.lua" },
    Contender { name: LUAJIT_OFF, command_line: "luajit -joff NAME.lua" },
    Contender { name: LUA, command_line: "lua5.4 NAME.lua" },
    Contender { name: NODE, command_line: "node NAME.js" },
    Contender { name: GCC, command_line: "gcc -O2 -ffp-contract=off NAME.c -o OUT -lm" },
];

pub struct Contender {
    pub name: &'static str,
    /// `NAME.x` stands for the source file. A command with `OUT` builds an executable, and only that is timed.
    pub command_line: &'static str,
}

impl Contender {
    pub fn extension(&self) -> &'static str {
        self.words().find_map(|word| word.strip_prefix("NAME.")).expect("each command names its source")
    }

    pub fn builds(&self) -> bool {
        self.words().any(|word| word == "OUT")
    }

    pub fn is_ours(&self) -> bool {
        self.tool() == "fourge"
    }

    pub fn command(&self, source: &Path, executable: &Path) -> Command {
        let mut command = self.bare_command();
        for word in self.words().skip(1) {
            match word {
                "OUT" => command.arg(executable),
                _ if word.starts_with("NAME.") => command.arg(source),
                _ => command.arg(word),
            };
        }
        command
    }

    /// `None` if the tool is not installed.
    pub fn version(&self) -> Option<String> {
        let flag = if self.extension() == "lua" { "-v" } else { "--version" };
        let output = self.bare_command().arg(flag).output().ok().filter(|output| output.status.success())?;
        let text = String::from_utf8_lossy(&output.stdout);
        let before_copyright = text.lines().next()?.split("Copyright").next()?;
        Some(before_copyright.trim_end_matches([' ', '-']).into())
    }

    /// The path is looked up here, so that searching `PATH` is no part of a peer's time.
    fn bare_command(&self) -> Command {
        if self.is_ours() {
            return fourge();
        }
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let found = std::env::split_paths(&folders).map(|folder| folder.join(self.tool())).find(|path| path.is_file());
        Command::new(found.unwrap_or_else(|| self.tool().into()))
    }

    fn tool(&self) -> &'static str {
        self.words().next().unwrap_or_default()
    }

    fn words(&self) -> impl Iterator<Item = &'static str> {
        self.command_line.split(' ')
    }
}

/// The binary that Cargo built for this run.
pub fn fourge() -> Command {
    Command::new(env!("CARGO_BIN_EXE_fourge"))
}
