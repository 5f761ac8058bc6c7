//! `fourge run`: where the script comes from, and what it is passed.

use super::{FAILS, HELLO, MISSPELT, folder_with};
use crate::process::fourge;

trials![
    the_word_run_is_optional,
    all_after_the_file_is_the_scripts,
    code_comes_from_the_command_line,
    code_comes_from_standard_input,
    the_language_follows_the_extension_or_the_option,
    wrong_usage_is_status_2,
    help_and_version,
    output_comes_before_the_error,
    colour_follows_the_environment,
];

const ECHO: &str = "fun main(argv: [string]) => print argv[1:]";

fn the_word_run_is_optional() {
    let folder = folder_with(&[("a.nu", HELLO), ("script", HELLO)]);
    for arguments in [&["run", "a.nu"][..], &["a.nu"], &["--jit", "eager", "a.nu"], &["--lang", "nuua", "script"]] {
        fourge(arguments).folder(&folder).run().assert_prints("hello\n");
    }
}

fn all_after_the_file_is_the_scripts() {
    let folder = folder_with(&[("a.nu", ECHO)]);
    for rest in [&["--stats", "x"][..], &["--", "-e", "--help"], &["-h"], &["x", "", "--jit=off", "--", "é ü"]] {
        let expected = format!("[a.nu, {}]\n", rest.join(", "));
        fourge([&["run", "a.nu"], rest].concat()).folder(&folder).run().assert_prints(&expected);
        fourge([&["a.nu"], rest].concat()).folder(&folder).run().assert_prints(&expected);
    }
}

fn code_comes_from_the_command_line() {
    fourge(["run", "-e", ECHO]).run().assert_prints("[-e]\n");
    fourge(["-e", ECHO, "--lang", "nuua", "x", "--stats"]).run().assert_prints("[-e, x, --stats]\n");
    fourge(["run", "-e", ECHO, "--unknown", "-1"]).run().assert_prints("[-e, --unknown, -1]\n");
    fourge(["run", "-e", ECHO, "--", "--stats"]).run().assert_prints("[-e, --stats]\n");
    fourge(["run", "-e", MISSPELT]).run().assert_fails(65, "<command line>:3:11");

    let folder = folder_with(&[("near.nu", "export fun one(): int -> 1\n")]);
    fourge(["-e", "use \"near\"\nfun main() => print one()"]).folder(&folder).run().assert_prints("1\n");
}

fn code_comes_from_standard_input() {
    fourge(["run", "--lang", "nuua", "-", "x"]).stdin(ECHO).run().assert_prints("[-, x]\n");
    fourge(["-"]).stdin(FAILS).run().assert_fails(70, "<stdin>:3:");
}

fn the_language_follows_the_extension_or_the_option() {
    let folder = folder_with(&[("A.NU", HELLO), ("a.txt", HELLO)]);
    fourge(["A.NU"]).folder(&folder).run().assert_prints("hello\n");
    fourge(["--lang", "Nuua", "a.txt"]).folder(&folder).run().assert_prints("hello\n");
    fourge(["a.txt"]).folder(&folder).run().assert_refuses(2, "--lang");
}

fn wrong_usage_is_status_2() {
    let cases: &[(&[&str], &str)] = &[
        (&[], "Usage"),
        (&["run"], "FILE"),
        (&["check"], "FILE"),
        (&["chekc", "a.nu"], "'check'"),
        (&["run", "--stat", "a.nu"], "'--stats'"),
        (&["run", "--jit", "fast", "a.nu"], "eager"),
        (&["run", "--jit-threshold", "soon", "a.nu"], "soon"),
        (&["run", "--lang", "cobol", "a.nu"], "nuua"),
        (&["dump", "everything", "a.nu"], "bytecode"),
    ];
    for (arguments, report_part) in cases {
        fourge(*arguments).run().assert_fails(2, report_part);
    }
}

fn help_and_version() {
    fourge(["--version"]).run().assert_prints(&format!("fourge {}\n", env!("CARGO_PKG_VERSION")));
    for (arguments, part) in [(&["--help"][..], "Examples"), (&["run", "-h"], "--jit"), (&["help", "dump"], "asm")] {
        let outcome = fourge(arguments).run();
        assert!(outcome.status == 0 && outcome.stdout.contains(part), "{outcome:#?}");
    }
}

fn output_comes_before_the_error() {
    let outcome = fourge(["-e", FAILS]).interleaved().run();
    assert!(outcome.status == 70 && outcome.stdout.starts_with("before\nerror: "), "{outcome:#?}");
}

fn colour_follows_the_environment() {
    let forced = || fourge(["-e", MISSPELT]).env("CLICOLOR_FORCE", "1");
    assert!(!fourge(["-e", MISSPELT]).run().stderr.contains('\u{1b}'));
    assert!(forced().run().stderr.contains('\u{1b}'));
    assert!(!forced().env("NO_COLOR", "1").run().stderr.contains('\u{1b}'));
}
