//! An engine can be called again after an error, and a closure from the failed call keeps its variables.

use std::io;
use std::sync::Arc;

use fourge_bytecode::{FuncId, Program};
use fourge_source::{NoFiles, Origin, SourceMap};
use fourge_vm::{Config, JitMode, Stop, Streams, Vm};

const SCRIPT: &str = r#"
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

fun main() => print fails() + resumes()
"#;

fn compile() -> Arc<Program> {
    let (mut sources, mut tree, mut program) = (SourceMap::default(), Default::default(), Program::default());
    let root = sources.add_text("script.nu".into(), Origin::User, SCRIPT.into());
    fourge_lang_nuua::compile(&root, &mut sources, &NoFiles, &mut tree).unwrap();
    assert!(fourge_compiler::Compiler::default().compile(&tree, &mut program).is_ok());
    Arc::new(program)
}

#[test]
fn a_closure_outlives_the_call_that_failed() {
    let program = compile();
    let named = |name: &str| FuncId(program.functions.iter().position(|it| &*it.name == name).unwrap() as u32);
    for jit in [JitMode::Off, JitMode::Eager] {
        let (input, output, error) = (Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
        let streams = Streams { input, output, error, flush_each_line: false };
        let mut vm = Vm::new(Config { jit, gc_stress: true, ..Config::default() }, streams).unwrap();
        vm.load(program.clone()).unwrap();
        assert!(matches!(vm.call(named("fails"), &[]), Err(Stop::Error(_))));
        assert_eq!([(); 2].map(|()| vm.call(named("resumes"), &[]).ok()), [Some(143), Some(146)]);
    }
}
