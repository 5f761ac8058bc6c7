//! Standard streams that are files, sockets, non-blocking or never read, and the paths that name them.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixStream;
use std::thread;
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::ioctl_fionread;

use super::streams::{closed_pipe, full_disk};
use super::{HELLO, folder_with};
use crate::process::{DIED_BY_CTRL_C, Fourge, Outcome, executable, fourge, fourge_after};

trials![
    a_path_to_our_own_stream_writes_in_order,
    a_report_to_our_own_stream_follows_the_output,
    a_non_blocking_output_is_waited_for,
    a_non_blocking_input_is_waited_for,
    a_stalled_reader_stops_neither_the_time_limit_nor_ctrl_c,
    lost_output_of_c_is_an_error,
];

const PUTS: &str = "extern 'libc.so.6' fun puts(text: string): i32\n";
/// Far more than a pipe or a socket holds.
const LINES: usize = 100_000;
/// Only makes it likely that the other end has found the stream full, or empty, by then.
const HEAD_START: Duration = Duration::from_millis(300);

fn a_path_to_our_own_stream_writes_in_order() {
    let nuua = "use 'io'\nfun main(argv: [string]) {\nprint 1\nwrite_file(argv[2], '2\\n')\nprint 3\n\
        append_file(argv[2], '4\\n')\nprint 5\n}";
    let noja = "f = files.openFile(args()[0], files.WRITE); fun put(text) files.write(f, buffer.fromString(text));\n\
        print('1\\n'); put('2\\n'); print('3\\n'); put('4\\n'); print('5\\n');";
    let folder = folder_with(&[("a.nu", nuua), ("a.noja", noja)]);
    symlink("/dev/stdout", folder.path().join("link")).unwrap();
    for script in ["a.nu", "a.noja"] {
        for path in ["/dev/stdout", "/dev/stderr", "/dev/fd/7", "/proc/self/fd/1", "/dev/../dev/fd/1", "link"] {
            let command = fourge_after("exec 7>&1", [script, path]);
            command.folder(&folder).interleaved().run().assert_prints("1\n2\n3\n4\n5\n");
        }
        let (outcome, text) = read_late(socket(), fourge([script, "/dev/stdout"]).folder(&folder));
        assert_eq!((outcome.status, &*text), (0, "1\n2\n3\n4\n5\n"));
    }
}

fn a_report_to_our_own_stream_follows_the_output() {
    let folder = folder_with(&[("a.nu", HELLO), ("a.fur", "proc main :: -> {}")]);
    let cases = [
        (&["--stats-json", "/dev/stdout", "a.nu"][..], "hello\n{"),
        (&["--flamegraph", "/dev/fd/1", "a.nu"], "hello\n<"),
        (&["bench", "--runs=1", "--json", "/dev/stdout", "a.nu"], "{"),
        (&["build", "-o", "/dev/stdout", "a.fur"], "\x7fELF"),
    ];
    for (arguments, start) in cases {
        let log = folder.path().join("log");
        let mut stream = File::create(&log).unwrap();
        stream.write_all(b"before\n").unwrap();
        assert_eq!(fourge(arguments).folder(&folder).stdout(stream.try_clone().unwrap()).run().status, 0);
        stream.write_all(b"after\n").unwrap();
        let written = fs::read(&log).unwrap();
        assert!(written.starts_with(format!("before\n{start}").as_bytes()), "{arguments:?}");
        assert!(written.ends_with(b"after\n"), "{arguments:?}");
    }
}

/// The end to read, and the end to write.
type Channel = (OwnedFd, OwnedFd);

fn pipe() -> Channel {
    let (reader, writer) = io::pipe().unwrap();
    (reader.into(), writer.into())
}

fn socket() -> Channel {
    let (reader, writer) = UnixStream::pair().unwrap();
    (reader.into(), writer.into())
}

/// Runs the command with a non-blocking standard output, whose mode it must leave alone. Also gives what it wrote.
fn read_late((reader, writer): Channel, command: Fourge) -> (Outcome, String) {
    fcntl_setfl(&writer, OFlags::NONBLOCK).unwrap();
    let reading = thread::spawn(move || {
        thread::sleep(HEAD_START);
        io::read_to_string(File::from(reader)).unwrap()
    });
    let outcome = command.stdout(writer.try_clone().unwrap()).run();
    assert!(fcntl_getfl(writer).unwrap().contains(OFlags::NONBLOCK));
    (outcome, reading.join().unwrap())
}

