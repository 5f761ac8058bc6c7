//! A dropped engine gives back its memory, machine code too. Alone in its process, since it measures the whole of it.

#![cfg(target_os = "linux")]

use std::{fs, io};

use fourge::internal::{Config, Executable, JitMode, Language, Machine, Script, Streams};

const ENGINES: usize = if cfg!(debug_assertions) { 1_000 } else { 10_000 };

const PROGRAMS: [(&str, &str); 4] = [
    ("nuua", "fun main() => print [1, 2]"),
    ("fur", "proc main :: -> { print(1) }"),
    ("newbie", "print [1, 2]"),
    ("noja", "x = [1, 2];"),
];

fn compile((language, code): (&str, &str)) -> Executable {
    let mut script = Script::new("script".into(), code.into(), Language::named(language).unwrap()).unwrap();
    script.compile().ok().expect("the program compiles")
}

fn run_natively(executable: &Executable) {
    let (input, output, error) = (Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
    let streams = Streams { input, output, error, flush_each_line: false };
    let config = Config { jit: JitMode::Eager, ..Config::default() };
    let mut machine = Machine::new(executable.clone(), config, streams).ok().expect("the engine starts");
    assert_eq!(machine.run().ok(), Some(0));
    assert!(machine.stats().functions_compiled > 0);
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
    let executables = PROGRAMS.map(compile);
    let after = |engines| {
        executables.iter().cycle().take(engines).for_each(run_natively);
        address_space()
    };
    let (warm, end) = (after(100), after(ENGINES));
    // The least that an engine can leak of machine code is a page.
    assert!(end < warm + ENGINES * 4096 / 2, "the address space grew from {warm} to {end} bytes");
}
