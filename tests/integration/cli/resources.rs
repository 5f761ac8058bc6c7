//! The limits on time and memory, and Ctrl-C.

use std::io::Read;

use crate::folder_with;
use crate::process::{BINARY, DIED_BY_CTRL_C, Fourge, executable, fourge, fourge_after};

trials![
    the_time_limit_stops_loops_and_recursion,
    the_time_limit_stops_built_ins,
    the_time_limit_stops_a_blocked_read,
    ctrl_c_keeps_the_output,
    ctrl_c_keeps_the_output_of_tests_executables_and_c,
    an_ignored_ctrl_c_stays_ignored,
    the_memory_limit_stops_growth,
    large_ints_can_use_up_the_memory,
    garbage_does_not_count,
    short_slices_do_not_keep_long_strings,
    absurd_allocations_are_errors,
    temporary_buffers_count,
    arrays_in_frames_and_globals_count,
    each_test_has_the_limits,
    limits_must_make_sense,
    all_runs_in_four_gigabytes_of_address_space,
];

const TIERS: [&str; 3] = ["--jit=off", "--jit=eager", "--jit-threshold=2"];

/// Each prints `start`.
const ENDLESS_LOOPS: [(&str, &str); 4] = [
    ("nuua", "fun main() {\nprint 'start'\nn := 0\nwhile true => n = n + 1\n}"),
    ("fur", "proc main :: -> {\nprint(\"start\")\nn := 0\nfor { n++ }\n}"),
    ("newbie", "print \"start\"\nset n to 0\nwhile true\n  set n to 1 - n"),
    ("noja", "print(\"start\\n\"); n = 0; while true: n = 1 - n;"),
];

/// Each prints `f(DEPTH)`, which takes 2 to that power calls.
const RECURSIONS: [(&str, &str); 4] = [
    ("nuua", "fun f(n: int): int {\nif n < 1 => return 1\nreturn f(n - 1) + f(n - 1)\n}\nfun main() => print f(DEPTH)"),
    (
        "fur",
        "proc f :: int n -> int {\nif n < 1 { return 1 }\nreturn f(n - 1) + f(n - 1)\n}\nproc main :: -> { print(f(DEPTH)) }",
    ),
    ("newbie", "define f with params n\n  if n < 1\n    return 1\n  return f(n - 1) + f(n - 1)\nprint f(DEPTH)"),
    ("noja", "fun f(n) { if n < 1: return 1; return f(n - 1) + f(n - 1); } print(f(DEPTH), \"\\n\");"),
];

fn script(options: &[&str], language: &str, code: &str) -> Fourge {
    fourge(options.iter().chain(&["--lang", language, "-e", code]))
}

fn nuua_main(body: &str) -> String {
    format!("use 'io'\nuse 'list'\nuse 'string'\nuse 'time'\nfun main() {{\n{body}\n}}")
}

/// The report has a position, so it is the script that stopped, and not the process that was ended under it.
#[track_caller]
fn assert_stops_by_itself(tier: &str, language: &str, code: &str) -> String {
    let outcome = script(&[tier, "--timeout=0.1"], language, code).run();
    outcome.assert_fails(70, "time limit of 0.1 s");
    outcome.assert_fails(70, "<command line>:");
    outcome.stdout
}

fn the_time_limit_stops_loops_and_recursion() {
    for tier in TIERS {
        for (language, code) in ENDLESS_LOOPS {
            assert_stops_by_itself(tier, language, code);
        }
        for (language, code) in RECURSIONS {
            assert_stops_by_itself(tier, language, &code.replace("DEPTH", "60"));
            script(&[tier, "--timeout=100"], language, &code.replace("DEPTH", "5")).run().assert_prints("32\n");
        }
    }
}

fn the_time_limit_stops_built_ins() {
    let shared = "a := [1] * 1000\nb := [a] * 1000\nc := [b] * 1000\nd := [c] * 1000\n";
    for tier in ["--jit=off", "--jit=eager"] {
        for body in ["sleep(1000.0)", "print d == d", "print d"] {
            assert_eq!(assert_stops_by_itself(tier, "nuua", &nuua_main(&format!("{shared}{body}"))), "");
        }
        let doubled = "a = [1]; n = 0; while n < 60: { a = [a, a]; n = n + 1; } print(a);";
        assert_eq!(assert_stops_by_itself(tier, "noja", doubled), "");
    }
}

fn the_time_limit_stops_a_blocked_read() {
    let outcome = script(&["--timeout=0.5"], "nuua", &nuua_main("print 'start'\nprint read_line()")).converse(
        |_open_input, mut output| {
            let mut printed = String::new();
            output.read_to_string(&mut printed).unwrap();
            assert_eq!(printed, "start\n");
        },
    );
    outcome.assert_fails(70, "time limit of 0.5 s");
}

