//! From bytecode to a graph. Calls are inlined on the way.

mod aggregates;
mod calls;
mod collections;
mod dynamic;
mod flow;
mod instructions;
mod nodes;
mod states;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use fourge_bytecode::{FuncId, Function, Instr, Liveness, Operand, Reg, Type};
use fourge_runtime::entry_points::{Raise, Site};
use fourge_runtime::{CodePoint, Linkage};
use rustc_hash::FxHashMap;

use crate::Unit;
use crate::graph::{BlockId, Exit, Graph, Op, Value};

pub struct Built {
    pub graph: Graph,
    pub inlined: Vec<FuncId>,
}

/// The entry block's parameters are those of the unit's calling convention.
pub fn build(linkage: &Linkage, unit: Unit) -> Built {
    let mut graph = Graph::new(linkage.program.clone());
    graph.sites.push(Site { raises: Raise::StackOverflow, calls: Vec::new() });
    let entry = graph.add_block();
    let closure = graph.add_param(entry, Type::INT);
    let mut builder = Builder {
        linkage,
        built: Built { graph, inlined: Vec::new() },
        current: Some(entry),
        outlines: FxHashMap::default(),
        inlining_budget: calls::INLINING_BUDGET,
        loop_depth: 0,
    };
    let frame = builder.new_frame(unit.function(), closure, None);
    match unit {
        Unit::Function(_) => builder.whole_function(frame),
        Unit::Loop { header, .. } => builder.single_loop(frame, header as usize),
    }
    builder.built
}

/// What the translation needs to know of a function's control flow.
struct Outline {
    liveness: Liveness,
    /// By header.
    loop_ends: FxHashMap<usize, usize>,
    makes_calls: bool,
    /// In instructions. The profiler's do not count, so that a profile is of the code that would otherwise run.
    size: usize,
}

/// The value in each register, if it has been written.
type Registers = Vec<Option<Value>>;

/// An unfinished block that leads to some instruction.
struct Arrival {
    block: BlockId,
    registers: Registers,
}

/// The interpreter's frame, around a compiled loop.
#[derive(Clone)]
struct InterpretedFrame {
    address: Value,
    /// By register, whether the loop assigns to it.
    is_stale: Rc<[bool]>,
}

/// One call of a function, as it is being translated.
struct Frame<'a> {
    id: FuncId,
    function: &'a Function,
    outline: Rc<Outline>,
    closure: Value,
    /// What makes the closure's captures safe to load, if its function was only assumed.
    closure_guard: Option<Value>,
    /// The frame that it is inlined in, as that was at the call.
    caller: Option<Rc<Frame<'a>>>,
    interpreted: Option<InterpretedFrame>,
    pc: usize,
    registers: Registers,
    /// By the instruction that they lead to.
    arrivals: BTreeMap<usize, Vec<Arrival>>,
    /// The unfinished blocks that end in a `Return`, with its position and value.
    returns: Vec<(BlockId, usize, Value)>,
}

impl<'a> Frame<'a> {
    fn point(&self) -> CodePoint {
        CodePoint { function: self.id, pc: self.pc as u32 }
    }

    /// Innermost first.
    fn with_callers(&self) -> impl Iterator<Item = &Frame<'a>> {
        std::iter::successors(Some(self), |frame| frame.caller.as_deref())
    }

    /// By register, whether any of these instructions writes to it.
    fn assigned_in(&self, code: Range<usize>) -> Vec<bool> {
        let mut assigned = vec![false; self.registers.len()];
        for instr in &self.function.code[code] {
            instr.for_each_operand(|operand| {
                if let Operand::Out(reg) | Operand::InOut(reg) | Operand::OutIfTaken(reg) = operand {
                    assigned[reg.index()] = true;
                }
            });
        }
        assigned
    }
}

