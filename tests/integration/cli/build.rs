//! `fourge build` for Fur: the files that it writes, and where executables could differ from `fourge run`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use super::folder_with;
use super::streams::{closed_pipe, full_disk};
use crate::entries;
use crate::process::{Fourge, Outcome, executable, fourge, run_built};

trials![
    the_executable_is_named_after_the_source,
    it_is_small_and_needs_only_the_c_library,
    tokens_and_ir_are_written_beside_it,
    the_source_is_never_overwritten,
    a_failed_build_leaves_the_earlier_executable,
    a_missing_linker_says_what_to_install,
    cc_may_have_arguments_or_spaces,
    an_output_that_cannot_be_written_is_an_error,
    a_linked_output_stays_a_link,
    text_stays_text,
    numbers_print_as_in_a_run,
    faults_read_as_in_a_run,
    traces_fold_as_in_a_run,
    overflows_read_as_in_a_run,
    lost_output_ends_as_in_a_run,
];

const ANSWER: &str = "proc main :: -> int {\n    print(6 * 7)\n    return 0\n}\n";
const UNDEFINED: &str = "proc main :: -> int {\n    return missing\n}\n";

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    entries(folder.as_ref()).iter().map(|path| path.file_name().unwrap().display().to_string()).collect()
}

/// Gives the outcome that the executable and `fourge run` agree on, each started by `run`.
#[track_caller]
fn agreed_with(name: &str, code: &str, run: impl Fn(Fourge) -> Outcome) -> Outcome {
    let folder = folder_with(&[(name, code)]);
    let reference = run(fourge(["run", name]).folder(&folder));
    assert_eq!(run_built(folder.path(), name, run), reference);
    reference
}

#[track_caller]
fn agreed(code: &str) -> Outcome {
    agreed_with("a.fur", code, Fourge::run)
}

fn the_executable_is_named_after_the_source() {
    let folder = folder_with(&[("src/a.b.fur", ANSWER)]);
    for (options, name) in [(&[][..], "src/a.b"), (&["-o", "short"], "short"), (&["--output=-long one"], "-long one")] {
        fourge([&["build", "src/a.b.fur"], options].concat()).folder(&folder).run().assert_prints("");
        executable(folder.path().join(name)).run().assert_prints("42\n");
    }
    let piped = |options: &[&str]| fourge([&["build", "--lang", "fur", "-"], options].concat()).stdin(ANSWER);
    piped(&[]).folder(&folder).run().assert_refuses(2, "-o");
    piped(&["-o", "piped"]).folder(&folder).run().assert_prints("");
    executable(folder.path().join("piped")).run().assert_prints("42\n");
    assert_eq!(names_in(&folder), ["-long one", "piped", "short", "src"]);
}

fn it_is_small_and_needs_only_the_c_library() {
    let code =
        "var int[12500000] big\nproc main :: -> int {\n    big[7] = 2\n    print(sin(big[7]))\n    return 0\n}\n";
    let folder = folder_with(&[("a.fur", code)]);
    fourge(["build", "a.fur"]).folder(&folder).run().assert_prints("");
    let path = folder.path().join("a");
    executable(&path).run().assert_prints("0.909297\n");
    assert!(fs::metadata(&path).unwrap().len() < 100_000);
    let libraries = String::from_utf8(Command::new("ldd").arg(path).output().unwrap().stdout).unwrap();
    let is_c_library =
        |line: &str| ["vdso", "/ld-", "libc.", "libm.", "libpthread."].iter().any(|it| line.contains(it));
    assert!(libraries.contains("libc.") && libraries.lines().all(is_c_library), "{libraries}");
}

fn tokens_and_ir_are_written_beside_it() {
    let folder = folder_with(&[("a.fur", ANSWER), ("bad.fur", UNDEFINED)]);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    fourge(["build", "-ti", "a.fur"]).folder(&folder).run().assert_prints("");
    fourge(["build", "a.fur", "--tokens", "--ircode", "-o", "b.out"]).folder(&folder).run().assert_prints("");
    fourge(["dump", "tokens", "a.fur"]).folder(&folder).run().assert_prints(&read("a.tokens"));
    assert!(read("a.clif").contains("function ") && read("a.clif").contains("block0"));
    assert_eq!((read("b.out.tokens"), read("b.out.clif")), (read("a.tokens"), read("a.clif")));

    fourge(["build", "-ti", "bad.fur"]).folder(&folder).run().assert_fails(65, "missing");
    assert!(read("bad.tokens").contains("missing") && !folder.path().join("bad.clif").exists());
}

