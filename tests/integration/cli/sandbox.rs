//! `--sandbox`.

use crate::folder_with;
use crate::process::fourge;

trials![files_and_the_environment_are_refused, the_standard_streams_stay, imports_stay_within_the_scripts_folder];

fn files_and_the_environment_are_refused() {
    let nuua = [
        "print read_file('data')",
        "print read_lines('data')",
        "write_file('data', 'new')",
        "append_file('data', 'new')",
        "print exists('data')",
        "print env('HOME')",
    ];
    let noja = ["files.openFile(\"data\", files.WRITE);", "files.openDir(\".\");", "getCurrentWorkingDirectory();"];
    let nuua = nuua.map(|statement| ("nuua", format!("use 'io'\nfun main() => {statement}")));
    for (language, code) in nuua.into_iter().chain(noja.map(|code| ("noja", code.into()))) {
        let folder = folder_with(&[("data", "old")]);
        let run =
            |option: &[&str]| fourge(option.iter().chain(&["--lang", language, "-e", &code])).folder(&folder).run();
        for tier in ["--jit=off", "--jit=eager"] {
            run(&["--sandbox", tier]).assert_fails(70, "in the sandbox");
        }
        assert_eq!(std::fs::read_to_string(folder.path().join("data")).unwrap(), "old");
        assert_eq!(run(&[]).status, 0);
    }
}

fn the_standard_streams_stay() {
    for (language, code) in [
        ("nuua", "use 'io'\nfun main() => print read_line()"),
        ("newbie", "print input()"),
        ("noja", "print(input(), \"\\n\");"),
    ] {
        fourge(["--sandbox", "--lang", language, "-e", code]).stdin("echo\n").run().assert_prints("echo\n");
    }
}

fn imports_stay_within_the_scripts_folder() {
    // A failed import is a run-time error in Noja.
    for (language, extension, main, module, status) in [
        ("nuua", "nu", "use 'PATH'\nfun main() => print one()", "export fun one(): int -> 1", 65),
        ("fur", "fur", "import \"PATH\"\nproc main :: -> { print(one()) }", "proc one :: -> int { return 1 }", 65),
        ("noja", "noja", "print(import(\"PATH.noja\"), \"\\n\");", "return 1;", 70),
    ] {
        let [inner, outer, link, script] =
            ["app/lib/inner", "outer", "app/link", "app/main"].map(|name| format!("{name}.{extension}"));
        let folder = folder_with(&[(&*inner, module), (&*outer, module)]);
        std::os::unix::fs::symlink(folder.path().join(&outer), folder.path().join(link)).unwrap();
        let importing = |path, option| {
            std::fs::write(folder.path().join(&script), main.replace("PATH", path)).unwrap();
            fourge([option, &*script]).folder(&folder).run()
        };
        importing("lib/inner", "--sandbox").assert_prints("1\n");
        importing("../outer", "--jit=auto").assert_prints("1\n");
        for path in ["../outer", "../absent", "link"] {
            importing(path, "--sandbox").assert_fails(status, "the sandbox allows");
        }
        let unfiled = fourge(["--sandbox", "--lang", language, "-e", &main.replace("PATH", "outer")]);
        unfiled.folder(&folder).run().assert_fails(status, "the sandbox allows");
    }
}
