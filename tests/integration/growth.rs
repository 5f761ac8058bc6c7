//! The JIT's graph grows in proportion to the program, whatever statement the program repeats.

use libtest_mimic::Trial;

use crate::folder_with;
use crate::process::{Outcome, fourge, run_built, run_with_stats};

/// The function `f`, with `BODY` where the statements go, and what calls it.
const NUUA: &str = "class Node {
    value: int
    next: Node
}
fun is_odd(n: int): bool {
    if n < 0 => return false
    return n % 2 == 1
}
fun f(a: bool, b: bool, n: int, items: [int], g: (int -> int)): int {
    t := 0
    flag := false
    node := Node{}
BODY
    return t
}
fun main() {
    for n in 0..4 => print f(n % 2 == 0, n > 0, n, [3, 1, 4], fun (x: int): int -> x + 1)
}
";

const FUR: &str = "proc f :: bool a, bool b, int n -> int {
    t := 0
    var int[4] items
BODY
    return t
}
proc main :: -> {
    for n := 0; n < 4; n++ { print(f(n % 2 == 0, n > 0, n)) }
}
";

const NOJA: &str = "fun f(a, b, n, items, point) {
    t = 0;
BODY
    return t;
}
print(f(true, true, 1, [3, 1, 4], {x: 1}), f(true, false, 2, [2, 7, 1], {x: 2}), f(true, true, 3, [1, 2, 3], {x: 3}));
print(f(false, true, 2, [0.5, 1, 2], {y: 0, x: 1.5}));
";

const NEWBIE: &str = "define f with params a, b, n, items
    set t to 0
BODY
    return t

define main with no params
    for n from 0 to 3
        print f(n > 1, n > 0, n, [3, 1, 4])
";

