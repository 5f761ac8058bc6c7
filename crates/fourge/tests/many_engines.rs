//! A dropped engine gives back its memory, machine code too. Alone in its process, since it measures the whole of it.

#![cfg(target_os = "linux")]

use std::time::Duration;
use std::{fs, io};

use fourge::{Engine, JitMode, Language, internal};

const ENGINES: usize = if cfg!(debug_assertions) { 1_000 } else { 10_000 };

const PROGRAMS: [(Language, &str); 4] = [
    (Language::Nuua, "extern 'libm.so.6' fun cbrt(x: float): float\nfun main() => print [cbrt(8.0), two()]"),
    (Language::Fur, "proc main :: -> { print(two()) }"),
    (Language::Newbie, "print [1, two()]"),
    (Language::Noja, "x = [1, two()];"),
];

fn run_natively(&(language, source): &(Language, &str)) {
    let builder = Engine::builder().jit(JitMode::Eager).sandbox(false).time_limit(Duration::from_secs(600));
    let (mut engine, owned) = (builder.output(io::sink()).build().unwrap(), vec![2.0; 1024]);
    engine.register("two", move || owned[0]);
    assert_eq!(engine.run(language, "script", source, &[]).unwrap(), 0);
    assert!(internal::machine(&engine).stats().functions_compiled > 0);
}

/// In bytes, which also shows a leak whose mappings have merged into one.
fn address_space() -> usize {
    let size = |line: &str| {
        let mut bounds = line.split(['-', ' ']).map(|bound| usize::from_str_radix(bound, 16).unwrap());
        let start = bounds.next().unwrap();
        bounds.next().unwrap() - start
    };
    fs::read_to_string("/proc/self/maps").unwrap().lines().map(size).sum()
}

#[test]
fn memory_stays_flat() {
    let after = |engines| {
        PROGRAMS.iter().cycle().take(engines).for_each(run_natively);
        address_space()
    };
    let (warm, end) = (after(100), after(ENGINES));
    // The least that an engine can leak of machine code is a page.
    assert!(end < warm + ENGINES * 4096 / 2, "the address space grew from {warm} to {end} bytes");
}
