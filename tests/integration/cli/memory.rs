//! That a program takes no more memory than its live data needs, and what happens when there is none left.

use std::path::Path;

use crate::process::{fourge, fourge_after, run_with_stats};

trials![
    a_queue_keeps_only_what_is_in_it,
    dead_temporaries_are_no_roots,
    a_caller_does_not_keep_its_arguments,
    dead_old_data_goes_back_to_the_system,
    garbage_near_the_limit_is_collected_cheaply,
    a_program_that_would_only_collect_fails,
    growth_under_a_system_limit_is_an_error,
    garbage_does_not_count_under_a_system_limit,
    a_refusal_outside_the_heap_keeps_the_output,
];

const TIERS: [&str; 4] = ["--jit=off", "--jit=eager", "--jit=auto", "--jit-threshold=5"];

#[track_caller]
fn assert_fits(limit: &str, language: &str, code: &str, output: &str) {
    for tier in TIERS {
        let outcome = fourge([tier, "--max-memory", limit, "--lang", language, "-e", code]).run();
        assert_eq!((outcome.status, &*outcome.stdout), (0, output), "{tier}\n{code}\n{}", outcome.stderr);
    }
}

const JOB: &str = "class Job {\nid: int\nnext: Job\n}\n";

const PASS_JOBS_THROUGH: &str = "back := front
    total := 0
    for i in 1...1_000_000 {
        back.next = Job{id: i}
        back = back.next
        front = front.next
        total += front.id
    }
    print total";

const NOJA_STREAM: &str = "fun from(n) { fun make() return from(n + 1); return {head: n, rest: none, make: make}; }
    fun rest(stream) { if stream.rest == none: stream.rest = stream.make(); return stream.rest; }";

const SUM_STREAM: &str = "total = 0;
    while stream.head < 1000000: { stream = rest(stream); total = total + stream.head; }
    print(total, '\\n');";

const SUM: &str = "500000500000\n";

/// One stale reference to any element would keep all the later ones.
fn a_queue_keeps_only_what_is_in_it() {
    assert_fits("16M", "nuua", &format!("{JOB}fun main() {{\nfront := Job{{}}\n{PASS_JOBS_THROUGH}\n}}"), SUM);
    let linked_list = "set queue to linked_list()\nadd_last(queue, 0)\nset total to 0\nfor i from 1 to 1000000\n  \
        add_last(queue, i)\n  set total to total + remove_first(queue)\nprint total + remove_first(queue)";
    assert_fits("16M", "newbie", linked_list, SUM);
    assert_fits("16M", "noja", &format!("{NOJA_STREAM} stream = from(0); {SUM_STREAM}"), SUM);
}

fn a_caller_does_not_keep_its_arguments() {
    let nuua = format!("{JOB}fun drain(front: Job) {{\n{PASS_JOBS_THROUGH}\n}}\nfun main() => drain(Job{{}})");
    assert_fits("16M", "nuua", &nuua, SUM);
    assert_fits("16M", "noja", &format!("{NOJA_STREAM} fun sum(stream) {{ {SUM_STREAM} }} sum(from(0));"), SUM);
}

fn dead_temporaries_are_no_roots() {
    let nuua = "use sum from 'list'\nfun level(depth: int): int {\nif depth == 0 => return 0\n\
        here := sum([depth] * 50_000)\nreturn here + level(depth - 1)\n}\nfun main() => print level(200)";
    assert_fits("16M", "nuua", nuua, "1005000000\n");
    let noja = "fun level(depth) { if depth == 0: return 0; here = count(buffer.new(400000)); \
        return here + level(depth - 1); } print(level(200), '\\n');";
    // Compiled, some of these frames have the buffer in a dead slot, which the collector cannot tell from a live one.
    fourge(["--jit=off", "--max-memory=16M", "--lang", "noja", "-e", noja]).run().assert_prints("80000000\n");
}