/// A name, and the parts of the body. A part with a `#` is repeated, with its number there, and the rest come once.
type Shape = (&'static str, &'static [&'static str]);

const NUUA_SHAPES: &[Shape] = &[
    ("and", &["if a and b => t += #"]),
    ("or_not", &["if a or !b => t += # else => t -= 1"]),
    ("flag", &["if flag => t += #\nif t % 3 == n => flag = !flag"]),
    ("settled_flag", &["if n == # => flag = true", "if flag => t += #"]),
    ("predicate", &["if is_odd(t + #) and a => t += 1"]),
    ("early_return", &["if t + n == 3 * # => return t\nt += 2"]),
    ("index", &["t += items[(t + #) % 3]"]),
    ("closure", &["t = g(t + #)"]),
    ("chain", &["node = Node{value: g(#), next: node}", "t = node.value"]),
    ("records", &["r# := Node{}\nif a => r#.value = n", "t += r#.value"]),
    ("wide", &["v# := g(n + #)", "t += v#"]),
    ("wide_loops", &["v# := n * #", "for i in 0...n => t += items[i % 3] + v#"]),
    (
        "counters",
        &["c# := 0", "for k in 0..9 {", "if (k + items[1]) % (# + 2) == 0 => c# += items[k % 3]", "}", "t += c#"],
    ),
    ("invariants", &["for k in 0..9 {", "if k == # => t += items[n % 3] * (n + #)", "}"]),
    ("short_loops", &["for i in 0..3 => t += items[i + t % 2] * #"]),
    ("states", &["for item in items {\nif t == 0 => t = item", "elif t == # => t = # + 1", "}"]),
    ("breaks", &["v# := n", "while t < 50 {\nt += 7", "v# += t\nif t == # * 3 => break", "}", "t += v#"]),
];

const FUR_SHAPES: &[Shape] = &[
    ("and", &["if a && b { t += # }"]),
    ("else_if", &["if n == 0 { t = 1", "} else if n * n == # { t = n + #", "}"]),
    ("index", &["items[(t + #) % 4] += n\nt += items[n]"]),
    (
        "counters",
        &["c# := 0", "for k := 0; k < 9; k++ {", "if (k + n) % (# + 2) == 0 { c# += items[n] + k }", "}", "t += c#"],
    ),
];

const NOJA_SHAPES: &[Shape] = &[
    ("and", &["if a and b: t = t + #;"]),
    ("property", &["t = t + point.x * #;"]),
    ("wide", &["v# = items[# % 3];", "t = t + v#;"]),
    ("wide_branches", &["v# = n;", "if t < #: v# = items[1];", "t = t + v#;"]),
    ("nesting", &["point = {x: t + #, inner: point};\nt = t + items[0];"]),
];

const NEWBIE_SHAPES: &[Shape] = &[
    ("and", &["    if a and b\n        set t to t + #"]),
    ("wide", &["    set v# to items[n % 3] + #", "    set t to t + v#"]),
];

pub fn trials() -> Vec<Trial> {
    let languages = [
        ("nu", NUUA, NUUA_SHAPES),
        ("fur", FUR, FUR_SHAPES),
        ("noja", NOJA, NOJA_SHAPES),
        ("n00b", NEWBIE, NEWBIE_SHAPES),
    ];
    let mut trials = Vec::new();
    for (extension, frame, shapes) in languages {
        trials.extend(shapes.iter().map(|&(name, parts)| {
            Trial::test(format!("growth/{extension}/{name}"), move || {
                let size = |count, effort| graph_size(extension, &program(frame, parts, count), effort);
                // The longer program may have had to make do with less effort, which takes more words for a statement.
                let small = size(100, "full").max(size(100, "least"));
                let large = size(1000, "full");
                assert!(large <= 12 * small, "ten times the code took the graph from {small} words to {large}");
                Ok(())
            })
        }));
    }
    trials.push(Trial::test("growth/over_the_budget", || {
        code_over_the_budget_still_runs_and_builds();
        Ok(())
    }));
    trials
}

fn program(frame: &str, parts: &[&str], count: usize) -> String {
    let expand = |part: &&str| {
        let numbers = if part.contains('#') { 1..=count } else { 0..=0 };
        numbers.map(|number| part.replace('#', &number.to_string()) + "\n").collect::<String>()
    };
    frame.replace("BODY\n", &parts.iter().map(expand).collect::<String>())
}

/// In words of its text. Going over the budget at every level of effort fails the test.
fn graph_size(extension: &str, source: &str, greatest_effort: &str) -> usize {
    let file = format!("script.{extension}");
    let folder = folder_with(&[(&file, source)]);
    let dump = fourge(["dump", "graph", "--run", "--function=f", &file]).env("FOURGE_VERIFY", "1");
    let Outcome { status, stdout, stderr } = dump.env("FOURGE_EFFORT", greatest_effort).folder(&folder).run();
    assert_eq!((status, &*stderr), (0, ""));
    stdout.split_whitespace().count()
}

fn code_over_the_budget_still_runs_and_builds() {
    let named = |shapes: &[Shape], wanted| shapes.iter().find(|(name, _)| *name == wanted).unwrap().1;
    let folder = folder_with(&[
        ("counters.fur", program(FUR, named(FUR_SHAPES, "counters"), 700)),
        // Its last call fails a guard, which leaves with most of the variables in memory.
        ("wide.noja", program(NOJA, named(NOJA_SHAPES, "wide"), 500)),
    ]);
    for script in ["counters.fur", "wide.noja"] {
        let (expected, _) = run_with_stats(folder.path(), &["--jit=off", script], "");
        let (actual, stats) = run_with_stats(folder.path(), &["--jit-threshold=2", script], "");
        assert!(expected.status == 0 && actual == expected, "{script}: {actual:?}, and not {expected:?}");
        assert!(stats["functions_compiled"] != 0 && stats["compile_failures"] == 0, "{script}: {stats}");
        assert_eq!(stats["deoptimizations"] != 0, script == "wide.noja");
        if script.ends_with(".fur") {
            assert_eq!(run_built(folder.path(), script, |built| built.run()), expected);
        }
    }
}
