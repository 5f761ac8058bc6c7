//! Closed pipes, full disks, and bytes that are not UTF-8.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, PipeWriter};
use std::os::unix::ffi::OsStrExt;

use super::{FAILS, HELLO, MISSPELT};
use crate::process::fourge;

trials![
    a_closed_pipe_ends_quietly,
    a_full_disk_is_an_error,
    a_lost_report_keeps_its_status,
    arguments_need_not_be_utf_8
];

const ENDLESS: &str = "fun main() => while true => print \"y\"";

pub fn closed_pipe() -> PipeWriter {
    io::pipe().unwrap().1
}

pub fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

fn a_closed_pipe_ends_quietly() {
    for jit in ["off", "eager"] {
        fourge(["--jit", jit, "-e", ENDLESS]).stdout(closed_pipe()).run().assert_prints("");
    }
    for arguments in [&["-"][..], &["dump", "ast", "-"], &["check", "--json", "-"], &["--help"]] {
        fourge(arguments).stdin(HELLO).stdout(closed_pipe()).run().assert_prints("");
    }
}

fn a_full_disk_is_an_error() {
    for arguments in [&["-"][..], &["-e", ENDLESS], &["dump", "ast", "-"], &["check", "--json", "-"]] {
        fourge(arguments).stdin(HELLO).stdout(full_disk()).run().assert_fails(70, "No space left");
    }
}

fn a_lost_report_keeps_its_status() {
    for (code, status) in [(HELLO, 0), (MISSPELT, 65), (FAILS, 70)] {
        let run = || fourge(["--stats", "--trace-jit", "--jit", "eager", "-e", code]);
        assert_eq!(run().stderr(closed_pipe()).run().status, status);
        assert_eq!(run().stderr(full_disk()).run().status, status);
    }
}

fn arguments_need_not_be_utf_8() {
    let (folder, name) = (tempfile::tempdir().unwrap(), OsStr::from_bytes(b"caf\xe9.nu"));
    fourge([name]).folder(&folder).run().assert_refuses(66, "caf\u{fffd}.nu");
    fs::write(folder.path().join(name), "fun main(argv: [string]) => print argv[2]").unwrap();
    fourge([name, OsStr::from_bytes(b"a\xffb")]).folder(&folder).run().assert_prints("a\u{fffd}b\n");
}
