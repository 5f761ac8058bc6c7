//! Compiles small trees, verifies the result, and compares its listing.

mod build;
mod closures;
mod control;
mod expressions;
mod programs;
mod random;

use fourge_bytecode as bytecode;
use fourge_compiler::Compiler;
use fourge_ir::{FuncId, Program};

fn compile(source: &Program) -> bytecode::Program {
    let mut target = bytecode::Program::default();
    Compiler::default().compile(source, &mut target).unwrap();
    verify_all(&target);
    target
}

fn verify_all(program: &bytecode::Program) {
    for id in 0..program.functions.len() {
        bytecode::verify(program, bytecode::FuncId(id as u32)).unwrap();
    }
}

/// The function's instructions, separated by semicolons.
fn listing(source: &Program, id: FuncId) -> String {
    let text = bytecode::disassemble(&compile(source), bytecode::FuncId(id.0));
    let instructions = text.lines().filter(|line| line.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    instructions
        .map(|line| line.split_whitespace().skip(1).collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>()
        .join("; ")
}