/// Of 100 MB in large objects, and in small ones with a few survivors among them.
fn dead_old_data_goes_back_to_the_system() {
    let large = "rows: {int: [float]}\nfor i in 0..12_000 => rows[i] = [1.0] * 1000\npush(kept, [1])";
    let small =
        "rows: [[int]]\nfor i in 0..250_000 {\npush(rows, [i] * 50)\nif i % 5000 == 0 => push(kept, [i] * 50)\n}";
    for load in [large, small] {
        let code = format!(
            "use 'string'\nuse read_lines from 'io'
            fun load(kept: [[int]]) {{\n{load}\n}}
            fun main() {{
                kept: [[int]]
                load(kept)
                total := 0
                for i in 0..1_500_000 => total += len('x' * (200 + i % 2))
                for line in read_lines('/proc/self/status') => if starts_with(line, 'RssAnon') => print words(line)[1]
                if total < len(kept) => print 'unreachable'
            }}"
        );
        for tier in TIERS {
            let outcome = fourge([tier, "--lang", "nuua", "-e", &code]).run();
            let is_returned = outcome.stdout.trim().parse().is_ok_and(|kilobytes: u32| kilobytes < 40_000);
            assert!(is_returned, "{tier}\n{load}\n{outcome:#?}");
        }
    }
}

/// It fills all but about 400 KB of 16 MiB with a chain.
fn near_the_limit(rest: &str) -> String {
    format!(
        "{JOB}fun main() {{\nhead: Job\nfor i in 0..682_000 => head = Job{{id: i, next: head}}\n{rest}\nwhile head.next != none => head = head.next\nprint head.id\n}}"
    )
}

/// A full collection for each 400 KB of it would be futile, and so end the program.
fn garbage_near_the_limit_is_collected_cheaply() {
    let code = near_the_limit("total := 0\nfor i in 0..1_000_000 => total += len(i as string)\nprint total");
    assert_fits("16M", "nuua", &code, "5888890\n0\n");
}

/// Each string lives just long enough to grow old, so only a full collection frees it.
fn a_program_that_would_only_collect_fails() {
    let code = near_the_limit("recent := [''] * 5000\nfor i in 0..100_000_000 => recent[i % 5000] = i as string");
    for tier in TIERS {
        let (outcome, stats) =
            run_with_stats(Path::new("."), &[tier, "--max-memory=16M", "--lang", "nuua", "-e", &code], "");
        outcome.assert_fails(70, "out of memory");
        assert!(outcome.stderr.contains("recent[i % 5000]"), "{outcome:#?}");
        assert!(stats["collections"].as_u64().unwrap() < 200, "{stats:#}");
    }
}

const SYSTEM_LIMITS: [&str; 2] = ["ulimit -v 600000", "ulimit -d 250000"];

fn growth_under_a_system_limit_is_an_error() {
    let programs = [
        ("nuua", "fun main() {\nprint 'start'\nall: [[int]]\nwhile true => push(all, [1, 2, 3])\n}"),
        ("nuua", "fun main() {\nprint 'start'\nall: {int: string}\nwhile true => all[len(all)] = 'x' * 5000\n}"),
        ("newbie", "print \"start\"\nset text to \"ab\"\nwhile true\n  set text to text + text"),
        ("noja", "print('start\\n'); chain = none; while true: chain = [[chain], chain];"),
    ];
    for limit in SYSTEM_LIMITS {
        for ((language, code), tier) in programs.into_iter().zip(TIERS.into_iter().rev()) {
            let outcome = fourge_after(limit, [tier, "--max-memory=100G", "--lang", language, "-e", code]).run();
            outcome.assert_fails(70, "out of memory");
            outcome.assert_fails(70, "<command line>:");
            assert_eq!(outcome.stdout, "start\n");
        }
    }
}

/// The dead data and the live would not fit together, and the room of small objects has to serve large ones.
fn garbage_does_not_count_under_a_system_limit() {
    let code = "fun fill(rows: int, width: int): int {\nall: [[int]]\nfor i in 0..rows => push(all, [i] * width)\n\
        return len(all)\n}\nfun main() => print fill(250_000, 50) + fill(1, 12_000_000) + fill(12_000, 1000)";
    fourge_after("ulimit -d 250000", ["--jit=off", "--lang", "nuua", "-e", code]).run().assert_prints("262001\n");
}

/// Comparing a list needs more room than the list takes.
fn a_refusal_outside_the_heap_keeps_the_output() {
    let code = "a = []; while count(a) < 8000000: append(a, none); print('start\\n'); print(a == a);";
    let outcome = fourge_after("ulimit -d 250000", ["--lang", "noja", "-e", code]).run();
    outcome.assert_fails(70, "out of memory");
    assert_eq!(outcome.stdout, "start\n");
}