/// Only a loop can use up a fifth of a second of the processor.
fn is_looping(id: u32) -> bool {
    let status = std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap();
    status.split(' ').nth(13).unwrap().parse::<u32>().unwrap() >= 20
}

fn ctrl_c_keeps_the_output() {
    for tier in ["--jit=off", "--jit=auto"] {
        for (language, code) in ENDLESS_LOOPS {
            let outcome = script(&[tier], language, code).interrupted(is_looping);
            assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (DIED_BY_CTRL_C, "start\n", ""));
        }
    }
}

fn ctrl_c_keeps_the_output_of_tests_executables_and_c() {
    let [(_, nuua), (_, fur), ..] = ENDLESS_LOOPS;
    let c = "extern 'libc.so.6' fun puts(text: string): i32\nfun main() {\nputs('start')\nwhile true {}\n}";
    let test = format!("{nuua}\nfun test_it() => main()");
    let folder = folder_with(&[("bundled.nu", nuua), ("native.fur", fur), ("c.nu", c), ("test.nu", &test)]);
    let built = ["bundled.nu", "native.fur"].map(|source| {
        fourge(["build", source]).folder(&folder).run().assert_prints("");
        executable(folder.path().join(source).with_extension(""))
    });
    for command in built.into_iter().chain([fourge(["c.nu"]), fourge(["test", "test.nu"])]) {
        let outcome = command.folder(&folder).interrupted(is_looping);
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (DIED_BY_CTRL_C, "start\n", ""));
    }
}

fn an_ignored_ctrl_c_stays_ignored() {
    let folder = folder_with(&[("native.fur", ENDLESS_LOOPS[1].1)]);
    fourge(["build", "native.fur"]).folder(&folder).run().assert_prints("");
    // The shell's own limit on processor time ends the loop, and `kill -l` names the signal that did.
    let watch = "trap '' INT; ulimit -t 1; \"$@\" & while kill -INT $! 2>&-; do sleep 0.1; done; wait $!; kill -l $?";
    for program in [&[BINARY, "native.fur"][..], &["./native"]] {
        let outcome = executable("sh").arguments(["-c", watch, "sh"]).arguments(program).folder(&folder).run();
        assert_eq!(outcome.stdout, "KILL\n", "{outcome:#?}");
    }
}

fn the_memory_limit_stops_growth() {
    let programs = [
        ("nuua", &*nuua_main("all := [[0]]\nwhile true => push(all, [1, 2])")),
        ("nuua", &nuua_main("text := 'ab'\nwhile true => text = text + text")),
        ("newbie", "set all to [[0]]\nwhile true\n  push(all, [1, 2])"),
        ("noja", "chain = none; while true: chain = {next: chain};"),
        ("noja", "fun f() { nest = []; while true: nest = [[nest]]; } f();"),
        ("nuua", "class Link {\nnext: Link\n}\nfun main() {\nlast: Link\nwhile true => last = Link!{next: last}\n}"),
        ("newbie", "define class Link with params next\nset last to null\nwhile true\n  set last to Link(last)"),
        ("noja", "map = {}; n = 0; while true: { map[n] = n; n = n + 1; }"),
    ];
    for tier in TIERS {
        for (language, code) in programs {
            script(&[tier, "--max-memory=2M", "--timeout=10"], language, code).run().assert_fails(70, "out of memory");
        }
    }
}

/// A compiled loop keeps such an int in a register, and allocates it when it is stored.
fn large_ints_can_use_up_the_memory() {
    let program = |step| {
        format!(
            "fun fill(list, name) {{
                print(string.cat(name, '\n'));
                big = 1125899906842624;
                i = 0;
                while i < count(list): {{ list[i] = big; {step} i = i + 1; }}
            }}
            list = [];
            while count(list) < 100000: append(list, none);
            fill(list, 'start');"
        )
    };
    for step in ["big = big + 1;", "if i % 100 > 0: big = big + 1;"] {
        for tier in TIERS {
            let outcome = script(&[tier, "--max-memory=2M"], "noja", &program(step)).run();
            outcome.assert_fails(70, "out of memory");
            assert!(outcome.stderr.contains("while i < count(list)"), "{}", outcome.stderr);
            assert_eq!(outcome.stdout, "start\n");
        }
    }
}

