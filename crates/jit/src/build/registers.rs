//! Where a frame's registers are: followed as values of the graph, or left in memory.
//!
//! A followed register costs an operand in every state, and a piece of live range in every block, for as long as it
//! lives. With thousands of variables that is quadratic, so a frugal build follows only those that pay their way.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use fourge_bytecode::{Operand, Reg, RegMask, Type};

use super::{Builder, Frame};
use crate::budget::Effort;
use crate::graph::{Op, Value};

/// In instructions: how long a register may live for each mention of it, and still be followed by a frugal build.
const LIFE_PER_MENTION: usize = 16;
/// What a mention counts for, by the number of loops around it.
const MENTION_WEIGHTS: [usize; 3] = [1, 4, 16];

/// The array of words in which a unit's own frame keeps the registers that are not followed.
#[derive(Clone)]
pub(super) struct RegisterFile {
    pub address: Value,
    pub followed: Rc<RegMask>,
    pub owner: Owner,
}

#[derive(Clone)]
pub(super) enum Owner {
    /// It is the frame around a compiled loop. By register, whether the loop assigns to it.
    Interpreter { is_assigned: Rc<[bool]> },
    /// It is on the machine stack, and holds these.
    Unit { registers: Arc<[Reg]> },
}

impl Frame<'_> {
    pub(super) fn is_followed(&self, reg: Reg) -> bool {
        self.file.as_ref().is_none_or(|file| file.followed.contains(reg))
    }

    /// The followed registers that are live just before the instruction, in ascending order.
    pub(super) fn live_before(&self, pc: usize) -> Vec<Reg> {
        self.outline.liveness.live_among(self.function, pc, self.file.as_ref().map(|file| &*file.followed))
    }

    /// The registers to follow when these instructions are the unit.
    pub(super) fn worth_following(&self, code: Range<usize>, effort: Effort) -> RegMask {
        let count = self.function.registers.len();
        let (mut weights, mut lives) = (vec![0; count], vec![code.end..code.start; count]);
        let mut lives_through = |reg: Reg, span: Range<usize>| {
            let life = &mut lives[reg.index()];
            *life = life.start.min(span.start)..life.end.max(span.end);
        };
        let mut loop_ends: Vec<usize> = Vec::new();
        for pc in code.clone() {
            loop_ends.retain(|&end| end > pc);
            let loop_end = self.outline.loop_ends.get(&pc).copied();
            loop_ends.extend(loop_end);
            if effort != Effort::Full && (pc == code.start || loop_end.is_some()) {
                self.outline.liveness.live_at(pc).for_each(|reg| lives_through(reg, pc..loop_end.unwrap_or(pc)));
            }
            let mut mention = |reg: Reg| {
                weights[reg.index()] += MENTION_WEIGHTS[loop_ends.len().min(MENTION_WEIGHTS.len() - 1)];
                lives_through(reg, pc..pc + 1);
            };
            let instr = &self.function.code[pc];
            self.function.for_each_read(instr, &mut mention);
            instr.for_each_operand(|operand| {
                if let Operand::Out(reg) | Operand::OutIfTaken(reg) = operand {
                    mention(reg);
                }
            });
        }
        RegMask::of(count, |reg| {
            let weight = weights[reg.index()];
            weight > 0 && (effort == Effort::Full || lives[reg.index()].len() <= weight * LIFE_PER_MENTION)
        })
    }
}

impl Builder<'_> {
    pub(super) fn read(&mut self, frame: &Frame, reg: Reg) -> Value {
        match (frame.function.type_of(reg), &frame.file) {
            (Type::UNIT, _) => self.graph().constant(0, Type::UNIT),
            (ty, Some(file)) if !file.followed.contains(reg) => self.emit(Op::ReadRegister(reg), &[file.address], ty),
            _ => frame.registers[reg.index()].expect("verified code writes a register before it reads it"),
        }
    }

    pub(super) fn write(&mut self, frame: &mut Frame, reg: Reg, value: Value) {
        match (frame.function.type_of(reg), &frame.file) {
            (Type::UNIT, _) => {}
            (_, Some(file)) if !file.followed.contains(reg) => {
                self.effect(Op::WriteRegister(reg), &[file.address, value]);
            }
            _ => frame.registers[reg.index()] = Some(value),
        }
    }
}
