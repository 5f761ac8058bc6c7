//! The way into a loop that has a vector plan: testing its conditions, running its kernel, and moving the loop's
//! variables on by as many passes as that did.

mod conditions;
mod portable;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, condcodes::IntCC, types};
use cranelift_codegen::isa::CallConv;
use cranelift_module::Linkage as Visibility;
use fourge_bytecode::Type;

use super::{Lowering, machine_type};
use crate::error::failed;
use crate::graph::{BlockId, Value};
use crate::loops::Affine;
use crate::vector::{
    Access, Arguments, Carried, Element, MachineKernel, Operation, Plan, Reduction, Stream, VectorWidth,
};

/// A kernel that has been emitted.
pub struct VectorLoop {
    pub width: VectorWidth,
    /// If it is a function of its own.
    pub code: Option<MachineKernel>,
}

/// How a scalar loop hands back to its kernel.
#[derive(Clone, Copy)]
pub(super) struct Resumption {
    /// Takes what the header does.
    entry: ir::Block,
    /// Which of the header's parameters to watch, and for what.
    position: usize,
    awaited: ir::Value,
}

/// What a kernel starts from.
struct Start {
    /// How far the streams are to move, in elements: a whole number of rounds, and negative if they descend.
    distance: ir::Value,
    /// The address of each stream's first lane.
    streams: Vec<ir::Value>,
    /// The bits of each input's lanes, in a word.
    inputs: Vec<ir::Value>,
}

