//! Loading scripts, and calling their functions.

use std::io::Cursor;

use fourge::Language::{Fur, Newbie, Noja, Nuua};
use fourge::{Engine, ErrorKind, internal};

use crate::{Output, assert_fails, call, in_every_tier};

const FIBONACCI: [(fourge::Language, &str); 4] = [
    (Nuua, "fun fib(n: int): int {\n if n < 2 => return n\n return fib(n - 1) + fib(n - 2)\n}"),
    (Fur, "proc fib :: int n -> int {\n if n < 2 { return n }\n return fib(n - 1) + fib(n - 2)\n}"),
    (Noja, "fun fib(n) { if n < 2: return n; return fib(n - 1) + fib(n - 2); }"),
    (Newbie, "define fib with params n\n    if n < 2\n        return n\n    return fib(n - 1) + fib(n - 2)\n"),
];

#[test]
fn every_language_gives_typed_functions() {
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        for (language, source) in FIBONACCI {
            engine.load(language, "fib", source).unwrap();
            let fib = engine.function::<(i64,), i64>("fib").unwrap();
            assert_eq!([0, 1, 10, 15].map(|n| fib.call(&mut engine, (n,)).unwrap()), [0, 1, 55, 610]);
            assert_fails(
                engine.function::<(i64, i64), i64>("fib"),
                ErrorKind::Lookup,
                "cannot call `fib` as `(int, int -> int)`",
            );
        }
    });
}

#[test]
fn a_function_that_only_the_host_calls_turns_hot() {
    for (language, source) in FIBONACCI {
        let mut engine = Engine::builder().build().unwrap();
        engine.load(language, "fib", source).unwrap();
        let fib = engine.function::<(i64,), i64>("fib").unwrap();
        assert_eq!(internal::machine(&engine).stats().functions_compiled, 0);
        let has_compiled = (0..500_000_000).any(|_| {
            assert_eq!(fib.call(&mut engine, (1,)).unwrap(), 1);
            internal::machine(&engine).stats().functions_compiled > 0
        });
        assert!(has_compiled);
        assert_eq!(fib.call(&mut engine, (20,)).unwrap(), 6765);
    }
}

#[test]
fn values_survive_the_round_trip() {
    let nuua = "fun same(a: bool): bool -> a\nfun same(a: int): int -> a\nfun same(a: float): float -> a\n\
        fun same(a: string): string -> a\nfun same(a: [bool]): [bool] -> a\nfun same(a: [[float]]): [[float]] -> a\n\
        fun same(a: [string]): [string] -> a\nfun same(a: [int]): [int] -> a";
    for (language, source) in
        [(Nuua, nuua), (Noja, "fun same(a) return a;"), (Newbie, "define same with params a\n    return a")]
    {
        in_every_tier(|builder| {
            let mut engine = builder.build().unwrap();
            engine.load(language, "same", source).unwrap();
            macro_rules! round_trip {
                ($ty:ty: $($value:expr),*) => {
                    let same = engine.function::<($ty,), $ty>("same").unwrap();
                    for value in [$($value),*].iter().cycle().take(6) {
                        assert_eq!(&same.call(&mut engine, (value.clone(),)).unwrap(), value);
                    }
                };
            }
            round_trip!(bool: true, false);
            round_trip!(i64: 0, i64::MIN, i64::MAX);
            round_trip!(f64: 0.1, f64::INFINITY);
            round_trip!(String: String::new(), "a".into(), "naïve \0 \u{1f600}".repeat(100));
            round_trip!(Vec<bool>: vec![], vec![true, false, true]);
            round_trip!(Vec<i64>: vec![i64::MIN, 7], (0..1000).collect());
            round_trip!(Vec<Vec<f64>>: vec![vec![], vec![1.5, 2.0]]);
            round_trip!(Vec<String>: (0..100).map(|n| format!("word {n}")).collect::<Vec<_>>());
        });
    }
}

#[test]
fn eight_arguments_arrive_in_order() {
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        let source = "fun f(a: int, b: string, c: int, d: [int], e: float, f: int, g: bool, h: string): string {\n\
            return [a, c, f] as string + b + d as string + repr(e) + g as string + h\n}";
        engine.load(Nuua, "many", source).unwrap();
        let f = engine.function::<_, String>("f").unwrap();
        for _ in 0..4 {
            let arguments = (1, "two".to_owned(), 3, vec![4], 5.5, 6, true, "eight".to_owned());
            assert_eq!(f.call(&mut engine, arguments).unwrap(), "[1, 3, 6]two[4]5.5trueeight");
        }
    });
}

#[test]
fn variables_last_between_calls_and_main_is_not_run() {
    let counters = [
        (Nuua, "total := 10\nfun add(n: int): int -> total += n\nfun main() => print 0"),
        (
            Fur,
            "var total = 10\nproc add :: i32 n -> int {\n total += n\n return total\n}\nproc main :: -> { print(0) }",
        ),
        (Noja, "state = {total: 10};\nfun add(n) return state.total = state.total + n;"),
        (
            Newbie,
            "set total to 10\ndefine add with params n\n    set total to total + n\n    return total\ndefine main with no params\n    print 0",
        ),
    ];
    in_every_tier(|builder| {
        let output = Output::default();
        let mut engine = builder.output(output.clone()).build().unwrap();
        let adders = counters.map(|(language, source)| {
            engine.load(language, "counter", source).unwrap();
            engine.function::<(i64,), i64>("add").unwrap()
        });
        for add in adders {
            assert_eq!([1, 2, 3, 4].map(|n| add.call(&mut engine, (n,)).unwrap()), [11, 13, 16, 20]);
        }
        assert_eq!(output.take(), "");
    });
}

