//! Runs the examples in the README and in `docs/`, in every tier and as executables, against the output shown beside them.

use std::fs;
use std::iter::Peekable;
use std::path::Path;

use libtest_mimic::Trial;

use crate::languages::Language;
use crate::process::{Outcome, fourge, run_built};
use crate::{entries, folder_with, in_repository, tiers};

/// Any other fence is refused, so that a misspelt one cannot hide an example from the tests.
const NOT_RUN: &[&str] = &["", "sh", "text", "json", "toml", "rust"];

/// A fenced block.
struct Block {
    line: usize,
    /// The first word after the fence.
    kind: String,
    /// What follows that word: a file's name, or an exit status.
    detail: Option<String>,
    text: String,
}

struct Example {
    /// Names and contents.
    files: Vec<(String, String)>,
    command: String,
    arguments: Vec<String>,
    stdin: String,
    output: String,
    status: i32,
}

pub fn trials() -> Vec<Trial> {
    let pages = entries(&in_repository("docs")).into_iter().chain([in_repository("README.md")]);
    pages.filter(|path| path.extension().is_some_and(|it| it == "md")).flat_map(|page| trials_of(&page)).collect()
}

fn trials_of(page: &Path) -> Vec<Trial> {
    let mut blocks = blocks_in(&fs::read_to_string(page).unwrap()).into_iter().peekable();
    let (mut files, mut trials) = (Vec::new(), Vec::new());
    while let Some(block) = blocks.next() {
        let name = format!("docs/{}:{}", page.file_name().unwrap().display(), block.line);
        let example = match (Language::named(&block.kind), &block.detail) {
            (Some(_), Some(file)) => {
                files.push((file.clone(), block.text));
                continue;
            }
            (Some(language), None) => Example::of_program(language, block, &mut blocks, files.clone()),
            (None, _) if block.kind == "console" => Example::of_command(&block, files.clone()),
            (None, _) if NOT_RUN.contains(&&*block.kind) => continue,
            (None, _) => Err("this block is of an unknown kind, or belongs to no program"),
        };
        trials.push(Trial::test(name, move || {
            example?.test();
            Ok(())
        }));
    }
    trials
}

fn blocks_in(page: &str) -> Vec<Block> {
    let mut lines = (1..).zip(page.lines());
    let mut blocks = Vec::new();
    while let Some((line, info)) = lines.find_map(|(number, line)| Some((number, line.strip_prefix("```")?))) {
        let text = lines.by_ref().take_while(|&(_, line)| line != "```").flat_map(|(_, line)| [line, "\n"]).collect();
        let mut words = info.split_whitespace().map(String::from);
        blocks.push(Block { line, kind: words.next().unwrap_or_default(), detail: words.next(), text });
    }
    blocks
}

impl Block {
    fn status(&self) -> Result<i32, &'static str> {
        self.detail.as_ref().map_or(Ok(0), |status| status.parse().map_err(|_| "a status is a number"))
    }
}

impl Example {
    fn of_program(
        language: &Language,
        program: Block,
        following: &mut Peekable<impl Iterator<Item = Block>>,
        mut files: Vec<(String, String)>,
    ) -> Result<Self, &'static str> {
        let stdin = following.next_if(|block| block.kind == "input").map(|block| block.text).unwrap_or_default();
        let output = following.next_if(|block| block.kind == "output").ok_or("this program shows no output")?;
        let (name, status) = (format!("example.{}", language.extension), output.status()?);
        files.push((name.clone(), program.text));
        Ok(Self { files, command: "run".into(), arguments: vec![name], stdin, output: output.text, status })
    }

    fn of_command(block: &Block, files: Vec<(String, String)>) -> Result<Self, &'static str> {
        let parts = block.text.strip_prefix("$ fourge ").and_then(|rest| rest.split_once('\n'));
        let (words, output) = parts.ok_or("a console block starts with `$ fourge `")?;
        let mut words = words.split_whitespace().map(String::from);
        let (command, arguments) = (words.next().unwrap_or_default(), words.collect());
        Ok(Self { files, command, arguments, stdin: String::new(), output: output.into(), status: block.status()? })
    }

    fn test(&self) {
        let files: Vec<_> = self.files.iter().map(|(name, text)| (&**name, text)).collect();
        let tiers: Vec<_> =
            if self.command == "run" { tiers::all().collect() } else { tiers::without_gc_stress().collect() };
        for flags in tiers {
            let words = [&[&*self.command], flags].concat().into_iter().chain(self.arguments.iter().map(|it| &**it));
            let folder = folder_with(&files);
            let outcome = fourge(words).folder(&folder).stdin(&self.stdin).interleaved().run();
            self.assert_shown(&outcome, flags);
        }
        if let ("run", [source]) = (&*self.command, &self.arguments[..])
            && Language::of_file(source.as_ref()).is_some_and(|language| language.is_buildable)
        {
            let outcome = run_built(folder_with(&files).path(), source, |program| program.interleaved().run());
            self.assert_shown(&outcome, &["build"]);
        }
    }

    /// Only a build has a standard error of its own, and that comes before all that the program writes.
    fn assert_shown(&self, outcome: &Outcome, flags: &[&str]) {
        let output = format!("{}{}", outcome.stderr, outcome.stdout);
        assert!(
            (outcome.status, &output) == (self.status, &self.output),
            "with {flags:?}\n--- shown, with status {}\n{}--- actual, with status {}\n{output}",
            self.status,
            self.output,
            outcome.status,
        );
    }
}
