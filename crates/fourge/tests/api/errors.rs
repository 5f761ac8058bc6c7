//! Errors are values, and the engine goes on after each.

use std::io::{self, Read, Write};

use fourge::Language::{Fur, Newbie, Noja, Nuua};
use fourge::{Engine, Error, ErrorKind};

use crate::{Output, assert_fails, call, in_every_tier, in_tiers};

fn frames(error: &Error) -> Vec<String> {
    error.trace().iter().map(|frame| format!("{} {}", frame.function(), frame.position())).collect()
}

#[test]
fn a_compile_error_has_its_position() {
    let mut engine = Engine::builder().build().unwrap();
    let error = assert_fails(
        engine.load(Nuua, "a.nu", "fun f(): int {\n  return totl\n}\nfun g() => h()"),
        ErrorKind::Compile,
        "`totl`",
    );
    let position = error.position().unwrap();
    assert_eq!((position.file().to_str(), position.line(), position.column()), (Some("a.nu"), 2, 10));
    assert!(error.report().contains("return totl") && error.report().contains("unknown name `h`"), "{error:?}");
    assert_fails(engine.function::<(), i64>("f"), ErrorKind::Lookup, "`f`");
    for language in [Fur, Noja, Newbie] {
        assert_fails(engine.load(language, "bad", ")"), ErrorKind::Compile, "");
    }
    assert_fails(
        engine.load(Nuua, "binary", b"\0\x01\xff\0\0\0".as_slice()),
        ErrorKind::Unreadable,
        "cannot read binary",
    );
    engine.load(Nuua, "a.nu", "fun f(): int -> 1").unwrap();
    assert_eq!(call::<_, i64>(&mut engine, "f", ()).unwrap(), 1);
}

#[test]
fn a_run_time_error_has_its_trace_and_keeps_the_output() {
    in_every_tier(|builder| {
        let output = Output::default();
        let mut engine = builder.output(output.clone()).build().unwrap();
        engine
            .load(
                Nuua,
                "a.nu",
                "fun inner(n: int): int -> div(8, n)\nfun outer(n: int): int {\n print n\n return inner(n)\n}",
            )
            .unwrap();
        let outer = engine.function::<(i64,), i64>("outer").unwrap();
        for _ in 0..3 {
            let error = assert_fails(outer.call(&mut engine, (0,)), ErrorKind::Runtime, "division by zero");
            assert_eq!(error.to_string(), "a.nu:1:27: division by zero");
            assert_eq!(frames(&error), ["inner a.nu:1:27", "outer a.nu:4:9"]);
            assert_eq!((outer.call(&mut engine, (2,)).unwrap(), output.take()), (4, "0\n2\n".into()));
        }
    });
}

#[test]
fn a_failed_top_level_loads_nothing() {
    let mut engine = Engine::builder().build().unwrap();
    engine.load(Noja, "a", "fun f() return 1;").unwrap();
    assert_fails(engine.load(Noja, "a", "fun f() return 2;\nerror('no');"), ErrorKind::Runtime, "no");
    assert_eq!(call::<_, i64>(&mut engine, "f", ()).unwrap(), 1);
}

#[test]
fn exit_and_overflow_end_only_the_call() {
    in_tiers(false, |builder| {
        let mut engine = builder.build().unwrap();
        engine
            .load(
                Nuua,
                "a",
                "fun quit() => exit(7)\nfun down(n: int): int {\n if n == 0 => return 0\n return down(n - 1) + 1\n}",
            )
            .unwrap();
        assert_fails(call::<_, ()>(&mut engine, "quit", ()), ErrorKind::Exit(7), "status 7");
        let error = assert_fails(call::<_, i64>(&mut engine, "down", (-1,)), ErrorKind::Runtime, "stack overflow");
        assert_eq!(frames(&error), ["down a:4:9"]);
        assert_eq!(call::<_, i64>(&mut engine, "down", (100_000,)).unwrap(), 100_000);
    });
}

#[test]
fn a_closure_outlives_the_call_that_failed() {
    const SCRIPT: &str = "
kept: (-> int)

fun fails(): int {
    counts := [40]
    step := 1
    kept = fun(): int {
        counts[0] += step
        step += 1
        return counts[0]
    }
    return counts[kept()]
}

fun overwrites(depth: int): int {
    if depth == 0 => return 0
    return len([depth, depth]) + overwrites(depth - 1)
}

fun resumes(): int -> overwrites(50) + kept()
";
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        engine.load(Nuua, "a", SCRIPT).unwrap();
        assert_fails(call::<_, i64>(&mut engine, "fails", ()), ErrorKind::Runtime, "out of range");
        assert_eq!([(); 2].map(|()| call::<_, i64>(&mut engine, "resumes", ()).unwrap()), [143, 146]);
    });
}

#[test]
fn a_panic_in_a_stream_or_the_loader_is_an_error() {
    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("no input")
        }
    }

    impl Write for Broken {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            panic!("no output")
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    in_tiers(false, |builder| {
        let mut engine = builder.input(Broken).output(Broken).module_loader(|_| panic!("no modules")).build().unwrap();
        assert_fails(engine.run(Noja, "a", "input();", &[]), ErrorKind::Runtime, "panicked: no input");
        assert_fails(
            engine.run(Nuua, "a", "fun main() => print 'x' * 100000", &[]),
            ErrorKind::Runtime,
            "panicked: no output",
        );
        assert_fails(engine.load(Nuua, "a", "use 'm'"), ErrorKind::Compile, "panicked: no modules");
        assert_eq!(engine.run(Nuua, "a", "fun main(): int -> 1", &[]).unwrap(), 1);
    });
}
