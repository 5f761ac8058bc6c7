//! `fourge bench`: what it runs, and what it makes of the runs.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use super::{FAILS, HELLO, MISSPELT, folder_with};
use crate::process::{Fourge, Outcome, fourge};

trials![
    a_table_and_every_sample,
    contestants_take_turns,
    short_runs_prove_nothing,
    arguments_and_input_reach_every_run,
    an_open_pipe_is_not_waited_for,
    the_script_can_come_from_standard_input,
    a_status_of_the_scripts_own_is_no_failure,
    failures_are_reported_and_the_rest_is_timed,
    differing_output_is_loud,
    a_difference_is_found_at_the_end_of_a_long_output,
    ignoring_output_still_compares_statuses,
    an_error_in_one_mode_is_a_mismatch,
    outside_commands_join_the_table,
    outside_commands_that_go_wrong,
    outside_commands_go_with_their_namesakes,
    peak_memory_is_each_processs_own,
    wrong_usage,
];

/// A script in which `n` is the number of runs before this one.
fn counting(body: &str) -> String {
    format!("use 'io'\nfun main() {{\n append_file('log', 'f')\n n := len(read_file('log')) - 1\n {body}\n}}")
}

/// Runs each mode twice, unless `words` say otherwise.
pub fn bench(folder: &TempDir, words: &[&str]) -> Fourge {
    let runs: &[&str] = if words.contains(&"--runs") { &[] } else { &["--runs", "2", "--warmup", "0"] };
    fourge([&["bench"], runs, words].concat()).folder(folder)
}

pub fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn with_report(folder: &TempDir, words: &[&str]) -> (Outcome, Value) {
    let outcome = bench(folder, &[&["--json", "-"], words].concat()).run();
    let report = serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome:#?}"));
    (outcome, report)
}

#[track_caller]
pub fn assert_shows(outcome: &Outcome, parts: &[&str]) {
    let shows_all = parts.iter().all(|part| outcome.stdout.contains(part));
    assert!(outcome.status == 0 && outcome.stderr.is_empty() && shows_all, "{outcome:#?}");
}

fn a_table_and_every_sample() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    let outcome = bench(&folder, &["a.nu", "--runs", "3", "--modes", "eager,off,auto", "--json", "r.json"]).run();
    let headings = ["median", "spread", "speed-up", "95% CI", "compile", "collector", "peak memory"];
    assert_shows(&outcome, &headings);
    assert_shows(&outcome, &["a.nu: 3 runs", "\n  off ", "\n  auto ", "\n  eager ", "the run alone"]);
    assert!(!outcome.stdout.contains("hello") && !outcome.stdout.contains('\x1b'), "{outcome:#?}");

    let report: Value = serde_json::from_str(&read(&folder, "r.json")).unwrap();
    assert!(report["format"] == 1 && report["machine"]["cpu"].is_string() && report["programs"][0]["path"] == "a.nu");
    let modes = &report["programs"][0]["modes"];
    for mode in ["off", "auto", "eager"] {
        let mut samples: Vec<f64> = serde_json::from_value(modes[mode]["samples"].clone()).unwrap();
        samples.sort_by(f64::total_cmp);
        assert_eq!((samples.len(), modes[mode]["median_seconds"].as_f64()), (3, Some(samples[1])));
    }
    assert_eq!(modes["off"]["compile_seconds"], 0.0);
    assert!(modes["eager"]["timeline"]["compilations"].to_string().contains("\"main\""), "{modes:#}");
}

fn contestants_take_turns() {
    let folder = folder_with(&[("a.nu", counting(""))]);
    let words = ["a.nu", "--runs", "2", "--warmup", "1", "--against", "sh -c 'printf x >> log'"];
    assert_shows(&bench(&folder, &words).run(), &["2 runs"]);
    assert_eq!(read(&folder, "log"), "ffxffxffx");
}

fn short_runs_prove_nothing() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    assert_shows(&bench(&folder, &["a.nu"]).run(), &["×?", "too noisy to conclude"]);
}

fn arguments_and_input_reach_every_run() {
    let script = "use 'io'\nfun main(argv: [string]) => append_file('log', argv[1:] as string + read_all())";
    let folder = folder_with(&[("a.nu", script)]);
    let words = ["a.nu", "--against", "sh -c 'cat >> log'", "--", "--runs", "--", "b c"];
    assert_shows(&bench(&folder, &[&["--runs", "1"], &words[..]].concat()).stdin("in\n").run(), &[]);
    assert_eq!(read(&folder, "log"), ("[a.nu, --runs, --, b c]in\n".repeat(2) + "in\n").repeat(2));
}

fn an_open_pipe_is_not_waited_for() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    let outcome = bench(&folder, &["a.nu"]).converse(|_input, output| {
        assert!(std::io::read_to_string(output).unwrap().contains("median"));
    });
    assert_eq!(outcome.status, 0);
}

fn the_script_can_come_from_standard_input() {
    let folder = folder_with(&[("a.txt", HELLO)]);
    assert_shows(&bench(&folder, &["-", "a.txt", "--lang", "nuua"]).stdin(HELLO).run(), &["-: 2 runs", "a.txt: 2"]);
}

fn a_status_of_the_scripts_own_is_no_failure() {
    let folder = folder_with(&[("a.nu", "fun main() => exit(70)")]);
    assert_shows(&bench(&folder, &["a.nu", "--against", "sh -c 'exit 70'"]).run(), &["median", "\n  sh -c"]);
}