fn a_non_blocking_output_is_waited_for() {
    let repeat = |statement: &str| format!("for i in 0..{LINES} => {statement}");
    let print = repeat("print 'a line'");
    let folder = folder_with(&[
        ("print.nu", format!("fun main() => {print}\nfun test_it() => main()")),
        ("file.nu", format!("use 'io'\nfun main() => write_file('/dev/stdout', 'a line\\n' * {LINES})")),
        ("error.nu", format!("use 'io'\nfun main() => write_error('a line\\n' * {LINES})")),
        ("puts.nu", format!("{PUTS}fun main() => {}", repeat("puts('a line')"))),
        ("native.fur", format!("proc main :: -> {{\nn := 0\nfor n < {LINES} {{\nprint(\"a line\")\nn++\n}}\n}}")),
    ]);
    fourge(["build", "native.fur"]).folder(&folder).run().assert_prints("");
    let check = |channel, command: Fourge| {
        let (outcome, text) = read_late(channel, command.folder(&folder));
        outcome.assert_prints("");
        assert_eq!(text.lines().filter(|&line| line == "a line").count(), LINES);
    };
    for channel in [pipe, socket] {
        check(channel(), fourge(["print.nu"]));
        check(channel(), fourge(["file.nu"]));
        check(channel(), fourge_after("exec 2>&1", ["error.nu"]));
        check(channel(), fourge(["test", "print.nu"]));
        check(channel(), fourge(["repl"]).stdin(&print));
        check(channel(), executable(folder.path().join("native")));
    }
    check(pipe(), fourge(["puts.nu"]));
}

fn a_non_blocking_input_is_waited_for() {
    let folder = folder_with(&[("echo.nu", "use 'io'\nfun main() => write(read_all())")]);
    let cases = [
        (&["echo.nu"][..], "hello\n", "hello\n"),
        (&["-"], HELLO, "hello\n"),
        (&["repl"], "'hello'\n", "hello\n"),
        (&["bench", "--runs=1", "echo.nu"], "hello\n", "echo.nu"),
    ];
    for channel in [pipe, socket] {
        for (arguments, input, expected) in cases {
            let (reader, writer) = channel();
            fcntl_setfl(&reader, OFlags::NONBLOCK).unwrap();
            let writing = thread::spawn(move || {
                thread::sleep(HEAD_START);
                File::from(writer).write_all(input.as_bytes())
            });
            let outcome = fourge(arguments).folder(&folder).stdin_from(reader).run();
            assert!(outcome.status == 0 && outcome.stdout.contains(expected), "{outcome:#?}");
            writing.join().unwrap().unwrap();
        }
    }
}

/// A pipe that has room for nothing.
fn full_pipe() -> Channel {
    let (reader, writer) = pipe();
    let mut writer = File::from(writer);
    fcntl_setfl(&writer, OFlags::NONBLOCK).unwrap();
    while writer.write(&[0; 4096]).is_ok() {}
    fcntl_setfl(&writer, OFlags::empty()).unwrap();
    (reader, writer.into())
}

fn a_stalled_reader_stops_neither_the_time_limit_nor_ctrl_c() {
    let endless = "while true => puts('a line')";
    // The last two have ended, and stall only as their output is flushed.
    for body in [endless, "while true => print 1", "puts('a line')", "print 1"] {
        let code = format!("{PUTS}fun main() => {body}\nfun test_it() => main()");
        for command in ["run", "test"] {
            let (_reader, writer) = full_pipe();
            fourge([command, "--timeout=0.1", "-"]).stdin(&code).stdout(writer).run().assert_fails(70, "time limit");
        }
    }
    let folder = folder_with(&[
        ("a.nu", format!("{PUTS}fun main() => {endless}")),
        ("native.fur", "proc main :: -> { for { print(1) } }".into()),
    ]);
    fourge(["build", "native.fur"]).folder(&folder).run().assert_prints("");
    let at_prompt = fourge(["repl"]).stdin(&format!("{PUTS}{endless}"));
    for command in [fourge(["a.nu"]), executable(folder.path().join("native")), at_prompt] {
        let (mut reader, writer) = io::pipe().unwrap();
        let has_stalled = |_| {
            let before = ioctl_fionread(&reader).unwrap();
            thread::sleep(HEAD_START);
            before > 0 && ioctl_fionread(&reader).unwrap() == before
        };
        let outcome = command.folder(&folder).stdout(writer).interrupted_until_it_ends(has_stalled);
        assert_eq!((outcome.status, &*outcome.stderr), (DIED_BY_CTRL_C, ""));
        assert!(reader.read_to_end(&mut Vec::new()).unwrap() > 0);
    }
}

fn lost_output_of_c_is_an_error() {
    // The second overflows C's buffer, so that nothing is left in it to fail at the end.
    for text in ["'a line'", "'x' * 100000"] {
        let code = format!("{PUTS}fun main() => puts({text})\nfun test_it() => main()");
        for tier in ["--jit=off", "--jit=eager"] {
            fourge([tier, "-e", &code]).stdout(full_disk()).run().assert_fails(70, "cannot write the output");
            fourge([tier, "-e", &code]).stdout(closed_pipe()).run().assert_prints("");
        }
        fourge(["test", "-"]).stdin(&code).stdout(closed_pipe()).run().assert_prints("");
    }
}