impl<'a> Lowering<'a, '_> {
    /// Ends the current block with a jump, by way of the kernel if it is to the header of a loop that has one.
    pub(super) fn jump_to(&mut self, header: BlockId, args: &[ir::Value]) {
        let is_back_edge = self.blocks[header.index()].is_some();
        let target = self.block(header);
        if let Some(&Resumption { entry, position, awaited }) = self.resumptions.get(&header) {
            let has_come = self.b.ins().icmp(IntCC::Equal, args[position], awaited);
            self.leave_if(has_come, entry, args);
        } else if !is_back_edge
            && let Some(Ok(plan)) = self.graph.vector_plans.get(&header)
            && let Some(chosen) = self.choose_width(plan)
        {
            return self.enter_vector_loop(header, plan, chosen, args);
        }
        self.jump(target, args);
    }

    /// The widest that gains anything.
    fn choose_width(&self, plan: &Plan) -> Option<VectorLoop> {
        let widths = [VectorWidth::Bits512, VectorWidth::Bits256, VectorWidth::Bits128].into_iter();
        let mut widths = widths.filter(|&width| width <= self.target.vector_width && plan.gains_at(width));
        widths.find_map(|width| match width {
            VectorWidth::Bits128 => Some(VectorLoop { width, code: None }),
            _ => plan.emit_wide(width).map(|code| VectorLoop { width, code: Some(code) }),
        })
    }

    fn enter_vector_loop(&mut self, header: BlockId, plan: &'a Plan, chosen: VectorLoop, args: &[ir::Value]) {
        let params = &self.graph[header].params;
        let (entry, firsts) = self.block_like(params);
        let (scalar, handed_over) = self.block_like(params);
        let passes_to_resume = self.b.append_block_param(scalar, types::I64);
        self.jump(entry, args);

        // Until the scalar loop, a parameter of the header stands for its value on entry.
        self.b.switch_to_block(entry);
        let in_loop: Vec<_> =
            params.iter().zip(&firsts).map(|(it, &first)| self.values[it.index()].replace(first)).collect();
        let mut entrance = conditions::Entrance::new(self, plan, chosen.width, scalar, &firsts);
        let start = entrance.test_conditions();
        let resume_after = entrance.resume_after;
        let mut lasts = self.run_kernel(plan, &chosen, &start, &firsts);
        lasts.push(resume_after);
        self.jump(scalar, &lasts);
        params.iter().zip(in_loop).for_each(|(param, value)| self.values[param.index()] = value);

        self.b.switch_to_block(scalar);
        if let Some((position, step)) = plan.resumes {
            let distance = self.multiple(passes_to_resume, step);
            let awaited = self.b.ins().iadd(firsts[position], distance);
            self.resumptions.insert(header, Resumption { entry, position, awaited });
        }
        let header = self.block(header);
        self.jump(header, &handed_over);
        self.vector_loops.push(chosen);
    }

    /// A block with parameters of the same types, and those.
    fn block_like(&mut self, params: &[Value]) -> (ir::Block, Vec<ir::Value>) {
        let block = self.b.create_block();
        (
            block,
            params.iter().map(|&param| self.b.append_block_param(block, machine_type(self.graph[param].ty))).collect(),
        )
    }

    /// Gives the header's parameters as they are after it.
    fn run_kernel(&mut self, plan: &Plan, chosen: &VectorLoop, start: &Start, firsts: &[ir::Value]) -> Vec<ir::Value> {
        let arguments = plan.arguments();
        let block = self.stack_array(arguments.reduction(plan.kernel.reductions.len()) / 8);
        let address = self.b.ins().stack_addr(types::I64, block, 0);
        for (carried, &first) in plan.carried.iter().zip(firsts) {
            if let Carried::Reduction(index) = *carried
                && plan.kernel.reductions[index].is_ordered()
            {
                self.write(first, address, arguments.reduction(index));
            }
        }
        let moved = match &chosen.code {
            Some(code) => self.call_kernel(plan, code, start, block),
            None => portable::emit(self, plan, start, block),
        };
        let address = self.b.ins().stack_addr(types::I64, block, 0);
        let passes = self.multiple(moved, plan.kernel.direction());
        let last = |this: &mut Self, (carried, &first): (&Carried, &ir::Value)| match *carried {
            Carried::Induction(step) => {
                let gain = match this.graph.as_constant(step) {
                    Some(step) => this.multiple(passes, step as i64),
                    None => {
                        let step = this.value(step);
                        this.b.ins().imul(passes, step)
                    }
                };
                this.b.ins().iadd(first, gain)
            }
            Carried::Item(access) => {
                let stream = this.first_address(&plan.streams[access.stream]);
                let stream = this.element(stream, moved, access.element.size());
                this.read_element(stream, access)
            }
            Carried::Reduction(index) => {
                let partial = (address, arguments.reduction(index));
                this.combine_lanes(&plan.kernel.reductions[index], chosen.width, partial, first)
            }
        };
        plan.carried.iter().zip(firsts).map(|carried| last(self, carried)).collect()
    }

    /// Gives how far the streams have moved.
    fn call_kernel(&mut self, plan: &Plan, code: &MachineKernel, start: &Start, block: ir::StackSlot) -> ir::Value {
        let (arguments, address) = (plan.arguments(), self.b.ins().stack_addr(types::I64, block, 0));
        self.write(start.distance, address, Arguments::DISTANCE);
        if plan.kernel.polls {
            let alarm = self.word(self.target.linkage.alarm as u64);
            self.write(alarm, address, Arguments::ALARM);
        }
        start.streams.iter().enumerate().for_each(|(at, &stream)| self.write(stream, address, arguments.stream(at)));
        start.inputs.iter().enumerate().for_each(|(at, &input)| self.write(input, address, arguments.input(at)));

        let mut signature = Signature::new(CallConv::PreserveAll);
        signature.params.push(AbiParam::new(types::I64));
        let module = &mut *self.target.module;
        // `perf` shows the name, which must be new.
        let number = module.declarations().get_functions().size_hint().0;
        let name = format!("{} [vector loop {number}]", self.target.unit.name(self.target.linkage));
        let id = module.declare_function(&name, Visibility::Local, &signature).expect("the name is new");
        if let Err(error) = module.define_function_bytes(id, 64, &code.bytes, &[]) {
            self.error = Some(failed(error));
        }
        let kernel = self.target.module.declare_func_in_func(id, self.b.func);
        self.b.ins().call(kernel, &[address]);
        // Left in the frame, the addresses would keep their lists alive for as long as the function runs.
        let null = self.word(0);
        (0..start.streams.len()).for_each(|at| self.write(null, address, arguments.stream(at)));
        self.read(types::I64, address, Arguments::DISTANCE)
    }

    /// Folds the partial results, which are at that address and offset, into the variable's first value.
    fn combine_lanes(
        &mut self,
        reduction: &Reduction,
        width: VectorWidth,
        (address, offset): (ir::Value, usize),
        first: ir::Value,
    ) -> ir::Value {
        if reduction.is_ordered() {
            return self.read(types::F64, address, offset);
        }
        let size = reduction.lane_size;
        let element = if reduction.operation.takes_floats() { Element::Float(size) } else { Element::Signed(size) };
        let total = (offset / size..(offset + width.bytes()) / size).fold(first, |total, position| {
            let lane = self.read_element(address, Access { stream: 0, offset: position as i64, element });
            let ins = self.b.ins();
            match reduction.operation {
                Operation::Min => ins.smin(total, lane),
                Operation::Max => ins.smax(total, lane),
                Operation::MinFloat => ins.fmin(total, lane),
                Operation::MaxFloat => ins.fmax(total, lane),
                Operation::KeepLeast | Operation::KeepGreatest => {
                    let is_better = ins.fcmp(portable::order_kept_by(reduction.operation), lane, total);
                    self.b.ins().select(is_better, lane, total)
                }
                Operation::And => ins.band(total, lane),
                Operation::Or => ins.bor(total, lane),
                Operation::Xor => ins.bxor(total, lane),
                _ => ins.iadd(total, lane),
            }
        });
        reduction.wrap.map_or(total, |bits| self.wrap(portable::int_type(bits as usize / 8), total))
    }

    /// As a register holds it, given the address of its stream.
    fn read_element(&mut self, stream: ir::Value, access: Access) -> ir::Value {
        let (ty, offset) = (portable::scalar_type(access.element), access.offset * access.element.size() as i64);
        let value = self.b.ins().load(ty, MemFlagsData::trusted(), stream, offset as i32);
        match access.element {
            element if element.size() == 8 => value,
            Element::Unsigned(_) => self.b.ins().uextend(types::I64, value),
            Element::Signed(_) => self.b.ins().sextend(types::I64, value),
            Element::Float(_) => self.b.ins().fpromote(machine_type(Type::FLOAT), value),
        }
    }

    /// On the first pass.
    fn first_address(&mut self, stream: &Stream) -> ir::Value {
        let (base, index) = (self.value(stream.base), self.sum(&stream.index));
        self.element(base, index, stream.element.size())
    }

    fn sum(&mut self, sum: &Affine) -> ir::Value {
        let mut total = (sum.constant != 0).then(|| self.word(sum.constant as u64));
        for &(value, factor) in &sum.terms {
            let value = self.value(value);
            let term = self.multiple(value, factor);
            total = Some(total.map_or(term, |total| self.b.ins().iadd(term, total)));
        }
        total.unwrap_or_else(|| self.word(0))
    }
}