fn the_source_is_never_overwritten() {
    let importer = format!("import \"module\"\n{ANSWER}");
    let files = [("a.fur", &*importer), ("other.fur", ANSWER), ("bare", ANSWER), ("b.tokens", ANSWER), ("real", "\n")];
    let folder = folder_with(&files);
    symlink("a.fur", folder.path().join("link")).unwrap();
    symlink("real", folder.path().join("module.fur")).unwrap();
    for output in ["a.fur", "./a.fur", "link", "other.fur", "module.fur", "real"] {
        fourge(["build", "a.fur", "-o", output]).folder(&folder).run().assert_refuses(2, "source file");
    }
    for arguments in [&["bare"][..], &["bare", "-o", "bare"], &["b.tokens", "-t"]] {
        fourge([&["build", "--lang", "fur"], arguments].concat()).folder(&folder).run().assert_refuses(2, "-o");
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

fn a_failed_build_leaves_the_earlier_executable() {
    let spoils_its_output = "while [ \"$1\" != -o ]; do shift; done; echo half > \"$2\"; echo 'no room' >&2; exit 1";
    let folder = folder_with(&[("a.fur", ANSWER), ("bad.fur", UNDEFINED), ("cc.sh", spoils_its_output)]);
    let build = |source| fourge(["build", source, "-o", "a"]).folder(&folder);
    build("a.fur").run().assert_prints("");
    build("bad.fur").run().assert_fails(65, "bad.fur:2:12");
    build("absent.fur").run().assert_refuses(66, "absent.fur");
    build("a.fur").env("CC", "sh cc.sh").run().assert_fails(70, "no room");
    build("a.fur").env("CC", "true").run().assert_refuses(70, "made no executable");
    executable(folder.path().join("a")).run().assert_prints("42\n");
    assert_eq!(names_in(&folder), ["a", "a.fur", "bad.fur", "cc.sh"]);
}

fn a_missing_linker_says_what_to_install() {
    let folder = folder_with(&[("a.fur", ANSWER)]);
    let build = || fourge(["build", "a.fur"]).folder(&folder);
    build().env("CC", "").env("PATH", folder.path().to_str().unwrap()).run().assert_refuses(70, "`cc`: install gcc");
    build().env("CC", "./absent -O2").run().assert_refuses(70, "`./absent`: install gcc");
    build().env("CC", "cc 'open").run().assert_refuses(70, "unfinished quote");
    assert_eq!(names_in(&folder), ["a.fur"]);
}

fn cc_may_have_arguments_or_spaces() {
    let folder = folder_with(&[("a.fur", ANSWER), ("my cc", "#!/bin/sh\nexec cc \"$@\"\n")]);
    fs::set_permissions(folder.path().join("my cc"), Permissions::from_mode(0o755)).unwrap();
    for compiler in ["./my cc", "'./my cc' -std=c11 -Wall -Wextra -Wno-missing-braces -Werror"] {
        fourge(["build", "a.fur"]).folder(&folder).env("CC", compiler).run().assert_prints("");
        executable(folder.path().join("a")).run().assert_prints("42\n");
    }
}

fn an_output_that_cannot_be_written_is_an_error() {
    let folder = folder_with(&[("a.fur", ANSWER), ("a/kept", "")]);
    for (output, why) in [("a", "folder"), ("new/", "folder"), ("absent/a", "No such file")] {
        fourge(["build", "a.fur", "-o", output]).folder(&folder).run().assert_refuses(70, why);
    }
    assert_eq!(names_in(&folder), ["a", "a.fur"]);
}

fn a_linked_output_stays_a_link() {
    let folder = folder_with(&[("a.fur", ANSWER), ("real", "old")]);
    symlink("real", folder.path().join("a")).unwrap();
    fourge(["build", "a.fur"]).folder(&folder).run().assert_prints("");
    assert!(folder.path().join("a").is_symlink());
    executable(folder.path().join("real")).run().assert_prints("42\n");
}

fn text_stays_text() {
    let code = r#"proc main :: -> int {
    zero := 0
    print("%s %n ??/ \\ \" */ é 1111111111", "")
	print(1 / zero) // "; %s ??/ 1111111111 日本 \
    return 0
}
"#;
    let outcome = agreed_with("a \"%s\" $(b) ??-\\.fur", code, Fourge::run);
    assert_eq!(outcome.stdout, "%s %n ??/ \\ \" */ é 1111111111 \n");
    outcome.assert_fails(70, "%s ??/ 1111111111 日本");
}

fn numbers_print_as_in_a_run() {
    let code = "proc main :: -> int {
    var float zero
    print(1 / zero, -1 / zero, zero / zero, -zero, -9223372036854775807 - 1, 0, true, false)
    for i := -1074; i < 1024; i = i + 1 {
        x := pow(2, i)
        print(i, x, -x * 1.5, sin(x), cos(x), log(x), exp(i / 10.0), floor(x / 3), sqrt(x))
    }
    return 300
}
";
    let outcome = agreed(code);
    assert!(outcome.stdout.starts_with("inf -inf nan -0.000000 -9223372036854775808 0 true false\n"));
    assert_eq!((outcome.status, outcome.stdout.lines().count()), (44, 2099));
}

