//! Installing, `--version`, `--help` and `fourge completions`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::fourge;
use crate::{entries, in_repository};

trials![
    cargo_finds_one_package_to_install,
    hosts_may_choose_compatible_dependencies,
    the_version_is_the_packages,
    help_has_an_example_of_each_command,
    completions_know_the_options
];

/// Cargo allows one version in each compatible range, so an exact requirement would shut out a host that needs a later one.
fn hosts_may_choose_compatible_dependencies() {
    let manifest = fs::read_to_string(in_repository("Cargo.toml")).unwrap();
    let exact: Vec<_> = manifest.lines().filter(|line| line.contains("\"=") && !line.starts_with("fourge")).collect();
    assert_eq!(exact, [""; 0]);
}

/// `cargo install --git` searches every folder that is not hidden, and refuses to choose.
fn cargo_finds_one_package_to_install() {
    fn packages_with_binaries(folder: &Path) -> Vec<PathBuf> {
        let has_binary = |manifest: String| manifest.contains("[[bin]]") || folder.join("src/main.rs").exists();
        let own = fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(has_binary).then(|| folder.into());
        let is_searched = |path: &PathBuf| {
            path.is_dir()
                && !path.ends_with("target")
                && !path.file_name().unwrap().as_encoded_bytes().starts_with(b".")
        };
        entries(folder)
            .into_iter()
            .filter(is_searched)
            .flat_map(|inner| packages_with_binaries(&inner))
            .chain(own)
            .collect()
    }
    assert_eq!(packages_with_binaries(&in_repository("")), [in_repository("")]);
}

fn the_version_is_the_packages() {
    fourge(["--version"]).run().assert_prints(&format!("fourge {}\n", env!("CARGO_PKG_VERSION")));
}

fn help_has_an_example_of_each_command() {
    let help = fourge(["--help"]).run().stdout;
    let (_, examples) = help.split_once("Examples:").unwrap();
    for command in ["run", "repl", "check", "test", "bench", "build", "dump"] {
        assert!(examples.contains(&format!("fourge {command} ")), "{command}: {help}");
    }
}

fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let outcome = fourge(["completions", shell]).run();
        assert!(outcome.status == 0 && outcome.stdout.contains("jit-threshold"), "{outcome:#?}");
        assert!(!outcome.stdout.contains("internal-"), "hidden options are offered");
    }
    fourge(["completions", "cobol"]).run().assert_fails(2, "bash");
}