#[test]
fn a_wrong_signature_is_refused_at_once() {
    let mut engine = Engine::builder().build().unwrap();
    engine
        .load(
            Nuua,
            "a.nu",
            "class P {}\nfun half(x: float): float -> x / 2.0\nfun id<T>(x: T): T -> x\nfun new(): P -> P{}",
        )
        .unwrap();
    engine.load(Fur, "b.fur", "proc first :: int[2] a -> int { return a[0] }").unwrap();
    engine.load(Noja, "c.noja", "limit = 3;\nfun pad(text, width = 8) return width;").unwrap();

    let error = assert_fails(engine.function::<(i64,), f64>("half"), ErrorKind::Lookup, "it is `(float -> float)`");
    assert_eq!(error.to_string(), "a.nu:2:1: cannot call `half` as `(int -> float)`: it is `(float -> float)`");
    assert_fails(engine.function::<(f64,), ()>("half"), ErrorKind::Lookup, "as `(float)`");
    assert_fails(engine.function::<(i64,), i64>("id"), ErrorKind::Lookup, "it is generic");
    assert_fails(engine.function::<(), i64>("new"), ErrorKind::Lookup, "an object");
    assert_fails(engine.function::<(Vec<i64>,), i64>("first"), ErrorKind::Lookup, "an array");
    assert_fails(engine.function::<(), i64>("limit"), ErrorKind::Lookup, "a function called `limit`");
    assert_fails(engine.function::<(), i64>("pad"), ErrorKind::Lookup, "it takes 2 arguments");
    assert_eq!(call::<_, i64>(&mut engine, "pad", (String::new(),)).unwrap(), 8);
}

#[test]
fn nojas_result_is_checked_at_each_call() {
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        engine
            .load(Noja, "a.noja", "fun pick(n) return [1, 2.5, [1, none]][n];\nreturn 0;\nfun late() return 1;")
            .unwrap();
        assert_eq!(call::<_, i64>(&mut engine, "pick", (0,)).unwrap(), 1);
        assert_fails(
            call::<_, i64>(&mut engine, "pick", (1,)),
            ErrorKind::Runtime,
            "the result of `pick`: expected int, found float",
        );
        assert_fails(
            call::<_, Vec<i64>>(&mut engine, "pick", (2,)),
            ErrorKind::Runtime,
            "expected [int], found None at [1]",
        );
        call::<_, ()>(&mut engine, "pick", (1,)).unwrap();
        assert_fails(call::<_, i64>(&mut engine, "late", ()), ErrorKind::Runtime, "call");
    });
}

#[test]
fn a_function_works_only_with_its_own_engine() {
    let [mut one, mut other] = [(); 2].map(|()| Engine::builder().build().unwrap());
    one.load(Nuua, "a", "fun f(): int -> 1").unwrap();
    other.load(Nuua, "a", "fun f(): string -> 'text'").unwrap();
    let f = one.function::<(), i64>("f").unwrap();
    assert_fails(f.call(&mut other, ()), ErrorKind::Lookup, "another engine");
    drop(one);
    assert_fails(f.call(&mut Engine::builder().build().unwrap(), ()), ErrorKind::Lookup, "another engine");
}

#[test]
fn programs_run_with_arguments_and_streams() {
    let (output, errors) = (Output::default(), Output::default());
    let builder = Engine::builder().input(Cursor::new("typed\n")).output(output.clone()).error_output(errors.clone());
    let mut engine = builder.build().unwrap();
    let source = "use 'io'\nfun main(argv: [string]): int {\n print argv\n write_error(read_line())\n return 3\n}";
    assert_eq!(engine.run(Nuua, "a.nu", source, &["x", "y z"]).unwrap(), 3);
    assert_eq!(engine.run(Nuua, "b.nu", "fun main() => exit(4)", &[]).unwrap(), 4);
    assert_eq!(engine.run(Noja, "c.noja", "print(args());", &["w"]).unwrap(), 0);
    assert_eq!((output.take(), errors.take()), ("[fourge, a.nu, x, y z]\n[w]".into(), "typed".into()));
}

#[test]
fn a_script_takes_the_place_of_its_namesake() {
    let mut engine = fourge::Engine::builder().build().unwrap();
    engine.load(Nuua, "a", "fun old(): int -> 1").unwrap();
    assert_fails(engine.load(Nuua, "a", "fun broken("), ErrorKind::Compile, "");
    assert_eq!(call::<_, i64>(&mut engine, "old", ()).unwrap(), 1);
    engine.load(Nuua, "a", "fun new(): int -> 2").unwrap();
    assert_fails(call::<_, i64>(&mut engine, "old", ()), ErrorKind::Lookup, "`old`");
}
