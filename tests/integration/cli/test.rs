//! `fourge test`.

use std::io;

use super::{HELLO, MISSPELT, folder_with};
use crate::process::{Outcome, fourge};
use crate::tiers;

trials![
    runs_the_tests_in_order_and_nothing_else,
    a_failure_is_placed_and_stops_no_other_test,
    exit_is_a_failure,
    module_variables_start_afresh,
    a_failing_initialiser_fails_each_test,
    folders_are_searched_in_order,
    bad_files_stop_no_others,
    no_tests_is_said_plainly,
    a_verdict_starts_its_own_line,
    a_closed_pipe_changes_no_verdict,
];

const PASSES: &str = "fun test_sum() => assert(1 + 1 == 2)\n";
const FAILS: &str = "fun test_sum() => assert(1 + 1 == 3)\n";

/// Tests `a.nu` in every tier, and gives the one outcome.
fn test_script(script: &str) -> Outcome {
    let folder = folder_with(&[("a.nu", script), ("module.nu", "export fun test_imported() => panic(\"run\")\n")]);
    let run = |flags: &[&str]| fourge([&["test"], flags, &["a.nu"]].concat()).folder(&folder).stdin("typed\n").run();
    let reference = run(&[]);
    tiers::without_gc_stress().for_each(|flags| assert_eq!(run(flags), reference, "with {flags:?}"));
    reference
}

fn runs_the_tests_in_order_and_nothing_else() {
    let script = "\
use \"module\"
use at_end from \"io\"
fun test_zebra() => print \"stripes\"
fun testing() => panic(\"run\")
fun main() => panic(\"run\")
fun test_ant() => assert(at_end())
";
    test_script(script)
        .assert_prints("stripes\nok      a.nu: test_zebra\nok      a.nu: test_ant\n2 passed, 0 failed\n");
}

fn a_failure_is_placed_and_stops_no_other_test() {
    let script = "\
fun small(n: int) => assert(n < 50, \"too large\")
fun test_loop() => for n in 0..100 => small(n)
fun test_recursion() => test_recursion()
fun test_last() => small(1)
";
    let outcome = test_script(script);
    let verdicts = "FAILED  a.nu: test_loop\nFAILED  a.nu: test_recursion\nok      a.nu: test_last\n";
    assert_eq!(outcome.stdout, format!("{verdicts}1 passed, 2 failed\n"));
    for part in ["too large", "--> a.nu:1:22", "small at a.nu:1:22\n  test_loop at a.nu:2:39\n", "stack overflow"] {
        outcome.assert_fails(1, part);
    }
}

fn exit_is_a_failure() {
    let outcome = test_script(&format!("fun test_leaving() => exit(0)\n{PASSES}"));
    assert_eq!(outcome.stdout, "FAILED  a.nu: test_leaving\nok      a.nu: test_sum\n1 passed, 1 failed\n");
    outcome.assert_fails(1, "`exit(0)`\n --> a.nu:1:");
}

fn module_variables_start_afresh() {
    let body = "{\n push(seen, 2)\n count += 1\n assert(seen == [1, 2] and count == 6)\n}";
    let script = format!("seen := [1]\ncount := 5\nfun test_a() {body}\nfun test_b() {body}\n");
    test_script(&script).assert_prints("ok      a.nu: test_a\nok      a.nu: test_b\n2 passed, 0 failed\n");
}

fn a_failing_initialiser_fails_each_test() {
    let outcome = test_script(&format!("third := [1, 2][2]\n{PASSES}"));
    assert_eq!(outcome.stdout, "FAILED  a.nu: test_sum\n0 passed, 1 failed\n");
    outcome.assert_fails(1, "--> a.nu:1:10");
}

fn folders_are_searched_in_order() {
    let scripts = ["t/c.NU", "t/a.nu", "t/b/z.nu", "t/b/deep/y.nu", "first.nu"].map(|name| (name, PASSES));
    let others = [("t/notes.txt", FAILS), ("t/.hidden/x.nu", FAILS), ("t/program.nu", HELLO)];
    let other_languages = ["t/d.fur", "t/e.noja", "t/f.n00b"].map(|name| (name, FAILS));
    let folder = folder_with(&[&scripts[..], &others, &other_languages].concat());
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path().join("t/b/circle")).unwrap();
    let order = ["first.nu", "t/a.nu", "t/b/deep/y.nu", "t/b/z.nu", "t/c.NU"];
    let verdicts = order.map(|name| format!("ok      {name}: test_sum\n")).concat();
    fourge(["test", "first.nu", "t"]).folder(&folder).run().assert_prints(&(verdicts + "5 passed, 0 failed\n"));
}

fn bad_files_stop_no_others() {
    let folder = folder_with(&[("bad.nu", MISSPELT), ("fails.nu", FAILS), ("good.nu", PASSES)]);
    for (file, status, report_part) in [("bad.nu", 65, "bad.nu:3:11"), ("absent.nu", 66, "cannot read absent.nu")] {
        let outcome = fourge(["test", file, "fails.nu", "good.nu"]).folder(&folder).run();
        outcome.assert_fails(status, report_part);
        assert!(outcome.stdout.ends_with("\n1 passed, 1 failed, 1 file could not be run\n"), "{outcome:#?}");
    }
    fourge(["test"]).run().assert_fails(2, "FILE");
}

fn no_tests_is_said_plainly() {
    let folder = folder_with(&[("a.nu", HELLO), ("prose/notes.txt", PASSES)]);
    for path in ["a.nu", "prose"] {
        let outcome = fourge(["test", path]).folder(&folder).run();
        assert!(outcome.status == 0 && outcome.stdout.starts_with("no tests found"), "{outcome:#?}");
    }
}

fn a_verdict_starts_its_own_line() {
    let outcome = test_script("use \"io\"\nfun test_dots() => write(\"...\")\n");
    outcome.assert_prints("...\nok      a.nu: test_dots\n1 passed, 0 failed\n");
}

fn a_closed_pipe_changes_no_verdict() {
    for (last, status) in [(PASSES, 0), (FAILS, 1)] {
        let script = format!("fun test_talk() => for i in 0..50000 => print i\n{last}");
        let closed_pipe = io::pipe().unwrap().1;
        assert_eq!(fourge(["test", "-"]).stdin(&script).stdout(closed_pipe).run().status, status);
    }
}