fn failures_are_reported_and_the_rest_is_timed() {
    let folder = folder_with(&[("good.nu", HELLO), ("typo.nu", MISSPELT), ("fails.nu", FAILS), ("a.txt", HELLO)]);
    for (file, status, kind, report_part) in [
        ("typo.nu", 65, "compile", "typo.nu:3:11"),
        ("absent.nu", 66, "unreadable", "cannot read absent.nu"),
        ("fails.nu", 70, "runtime", "fails.nu:3:"),
        ("a.txt", 2, "unknown_language", "--lang"),
    ] {
        let (outcome, report) = with_report(&folder, &[file, "good.nu"]);
        outcome.assert_fails(status, report_part);
        let (bad, good) = (&report["programs"][0], &report["programs"][1]);
        assert!(bad["error"]["kind"] == kind && bad["modes"]["off"].is_null(), "{bad:#}");
        assert!(good["modes"]["auto"]["median_seconds"].is_f64() && !outcome.stderr.contains("MISMATCH"));
    }
}

fn differing_output_is_loud() {
    for (body, complaint) in [
        ("print n % 2", r#"MISMATCH: mode auto differs from mode off: line 1 of the output is "1\n", not "0\n""#),
        ("print div(n, 2)", "MISMATCH: mode off differs from run to run"),
        ("write_error(n as string)", "standard error"),
    ] {
        let folder = folder_with(&[("a.nu", counting(body))]);
        bench(&folder, &["a.nu"]).run().assert_fails(1, complaint);
        assert_shows(&bench(&folder, &["a.nu", "--ignore-output"]).run(), &["median"]);
    }
}

fn a_difference_is_found_at_the_end_of_a_long_output() {
    let folder = folder_with(&[("a.nu", counting("print 'x' * 1000000\n print n % 2"))]);
    bench(&folder, &["a.nu"]).run().assert_fails(1, "the output differs after its first 16 KiB");
}

fn ignoring_output_still_compares_statuses() {
    let folder = folder_with(&[("a.nu", counting("exit(n % 2)"))]);
    bench(&folder, &["a.nu", "--ignore-output"]).run().assert_fails(1, "it ended with status 1, not status 0");
}

fn an_error_in_one_mode_is_a_mismatch() {
    let folder = folder_with(&[("a.nu", counting("assert(n < 3)"))]);
    let outcome = bench(&folder, &["a.nu"]).run();
    outcome.assert_fails(70, "MISMATCH: mode auto ends in an error, but mode off does not");
    assert_eq!(outcome.stdout.trim(), "a.nu: not timed: run-time error");
}

fn outside_commands_join_the_table() {
    let folder = folder_with(&[("a.nu", "fun main() => print '$HOME; *'")]);
    let outcome = bench(&folder, &["a.nu", "--against", "echo $HOME; *", "--against", "echo '$HOME; *'"]).run();
    assert_shows(&outcome, &["\n  echo $HOME; * ", "\n  echo '$HOME; *' ", "whole processes"]);
}

fn outside_commands_that_go_wrong() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    for (command, status, complaint) in [
        ("echo other", 0, "warning: a.nu: `echo other` differs from mode off"),
        ("./absent", 1, "`./absent` is not timed: it was not found"),
        ("./a.nu", 1, "cannot be started: permission denied"),
        ("sh -c 'echo oh >&2; exit 3'", 1, "it failed with status 3, saying: oh"),
    ] {
        let (outcome, report) = with_report(&folder, &["a.nu", "--against", command]);
        outcome.assert_fails(status, complaint);
        assert_eq!(report["programs"][0]["against"][command].is_object(), status == 0);
        assert!(report["programs"][0]["modes"]["auto"].is_object());
    }
}

fn outside_commands_go_with_their_namesakes() {
    let folder = folder_with(&[("a.nu", HELLO), ("b.nu", HELLO), ("b.sh", "echo hello")]);
    let (_, report) = with_report(&folder, &["a.nu", "b.nu", "--against", "sh b.sh", "--against", "echo hello"]);
    let commands = |index: usize| report["programs"][index]["against"].as_object().unwrap().keys().collect::<Vec<_>>();
    assert_eq!(commands(0), ["echo hello"]);
    assert_eq!(commands(1), ["echo hello", "sh b.sh"]);
}

fn peak_memory_is_each_processs_own() {
    let folder = folder_with(&[("a.nu", "fun main() => assert(len([1] * 8000000) > 0)")]);
    let (_, report) = with_report(&folder, &["a.nu", "--modes", "off", "--against", "true"]);
    let peak = |group: &str, name: &str| report["programs"][0][group][name]["peak_memory_bytes"].as_u64().unwrap();
    assert!(peak("modes", "off") > 64_000_000 && peak("against", "true") < 64_000_000, "{report:#}");
}

fn wrong_usage() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    for (words, complaint) in [
        (["--runs", "0"], "--runs"),
        (["--modes", "off,fast"], "off, auto, eager"),
        (["--fail-slower", "5"], "--baseline"),
        (["--fail-slower", "-5"], "0 or more"),
        (["--against", "echo 'a"], "not closed"),
        (["--against", " "], "empty"),
    ] {
        bench(&folder, &[&["a.nu"], &words[..]].concat()).run().assert_fails(2, complaint);
    }
}
