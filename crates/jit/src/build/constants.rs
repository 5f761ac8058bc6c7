//! Constant propagation over bytecode, for what must be known before it is translated.

use std::collections::BTreeMap;

use fourge_bytecode::dynamic::{self, DynOp};
use fourge_bytecode::{Instr, Operand, Reg, Type};

use super::{Builder, Frame};

/// In instructions. Each jump copies what is known, so the search is not for long functions.
const LONGEST_SEARCH: usize = 1000;

/// The registers whose values are known.
pub(super) type Constants = BTreeMap<Reg, u64>;

/// Notes one more way into an instruction. Only what every way agrees on stays known there.
pub(super) fn meet(pending: &mut BTreeMap<usize, Constants>, pc: usize, constants: &Constants) {
    let known = pending.entry(pc).or_insert_with(|| constants.clone());
    known.retain(|reg, bits| constants.get(reg) == Some(bits));
}

/// `None` unless both are ints, and neither they nor the result need an object.
fn on_small_ints(op: DynOp, a: u64, b: u64) -> Option<u64> {
    let result = op.on_ints(dynamic::as_small_int(a)?, dynamic::as_small_int(b)?)?;
    if op.result_type() == Type::DYN { dynamic::from_int(result as i64) } else { Some(result) }
}

impl Builder<'_> {
    /// The ints and dynamic values that are the same whenever the interpreter is at a loop's header, such as a size that was set above it.
    pub(super) fn constants_at(&self, frame: &Frame, header: usize) -> Constants {
        let function = frame.function;
        if frame.outline.loop_ends[&header] > LONGEST_SEARCH {
            return Constants::new();
        }
        let mut pending = BTreeMap::from([(0, Constants::new())]);
        while let Some((pc, mut constants)) = pending.pop_first().filter(|(pc, _)| *pc <= header) {
            if let Some(&end) = frame.outline.loop_ends.get(&pc) {
                let assigned = frame.assigned_in(pc..end);
                constants.retain(|reg, _| !assigned[reg.index()]);
            }
            if pc == header {
                constants.retain(|&reg, _| matches!(function.type_of(reg), Type::INT | Type::DYN));
                return constants;
            }
            let instr = function.code[pc];
            self.evaluate(instr, &mut constants);
            let targets = function.jump_targets(pc).map(|label| label.index()).filter(|&target| target > pc);
            for target in targets.chain(instr.falls_through().then_some(pc + 1)) {
                meet(&mut pending, target, &constants);
            }
        }
        Constants::new()
    }

    /// Brings the constants up to date with the instruction.
    pub(super) fn evaluate(&self, instr: Instr, constants: &mut Constants) {
        let known = |reg: Reg| constants.get(&reg).copied();
        let result = match instr {
            Instr::Const { value, .. } => Some(value),
            Instr::Move { src, .. } => known(src),
            Instr::GetGlobal { global, .. } => self.linkage.constant(global),
            Instr::Unary { op, a, .. } => known(a).map(|a| op.apply(a)),
            Instr::Binary { op, a, b, .. } => known(a).zip(known(b)).and_then(|(a, b)| op.apply(a, b)),
            Instr::BinaryImm { op, a, b, .. } => known(a).and_then(|a| op.apply(a, b)),
            Instr::ImmBinary { op, a, b, .. } => known(b).and_then(|b| op.apply(a, b)),
            Instr::Operate { op, a, b, .. } => known(a).zip(known(b)).and_then(|(a, b)| on_small_ints(op, a, b)),
            Instr::OperateImm { op, a, b, .. } => known(a).and_then(|a| on_small_ints(op, a, b)),
            Instr::ForBelow { counter, .. } | Instr::ForThrough { counter, .. } => {
                known(counter).map(|count| count.wrapping_add(1))
            }
            _ => None,
        };
        instr.for_each_operand(|operand| {
            if let Operand::Out(reg) | Operand::InOut(reg) | Operand::OutIfTaken(reg) = operand {
                constants.remove(&reg);
                constants.extend(result.map(|bits| (reg, bits)));
            }
        });
    }
}
