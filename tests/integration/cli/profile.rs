//! `--profile` and `--flamegraph`.

use std::fs;

use crate::folder_with;
use crate::process::fourge;

trials![
    calls_are_exact_in_every_tier,
    tiers_are_named,
    a_profile_outlives_a_failure,
    names_stay_text_in_a_flame_graph,
    a_report_never_replaces_the_script,
    only_a_profiled_program_is_instrumented,
];

const PROGRAM: &str = "\
use sleep from \"time\"
fun fib(n: int): int {
    if n < 2 => return n
    return fib(n - 1) + fib(n - 2)
}
fun twice(n: int): int -> n * 2
fun main() {
    total := 0
    for i in 0..5000 => total += twice(i)
    wait := fun () => sleep(0.1)
    wait()
    print total + fib(20)
}";

/// The words of the function's row.
fn row<'a>(table: &'a str, function: &str) -> Vec<&'a str> {
    let mut rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.find(|words| words[0] == function).unwrap_or_else(|| panic!("no {function} in\n{table}"))
}

fn calls_are_exact_in_every_tier() {
    for tier in ["--jit=off", "--jit=auto", "--jit=eager", "--jit-threshold=7"] {
        let outcome = fourge(["run", "--profile", tier, "-e", PROGRAM]).run();
        assert_eq!((outcome.status, &*outcome.stdout), (0, "25001765\n"), "{outcome:#?}");
        let calls = ["fib", "twice", "main"].map(|function| row(&outcome.stderr, function)[1]);
        assert_eq!(calls, ["21891", "5000", "1"], "{tier}");
    }
}

fn tiers_are_named() {
    let table = fourge(["run", "--profile", "--jit-threshold=2000", "-e", PROGRAM]).run().stderr;
    assert_eq!(row(&table, "fib")[4], "native");
    assert_eq!(row(&table, "main")[4..6], ["native", "(loops)"]);
    assert_eq!(row(&table, "main.<closure>")[4], "interpreted");
    let table = fourge(["run", "--profile", "--jit=eager", "-e", PROGRAM]).run().stderr;
    assert_eq!(row(&table, "twice")[4..6], ["native", "(inlined)"]);
}

fn a_profile_outlives_a_failure() {
    let outcome = fourge(["run", "--profile", "-e", "fun down() => down()\nfun main() => down()"]).run();
    assert_eq!(outcome.status, 70);
    let table = &outcome.stderr[outcome.stderr.find("function ").unwrap()..];
    assert!(row(table, "down")[1].parse::<u64>().unwrap() > 100_000);
}

fn names_stay_text_in_a_flame_graph() {
    let folder = folder_with(&[("<b>&.nu", PROGRAM)]);
    assert_eq!(fourge(["run", "--flamegraph", "out.svg", "<b>&.nu"]).folder(&folder).run().status, 0);
    let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
    assert!(svg.starts_with("<svg") && svg.ends_with("</svg>\n"));
    assert!(svg.contains("main.&lt;closure&gt; at &lt;b&gt;&amp;.nu:10") && !svg.contains("<b>"), "{svg}");
}

fn a_report_never_replaces_the_script() {
    let folder = folder_with(&[("a.nu", PROGRAM)]);
    assert_eq!(fourge(["run", "--flamegraph", "./a.nu", "a.nu"]).folder(&folder).run().status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("a.nu")).unwrap(), PROGRAM);
}

fn only_a_profiled_program_is_instrumented() {
    let folder = folder_with(&[("a.nu", PROGRAM)]);
    let listing = fourge(["dump", "bytecode", "a.nu"]).folder(&folder).run().stdout;
    assert!(listing.contains("function fib") && !listing.contains("profile."));
}
