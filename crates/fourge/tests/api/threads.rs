//! Engines and other threads.

use std::sync::mpsc::channel;
use std::sync::{Arc, Barrier};
use std::thread;

use fourge::Language::{Fur, Newbie, Noja, Nuua};
use fourge::{Engine, Error, ErrorKind, Function, Interrupter};

use crate::{assert_fails, call, in_tiers};

#[test]
fn another_thread_interrupts_a_loop() {
    let loops = [
        (Nuua, "fun main() {\n started()\n while true {}\n}"),
        (Nuua, "use 'time'\nfun main() {\n started()\n sleep(1000.0)\n}"),
        (Fur, "proc main :: -> {\n started()\n for {}\n}"),
        (Noja, "started(); while true: {}"),
        (Newbie, "started()\nwhile true\n    set x to 1"),
    ];
    in_tiers(false, |builder| {
        let (mut engine, (started, starts)) = (builder.build().unwrap(), channel());
        engine.register("started", move || started.send(()));
        let interrupter = engine.interrupter();
        let watcher = thread::spawn(move || {
            for () in starts {
                thread::sleep(std::time::Duration::from_millis(20));
                interrupter.interrupt();
            }
        });
        for (language, source) in loops {
            let error = assert_fails(engine.run(language, "a", source, &[]), ErrorKind::Interrupted, "interrupted");
            assert!(error.position().is_some());
        }
        drop(engine);
        watcher.join().unwrap();
    });
}

#[test]
fn an_interruption_between_calls_does_nothing() {
    let mut engine = Engine::builder().build().unwrap();
    engine.interrupter().interrupt();
    engine.load(Nuua, "a", "all := 0..100000\nfun f(): int -> len(all + (0..10))").unwrap();
    let f = engine.function::<(), i64>("f").unwrap();
    engine.interrupter().interrupt();
    assert_eq!(f.call(&mut engine, ()).unwrap(), 100_010);
}

#[test]
fn engines_run_at_once_and_move_between_threads() {
    const SCRIPT: &str = "words: [string]\nfun work(id: int): int {\n meet()\n for i in 0..100000 => push(words, (id * i) as string + '!')\n return len(words)\n}";
    let barrier = Arc::new(Barrier::new(4));
    let start = |id: i64| {
        let (mut engine, barrier) = (Engine::builder().build().unwrap(), barrier.clone());
        engine.register("meet", move || _ = barrier.wait());
        engine.load(Nuua, "a", SCRIPT).unwrap();
        thread::spawn(move || (call::<_, i64>(&mut engine, "work", (id,)).unwrap(), engine))
    };
    for worker in [1, 2, 3, 4].map(start) {
        let (count, mut engine) = worker.join().unwrap();
        assert_eq!((count, engine.run(Nuua, "b", "fun main(): int -> 5", &[]).unwrap()), (100_000, 5));
    }
}

const _: fn() = || {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Error, Interrupter, Function<(String,), Vec<f64>>)>();
};
