//! What `fourge run` tells about guesses that stop being true.

use crate::in_repository;
use crate::process::run_with_stats;

trials![
    steady_code_stays_native,
    a_failed_guard_is_counted_and_explained,
    a_restless_site_settles,
    a_hot_loop_hastens_its_function
];

/// Doubles ints for ten rounds, then whatever `LATE` is for ten more.
const CHANGES_LATE: &str = "
fun double(x) return x + x;
fun sum(x) {
    total = 0;
    i = 0;
    while i < 100: { total = total + double(x); i = i + 1; }
    return total;
}
round = 0;
inputs = [1, LATE];
while round < 20: { last = sum(inputs[round / 10]); round = round + 1; }
print(last);
";

/// Meets another kind of value, shape and callee every 50 passes.
const RESTLESS: &str = "
fun one(x) return 1;
fun two(x) return 2;
things = [{n: 1}, {a: 0, n: 0.5}, {b: 0, n: 281474976710656}, {c: 0, n: 1}, {d: 0, n: 2}, {0: 0, n: 3}];
callees = [one, two, abs];
i = 0;
while i < PASSES: {
    n = things[i / 50 % 6].n;
    last = callees[i / 50 % 3](n + n) * 2;
    i = i + 1;
}
print(last);
";

struct Traced {
    stdout: String,
    trace: String,
    deoptimisations: usize,
    compilations: usize,
}

fn trace(code: &str) -> Traced {
    let arguments = ["--jit-threshold", "5", "--trace-jit", "--lang", "noja", "-e", code];
    let (outcome, stats) = run_with_stats(&in_repository("tests"), &arguments, "");
    assert!(outcome.status == 0 && stats["compile_failures"] == 0, "{outcome:#?}");
    let deoptimisations = stats["deoptimizations"].as_u64().unwrap() as usize;
    let compilations = outcome.stderr.matches(" compiled ").count();
    Traced { stdout: outcome.stdout, trace: outcome.stderr, deoptimisations, compilations }
}

fn steady_code_stays_native() {
    let run = trace("total = 0; i = 0; while i < 1000: { total = total + i; i = i + 1; }");
    assert!(run.compilations > 0 && run.deoptimisations == 0, "{}", run.trace);
}

fn a_failed_guard_is_counted_and_explained() {
    let [steady, changed] = ["2", "0.25"].map(|late| trace(&CHANGES_LATE.replace("LATE", late)));
    assert_eq!([&steady.stdout, &changed.stdout], ["400", "50.00"]);
    assert!(steady.deoptimisations == 0 && changed.deoptimisations > 0, "{}", changed.trace);
    assert!(changed.compilations > steady.compilations, "{}", changed.trace);

    let reports: Vec<_> = changed.trace.lines().filter(|line| line.contains("deoptimised")).collect();
    assert_eq!(reports.len(), changed.deoptimisations, "{}", changed.trace);
    assert!(reports.iter().any(|line| line.contains("a new type") && line.ends_with("of double")), "{reports:#?}");
}

fn a_restless_site_settles() {
    let [short, long] = ["3000", "30000"].map(|passes| trace(&RESTLESS.replace("PASSES", passes)));
    assert_eq!([&short.stdout, &long.stdout], ["12", "12"]);
    assert!(short.deoptimisations > 0, "{}", short.trace);
    assert_eq!(
        (long.deoptimisations, long.compilations),
        (short.deoptimisations, short.compilations),
        "{}",
        long.trace
    );
}

fn a_hot_loop_hastens_its_function() {
    let is_compiled = |calls: usize, passes: usize| {
        let code = format!(
            "fun spin() {{\n for i in 0..{passes} {{}}\n }}\n fun main() {{\n for i in 0..{calls} => spin()\n }}"
        );
        let arguments = ["--jit-threshold", "1000", "--trace-jit", "--lang", "nuua", "-e", &code];
        let (outcome, _) = run_with_stats(&in_repository("tests"), &arguments, "");
        assert_eq!(outcome.status, 0, "{outcome:#?}");
        outcome.stderr.contains("compiled spin ")
    };
    assert!(is_compiled(5, 2000));
    assert!(!is_compiled(4, 2000));
    assert!(!is_compiled(5, 20));
}
