//! Rust closures that scripts call.

use std::io::Write;
use std::sync::Arc;

use fourge::Language::{Fur, Newbie, Noja, Nuua};
use fourge::{Engine, ErrorKind};

use crate::{Output, assert_fails, call, in_every_tier};

#[test]
fn every_language_calls_them() {
    let programs = [
        (Nuua, "fun main() {\n for i in 0..4 => note('n', scale(i, 1.5), is_odd(i))\n}"),
        (Fur, "proc main :: -> {\n for i := 0; i < 4; i += 1 { note(\"n\", scale(i, 1.5), is_odd(i)) }\n}"),
        (Noja, "i = 0; while i < 4: { note('n', scale(i, 1.5), is_odd(i)); i = i + 1; }"),
        (Newbie, "for i from 0 to 3\n    note(\"n\", scale(i, 1.5), is_odd(i))\n"),
    ];
    in_every_tier(|builder| {
        let (mut engine, notes) = (builder.build().unwrap(), Output::default());
        let mut writer = notes.clone();
        engine.register("note", move |label: String, x: f64, flag: bool| write!(writer, "{label}={x},{flag} "));
        engine.register("scale", |n: i64, by: f64| n as f64 * by);
        engine.register("is_odd", |n: i64| n % 2 == 1);
        for (language, source) in programs {
            engine.run(language, "a", source, &[]).unwrap();
            assert_eq!(notes.take(), "n=0,false n=1.5,true n=3,false n=4.5,true ");
        }
    });
}

#[test]
fn lists_pass_both_ways() {
    let programs = [
        (Nuua, "fun main() => print lengths(split('a bc def'))"),
        (Noja, "print(lengths(split('a bc def')), '\\n');"),
        (Newbie, "print lengths(split(\"a bc def\"))"),
    ];
    in_every_tier(|builder| {
        let output = Output::default();
        let mut engine = builder.output(output.clone()).build().unwrap();
        engine.register("split", |text: String| text.split(' ').map(String::from).collect::<Vec<_>>());
        engine.register("lengths", |words: Vec<String>| {
            words.iter().map(|word| vec![word.len() as i64]).collect::<Vec<_>>()
        });
        for (language, source) in programs {
            engine.run(language, "a", source, &[]).unwrap();
            assert_eq!(output.take(), "[[1], [2], [3]]\n");
        }
    });
}

#[test]
fn an_error_or_a_panic_ends_only_the_call() {
    in_every_tier(|builder| {
        let (mut engine, mut calls) = (builder.build().unwrap(), 0);
        engine.register("parse", |text: String| text.parse::<i64>());
        engine.register("risky", move |n: i64| {
            calls += 1;
            assert!(n != 0, "zero after {calls} calls");
            n
        });
        engine.load(Nuua, "a.nu", "fun f(text: string): int -> risky(parse(text))").unwrap();
        let f = engine.function::<(String,), i64>("f").unwrap();
        for round in 0..3 {
            assert_fails(f.call(&mut engine, ("x".into(),)), ErrorKind::Runtime, "`parse` failed: invalid digit");
            let panicked = format!("a.nu:1:29: `risky` panicked: zero after {} calls", 2 * round + 1);
            assert_eq!(f.call(&mut engine, ("0".into(),)).unwrap_err().to_string(), panicked);
            assert_eq!(f.call(&mut engine, ("5".into(),)).unwrap(), 5);
        }
    });
}

#[test]
fn wrong_arguments_are_the_scripts_error() {
    let mut engine = Engine::builder().build().unwrap();
    engine.register("twice", |n: i64| 2 * n);
    engine.register("total", |all: Vec<i64>| all.iter().sum::<i64>());
    let mut run = |language, source: &str| engine.run(language, "a", source, &[]);
    assert_fails(run(Nuua, "fun main() => print twice('a')"), ErrorKind::Compile, "expected `int`, found `string`");
    assert_fails(run(Fur, "proc main :: -> { twice(1, 2) }"), ErrorKind::Compile, "takes 1 argument");
    assert_fails(run(Fur, "proc main :: -> { total(1) }"), ErrorKind::Compile, "no lists or strings");
    assert_fails(run(Noja, "twice('a');"), ErrorKind::Runtime, "argument 1 of `twice`: expected int, found String");
    assert_fails(run(Newbie, "print twice(\"a\")"), ErrorKind::Compile, "`twice`");
    assert_fails(run(Newbie, "print total([1, 2.5])"), ErrorKind::Runtime, "expected [int], found float at [1]");
}

#[test]
fn a_script_comes_before_the_host_and_that_before_the_library() {
    let output = Output::default();
    let mut engine = Engine::builder().output(output.clone()).build().unwrap();
    engine.register("len", |_: Vec<i64>| -1);
    engine.register("own", || 1);
    engine.register("newer", || 1);
    engine.register("newer", || 2);
    let source = "use 'list'\nfun own(): int -> 3\nfun main() {\n l := [2, 1]\n reverse(l)\n print l + [len(l), own()] + map([0], fun(_: int): int -> newer())\n}";
    engine.run(Nuua, "a", source, &[]).unwrap();
    engine.run(Noja, "b", "f = newer; fun own() return 3; print([len([]), own(), f()]);", &[]).unwrap();
    assert_eq!(output.take(), "[1, 2, -1, 3, 2]\n[-1, 3, 2]");
}

#[test]
fn output_is_flushed_before_the_host_is_called() {
    in_every_tier(|builder| {
        let output = Output::default();
        let (mut engine, seen) = (builder.output(output.clone()).build().unwrap(), output.clone());
        engine.register("so_far", move || seen.take());
        engine.load(Nuua, "a", "fun f(): string {\n print 1\n return so_far()\n}").unwrap();
        assert_eq!(call::<_, String>(&mut engine, "f", ()).unwrap(), "1\n");
    });
}

#[test]
fn one_can_use_another_engine_and_is_dropped_with_its_own() {
    let (mut inner, token) = (Engine::builder().build().unwrap(), Arc::new(()));
    inner.load(Noja, "inner", "fun square(n) return n * n;").unwrap();
    let (square, held) = (inner.function::<(i64,), i64>("square").unwrap(), token.clone());
    let mut outer = Engine::builder().build().unwrap();
    outer.register("square", move |n: i64| square.call(&mut inner, (n * Arc::strong_count(&held) as i64,)));
    outer.load(Nuua, "outer", "fun f(): int -> square(3)").unwrap();
    assert_eq!(call::<_, i64>(&mut outer, "f", ()).unwrap(), 36);
    drop(outer);
    assert_eq!(Arc::strong_count(&token), 1);
}
