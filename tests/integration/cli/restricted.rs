//! Processes that may not generate code, or that are held to the permissions of files.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::Path;

use tempfile::TempDir;

use super::{HELLO, folder_with};
use crate::entries;
use crate::process::{BINARY, Fourge, executable, fourge};

trials![
    without_executable_memory_all_is_interpreted,
    executable_memory_may_be_denied_midway,
    a_file_in_a_read_only_folder_is_written_over,
    a_file_of_another_user_stays_theirs,
    an_executable_that_cannot_read_itself_says_so,
];

const HOT: &str = "fun twice(n: int): int -> 2 * n\n\
    fun total(): int {\nsum := 0\nfor i in 0..200000 => sum += twice(i)\nreturn sum\n}\n";
const TOTAL: &str = "39999800000\n";
const WRITE: &str = "use 'io'\nfun main() => write_file('data.txt', 'new')";

struct Restriction {
    launcher: TempDir,
    kind: &'static str,
}

impl Restriction {
    /// Gives nothing if this system cannot impose it.
    fn of(kind: &'static str) -> Option<Restriction> {
        let launcher = folder_with(&[("restrict.c", include_str!("restrict.c"))]);
        executable("cc").arguments(["restrict.c", "-o", "restrict"]).folder(&launcher).run().assert_prints("");
        let restriction = Restriction { launcher, kind };
        if restriction.start("true").run().status == 77 {
            eprintln!("skipped: this system cannot restrict a process's {kind}");
            return None;
        }
        Some(restriction)
    }

    fn start(&self, program: impl AsRef<OsStr>) -> Fourge {
        executable(self.launcher.path().join("restrict")).arguments([self.kind.as_ref(), program.as_ref()])
    }
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn without_executable_memory_all_is_interpreted() {
    let Some(restriction) = Restriction::of("code") else { return };
    let folder = folder_with(&[
        ("hot.nu", format!("{HOT}fun main() => print total()")),
        ("c.nu", "extern 'libm.so.6' fun cbrt(x: float): float\nfun main() => print cbrt(8.0)".into()),
    ]);
    let run = |arguments: &[&str]| restriction.start(BINARY).arguments(arguments).folder(&folder).run();
    for tier in ["--jit=auto", "--jit=eager"] {
        run(&[tier, "hot.nu"]).assert_prints(TOTAL);
        run(&[tier, "c.nu"]).assert_fails(65, "`cbrt`: the system does not allow executable memory\n --> c.nu:1:1");
    }
    let traced = run(&["--jit=eager", "--trace-jit", "--stats", "hot.nu"]);
    traced.assert_fails(0, "does not allow executable memory");
    traced.assert_fails(0, "compile failures    0");
    assert!(run(&["dump", "asm", "hot.nu"]).stdout.contains("ret"));
}

fn executable_memory_may_be_denied_midway() {
    let Some(_) = Restriction::of("code") else { return };
    let code = format!(
        "extern 'libc.so.6' fun prctl(option: i32, a: int, b: int, c: int, d: int): i32\n\
        {HOT}fun main() {{\nprint prctl(65, 1, 0, 0, 0)\nprint total()\n}}"
    );
    for tier in ["--jit=auto", "--jit=eager", "--jit-threshold=2"] {
        fourge([tier, "-e", &code]).run().assert_prints(&format!("0\n{TOTAL}"));
    }
}

fn a_file_in_a_read_only_folder_is_written_over() {
    let Some(restriction) = Restriction::of("files") else { return };
    let folder = folder_with(&[("data.txt", "the old text"), ("a.nu", HELLO)]);
    let file = folder.path().join("data.txt");
    let run = |arguments: &[&str]| restriction.start(BINARY).arguments(arguments).folder(&folder).run();
    set_mode(folder.path(), 0o555);
    run(&["-e", WRITE]).assert_prints("");
    assert_eq!(fs::read_to_string(&file).unwrap(), "new");
    for report in [&["--stats-json", "data.txt", "a.nu"][..], &["bench", "--runs=1", "--json", "data.txt", "a.nu"]] {
        assert_eq!(run(report).status, 0);
        serde_json::from_slice::<serde_json::Value>(&fs::read(&file).unwrap()).unwrap();
    }
    set_mode(folder.path(), 0o755);
    set_mode(&file, 0o444);
    run(&["-e", WRITE]).assert_fails(70, "Permission denied");
}

fn a_file_of_another_user_stays_theirs() {
    const OTHER: u32 = 12345;
    let Some(restriction) = Restriction::of("files") else { return };
    let folder = folder_with(&[("data.txt", "")]);
    let file = folder.path().join("data.txt");
    if [folder.path(), &file].iter().any(|path| chown(path, Some(OTHER), Some(OTHER)).is_err()) {
        return eprintln!("skipped: only root can give a file away");
    }
    set_mode(&file, 0o666);
    for folder_mode in [0o777, 0o1777] {
        for (command, is_atomic) in [(executable(BINARY), true), (restriction.start(BINARY), false)] {
            set_mode(folder.path(), folder_mode);
            fs::write(&file, "old").unwrap();
            let before = fs::metadata(&file).unwrap();
            command.arguments(["-e", WRITE]).folder(&folder).run().assert_prints("");
            let after = fs::metadata(&file).unwrap();
            assert_eq!((after.uid(), after.gid(), after.mode()), (OTHER, OTHER, before.mode()));
            assert_eq!(after.ino() != before.ino(), is_atomic);
            assert_eq!(fs::read_to_string(&file).unwrap(), "new");
            assert_eq!(entries(folder.path()).len(), 1);
        }
    }
}

fn an_executable_that_cannot_read_itself_says_so() {
    let Some(restriction) = Restriction::of("files") else { return };
    let folder = folder_with(&[("a.nu", HELLO)]);
    fourge(["build", "a.nu"]).folder(&folder).run().assert_prints("");
    set_mode(&folder.path().join("a"), 0o111);
    restriction.start(folder.path().join("a")).run().assert_refuses(66, "must be readable");
}
