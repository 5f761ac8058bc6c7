//! `fourge repl`, with its input piped.

use super::folder_with;
use super::streams::closed_pipe;
use crate::process::{Outcome, fourge};

trials![
    nuua_keeps_definitions_and_prints_values,
    nuua_functions_follow_new_definitions,
    nuua_classes_can_be_defined_again,
    nuua_loses_nothing_to_an_error,
    nuua_inputs_span_lines,
    nuua_uses_modules_of_both_languages,
    a_module_that_failed_can_be_used_again,
    noja_keeps_definitions_and_prints_values,
    noja_names_are_looked_up_when_they_are_read,
    noja_loses_nothing_to_an_error,
    noja_imports_what_it_computes_and_what_failed,
    commands_show_time_and_code,
    scripts_share_the_input_and_may_exit,
    input_is_decoded_as_a_file_is,
    limits_end_only_the_input,
    memory_that_ran_out_can_be_used_again,
    ctrl_c_ends_only_the_input,
    a_closed_output_ends_it,
];

/// Gives the outcome that the tiers agree on.
#[track_caller]
fn session(language: &str, files: &[(&str, &str)], input: &str) -> Outcome {
    let [first, rest @ ..] = ["--jit=off", "--jit=eager", "--jit-threshold=2"].map(|tier| {
        let folder = folder_with(files);
        fourge(["repl", "--lang", language, tier]).folder(&folder).stdin(input).run()
    });
    rest.iter().for_each(|other| assert_eq!(other, &first));
    first
}

#[track_caller]
fn assert_survives(outcome: &Outcome, stdout: &str, errors: &[&str]) {
    let found: Vec<_> = outcome.stderr.lines().filter(|line| line.starts_with("error: ")).collect();
    let all_match = found.len() == errors.len() && found.iter().zip(errors).all(|(line, part)| line.contains(part));
    assert!(outcome.status == 0 && outcome.stdout == stdout && all_match, "{outcome:#?}");
}

fn nuua_keeps_definitions_and_prints_values() {
    let input = "\u{feff}1 + 2\r\nx := 4\n\nx += 1\nx\nl: [int]\npush(l, x)\nl\n{a: 1.5}\nx := x as string + '!'\nx\n\
        fun twice<T>(v: T): T -> v + v\ntwice(x)\ntwice(2)\nnext := fun (): int -> l[0] += 1\nnext()\nprint l";
    session("nuua", &[], input).assert_prints("3\n5\n[5]\n{a: 1.500000}\n5!\n5!5!\n4\n6\n[6]\n");
}

fn nuua_functions_follow_new_definitions() {
    let input = "k := 1\nfun f(n: int): int -> n + k\nfun g(): int {\n t := 0\n for i in 0..10 => t += f(i)\n return t\n}\ng()\n\
        k := 2\ng()\nfun f(n: int): int -> 1\ng()\nfun f(s: string): int -> 7\nf('a') + g()\n\
        fun h(): int -> 1\nfun calls_h(): int -> h()\ncalls_h()\nh = g\ncalls_h()\n\
        fun f(n: int): string -> 'now text'\ng()\nf(1)\nf := 3\nf";
    assert_survives(&session("nuua", &[], input), "55\n65\n10\n17\n1\n10\nnow text\n3\n", &["cannot apply `+=`"]);
}

fn nuua_classes_can_be_defined_again() {
    let input = "class P {\n x: int\n fun twin(): P -> P{x: self.x}\n}\nfun size(p: P): int -> p.x\nold := P{x: 1}\nold.twin()\n\
        class P {\n x: int\n y: int\n}\nsize(P{x: 2})\nold.twin()\nsize(old)";
    let outcome = session("nuua", &[], input);
    assert_survives(&outcome, "P!{x: 1}\n2\nP!{x: 1}\n", &["expected `P`, found `P`"]);
    outcome.assert_fails(0, "has been defined again");
}

fn nuua_loses_nothing_to_an_error() {
    let input = "x := 1\nfun f(): int -> x\nfun f(): int -> nothing\nx := [1][5]\nx := ['a'][5]\ny := div(1, 0)\ny\n1 +* 2\n}\n\
        extern 'libnone.so' fun f(): int\nfun down(): int -> down()\ndown()\na := 2 b := [a][a] c := 3\na + x + f()\nc\nfun open() {";
    let errors = [
        "`nothing`",
        "out of range",
        "out of range",
        "division by zero",
        "unknown name `y`",
        "expected",
        "closes nothing",
        "libnone.so",
        "stack overflow",
        "out of range",
        "unknown name `c`",
        "never closed",
    ];
    assert_survives(&session("nuua", &[], input), "4\n", &errors);
}

fn nuua_inputs_span_lines() {
    let input = "[1,\n2]\n1 +\n2\n'a\nb'\n/* a\nb */\nclass P\n{\nx: int\n}\nif false {\nprint 1\n}\n\n// or\nelif false => print 2\nelse\n{ print 3 }\n\
        if true => print 4\nfun bad() {\n1 +* 2\nprint 5\n}\n6";
    assert_survives(&session("nuua", &[], input), "[1, 2]\n3\na\nb\n3\n4\n6\n", &["expected"]);
}

fn nuua_uses_modules_of_both_languages() {
    let files = [
        ("m.nu", "export n := shout()\nfun shout(): int {\n print 'once'\n return 5\n}"),
        ("e.fur", "proc inc :: i8 n -> i8 { return n + 1 }"),
    ];
    let input = "use 'math'\nfloor(PI)\nuse 'm'\nuse n from 'm'\nuse inc from 'e.fur'\ninc(n)\ninc(127)\nextern 'libm.so.6' fun cbrt(x: float): float\ncbrt(8.0)";
    session("nuua", &files, input).assert_prints("3.000000\nonce\n6\n-128\n2.000000\n");
}

