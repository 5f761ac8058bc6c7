//! Drives the built `fourge` as its users do. `tests/README.md` says how to add a test.

#![forbid(unsafe_code)]

mod cli;
mod examples;
mod expectations;
mod process;
mod scripts;
mod snapshot;

use std::fs;
use std::path::{Path, PathBuf};

fn main() {
    let trials = [scripts::trials(), cli::trials(), examples::trials()].into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit();
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
