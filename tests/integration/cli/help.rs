//! `--version`, `--help` and `fourge completions`.

use crate::process::fourge;

trials![the_version_is_the_packages, help_has_an_example_of_each_command, completions_know_the_options];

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
