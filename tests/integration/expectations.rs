//! What a test script says about itself, in comments.

pub const COMPILE_ERROR: i32 = 65;
const RUNTIME_ERROR: i32 = 70;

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
    /// Writes files, so each run gets a temporary folder.
    pub needs_folder: bool,
    /// Allocates too much to collect at every allocation.
    pub skips_gc_stress: bool,
}

impl Expectations {
    pub fn parse(script: &str, marker: &str) -> Self {
        let mut expectations = Self::default();
        for (number, line) in (1..).zip(script.lines()) {
            if let Some((key, value)) = line.split_once(marker).and_then(|(_, comment)| comment.split_once(':')) {
                expectations.add(key.trim(), value.strip_prefix(' ').unwrap_or(value), number);
            }
        }
        assert!(!expectations.stdout.is_empty() || expectations.status != 0, "the script expects nothing");
        expectations
    }

    fn add(&mut self, key: &str, value: &str, line: usize) {
        match (key, value) {
            ("expect", _) => self.stdout.extend([value, "\n"]),
            ("stdin", _) => self.stdin.extend([value, "\n"]),
            ("arguments", _) => self.arguments.extend(value.split_whitespace().map(String::from)),
            ("status", _) => self.status = value.parse().expect("a status is a number"),
            ("compile error", _) => self.add_error(COMPILE_ERROR, line, value),
            ("runtime error", _) => self.add_error(RUNTIME_ERROR, line, value),
            ("needs", "osr") => self.needs_osr = true,
            ("needs", "folder") => self.needs_folder = true,
            ("skip", "gc-stress") => self.skips_gc_stress = true,
            ("needs" | "skip", _) => panic!("line {line}: unknown `{key}: {value}`"),
            _ => {}
        }
    }

    fn add_error(&mut self, status: i32, line: usize, message: &str) {
        self.status = status;
        self.errors.push((line, message.to_owned()));
    }
}
