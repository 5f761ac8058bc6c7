//! Drives the built `fourge` as its users do. `tests/README.md` says how to add a test.

#![forbid(unsafe_code)]

mod cli;
mod docs;
mod examples;
mod expectations;
mod growth;
mod languages;
mod passes;
mod process;
mod scripts;
mod snapshot;
mod tiers;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

fn main() {
    let trials = [
        expectations::trials(),
        scripts::trials(),
        cli::trials(),
        examples::trials(),
        docs::trials(),
        passes::trials(),
        growth::trials(),
    ]
    .into_iter()
    .flatten()
    .collect();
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

/// A temporary folder with these names and contents in it.
fn folder_with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }
    folder
}
