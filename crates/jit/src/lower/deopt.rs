//! Guards, and the cold blocks by which they leave for the interpreter.

use std::mem::offset_of;
use std::sync::atomic::AtomicU64;

use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types};
use fourge_runtime::{Assumption, Runtime};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Linking, Lowering};
use crate::deopt::DeoptExit;
use crate::graph::{Cfg, Graph, Op, Value};

/// In words. Every exit that needs a deferred object has code to make it, and all that it holds.
const LARGEST_DEFERRED: usize = 64;
/// Under guard stress, a guard first fails after up to this many passes.
const STRESS_PHASES: u64 = 8;

/// The cold blocks that are still to be filled in.
#[derive(Default)]
pub(super) struct Exits {
    /// Each with its state, and the address of its `DeoptExit`.
    blocks: Vec<(ir::Block, Value, u64)>,
    by_cause: FxHashMap<(Value, Assumption), ir::Block>,
}

/// Roughly, how many times Cranelift will have a few instructions to compile.
pub fn cost(graph: &Graph, cfg: &Cfg) -> usize {
    let (sizes, deferred) = (allocation_sizes(graph, cfg), deferred_allocations(graph, cfg));
    let of_operand = |arg: &Value| if deferred[arg.index()] { sizes[arg.index()] } else { 1 };
    let of_node = |&value: &Value| match graph[value].op {
        Op::State(_) => graph[value].args.iter().map(of_operand).sum(),
        op => 1 + graph[value].args.len() / 3 + 2 * usize::from(op.may_branch()),
    };
    let blocks = cfg.order.iter().map(|&block| &graph[block]);
    blocks.map(|block| 1 + block.exit.operands().len() + block.nodes.iter().map(of_node).sum::<usize>()).sum()
}

/// By value, the words of a new object and of the new objects in it. Zero for what is no allocation.
fn allocation_sizes(graph: &Graph, cfg: &Cfg) -> Vec<usize> {
    use Op::*;
    let mut sizes = vec![0; graph.nodes.len()];
    for &value in cfg.order.iter().flat_map(|&block| &graph[block].nodes) {
        if let NewRecord(_) | NewClosure(..) | NewList(_) | Materialise(_) | NewMap(..) | Box(_) = graph[value].op {
            let contents: usize = graph[value].args.iter().map(|arg| 1 + sizes[arg.index()]).sum();
            sizes[value.index()] = 1 + contents.min(LARGEST_DEFERRED);
        }
    }
    sizes
}

/// By value, whether it is an allocation that only the interpreter would need, and so is made on the way out.
pub(super) fn deferred_allocations(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let is_small = |size: usize| (1..=LARGEST_DEFERRED).contains(&size);
    let mut deferred: Vec<bool> = allocation_sizes(graph, cfg).into_iter().map(is_small).collect();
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
        let exit = self.deopts.by_cause.get(&(state, assumption)).copied();
        let exit = exit.unwrap_or_else(|| self.add_exit(state, assumption, None).0);
        self.deopts.by_cause.insert((state, assumption), exit);
        let fails = self.condition(condition, false);
        self.leave_if(fails, exit, &[]);
        if let Some(seed) = self.target.guard_stress {
            self.fail_on_purpose(state, assumption, seed);
        }
    }

    /// Leaves whenever the guard's own count reaches a power of two, so often at first and then seldom.
    fn fail_on_purpose(&mut self, state: Value, assumption: Assumption, seed: u64) {
        let scattered = seed.wrapping_add(self.deopts.blocks.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let (exit, counter) = self.add_exit(state, assumption, Some(scattered % STRESS_PHASES));
        let counter = self.word(counter);
        let before = self.read(types::I64, counter, 0);
        let after = self.b.ins().iadd_imm_s(before, 1);
        self.write(after, counter, 0);
        let shared_bits = self.b.ins().band(before, after);
        let is_due = self.b.ins().icmp_imm_s(IntCC::Equal, shared_bits, 0);
        self.leave_if(is_due, exit, &[]);
    }

    /// Gives the exit's block, and if it is a forced one that starts at that count, the address of its counter.
    fn add_exit(&mut self, state: Value, failed: Assumption, forced: Option<u64>) -> (ir::Block, u64) {
        let Op::State(id) = self.graph[state].op else { unreachable!("a guard has a state") };
        let (frames, forced) = (self.graph.states[id.0 as usize].clone(), forced.map(AtomicU64::new));
        let exit = Box::new(DeoptExit { unit: self.target.unit, code: 0, failed, forced, frames });
        let counter = exit.forced.as_ref().map_or(0, |count| count.as_ptr() as u64);
        let block = self.cold_block();
        self.deopts.blocks.push((block, state, &raw const *exit as u64));
        let Linking::Memory { exits, .. } = &mut self.target.linking else {
            unreachable!("an object file assumes nothing")
        };
        exits.push(exit);
        (block, counter)
    }

    pub(super) fn emit_deopts(&mut self) {
        let mut blocks = std::mem::take(&mut self.deopts.blocks);
        let Some(longest) = blocks.iter().map(|(_, state, _)| self.graph[*state].args.len()).max() else { return };
        let (slot, (leave, exit)) = (self.stack_array(longest), self.join_block());
        self.b.set_cold_block(leave);
        // The exits of one state share the code that writes it out.
        blocks.sort_by_key(|&(_, state, _)| state);
        for exits in blocks.chunk_by(|a, b| a.1 == b.1) {
            let (shared, exit) = self.join_block();
            self.b.set_cold_block(shared);
            for &(block, _, address) in exits {
                self.b.switch_to_block(block);
                let address = self.word(address);
                self.jump(shared, &[address]);
            }
            self.b.switch_to_block(shared);
            let mut made = FxHashSet::default();
            for (index, &value) in self.graph[exits[0].1].args.iter().enumerate() {
                let (value, array) = (self.materialise(value, &mut made), self.b.ins().stack_addr(types::I64, slot, 0));
                self.write(value, array, 8 * index);
            }
            self.jump(leave, &[exit]);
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
