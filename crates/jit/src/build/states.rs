//! What the interpreter would need in order to take over at an instruction.

use std::rc::Rc;

use fourge_runtime::Assumption;

use super::calls::result_register;
use super::{Builder, Frame};
use crate::deopt::FrameShape;
use crate::graph::{Op, StateId, Value};

impl<'a> Builder<'a> {
    /// The state just before the frame's current instruction.
    pub(super) fn state(&mut self, frame: &Frame<'a>) -> Value {
        let (mut shapes, mut values) = (Vec::new(), Vec::new());
        for (depth, frame) in frame.with_callers().enumerate() {
            let is_waiting = depth > 0;
            let mut registers = frame.outline.liveness.live_before(frame.function, frame.pc + usize::from(is_waiting));
            if is_waiting && let Some(dst) = result_register(frame.function.code[frame.pc]) {
                registers.retain(|&reg| reg != dst);
            }
            match &frame.interpreted {
                Some(interpreted) => {
                    registers.retain(|reg| interpreted.is_stale[reg.index()]);
                    values.push(interpreted.address);
                }
                None if frame.function.captures.is_empty() => values.push(self.graph().int(0)),
                None => values.push(frame.closure),
            }
            values.extend(registers.iter().map(|&reg| self.read(frame, reg)));
            shapes.push(FrameShape { point: frame.point(), registers });
        }
        self.graph().states.push(shapes);
        let id = StateId(self.graph().states.len() as u32 - 1);
        self.effect(Op::State(id), &values)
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
            interpreted: self.interpreted.clone(),
            registers: self.registers.clone(),
            arrivals: Default::default(),
            returns: Vec::new(),
            ..*self
        })
    }
}
