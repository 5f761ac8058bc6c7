//! What a test script says about itself, in comments.

use libtest_mimic::{Failed, Trial};

pub const COMPILE_ERROR: i32 = 65;
const RUNTIME_ERROR: i32 = 70;

const KEYS: [&str; 8] = ["expect", "stdin", "arguments", "status", "compile error", "runtime error", "needs", "skip"];
/// Those of all the languages, so that the wrong one is noticed.
const COMMENT_MARKERS: [&str; 2] = ["//", "#"];

#[derive(Default)]
pub struct Expectations {
    pub arguments: Vec<String>,
    pub stdin: String,
    pub stdout: String,
    pub status: i32,
    /// The line of each error in the script itself, and a part of its message.
    pub errors: Vec<(usize, String)>,
    /// Some loop must be entered by on-stack replacement.
    pub needs_osr: bool,
    /// Some loop must be compiled with a vector kernel.
    pub needs_vectors: bool,
    /// Writes files, so each run gets a temporary folder.
    pub needs_folder: bool,
    /// Allocates too much to collect at every allocation.
    pub skips_gc_stress: bool,
}

impl Expectations {
    /// Refuses a comment that looks like an expectation and is none, since it would check nothing.
    pub fn parse(script: &str, marker: &str) -> Result<Self, String> {
        let mut expectations = Self::default();
        for (number, line) in (1..).zip(script.lines()) {
            let mut labelled = comments(line, marker).filter_map(|comment| comment.split_once(':'));
            let is_understood = match labelled.find(|(key, _)| KEYS.contains(&key.trim())) {
                Some((key, value)) => expectations.add(key.trim(), value.strip_prefix(' ').unwrap_or(value), number),
                None => !COMMENT_MARKERS.iter().flat_map(|marker| comments(line, marker)).any(resembles_expectation),
            };
            if !is_understood {
                return Err(format!("line {number} has no expectation that tests/README.md lists: {line}"));
            }
        }
        if expectations.stdout.is_empty() && expectations.status == 0 {
            return Err("the script expects nothing".into());
        }
        Ok(expectations)
    }

    /// Says whether the key can have that value.
    fn add(&mut self, key: &str, value: &str, line: usize) -> bool {
        match (key, value) {
            ("expect", _) => self.stdout.extend([value, "\n"]),
            ("stdin", _) => self.stdin.extend([value, "\n"]),
            ("arguments", _) => self.arguments.extend(value.split_whitespace().map(String::from)),
            ("status", _) => return value.parse().map(|status| self.status = status).is_ok(),
            ("compile error", _) => self.add_error(COMPILE_ERROR, line, value),
            ("runtime error", _) => self.add_error(RUNTIME_ERROR, line, value),
            ("needs", "osr") => self.needs_osr = true,
            ("needs", "vectors") => self.needs_vectors = true,
            ("needs", "folder") => self.needs_folder = true,
            ("skip", "gc-stress") => self.skips_gc_stress = true,
            _ => return false,
        }
        true
    }

    fn add_error(&mut self, status: i32, line: usize, message: &str) {
        self.status = status;
        self.errors.push((line, message.to_owned()));
    }
}

/// What follows each marker in the line. The first may be inside a string.
fn comments<'a>(line: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    line.match_indices(marker).map(move |(start, _)| &line[start + marker.len()..])
}

/// True of `expct: 1`, `Expect: 1`, `output: 1` and `expect 1`, and not of a sentence.
fn resembles_expectation(comment: &str) -> bool {
    let text = comment.trim_start_matches(['/', '#']).trim();
    let has_wrong_key = text.split_once(':').is_some_and(|(label, _)| {
        let is_lowercase_word = comment.starts_with(' ') && label.bytes().all(|it| it.is_ascii_lowercase());
        let is_near = |key: &&str| strsim::damerau_levenshtein(&label.to_lowercase(), key) <= key.len() / 3;
        is_lowercase_word || KEYS.iter().any(is_near)
    });
    let lacks_colon = |key: &&str| text.strip_prefix(key).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    has_wrong_key || (KEYS.iter().any(lacks_colon) && !text.ends_with('.'))
}

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("expectations/misspelt_ones_are_refused", misspelt_ones_are_refused),
        Trial::test("expectations/prose_and_strings_are_passed_over", prose_and_strings_are_passed_over),
    ]
}

fn misspelt_ones_are_refused() -> Result<(), Failed> {
    let mistakes = [
        "// expct: 2",
        "//exepct: 2",
        "// Expect: 2",
        "// expected: 2",
        "// expect 2",
        "// expect; 2",
        "/// expect: 2",
        "# expect: 2",
        "// output: 2",
        "// run-time error: index",
        "// compiler error: type",
        "// runtime error index",
        "// need: osr",
        "// needs: ors",
        "// skip gc-stress",
        "// status: three",
    ];
    for mistake in mistakes {
        let refusal = Expectations::parse(&format!("print 1 // expect: 1\nprint 2 {mistake}\n"), "//").err();
        assert!(refusal.is_some_and(|it| it.starts_with("line 2 ")), "`{mistake}` was accepted");
    }
    Ok(())
}

fn prose_and_strings_are_passed_over() -> Result<(), Failed> {
    let script = "// Two cases: a list that\n// needs to grow.\nprint \"a://b\" // expect: a://b\nprint \"#c: d\"\n";
    assert_eq!(Expectations::parse(script, "//")?.stdout, "a://b\n");
    Ok(())
}
