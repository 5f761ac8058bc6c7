//! Guards, and the cold blocks by which they leave for the interpreter.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, types};
use fourge_runtime::{Assumption, Runtime};
use rustc_hash::FxHashSet;

use super::{Linking, Lowering};
use crate::deopt::DeoptExit;
use crate::graph::{Cfg, Graph, Op, Value};

/// By value, whether it is an allocation that only the interpreter would need, and so is made on the way out.
pub(super) fn deferred_allocations(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let is_allocation = |op| {
        matches!(op, Op::NewRecord(_) | Op::NewClosure(..) | Op::NewList(_) | Op::Bear(_) | Op::NewMap(..) | Op::Box(_))
    };
    let mut deferred: Vec<bool> = graph.nodes.iter().map(|node| is_allocation(node.op)).collect();
    // Backwards, so that every use of a value is seen before the value is.
    for block in cfg.order.iter().rev().map(|&block| &graph[block]) {
        block.exit.operands().iter().for_each(|operand| deferred[operand.index()] = false);
        for &value in block.nodes.iter().rev() {
            if !deferred[value.index()] && !matches!(graph[value].op, Op::State(_)) {
                graph[value].args.iter().for_each(|arg| deferred[arg.index()] = false);
            }
        }
    }
    deferred
}

impl Lowering<'_, '_> {
    pub(super) fn guard(&mut self, assumption: Assumption, condition: Value, state: Value) {
        let known = self.deopts.iter().rev().find(|(_, other, failed)| (*other, *failed) == (state, assumption));
        let exit = known.map(|(block, ..)| *block).unwrap_or_else(|| {
            let block = self.cold_block();
            self.deopts.push((block, state, assumption));
            block
        });
        let fails = self.condition(condition, false);
        self.leave_if(fails, exit, &[]);
    }

    pub(super) fn emit_deopts(&mut self) {
        let deopts = std::mem::take(&mut self.deopts);
        let Some(longest) = deopts.iter().map(|(_, state, _)| self.graph[*state].args.len()).max() else { return };
        let (slot, (leave, exit)) = (self.stack_array(longest), self.join_block());
        self.b.set_cold_block(leave);
        for (block, state, failed) in deopts {
            let Op::State(id) = self.graph[state].op else { unreachable!("a guard has a state") };
            self.b.switch_to_block(block);
            let mut made = FxHashSet::default();
            for (index, &value) in self.graph[state].args.iter().enumerate() {
                let (value, array) = (self.materialise(value, &mut made), self.b.ins().stack_addr(types::I64, slot, 0));
                self.write(value, array, 8 * index);
            }
            let frames = self.graph.states[id.0 as usize].clone();
            let exit = Box::new(DeoptExit { unit: self.target.unit, code: 0, failed, frames });
            let address = self.word(&raw const *exit as u64);
            let Linking::Memory { exits, .. } = &mut self.target.linking else {
                unreachable!("an object file assumes nothing")
            };
            exits.push(exit);
            self.jump(leave, &[address]);
        }

        self.b.switch_to_block(leave);
        let (runtime, array) = (self.runtime(), self.b.ins().stack_addr(types::I64, slot, 0));
        let handler = self.read(types::I64, runtime, offset_of!(Runtime, deopt_handler));
        let result = self.call_address(handler, &[exit, array]);
        self.return_word(result);
    }

    fn materialise(&mut self, value: Value, made: &mut FxHashSet<Value>) -> ir::Value {
        if self.deferred[value.index()] && made.insert(value) {
            for &arg in &self.graph[value].args {
                self.materialise(arg, made);
            }
            self.values[value.index()] = self.node(value);
        }
        self.value(value)
    }
}
