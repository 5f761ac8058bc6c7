//! What the interpreter would need in order to take over at an instruction.

use std::rc::Rc;

use fourge_runtime::Assumption;

use super::calls::result_register;
use super::registers::{Owner, RegisterFile};
use super::{Builder, Frame};
use crate::deopt::FrameShape;
use crate::graph::{Op, StateId, Value};

impl<'a> Builder<'a> {
    /// The state just before the frame's current instruction.
    pub(super) fn state(&mut self, frame: &Frame<'a>) -> Value {
        if let Some(state) = self.latest_state.filter(|&state| self.built.graph[state].block == self.block()) {
            return state;
        }
        let mut shapes = Vec::new();
        let mut values = Vec::new();
        for (depth, frame) in frame.with_callers().enumerate() {
            let is_waiting = depth > 0;
            let mut registers = frame.live_before(frame.pc + usize::from(is_waiting));
            if is_waiting && let Some(dst) = result_register(frame.function.code[frame.pc]) {
                registers.retain(|&reg| reg != dst);
            }
            match &frame.file {
                Some(RegisterFile { address, owner: Owner::Interpreter { is_assigned }, .. }) => {
                    registers.retain(|reg| is_assigned[reg.index()]);
                    values.push(*address);
                }
                _ if frame.function.captures.is_empty() => values.push(self.graph().int(0)),
                _ => values.push(frame.closure),
            }
            values.extend(registers.iter().map(|&reg| self.read(frame, reg)));
            let mut in_memory = None;
            if let Some(RegisterFile { address, owner: Owner::Unit { registers }, .. }) = &frame.file {
                values.push(*address);
                in_memory = Some(registers.clone());
            }
            shapes.push(FrameShape { point: frame.point(), registers, in_memory });
        }
        self.graph().states.push(shapes);
        let id = StateId(self.graph().states.len() as u32 - 1);
        let state = self.effect(Op::State(id), &values);
        *self.latest_state.insert(state)
    }

    /// Leaves for the interpreter unless the condition holds. Gives the guard for what relies on it.
    pub(super) fn assume(&mut self, frame: &Frame<'a>, condition: Value, assumption: Assumption) -> Value {
        let state = self.state(frame);
        self.effect(Op::Guard(assumption), &[condition, state])
    }
}

impl<'a> Frame<'a> {
    /// As much of the frame as its callees' states need.
    pub(super) fn waiting(&self) -> Rc<Frame<'a>> {
        Rc::new(Frame {
            outline: self.outline.clone(),
            caller: self.caller.clone(),
            file: self.file.clone(),
            registers: self.registers.clone(),
            joins: Default::default(),
            returns: Vec::new(),
            ..*self
        })
    }
}
