//! The implementations that are compared, and how to start each.

use std::env;
use std::path::Path;
use std::process::Command;

pub const FOURGE: &str = "fourge";
pub const FOURGE_OFF: &str = "fourge-off";
pub const FUR: &str = "fur";
pub const FUR_BUILT: &str = "fur-built";
pub const FUR_NATIVE: &str = "fur-native";
pub const NEWBIE: &str = "newbie";
pub const NOJA: &str = "noja";
pub const NOJA_OFF: &str = "noja-off";
pub const LUAJIT: &str = "luajit";
pub const LUAJIT_EXPERT: &str = "luajit-expert";
pub const LUAJIT_OFF: &str = "luajit-joff";
pub const LUA: &str = "lua5.4";
pub const NODE: &str = "node";
pub const JAVA: &str = "java";
pub const NUMBA: &str = "numba";
pub const NUMBA_COLD: &str = "numba-cold";
pub const GCC: &str = "gcc";
pub const GCC_NATIVE: &str = "gcc-native";

/// Each takes part in the programs that have a twin with its extension.
pub const CONTENDERS: &[Contender] = &[
    Contender::running(FOURGE, "fourge run NAME.nu"),
    Contender::running(FOURGE_OFF, "fourge run --jit off NAME.nu"),
    Contender::running(FUR, "fourge run NAME.fur"),
    Contender::building(FUR_BUILT, "fourge build NAME.fur -o OUT"),
    Contender::building(FUR_NATIVE, "fourge build --native NAME.fur -o OUT"),
    Contender::running(NEWBIE, "fourge run NAME.n00b"),
    Contender::running(NOJA, "fourge run NAME.noja"),
    Contender::running(NOJA_OFF, "fourge run --jit off NAME.noja"),
    Contender::running(LUAJIT, "luajit NAME.lua"),
    Contender::running(LUAJIT_EXPERT, "luajit NAME.expert.lua"),
    Contender::running(LUAJIT_OFF, "luajit -joff NAME.lua"),
    Contender::running(LUA, "lua5.4 NAME.lua"),
    Contender::running(NODE, "node NAME.js"),
    // Joining strings by `invokedynamic`, and the default collector's threads, would slow so short a run.
    Contender {
        build: Some("javac -XDstringConcat=inline -d OUT NAME.java"),
        ..Contender::running(JAVA, "java -XX:+UseSerialGC -cp OUT Main")
    },
    Contender { warm_name: Some(NUMBA), ..Contender::running(NUMBA_COLD, "python3 benches/run_numba.py NAME.py") },
    Contender::building(GCC, "gcc -O2 -ffp-contract=off NAME.c -o OUT -lm"),
    // Setting `errno` would keep a loop with a square root scalar. Leaving that out changes no result.
    Contender::building(GCC_NATIVE, "gcc -O3 -march=native -ffp-contract=off -fno-math-errno NAME.c -o OUT -lm"),
];

/// In its command lines, `NAME.x` stands for the source file and `OUT` for what is built from it.
pub struct Contender {
    pub name: &'static str,
    /// If it ends its standard error with the seconds that it took once compiled, the name for that time.
    pub warm_name: Option<&'static str>,
    /// Run once, and not timed.
    pub build: Option<&'static str>,
    pub run: &'static str,
}

impl Contender {
    const fn running(name: &'static str, run: &'static str) -> Self {
        Self { name, warm_name: None, build: None, run }
    }

    const fn building(name: &'static str, build: &'static str) -> Self {
        Self { build: Some(build), ..Self::running(name, "OUT") }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.warm_name.into_iter().chain([self.name])
    }

    pub fn is_among(&self, names: &[impl AsRef<str>]) -> bool {
        names.iter().any(|wanted| self.names().any(|name| name == wanted.as_ref()))
    }

    pub fn extension(&self) -> &'static str {
        self.words().find_map(|word| word.strip_prefix("NAME.")).expect("each contender names its source")
    }

    pub fn command_lines(&self) -> impl Iterator<Item = &'static str> {
        self.build.into_iter().chain((self.run != "OUT").then_some(self.run))
    }

    /// `None` if the tool is not installed, or is a `fourge` that lacks one of the options.
    pub fn version(&self) -> Option<String> {
        let words: Vec<_> = self.words().collect();
        if let ["fourge", subcommand, arguments @ ..] = &words[..] {
            let help = output_of(fourge().args([subcommand, "--help"]))?;
            if arguments.iter().any(|argument| argument.starts_with("--") && !help.contains(argument)) {
                return None;
            }
        }
        let script = words.iter().filter(|word| word.starts_with("benches/")).map(|word| root().join(word));
        let flag = if self.extension().ends_with("lua") { "-v" } else { "--version" };
        let text = output_of(tool(words[0]).args(script).arg(flag))?;
        let before_copyright = text.lines().next()?.split("Copyright").next()?;
        Some(before_copyright.trim_end_matches([' ', '-']).into())
    }

    /// Those of the command that reads the source.
    fn words(&self) -> impl Iterator<Item = &'static str> {
        self.build.unwrap_or(self.run).split(' ')
    }
}

pub fn command(line: &str, source: &Path, built: &Path) -> Command {
    let mut words = line.split(' ');
    let mut command = match words.next().unwrap_or_default() {
        "OUT" => Command::new(built),
        name => tool(name),
    };
    for word in words {
        match word {
            "OUT" => command.arg(built),
            _ if word.starts_with("NAME.") => command.arg(source),
            _ if word.starts_with("benches/") => command.arg(root().join(word)),
            _ => command.arg(word),
        };
    }
    command
}

/// The binary that `FOURGE` names, or else the one that Cargo built for this run.
pub fn fourge() -> Command {
    Command::new(env::var_os("FOURGE").unwrap_or_else(|| env!("CARGO_BIN_EXE_fourge").into()))
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The path is looked up here, so that searching `PATH` is no part of a peer's time.
fn tool(name: &str) -> Command {
    if name == "fourge" {
        return fourge();
    }
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file());
    Command::new(found.unwrap_or_else(|| name.into()))
}

fn output_of(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}
