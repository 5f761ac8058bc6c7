//! Every operand names something that exists.

use super::Fault;
use crate::{Function, Instr, Label, Operand, Program, Reg};

pub(super) fn check(program: &Program, function: &Function) -> Result<(), Fault> {
    if let Some(problem) = shape_problem(function) {
        return Err(Fault { pc: None, problem: problem.into() });
    }
    for (pc, instr) in function.code.iter().enumerate() {
        let mut stray = None;
        instr.for_each_operand(|operand| {
            if !in_range(program, function, operand) {
                stray = Some(operand);
            }
        });
        if let Some(operand) = stray {
            return Err(Fault::at(pc, format!("{operand:?} is out of range")));
        }
    }
    Ok(())
}

fn shape_problem(function: &Function) -> Option<&'static str> {
    if function.registers.len() > Reg::LIMIT {
        Some("too many registers")
    } else if function.param_count > function.registers.len() {
        Some("more parameters than registers")
    } else if function.spans.len() != function.code.len() {
        Some("not every instruction has one span")
    } else if function.code.last().is_none_or(Instr::falls_through) {
        Some("control runs off the end")
    } else {
        None
    }
}

#[inline]
fn in_range(program: &Program, function: &Function, operand: Operand) -> bool {
    let is_register = |reg: &Reg| reg.index() < function.registers.len();
    let is_instruction = |label: &Label| label.index() < function.code.len();
    match operand {
        Operand::Out(reg) | Operand::In(reg) | Operand::InOut(reg) | Operand::OutIfTaken(reg) => is_register(&reg),
        Operand::Args(args) => {
            let start = args.start as usize;
            function.arg_pool.get(start..start + args.len as usize).is_some_and(|regs| regs.iter().all(is_register))
        }
        Operand::Target(label) => is_instruction(&label),
        Operand::Table(id) => function.tables.get(id.index()).is_some_and(|table| {
            let last = table.first.checked_add(table.targets.len().saturating_sub(1) as i64);
            last.is_some() && table.targets.iter().all(is_instruction)
        }),
        Operand::Func(id) => program.functions.get(id.index()).is_some_and(|it| it.param_count <= it.registers.len()),
        Operand::Global(id) => id.index() < program.globals.len(),
        Operand::Import(id) => id.index() < program.imports.len(),
        Operand::Foreign(id) => id.index() < program.foreign.len(),
        Operand::Text(id) => id.index() < program.strings.len(),
        Operand::Keys(id) => program
            .key_lists
            .get(id.index())
            .is_some_and(|keys| keys.iter().all(|key| key.index() < program.strings.len())),
        // What these may be depends on types.
        Operand::Imm(_) | Operand::Slot(_) => true,
        Operand::Flag(_) | Operand::Unary(_) | Operand::Binary(_) | Operand::Cond(_) | Operand::Dyn(_) => true,
    }
}