fn a_module_that_failed_can_be_used_again() {
    let input = "use 'io'\nuse 'm'\nwrite_file('m.nu', 'export n := div(1, 0)')\nuse 'm'\nwrite_file('m.nu', 'export n := 2')\nuse 'm'\nn";
    assert_survives(
        &session("nuua", &[("m.nu", "export n := nothing")], input),
        "2\n",
        &["`nothing`", "division by zero"],
    );
}

fn noja_keeps_definitions_and_prints_values() {
    let input = "1 + 2\nx = [1, 'a'];\nx\nnone\nappend(x, 2.5)\nx;\nfun pair(a)\n  return a, a + 1;\na, b = pair(1)\nb\n\
        if a == 2: print('no');\nelse print('yes\\n');\ndo {\n a = a + 1;\n}\nwhile a < 5;\na\nk = import('k.nu')\nk.total([1, a])";
    let kernel = ("k.nu", "use 'list'\nexport fun total(l: [int]): int -> sum(l)");
    session("noja", &[kernel], input).assert_prints("3\n[1, a]\n[1, a, 2.50]\n2\nyes\n5\n6\n");
}

fn noja_names_are_looked_up_when_they_are_read() {
    let input = "fun g() { t = 0; i = 0; while i < 10: { t = t + f(i) + k; i = i + 1; } return t; }\nfun f(n) return n;\nk = 0\ng()\n\
        fun f(n) return 1;\nk = 0.5\ng()\ncount = 3\ncount\nmax = max(count, 4)\nmax";
    session("noja", &[], input).assert_prints("45\n15.00\n3\n4\n");
}

fn noja_loses_nothing_to_an_error() {
    let input = "x = 1\nx = 1 / 0\ny\nx = = 2\nz = 2; error('stop'); z = 3;\nx + z";
    assert_survives(
        &session("noja", &[], input),
        "3\n",
        &["division by zero", "undefined variable `y`", "expected", "stop"],
    );
}

fn noja_imports_what_it_computes_and_what_failed() {
    let files = [
        ("m.nu", "n := div(1, 0)\nexport fun f(): int -> n"),
        ("w.nu", "use 'io'\nexport fun write(path: string, text: string) => write_file(path, text)"),
    ];
    let input = "{a: 1}\nfun load(name) return import(string.cat(name, '.nu'));\nimport('m.nu').f()\n\
        load('w').write('m.nu', 'export fun f(): int -> 2')\nimport('m.nu').f()";
    assert_survives(&session("noja", &files, input), "{a: 1}\n2\n", &["division by zero"]);
}

fn commands_show_time_and_code() {
    let definitions = [("nuua", "fun cube(n: int): int -> n * n * n"), ("noja", "fun cube(n) return n * n * n;")];
    for (language, definition) in definitions {
        let input = format!(
            "{definition}\n:time cube(\n3)\n:bytecode cube\n:asm cube\n:help\n:asm square\n:time\n:what\n:quit\n99"
        );
        let outcome = fourge(["repl", "--lang", language, "--jit=eager"]).stdin(&input).run();
        let parts = ["27\ntime: ", "the JIT compiled", "return ", "; cube\n", "ret\n", ":bytecode FUNCTION"];
        assert!(
            parts.iter().all(|part| outcome.stdout.contains(part)) && !outcome.stdout.ends_with("99\n"),
            "{outcome:#?}"
        );
        assert_survives(
            &outcome,
            &outcome.stdout,
            &["no function called `square`", "write `:time CODE`", "no command `:what`"],
        );
    }
    fourge(["repl", "--lang", "fur"]).run().assert_fails(2, "nuua, noja");
}

fn scripts_share_the_input_and_may_exit() {
    let outcome = session("nuua", &[], "use 'io'\nname := read_line()\nAda\nname\nexit(3)\nprint 'late'");
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (3, "Ada\n", ""));
}

fn input_is_decoded_as_a_file_is() {
    let outcome = fourge(["repl"]).stdin(b"'caf\xe9'\n").run();
    assert!(outcome.stdout == "café\n" && outcome.stderr.contains("Windows-1252"), "{outcome:#?}");
}

fn limits_end_only_the_input() {
    let input = "x := 1\nwhile true {}\nlen(0..100000000)\nuse 'io'\nread_file('a')\nx";
    let outcome = fourge(["repl", "--timeout=0.5", "--max-memory=8M", "--sandbox"]).stdin(input).run();
    assert_survives(&outcome, "1\n", &["time limit", "out of memory", "sandbox"]);
}

fn memory_that_ran_out_can_be_used_again() {
    let input = "fun grow(n: int): int {\n all: [[int]]\n for i in 0..n => push(all, [i])\n return len(all)\n}\n\
        grow(100000000)\ngrow(100000)";
    assert_survives(&fourge(["repl", "--max-memory=16M"]).stdin(input).run(), "100000\n", &["out of memory"]);
}

fn ctrl_c_ends_only_the_input() {
    let input = "use 'io'\nx := 1\nif true {\n x = 2\n write_file('running', '')\n while true {}\n}\nx";
    let folder = tempfile::tempdir().unwrap();
    let is_looping = |_| folder.path().join("running").exists();
    assert_survives(&fourge(["repl"]).folder(&folder).stdin(input).interrupted(is_looping), "2\n", &["interrupted"]);
}

fn a_closed_output_ends_it() {
    fourge(["repl"]).stdin("while true => print 1\nexit(3)").stdout(closed_pipe()).run().assert_prints("");
}
