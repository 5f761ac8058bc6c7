//! Times calls across the embedding API beside the same calls in Rust, and prints a Markdown table.

#![forbid(unsafe_code)]

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use fourge::{Engine, EngineBuilder, Error, Language};

/// The most that a hot call from Rust may cost beyond a native one.
const BAR_NANOSECONDS: f64 = 20.0;
const CALLS: i64 = 5_000_000;
const ROUNDS: usize = 21;

const NUUA: &str = "
fun add(a: int, b: int): int -> a + b
fun scale(x: float, n: int): float -> x * n as float
fun host_loop(calls: int): int {
    total := 0
    for n in 0..calls => total = host_add(total, n)
    return total
}";

fn main() -> Result<ExitCode, Error> {
    if !std::env::args_os().any(|argument| argument == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    println!("Nanoseconds a call, as the median of {ROUNDS} rounds of {CALLS} calls.\n");
    println!("| Call | Fourge | Rust | Difference |\n|---|---:|---:|---:|");
    let (plain, limited) = (Engine::builder, || Engine::builder().time_limit(Duration::from_secs(10)));
    let differences = [
        add("Rust to Nuua, ints", plain(), Language::Nuua, NUUA)?,
        scale()?,
        add("Rust to Nuua, with a time limit", limited(), Language::Nuua, NUUA)?,
        add("Rust to Fur", plain(), Language::Fur, "proc add :: int a, int b -> int { return a + b }")?,
        add("Rust to Noja", plain(), Language::Noja, "fun add(a, b) return a + b;")?,
        add("Rust to Newbie", plain(), Language::Newbie, "define add with params a, b\n    return a + b")?,
    ];
    host_add()?;
    let meets_bar = differences.iter().all(|&difference| difference <= BAR_NANOSECONDS);
    println!("\nThe bar for calls from Rust, {BAR_NANOSECONDS} ns, is {}.", if meets_bar { "met" } else { "NOT met" });
    Ok(if meets_bar { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn loaded(builder: EngineBuilder, language: Language, source: &str) -> Result<Engine, Error> {
    let mut engine = builder.build()?;
    engine.register("host_add", |a: i64, b: i64| a + b);
    engine.load(language, "calls", source).map(|()| engine)
}

fn native_sum() -> i64 {
    let add: fn(i64, i64) -> i64 = black_box(|a, b| a + b);
    (0..CALLS).fold(0, add)
}

fn add(label: &str, builder: EngineBuilder, language: Language, source: &str) -> Result<f64, Error> {
    let mut engine = loaded(builder, language, source)?;
    let add = engine.function::<(i64, i64), i64>("add")?;
    race(label, || (0..CALLS).try_fold(0, |sum, n| add.call(&mut engine, (sum, n))), native_sum)
}

fn scale() -> Result<f64, Error> {
    let mut engine = loaded(Engine::builder(), Language::Nuua, NUUA)?;
    let scale = engine.function::<(f64, i64), f64>("scale")?;
    let native: fn(f64, i64) -> f64 = black_box(|x, n| x * n as f64);
    let ours = || (0..CALLS).try_fold(0.0, |sum, n| Ok(sum + scale.call(&mut engine, (0.5, n))?));
    race("Rust to Nuua, floats", ours, || (0..CALLS).fold(0.0, |sum, n| sum + native(0.5, n)))
}

fn host_add() -> Result<f64, Error> {
    let mut engine = loaded(Engine::builder(), Language::Nuua, NUUA)?;
    let host_loop = engine.function::<(i64,), i64>("host_loop")?;
    race("Nuua to a Rust closure", || host_loop.call(&mut engine, (CALLS,)), native_sum)
}

/// Runs the two by turns, checks that they agree, and prints a row. Gives the difference.
fn race<T: PartialEq>(
    label: &str,
    mut ours: impl FnMut() -> Result<T, Error>,
    native: impl Fn() -> T,
) -> Result<f64, Error> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let (result, middle) = (ours()?, Instant::now());
        assert!(result == native(), "{label}: the results differ");
        times[0].push(middle - start);
        times[1].push(middle.elapsed());
    }
    let [ours, native] = times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2].as_nanos() as f64 / CALLS as f64
    });
    println!("| {label} | {ours:.1} | {native:.1} | {:.1} |", ours - native);
    Ok(ours - native)
}