fn faults_read_as_in_a_run() {
    let cases = [
        ("a[n]", "index 4 is out of range for an array of length 4"),
        ("a[-n]", "indexes run from 0 to 3"),
        ("none[n]", "an array of length 0"),
        ("n % a[0]", "division by zero"),
    ];
    for ((expression, message), padding) in cases.into_iter().zip([0, 10, 200, 3000]) {
        let (lines, spaces) = ("\n".repeat(padding), " ".repeat(padding));
        let start = "proc main :: -> int {\n    var int[4] a\n    var int[0] none\n    n := 4\n    print(n)\n";
        let code = format!("{start}{lines}    return{spaces} {expression}\n}}\n");
        let outcome = agreed_with("a.fur", &code, |program| program.interleaved().run());
        assert!(outcome.status == 70 && outcome.stdout.starts_with("4\nerror") && outcome.stdout.contains(message));
    }
}

/// `f` calls itself from one of two places, as `condition` says, and divides by zero at `depth`.
fn recursion(condition: &str, depth: i64) -> String {
    format!(
        "proc ones :: int n -> int {{
    count := 0
    for n > 0 {{
        count = count + n % 2
        n = n / 2
    }}
    return count
}}
proc f :: int n -> int {{
    if n == {depth} {{
        return 1 / (n - {depth})
    }}
    if {condition} {{
        return f(n + 1) / 3
    }}
    return f(n + 1) / 5
}}
proc main :: -> int {{
    return f(0)
}}
"
    )
}

fn traces_fold_as_in_a_run() {
    let cases = [
        ("n >= 0", 7, "  f at a.fur:14"),
        ("n >= 0", 100_000, "the call above repeats 99999 more times"),
        ("n % 5 == 0 && n < 500", 600, "the 5 calls above repeat"),
        ("n % 40 == 0", 4000, "more calls"),
        ("ones(n) % 2 == 0", 48, "  main at"),
        ("ones(n) % 2 == 0", 49, "... 11 more calls"),
    ];
    for (condition, depth, part) in cases {
        agreed(&recursion(condition, depth)).assert_fails(70, part);
    }
}

fn overflows_read_as_in_a_run() {
    for condition in ["n >= 0", "n > 20 && n % 3 == 0", "ones(n) % 2 == 0", "n < 900 && ones(n) % 2 == 0"] {
        agreed(&recursion(condition, -1)).assert_fails(70, "stack overflow");
    }
}

fn lost_output_ends_as_in_a_run() {
    let endless = "proc main :: -> int {\n    for {\n        print(\"y\", 1)\n    }\n    return 3\n}\n";
    for code in [ANSWER, endless] {
        agreed_with("a.fur", code, |program| program.stdout(closed_pipe()).run()).assert_prints("");
        agreed_with("a.fur", code, |program| program.stdout(full_disk()).run()).assert_fails(70, "No space left");
    }
    let fails = recursion("n >= 0", 1);
    assert_eq!(agreed_with("a.fur", &fails, |program| program.stderr(closed_pipe()).run()).status, 70);
}
