//! `fourge repl` on a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::thread;

use rustix::fs::{Mode, OFlags, open};
use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};

use crate::process::fourge;

trials![a_byte_that_is_not_utf_8_costs_one_input, a_non_blocking_terminal_is_waited_for];

/// Each step waits until the terminal shows some text, and then types. Standard error is shown there too.
#[track_caller]
fn converse(flags: OFlags, steps: &[(&str, &[u8])]) {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    unlockpt(&master).unwrap();
    let flags = flags | OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let terminal = open(ptsname(&master, Vec::new()).unwrap(), flags, Mode::empty()).unwrap();
    let history = tempfile::tempdir().unwrap();
    let command = fourge(["repl"]).env("TERM", "xterm").env("XDG_STATE_HOME", history.path().to_str().unwrap());
    let command = command.stdout(terminal.try_clone().unwrap()).stderr(terminal.try_clone().unwrap());
    let mut master = File::from(master);
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(command.stdin_from(terminal).run().status, 0));
        for (awaited, keys) in steps {
            let mut shown = Vec::new();
            while !shown.ends_with(awaited.as_bytes()) {
                let mut byte = [0];
                assert!(master.read_exact(&mut byte).is_ok(), "no {awaited:?} in {}", shown.escape_ascii());
                shown.extend(byte);
            }
            master.write_all(keys).unwrap();
        }
    });
}

fn a_byte_that_is_not_utf_8_costs_one_input() {
    converse(
        OFlags::empty(),
        &[
            ("nuua> ", b"use 'io' x := 6\r"),
            ("\n", b""),
            ("nuua> ", b"'caf\xe9' x = 0\r"),
            ("not valid UTF-8", b""),
            ("nuua> ", b"if true { write((x * 7) as string + '\\n') read_line() }\r"),
            ("42", b"caf\xe9\n"),
            ("not valid UTF-8", b""),
            ("nuua> ", b"if true { write((x * 8) as string + '\\n') print read_line() + '!' }\r"),
            ("48", b"tea\n"),
            ("tea!", b""),
            ("nuua> ", b"\x04"),
        ],
    );
}

fn a_non_blocking_terminal_is_waited_for() {
    converse(OFlags::NONBLOCK, &[("nuua> ", b"6 * 7\r"), ("42", b""), ("nuua> ", b"\x04")]);
}
