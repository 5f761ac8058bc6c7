//! Runs the bytecode of a generated tree.

use fourge_bytecode::{Function, Instr, Label};

/// The argument of each call that the function makes.
pub fn calls(function: &Function) -> Vec<i64> {
    let mut registers = vec![0; function.registers.len()];
    let mut calls = Vec::new();
    let mut pc = 0;
    while !matches!(function.code[pc], Instr::Return { .. }) {
        pc = step(function, function.code[pc], &mut registers, &mut calls).map_or(pc + 1, Label::index);
    }
    calls
}

/// Tells where the instruction jumps, if it does.
fn step(function: &Function, instr: Instr, r: &mut [u64], calls: &mut Vec<i64>) -> Option<Label> {
    match instr {
        Instr::Move { dst, src } => r[dst.index()] = r[src.index()],
        Instr::Const { dst, value } => r[dst.index()] = value,
        Instr::Unary { op, dst, a } => r[dst.index()] = op.apply(r[a.index()]),
        Instr::Binary { op, dst, a, b } => r[dst.index()] = op.apply(r[a.index()], r[b.index()]).unwrap(),
        Instr::BinaryImm { op, dst, a, b } => r[dst.index()] = op.apply(r[a.index()], b).unwrap(),
        Instr::ImmBinary { op, dst, a, b } => r[dst.index()] = op.apply(a, r[b.index()]).unwrap(),
        Instr::Compare { cond, dst, a, b } => r[dst.index()] = cond.holds(r[a.index()], r[b.index()]).into(),
        Instr::Call { dst, args, .. } => {
            r[dst.index()] = r[function.args(args)[0].index()];
            calls.push(r[dst.index()] as i64);
        }
        Instr::Jump { target } => return Some(target),
        Instr::Branch { cond, a, b, target } => return cond.holds(r[a.index()], r[b.index()]).then_some(target),
        Instr::BranchImm { cond, a, b, target } => return cond.holds(r[a.index()], b).then_some(target),
        Instr::Switch { value, table } => {
            let table = &function.tables[table.index()];
            return table.targets.get(r[value.index()].wrapping_sub(table.first as u64) as usize).copied();
        }
        Instr::ForBelow { counter, end, target } | Instr::ForThrough { counter, end, target } => {
            r[counter.index()] += 1;
            let bound = r[end.index()] + u64::from(matches!(instr, Instr::ForThrough { .. }));
            return (r[counter.index()] < bound).then_some(target);
        }
        other => unreachable!("{other:?} is never generated"),
    }
    None
}
