//! `fourge build` for the languages whose executables hold the engine.

use std::fs;

use tempfile::TempDir;

use super::{FAILS, HELLO, MISSPELT, folder_with};
use crate::in_repository;
use crate::process::{BINARY, executable, fourge};

trials![
    it_runs_without_its_sources,
    newbie_reads_its_input,
    errors_read_as_in_a_run,
    a_compile_error_builds_nothing,
    the_scripts_folder_becomes_the_executables,
    a_computed_import_is_carried_or_found_beside_it,
    a_stray_file_changes_nothing,
    a_damaged_executable_says_so,
    a_stripped_executable_says_so,
    format_1_still_opens,
];

/// Gives a folder with `program` in it. The sources are gone by then.
fn built(files: &[(&str, &str)]) -> TempDir {
    let (sources, target) = (folder_with(files), TempDir::new().unwrap());
    let output = target.path().join("program");
    fourge(["build", files[0].0, "-o", output.to_str().unwrap()])
        .folder(&sources)
        .env("CC", "none")
        .run()
        .assert_prints("");
    target
}

fn it_runs_without_its_sources() {
    let folder = built(&[
        (
            "app/main.noja",
            "k = import('../lib/kernel.nu'); print(args(), k.describe(12, 18), import('plain.noja'), '\\n');",
        ),
        ("app/plain.noja", "return math.sqrt(4.0);"),
        (
            "lib/kernel.nu",
            "use 'string'\nuse gcd from 'euclid.fur'\nexport fun describe(a: int, b: int): string -> pad_left(gcd(a, b) as string, 3) + ' '",
        ),
        (
            "lib/euclid.fur",
            "import \"rest\"\nproc gcd :: int a, int b -> int {\n if b == 0 { return a }\n return gcd(b, rest(a, b))\n}",
        ),
        ("lib/rest.fur", "proc rest :: int a, int b -> int { return a % b }"),
    ]);
    let program = executable(folder.path().join("program")).arguments(["--help", "run", "a b"]);
    program.folder(&folder).run().assert_prints("[--help, run, a b]  6 2.00\n");
}

fn newbie_reads_its_input() {
    let folder = built(&[("a.n00b", "set t to tree()\nadd(t, number(input()))\nadd(t, 1)\nprint t\n")]);
    executable(folder.path().join("program")).stdin("7\n").run().assert_prints("[1, 7]\n");
}

fn errors_read_as_in_a_run() {
    let (sources, folder) = (folder_with(&[("a.nu", FAILS)]), built(&[("a.nu", FAILS)]));
    let outcome = executable(folder.path().join("program")).run();
    outcome.assert_fails(70, "main at a.nu:3");
    assert_eq!(outcome, fourge(["a.nu"]).folder(&sources).run());
}

fn a_compile_error_builds_nothing() {
    let folder = folder_with(&[("a.nu", MISSPELT)]);
    fourge(["build", "a.nu"]).folder(&folder).run().assert_fails(65, "totl");
    assert!(!folder.path().join("a").exists());
}

fn the_scripts_folder_becomes_the_executables() {
    let script = "here = getCurrentScriptDirectory(); print(here, import(string.cat(here, 'other.noja')));";
    let folder = built(&[("a.noja", script), ("other.noja", "return 1;")]);
    let expected = format!("{}/1", folder.path().canonicalize().unwrap().display());
    executable(folder.path().join("program")).run().assert_prints(&expected);
}

fn a_computed_import_is_carried_or_found_beside_it() {
    let script = "for_build = ['carried']; print(import(string.cat(args()[0], '.noja')));";
    let folder = built(&[("app/a.noja", script), ("app/carried.noja", "return 1;")]);
    fs::write(folder.path().join("beside.noja"), "return 2;").unwrap();
    let run = |name| executable(folder.path().join("program")).arguments([name]).run();
    run("carried").assert_prints("1");
    run("beside").assert_prints("2");
    run("nowhere").assert_fails(70, "there is no file");
}

fn a_stray_file_changes_nothing() {
    let folder = built(&[("a.nu", "use 'math'\nfun main() => print floor(PI)")]);
    fs::write(folder.path().join("math.nu"), "export PI := 4.0").unwrap();
    executable(folder.path().join("program")).folder(&folder).run().assert_prints("3.000000\n");
}

fn a_damaged_executable_says_so() {
    let folder = built(&[("a.nu", HELLO)]);
    let (path, damaged) = (folder.path().join("program"), folder.path().join("damaged"));
    executable(&path).run().assert_prints("hello\n");
    let mut bytes = fs::read(&path).unwrap();
    let length = bytes.len() - 24;
    bytes[length..][..8].fill(0xff);
    // By another process, as a file that this one has open for writing cannot be run by a thread that forks meanwhile.
    fs::write(&damaged, bytes).unwrap();
    assert!(std::process::Command::new("cp").args([&damaged, &path]).status().unwrap().success());
    executable(&path).run().assert_refuses(66, "damaged");
}

fn a_stripped_executable_says_so() {
    let folder = built(&[("a.nu", HELLO)]);
    executable("strip").arguments(["program"]).folder(&folder).run().assert_prints("");
    executable(folder.path().join("program")).arguments(["--version"]).run().assert_refuses(66, "stripped");
}

/// The fixture is all that followed the engine in an executable.
fn format_1_still_opens() {
    let folder = TempDir::new().unwrap();
    let fixture = in_repository("tests/fixtures/bundle-format-1");
    let join = ["-c", "cat \"$@\" > program && chmod +x program", "sh", BINARY, fixture.to_str().unwrap()];
    executable("sh").arguments(join).folder(&folder).run().assert_prints("");
    executable(folder.path().join("program")).run().assert_prints("hello from a module\n");
}
