//! Noja imports that can be loaded only when they run.

use super::folder_with;
use crate::process::{Outcome, fourge};

trials![
    a_path_can_come_from_outside,
    hot_code_goes_on_after_an_import,
    a_file_can_be_written_first,
    a_typed_module_starts_once,
    a_generic_function_assigns_to_an_earlier_variable,
    a_failure_has_its_position,
    a_cycle_overflows_the_stack,
    the_sandbox_holds,
    check_warns_of_an_import_that_would_fail,
];

/// Runs the first file, and gives the outcome that the tiers agree on.
#[track_caller]
fn run(options: &[&str], files: &[(&str, &str)], arguments: &[&str]) -> Outcome {
    let [first, rest @ ..] = ["--jit=off", "--jit=eager", "--jit-threshold=2"].map(|tier| {
        let folder = folder_with(files);
        fourge([&["run", tier], options, &[files[0].0], arguments].concat()).folder(&folder).run()
    });
    rest.iter().for_each(|other| assert_eq!(other, &first));
    first
}

fn a_path_can_come_from_outside() {
    let files = [
        ("app/main.noja", "a, b = import(args()[0]); print(a, b, import(args()[1]).twice(4));"),
        ("app/lib/pair.noja", "return import('one.noja'), string.cat('t', 'wo');"),
        ("app/lib/one.noja", "return 1;"),
        ("app/map.noja", "fun twice(n) return 2 * n;"),
    ];
    run(&[], &files, &["lib/pair.noja", "map.noja"]).assert_prints("1two8");
}

fn hot_code_goes_on_after_an_import() {
    let script = "fun sum(paths) {
            total = 0; i = 0; f = none; kept = [];
            while i < 3000: {
                if i % 1000 == 0: f = import(paths[i / 1000]).f;
                append(kept, {n: f(i)});
                total = total + kept[i].n; i = i + 1;
            }
            return total;
        }
        print(sum(args()));";
    let files = [
        ("main.noja", script),
        ("a.noja", "fun f(n) return 1;"),
        ("b.nu", "table := [2]\nexport fun f(n: int): int -> table[0]"),
        ("c.fur", "var int[4] unused\nproc f :: int n -> int { return 3 + unused[n % 4] }"),
    ];
    run(&[], &files, &["a.noja", "b.nu", "c.fur"]).assert_prints("6000");
}

fn a_file_can_be_written_first() {
    let files = [
        ("main.noja", "import('writer.nu').write('made.noja', 'return 7;'); print(import('made.noja'));"),
        ("writer.nu", "use 'io'\nexport fun write(path: string, text: string) => write_file(path, text)"),
    ];
    run(&[], &files, &[]).assert_prints("7");
}

fn a_typed_module_starts_once() {
    let files = [
        ("main.noja", "early = import('count.nu'); early.next(); print(import(args()[0]).next());"),
        ("count.nu", "n := 0\nexport fun next(): int -> n += 1"),
    ];
    run(&[], &files, &["./count.nu"]).assert_prints("2");
}

fn a_generic_function_assigns_to_an_earlier_variable() {
    let state = "count := 0\nitems := [1]\nword := 'ab'\nrest := 'xyz'
        export fun show(): string -> count as string + items as string + word + rest
        export fun change<T>(x: T) {
            count += 1
            items = [2, 3]
            word[0] = 'c'
            delete rest[0]
        }";
    let script = "show = import('state.nu').show; i = 0;
        while i < 10: { show(); i = i + 1; }
        import(args()[0]).go(); print(show());";
    let files = [("main.noja", script), ("state.nu", state), ("user.nu", "use 'state'\nexport fun go() => change(1)")];
    run(&[], &files, &["user.nu"]).assert_prints("1[2, 3]cbyz");
}

fn a_failure_has_its_position() {
    let files = [
        ("main.noja", "print('before');\nimport(args()[0]);"),
        ("syntax.noja", "x = = 1;"),
        ("fails.nu", "export n := [1][1]"),
    ];
    let cases = [("none.noja", "no file"), ("syntax.noja", "syntax.noja:1:5"), ("fails.nu", "at fails.nu:1:13")];
    for (path, part) in cases {
        let outcome = run(&[], &files, &[path]);
        outcome.assert_fails(70, part);
        assert!(outcome.stdout == "before" && outcome.stderr.contains("at main.noja:2:1"), "{outcome:#?}");
    }
}

fn a_cycle_overflows_the_stack() {
    let folder = folder_with(&[("a.noja", "import(args()[0]);"), ("b.noja", "import('a.noja');")]);
    fourge(["a.noja", "b.noja"]).folder(&folder).run().assert_fails(70, "stack overflow");
}

fn the_sandbox_holds() {
    let files = [("in/a.noja", "print(import(args()[0]));"), ("in/b.noja", "return 1;"), ("out.noja", "return 2;")];
    run(&["--sandbox"], &files, &["b.noja"]).assert_prints("1");
    run(&["--sandbox"], &files, &["../out.noja"]).assert_fails(70, "sandbox");
}

fn check_warns_of_an_import_that_would_fail() {
    let folder = folder_with(&[("a.noja", "if false: import('none.noja');")]);
    fourge(["check", "a.noja"]).folder(&folder).run().assert_fails(0, "warning: this import would fail");
    fourge(["a.noja"]).folder(&folder).run().assert_prints("");
}
