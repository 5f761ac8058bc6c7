//! The sandbox, and the limits on time and memory.

use std::thread;
use std::time::Duration;

use fourge::Language::{Fur, Noja, Nuua};
use fourge::{Engine, ErrorKind};

use crate::{assert_fails, call, in_tiers};

#[test]
fn the_sandbox_is_on_unless_it_is_turned_off() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("module.nu"), "export fun one(): int -> 1").unwrap();
    let (name, module) = (folder.path().join("script"), folder.path().join("module.nu"));
    let programs = [
        (Nuua, format!("use 'io'\nfun main() => read_file({module:?})"), ErrorKind::Runtime),
        (Nuua, "use 'io'\nfun main() => env('HOME')".into(), ErrorKind::Runtime),
        (Nuua, "use 'module'\nfun main() => one()".into(), ErrorKind::Compile),
        (Nuua, "extern 'libm.so.6' fun cbrt(x: float): float\nfun main() {}".into(), ErrorKind::Compile),
        (Noja, "import('module.nu');".into(), ErrorKind::Runtime),
    ];
    let (mut closed, mut open) =
        (Engine::builder().build().unwrap(), Engine::builder().sandbox(false).build().unwrap());
    for (language, source, kind) in programs {
        assert_fails(closed.run(language, &name, &*source, &[]), kind, "sandbox");
        assert_eq!(open.run(language, &name, source, &[]).unwrap(), 0);
    }
    assert_eq!(closed.run(Nuua, "a", "use 'math'\nfun main(): int -> sqrt(9.0) as int", &[]).unwrap(), 3);
}

#[test]
fn each_call_has_the_time_limit_to_itself() {
    in_tiers(false, |builder| {
        let mut engine = builder.time_limit(Duration::from_millis(300)).build().unwrap();
        engine.load(Nuua, "a", "fun spin(for_ever: bool) {\n while for_ever {}\n}").unwrap();
        let spin = engine.function::<(bool,), ()>("spin").unwrap();
        for _ in 0..2 {
            assert_fails(spin.call(&mut engine, (true,)), ErrorKind::TimeLimit, "time limit");
            (0..1000).for_each(|_| spin.call(&mut engine, (false,)).unwrap());
            thread::sleep(Duration::from_millis(350));
            spin.call(&mut engine, (false,)).unwrap();
        }
    });
}

#[test]
fn memory_that_ran_out_can_be_used_again() {
    in_tiers(false, |builder| {
        let mut engine = builder.memory_limit(4 << 20).build().unwrap();
        engine.load(Nuua, "a", "fun grow(n: int): int {\n all: [[int]]\n for i in 0..n => push(all, [i])\n return len(all)\n}\nfun size(all: [int]): int -> len(all)").unwrap();
        assert_fails(call::<_, i64>(&mut engine, "grow", (i64::MAX,)), ErrorKind::OutOfMemory, "out of memory");
        assert_fails(call::<_, i64>(&mut engine, "size", (vec![0; 1 << 20],)), ErrorKind::OutOfMemory, "out of memory");
        assert_fails(engine.load(Fur, "b", "var int[10000000] table"), ErrorKind::OutOfMemory, "out of memory");
        engine.load(Fur, "c", "var int[10] table\nproc last :: -> int { return table[9] }").unwrap();
        assert_eq!(call::<_, i64>(&mut engine, "last", ()).unwrap(), 0);
        assert_eq!(call::<_, i64>(&mut engine, "grow", (10_000,)).unwrap(), 10_000);
    });
}

#[test]
fn scripts_that_cannot_run_again_give_up_their_variables() {
    const LIST: &str = "all := 0..100000\nfun size(): int -> len(all)\nfun main() {}";
    const ARRAY: &str = "var int[100000] all\nproc main :: -> int { return all[1] }";
    in_tiers(false, |builder| {
        let mut engine = builder.memory_limit(8 << 20).build().unwrap();
        engine.load(Nuua, "a", LIST).unwrap();
        let first = engine.function::<(), i64>("size").unwrap();
        for _ in 0..20 {
            engine.load(Nuua, "a", LIST).unwrap();
            assert_eq!(engine.run(Nuua, "b", LIST, &[]).unwrap(), 0);
            assert_eq!(engine.run(Fur, "c", ARRAY, &[]).unwrap(), 0);
        }
        assert_eq!(first.call(&mut engine, ()).unwrap(), 100_000);
    });
}
