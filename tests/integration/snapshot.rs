//! Expected text that is kept in a file of its own.

use std::path::Path;
use std::{env, fs};

/// No file stands for no text. With `BLESS` set, the file is brought up to date instead.
#[track_caller]
pub fn assert_matches(path: &Path, actual: &str) {
    let expected = fs::read_to_string(path).unwrap_or_default();
    if actual == expected {
        return;
    }
    assert!(
        env::var_os("BLESS").is_some(),
        "{} differs; BLESS=1 accepts the change\n--- expected\n{expected}--- actual\n{actual}",
        path.display(),
    );
    if actual.is_empty() { fs::remove_file(path) } else { fs::write(path, actual) }.unwrap();
}