struct Builder<'a> {
    linkage: &'a Linkage,
    built: Built,
    /// The block being added to; `None` in code that cannot be reached.
    current: Option<BlockId>,
    outlines: FxHashMap<FuncId, Rc<Outline>>,
    /// How many more instructions may be inlined.
    inlining_budget: usize,
    loop_depth: usize,
}

impl<'a> Builder<'a> {
    fn graph(&mut self) -> &mut Graph {
        &mut self.built.graph
    }

    fn outline(&mut self, id: FuncId) -> Rc<Outline> {
        let function = self.linkage.program.function(id);
        let outline = || {
            let loop_ends = function.loops().into_iter().map(|code| (code.start, code.end)).collect();
            let makes_calls = function.code.iter().any(|&instr| calls::result_register(instr).is_some());
            let size = function
                .code
                .iter()
                .filter(|it| !matches!(it, Instr::ProfileEnter {} | Instr::ProfileLeave {}))
                .count();
            Rc::new(Outline { liveness: Liveness::of(function), loop_ends, makes_calls, size })
        };
        self.outlines.entry(id).or_insert_with(outline).clone()
    }

    fn new_frame(&mut self, id: FuncId, closure: Value, caller: Option<Rc<Frame<'a>>>) -> Frame<'a> {
        let function = self.linkage.program.function(id);
        Frame {
            id,
            function,
            outline: self.outline(id),
            closure,
            closure_guard: None,
            caller,
            interpreted: None,
            pc: 0,
            registers: vec![None; function.registers.len()],
            arrivals: BTreeMap::new(),
            returns: Vec::new(),
        }
    }

    fn whole_function(&mut self, mut frame: Frame<'a>) {
        for (register, &ty) in frame.registers.iter_mut().zip(frame.function.params()) {
            *register = Some(self.graph().add_param(BlockId::ENTRY, ty));
        }
        self.body(&mut frame);
        for (block, _, value) in frame.returns {
            self.graph()[block].exit = Exit::Return(value);
        }
    }

    /// Takes the live registers from the interpreter's frame, runs the loop, and puts back those that it changed.
    fn single_loop(&mut self, mut frame: Frame<'a>, header: usize) {
        let memory = self.graph().add_param(BlockId::ENTRY, Type::INT);
        let (outline, code) = (frame.outline.clone(), header..frame.outline.loop_ends[&header]);
        let assigned = frame.assigned_in(code.clone());
        for reg in outline.liveness.live_at(header) {
            frame.registers[reg.index()] =
                Some(self.emit(Op::ReadRegister(reg), &[memory], frame.function.type_of(reg)));
        }
        // What the frame would hold on to for the whole loop could be most of the heap.
        for (index, ty) in frame.function.registers.iter().enumerate() {
            if ty.is_reference() && (assigned[index] || frame.registers[index].is_none()) {
                let null = self.graph().int(0);
                self.effect(Op::WriteRegister(Reg(index as u16)), &[memory, null]);
            }
        }

        frame.interpreted = Some(InterpretedFrame { address: memory, is_stale: assigned[..].into() });
        self.repeated(&mut frame, code);

        while let Some(&pc) = frame.arrivals.keys().next() {
            self.arrive(&mut frame, pc);
            let changed = outline.liveness.live_at(pc).filter(|reg| assigned[reg.index()]);
            self.leave(memory, pc, changed.filter_map(|reg| Some((reg, frame.registers[reg.index()]?))));
        }
        for (block, pc, value) in frame.returns {
            self.current = Some(block);
            let mut result = Vec::new();
            frame.function.for_each_read(&frame.function.code[pc], |reg| result.push((reg, value)));
            self.leave(memory, pc, result);
        }
    }

    /// Returns to the interpreter, which goes on at `pc` with these registers changed.
    fn leave(&mut self, memory: Value, pc: usize, registers: impl IntoIterator<Item = (Reg, Value)>) {
        for (reg, value) in registers {
            self.effect(Op::WriteRegister(reg), &[memory, value]);
        }
        let pc = self.graph().int(pc as i64);
        self.end_block(Exit::Return(pc));
    }
}
