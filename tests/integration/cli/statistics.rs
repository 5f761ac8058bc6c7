//! What `fourge run` tells about the JIT and the collector.

use serde_json::Value;

use super::{FAILS, HELLO};
use crate::in_repository;
use crate::process::{fourge, run_with_stats};

trials![
    nothing_hot_compiles_nothing,
    a_hot_program_goes_native_by_itself,
    a_threshold_makes_runs_repeat,
    statistics_outlive_a_failure,
    statistics_for_people_go_to_standard_error,
    an_unwritable_file_is_reported,
    stress_collects_at_every_allocation,
    cyclic_garbage_does_not_pile_up,
];

const LOOP: &str = "\
fun step(x: int): int -> x + 2
fun main() {
    total := 0
    for i in 0..100 => total = step(total)
    print total
}";

fn stats_of(arguments: &[&str], status: i32) -> Value {
    let (outcome, stats) = run_with_stats(&in_repository("examples"), arguments, "");
    assert_eq!(outcome.status, status, "{outcome:#?}");
    stats
}

fn nothing_hot_compiles_nothing() {
    let stats = stats_of(&["-e", HELLO], 0);
    assert_eq!(stats["format"], 1);
    for name in ["functions_compiled", "osr_entries", "deoptimizations", "compile_failures", "compile_seconds"] {
        assert_eq!(stats[name].as_f64(), Some(0.0), "{name}");
    }
    assert!(stats["collections"].is_u64() && stats["gc_seconds"].is_f64() && stats["peak_heap_bytes"].is_u64());
}

fn a_hot_program_goes_native_by_itself() {
    let stats = stats_of(&["primes.nu"], 0);
    assert!(stats["functions_compiled"].as_u64() > Some(0) && stats["compile_seconds"].as_f64() > Some(0.0), "{stats}");
}

fn a_threshold_makes_runs_repeat() {
    let counts = |threshold| {
        let stats = stats_of(&["--jit-threshold", threshold, "-e", LOOP], 0);
        ["functions_compiled", "osr_entries"].map(|name| stats[name].as_u64().unwrap())
    };
    assert_eq!(counts("1000"), [0, 0]);
    assert!(counts("10").iter().all(|&count| count > 0));
    assert_eq!(counts("10"), counts("10"));

    let traced = fourge(["--jit-threshold", "10", "--trace-jit", "-e", LOOP]).run();
    assert!(traced.stdout == "200\n" && traced.stderr.contains("main"), "{traced:#?}");
}

fn statistics_outlive_a_failure() {
    for (code, status) in [(FAILS, 70), ("fun main(): int -> 3", 3)] {
        assert!(stats_of(&["--jit", "eager", "-e", code], status)["functions_compiled"].as_u64() > Some(0));
        fourge(["--stats", "-e", code]).run().assert_fails(status, "functions compiled");
    }
}

fn statistics_for_people_go_to_standard_error() {
    let outcome = fourge(["--stats", "-e", HELLO]).run();
    assert!(outcome.stdout == "hello\n" && outcome.stderr.contains("peak heap"), "{outcome:#?}");
}

fn an_unwritable_file_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = fourge(["--stats-json", "absent/stats.json", "-e", HELLO]).folder(&folder).run();
    outcome.assert_fails(70, "cannot write absent/stats.json");
}

fn stress_collects_at_every_allocation() {
    let code = "fun main() {\n all: [[int]]\n for i in 0..50 => push(all, [i])\n print all\n}";
    for jit in ["off", "eager"] {
        assert!(stats_of(&["--gc-stress", "--jit", jit, "-e", code], 0)["collections"].as_u64() >= Some(50));
    }
}

fn cyclic_garbage_does_not_pile_up() {
    let class = "class Ring {\n next: Ring\n payload: [int]\n}";
    let body = "ring := Ring!{payload: [i] * 100}\n ring.next = Ring!{next: ring}\n last[0] = ring";
    for jit in ["off", "eager"] {
        let peak = |rings: u32| {
            let code =
                format!("{class}\nfun main() {{\n last := [Ring!{{}}]\n for i in 0..{rings} {{\n {body}\n }}\n}}");
            stats_of(&["--jit", jit, "-e", &code], 0)["peak_heap_bytes"].as_u64().unwrap()
        };
        assert!(peak(800_000) < 2 * peak(200_000), "with --jit {jit}");
    }
}
