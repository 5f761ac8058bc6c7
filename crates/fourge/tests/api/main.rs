//! The API as a host uses it. Each test runs interpreted and native.

mod errors;
mod functions;
mod host_functions;
mod limits;
mod modules;
mod newbie;
mod threads;

use std::fmt::Debug;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use fourge::{Arguments, Engine, EngineBuilder, Error, ErrorKind, JitMode, Value, internal};

/// Runs `test` with the JIT off, eager, and taking over midway; and again with a collection at every allocation.
fn in_every_tier(test: impl Fn(EngineBuilder)) {
    in_tiers(false, &test);
    in_tiers(true, &test);
}

fn in_tiers(gc_stress: bool, test: impl Fn(EngineBuilder)) {
    for (mode, threshold) in [(JitMode::Off, None), (JitMode::Eager, None), (JitMode::Auto, Some(2))] {
        let mut builder = Engine::builder().jit(mode);
        let config = &mut internal::settings(&mut builder).config;
        (config.jit_threshold, config.gc_stress) = (threshold, gc_stress);
        config.on_tier_change = Some(Box::new(|change| {
            assert!(!matches!(change.event, internal::TierEvent::NotCompiled(_)), "{change}");
        }));
        test(builder);
    }
}

#[track_caller]
fn call<A: Arguments, R: Value>(engine: &mut Engine, name: &str, arguments: A) -> Result<R, Error> {
    engine.function::<A, R>(name)?.call(engine, arguments)
}

#[track_caller]
fn assert_fails<T: Debug>(outcome: Result<T, Error>, kind: ErrorKind, message_part: &str) -> Error {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(message_part), "{:?}: {error:?}", error.kind());
    error
}

#[derive(Clone, Default)]
struct Output(Arc<Mutex<Vec<u8>>>);

impl Output {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