fn garbage_does_not_count() {
    let programs = [
        ("nuua", &*nuua_main("n := 0\nwhile n < 200 => n = n + len(upper('x' * 60000)) - 59999\nprint n")),
        ("newbie", "set last to [0]\nfor n from 1 to 100000\n  set last to [n / 500, n, n]\nprint last[0]"),
        ("noja", "n = 0; while n < 100000: { n = n + 1; last = [n / 500]; } print(last[0], \"\\n\");"),
    ];
    for tier in TIERS {
        for (language, code) in programs {
            script(&[tier, "--max-memory=512K"], language, code).run().assert_prints("200\n");
        }
    }
}

/// A hundred strings of 200 kB come and go. What is left of each is cut at once, or eaten down to.
fn short_slices_do_not_keep_long_strings() {
    for cut in ["text = text[1000:1100]", "while len(text) > 100 => text = text[150:-150]"] {
        let body = format!("text := 'ab' * 100045 + n as string\n{cut}\npush(kept, text)");
        let code = nuua_main(&format!("kept: [string]\nfor n in 0..100 {{\n{body}\n}}\nprint len(kept)"));
        for tier in TIERS {
            script(&[tier, "--max-memory=4M"], "nuua", &code).run().assert_prints("100\n");
        }
    }
}

fn absurd_allocations_are_errors() {
    for value in ["[0] * 4000000000000", "'ab' * 9000000000000000000", "0..4000000000000"] {
        for tier in TIERS {
            let code = nuua_main(&format!("x := {value}\nprint len(x)"));
            script(&[tier], "nuua", &code).run().assert_fails(70, "out of memory");
        }
    }
    script(&[], "noja", "buffer.new(4000000000000);").run().assert_fails(70, "out of memory");
}

fn temporary_buffers_count() {
    for value in ["upper(text)", "split(text, '')", "[text, text] as string", "read_file('/dev/zero')"] {
        let code = nuua_main(&format!("text := 'x' * 3000000\nprint 'start'\nprint len({value})\nprint len(text)"));
        let outcome = script(&["--max-memory=4M"], "nuua", &code).run();
        outcome.assert_fails(70, "out of memory");
        assert_eq!(outcome.stdout, "start\n");
    }
    script(&["--max-memory=4M"], "noja", "print(buffer.new(3000000));").run().assert_fails(70, "out of memory");
}

/// Has two globals of 8 MB each, and ten frames of as much.
const LARGE_ARRAYS: &str = "var int[1000000] a\nvar int[1000000] b\n\
    proc f :: int n -> int {\nvar int[1000000] c\nc[n] = 1\nif n > 1 { c[0] = f(n - 1) }\nreturn c[0] + c[n] + a[n] + b[n]\n}\n\
    proc main :: -> { print(f(10)) }";

fn arrays_in_frames_and_globals_count() {
    for tier in TIERS {
        script(&[tier, "--max-memory=200M"], "fur", LARGE_ARRAYS).run().assert_prints("10\n");
        for limit in ["--max-memory=12M", "--max-memory=85M"] {
            script(&[tier, limit], "fur", LARGE_ARRAYS).run().assert_fails(70, "out of memory");
        }
    }
}

fn each_test_has_the_limits() {
    let tests = "use 'io'\nfun test_time() {\nwhile true {}\n}\nfun test_memory() => print len([0] * 1000000)\n\
        fun test_sandbox() => print env('HOME')\nfun test_modest() {}\n";
    let folder = folder_with(&[("a.nu", tests)]);
    let outcome = fourge(["test", "--timeout=0.5", "--max-memory=1M", "--sandbox", "a.nu"]).folder(&folder).run();
    for cause in ["time limit", "out of memory", "in the sandbox"] {
        outcome.assert_fails(1, cause);
    }
    assert!(outcome.stdout.ends_with("1 passed, 3 failed\n"), "{outcome:#?}");
}

fn limits_must_make_sense() {
    for option in ["--max-memory=0", "--max-memory=-1M", "--max-memory=M", "--max-memory=3X", "--timeout=0"] {
        script(&[option], "noja", "").run().assert_fails(2, "above zero");
    }
    for option in ["--max-memory=1.5g", "--max-memory=64MiB", "--max-memory=1000000"] {
        script(&[option], "noja", "print([1]);").run().assert_prints("[1]");
    }
}

fn all_runs_in_four_gigabytes_of_address_space() {
    for tier in ["--jit=auto", "--jit=eager"] {
        let run = |language, code: &str| {
            fourge_after("ulimit -v 4000000", [tier, "--timeout=100", "--lang", language, "-e", code]).run()
        };
        for (language, code) in RECURSIONS {
            run(language, &code.replace("DEPTH", "16")).assert_prints("65536\n");
        }
        run("fur", LARGE_ARRAYS).assert_prints("10\n");
        run("nuua", &nuua_main("print len([0] * 1000000000)")).assert_fails(70, "out of memory");
    }
}
