//! The host's module loader.

use std::io;
use std::path::Path;
use std::sync::mpsc::channel;

use fourge::Language::{Noja, Nuua};
use fourge::{Engine, ErrorKind};

use crate::{assert_fails, call, in_every_tier};

fn module(path: &Path) -> io::Result<String> {
    Ok(match path.to_str().unwrap() {
        "lib/kernel.nu" => {
            "use quotient from '../euclid.fur'\nexport fun ratio(a: int, b: int): int -> quotient(a, b)".into()
        }
        "euclid.fur" => "proc quotient :: int a, int b -> int { return a / b }".into(),
        "secret.nu" => return Err(io::Error::other("not for you")),
        _ => return Err(io::ErrorKind::NotFound.into()),
    })
}

#[test]
fn one_trace_runs_through_three_languages() {
    in_every_tier(|builder| {
        let mut engine = builder.module_loader(module).build().unwrap();
        engine.load(Noja, "main.noja", "k = import('./lib/kernel.nu');\nfun f(n) return k.ratio(12, n);").unwrap();
        assert_eq!([1, 2, 3].map(|n| call::<_, i64>(&mut engine, "f", (n,)).unwrap()), [12, 6, 4]);
        let error = assert_fails(call::<_, i64>(&mut engine, "f", (0,)), ErrorKind::Runtime, "division by zero");
        let frames: Vec<_> = error.trace().iter().map(|frame| (frame.function(), frame.position().line())).collect();
        assert_eq!(frames, [("quotient", 1), ("ratio", 2), ("f", 2)]);
    });
}

#[test]
fn its_errors_are_compile_errors() {
    let mut engine = Engine::builder().module_loader(module).build().unwrap();
    assert_fails(engine.load(Nuua, "a.nu", "use 'missing'"), ErrorKind::Compile, "cannot find the module");
    assert_fails(engine.load(Nuua, "a.nu", "use 'secret'"), ErrorKind::Compile, "not for you");
    engine.load(Nuua, "a.nu", "use 'math'").unwrap();
}

#[test]
fn it_is_asked_once_in_each_load() {
    let (asked, paths) = channel();
    let mut version = 0;
    let loader = move |path: &Path| {
        if path != "config.nu" {
            return Err(io::ErrorKind::NotFound.into());
        }
        asked.send(()).unwrap();
        version += 1;
        Ok(format!("export VERSION := {version}"))
    };
    let mut engine = Engine::builder().module_loader(loader).build().unwrap();
    let versions = [(); 2].map(|()| {
        engine.load(Nuua, "a.nu", "use 'config'\nuse './config.nu'\nfun version(): int -> VERSION").unwrap();
        engine.function::<(), i64>("version").unwrap()
    });
    assert_eq!(versions.map(|version| version.call(&mut engine, ()).unwrap()), [1, 2]);
    assert_eq!(paths.try_iter().count(), 2);
}

#[test]
fn it_serves_an_import_that_a_call_computes() {
    in_every_tier(|builder| {
        let mut engine = builder.module_loader(module).build().unwrap();
        engine.load(Noja, "main.noja", "fun f(path, n) return import(path).ratio(12, n);").unwrap();
        let mut f = |path: &str, n| call::<_, i64>(&mut engine, "f", (path.to_owned(), n));
        assert_fails(f("secret.nu", 1), ErrorKind::Runtime, "not for you");
        assert_eq!([1, 2, 3].map(|n| f("lib/kernel.nu", n).unwrap()), [12, 6, 4]);
    });
}

#[test]
fn a_module_that_failed_to_start_is_never_used() {
    in_every_tier(|builder| {
        let failing = |_: &Path| Ok("all := [[1][1]]\nexport fun size(): int -> len(all)".into());
        let mut engine = builder.module_loader(failing).build().unwrap();
        engine.load(Noja, "main.noja", "fun f() return import('m.nu').size();").unwrap();
        assert_fails(call::<_, i64>(&mut engine, "f", ()), ErrorKind::Runtime, "out of range");
        assert_fails(call::<_, i64>(&mut engine, "f", ()), ErrorKind::Runtime, "failed");
    });
}
