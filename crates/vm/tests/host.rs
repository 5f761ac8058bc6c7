//! What a host can do to a VM that no script can.

use std::io::{self, Read, Write};
use std::sync::Arc;

use fourge_bytecode::{
    Args, BinaryOp, Cond, FuncId, Function, Global, Import, ImportId, Instr, Label, Program, Reg, Span, Type, TypeKind,
};
use fourge_runtime::dynamic::Class;
use fourge_vm::{Config, JitMode, Stop, Streams, Vm};

fn silence() -> Streams {
    let (input, output, error) = (Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
    Streams { input, output, error, flush_each_line: false }
}

fn loaded(program: &Program, config: Config, streams: Streams) -> Vm {
    let mut vm = Vm::new(config, streams).unwrap();
    vm.load(&Arc::new(program.clone())).unwrap();
    vm
}

/// Runs `code`, whose one list of arguments is the parameters, and returns the last register.
fn add_function(program: &mut Program, params: &[Type], locals: &[Type], code: &[Instr]) -> FuncId {
    let registers = [params, locals].concat();
    let last = registers.len() - 1;
    program.functions.push(Arc::new(Function {
        name: "f".into(),
        span: Span::default(),
        synthetic: false,
        traits: Default::default(),
        param_count: params.len(),
        result: registers[last],
        registers,
        captures: Vec::new(),
        code: [code, &[Instr::Return { src: Reg(last as u16) }]].concat(),
        spans: vec![Span::default(); code.len() + 1],
        arg_pool: (0..params.len() as u16).map(Reg).collect(),
        tables: Vec::new(),
    }));
    FuncId(program.functions.len() as u32 - 1)
}

/// Passes its arguments to a native function, and returns nothing.
fn add_caller(program: &mut Program, name: &'static str, params: &[Type], result: Type) -> FuncId {
    let (import, args) = (ImportId(program.imports.len() as u32), Args { start: 0, len: params.len() as _ });
    program.imports.push(Import { name, params: params.into(), result });
    let call = Instr::CallNative { dst: Reg(params.len() as u16), import, args };
    add_function(program, params, &[result, Type::UNIT], &[call])
}

#[test]
fn every_nan_stays_a_float() {
    let mut program = Program::default();
    let code = [Instr::Box { dst: Reg(1), src: Reg(0) }, Instr::ClassOf { dst: Reg(2), of: Reg(1) }];
    let class_of = add_function(&mut program, &[Type::FLOAT], &[Type::DYN, Type::INT], &code);
    let mut vm = loaded(&program, Config::default(), silence());
    let class_of = vm.entry::<(f64,), i64>(class_of).unwrap();
    // Boxed as they are, these would be an int, none and an address.
    for bits in [0xfffc << 48, 0xfffe << 48, u64::MAX] {
        assert_eq!(vm.call(&class_of, &(f64::from_bits(bits),), &mut ()).unwrap(), Class::Float as i64);
    }
}

/// Between two returns, no counter runs out and sends the interpreter back to its outer loop. So a handler that did not
/// end in a jump would overflow the machine stack here. CI runs this at the levels that optimise for size too.
#[test]
fn a_long_run_of_returns_takes_no_machine_stack() {
    const DEPTH: i64 = 100_000;
    const LISTS: usize = 200;
    let mut program = Program::default();
    let ints = program.types.intern(TypeKind::List(Type::INT));
    let [depth, list, result] = [0, 1, 2].map(Reg);
    let args = Args { start: 0, len: 1 };
    let mut code = vec![
        Instr::Move { dst: result, src: depth },
        Instr::BranchImm { cond: Cond::Eq, a: depth, b: 0, target: Label(5 + LISTS as u32) },
        Instr::BinaryImm { op: BinaryOp::SubInt, dst: depth, a: depth, b: 1 },
        Instr::Call { dst: result, function: FuncId(0), args },
        Instr::BinaryImm { op: BinaryOp::AddInt, dst: result, a: result, b: 1 },
    ];
    code.extend([Instr::NewList { dst: list, items: args }; LISTS]);
    let down = add_function(&mut program, &[Type::INT], &[ints, Type::INT], &code);
    let mut vm = loaded(&program, Config { jit: JitMode::Off, ..Config::default() }, silence());
    let down = vm.entry::<(i64,), i64>(down).unwrap();
    assert_eq!(vm.call(&down, &(DEPTH,), &mut ()).unwrap(), DEPTH);
}

#[test]
fn garbage_does_not_keep_a_program_from_loading() {
    let mut program = Program::default();
    let ints = program.types.intern(TypeKind::List(Type::INT));
    let range = add_caller(&mut program, "range", &[Type::INT, Type::INT, Type::BOOL], ints);
    let mut vm = loaded(&program, Config { memory_limit: Some(4 << 20), ..Config::default() }, silence());
    let range = vm.entry::<(i64, i64, bool), ()>(range).unwrap();
    vm.call(&range, &(0, 400_000, false), &mut ()).unwrap();

    let ty = program.types.intern(TypeKind::Array { item: Type::INT, length: 400_000 });
    program.globals.push(Global { name: "table".into(), ty, constant: true });
    vm.load(&Arc::new(program)).unwrap();
}

struct Panicking;

impl Read for Panicking {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("no reading")
    }
}

impl Write for Panicking {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        panic!("no writing")
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_stream_that_panics_ends_only_the_call() {
    let mut program = Program::default();
    let read = add_caller(&mut program, "read_line", &[], Type::STR);
    let writers = ["write", "write_error"].map(|name| add_caller(&mut program, name, &[Type::STR], Type::UNIT));
    let message = |outcome: Result<(), Stop>| match outcome {
        Err(Stop::Error(error)) => error.fault.to_string(),
        other => panic!("{other:?}"),
    };
    for jit in [JitMode::Off, JitMode::Eager] {
        let (input, output, error) = (Box::new(Panicking), Box::new(Panicking), Box::new(Panicking));
        let streams = Streams { input, output, error, flush_each_line: true };
        let mut vm = loaded(&program, Config { jit, ..Config::default() }, streams);
        assert_eq!(message(vm.run(read, &mut ())), "cannot read the standard input: the stream panicked: no reading");
        for writer in writers {
            let outcome = vm.call(&vm.entry(writer).unwrap(), &("line\n".to_owned(),), &mut ());
            assert_eq!(message(outcome), "cannot write the output: the stream panicked: no writing");
        }
    }
}
