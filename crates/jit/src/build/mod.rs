//! From bytecode to a graph. Calls are inlined on the way.

mod aggregates;
mod calls;
mod collections;
mod constants;
mod dynamic;
mod flow;
mod instructions;
mod nodes;
mod registers;
mod states;
mod unrolling;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use fourge_bytecode::{FuncId, Function, Instr, Liveness, Operand, Reg, Type};
use fourge_runtime::entry_points::{Raise, Site};
use fourge_runtime::{CodePoint, Linkage};
use rustc_hash::FxHashMap;

use self::flow::Join;
use self::registers::{Owner, RegisterFile};
use self::unrolling::UNROLLING_BUDGET;
use crate::budget::{Budget, Effort};
use crate::error::CompileError;
use crate::graph::{BlockId, Exit, Graph, Op, Value};
use crate::pipeline::Request;
use crate::{Pass, Unit};

pub struct Built {
    pub graph: Graph,
    pub inlined: Vec<FuncId>,
}

/// The entry block's parameters are those of the unit's calling convention.
pub fn build(request: &Request, effort: Effort, budget: &Budget) -> Result<Built, CompileError> {
    let Request { linkage, unit, options, .. } = *request;
    let mut graph = Graph::new(linkage.program.clone(), options.runs(Pass::Simplify));
    graph.sites.push(Site { raises: Raise::StackOverflow, calls: Vec::new() });
    let entry = graph.add_block();
    let closure = graph.add_param(entry, Type::INT);
    let mut builder = Builder {
        linkage,
        built: Built { graph, inlined: Vec::new() },
        current: Some(entry),
        latest_state: None,
        outlines: FxHashMap::default(),
        effort,
        inlines: effort != Effort::Least && options.runs(Pass::Inline),
        inlining_budget: if effort == Effort::Full { calls::INLINING_BUDGET } else { 0 },
        unrolling_budget: if effort == Effort::Full && options.runs(Pass::Unroll) { UNROLLING_BUDGET } else { 0 },
        is_unrolling: false,
        budget,
        spent: 0,
        loop_depth: 0,
    };
    let frame = builder.new_frame(unit.function(), closure, None);
    match unit {
        Unit::Function(_) => builder.whole_function(frame),
        Unit::Loop { header, .. } => builder.single_loop(frame, header as usize),
    }
    budget.check_graph_size(builder.spent)?;
    Ok(builder.built)
}

/// What the translation needs to know of a function's control flow.
struct Outline {
    liveness: Liveness,
    /// By header.
    loop_ends: FxHashMap<usize, usize>,
    makes_calls: bool,
    makes_collections: bool,
    /// In instructions. The profiler's do not count, so that a profile is of the code that would otherwise run.
    size: usize,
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
    /// Without one, every register is followed.
    file: Option<RegisterFile>,
    pc: usize,
    /// The value of each followed register that is live. The rest are left over from other paths.
    registers: Vec<Option<Value>>,
    /// By the instruction that they lead to.
    joins: BTreeMap<usize, Join>,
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
    /// The state before the current instruction, if one of its guards has needed that.
    latest_state: Option<Value>,
    outlines: FxHashMap<FuncId, Rc<Outline>>,
    effort: Effort,
    inlines: bool,
    /// How many more instructions may be inlined.
    inlining_budget: usize,
    /// How many more instructions unrolled loops may come to.
    unrolling_budget: usize,
    is_unrolling: bool,
    budget: &'a Budget<'a>,
    /// Nodes and operands so far, and the registers noted at jumps. Over the budget, no more is translated.
    spent: usize,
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
            let makes_collections = function.code.iter().any(|instr| {
                matches!(
                    instr,
                    Instr::NewList { .. } | Instr::NewDynList { .. } | Instr::FillList { .. } | Instr::NewDict { .. }
                )
            });
            let size = function
                .code
                .iter()
                .filter(|it| !matches!(it, Instr::ProfileEnter {} | Instr::ProfileLeave {}))
                .count();
            Rc::new(Outline { liveness: Liveness::of(function), loop_ends, makes_calls, makes_collections, size })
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
            file: None,
            pc: 0,
            registers: vec![None; function.registers.len()],
            joins: BTreeMap::new(),
            returns: Vec::new(),
        }
    }

    fn whole_function(&mut self, mut frame: Frame<'a>) {
        let function = frame.function;
        if self.effort != Effort::Full {
            let count = function.registers.len();
            let followed = Rc::new(frame.worth_following(0..function.code.len(), self.effort));
            let registers = (0..count).map(|index| Reg(index as u16)).filter(|&reg| !followed.contains(reg)).collect();
            let address = self.emit(Op::RegisterFile(count as u32), &[], Type::INT);
            frame.file = Some(RegisterFile { address, followed, owner: Owner::Unit { registers } });
        }
        for (index, &ty) in function.params().iter().enumerate() {
            let param = self.graph().add_param(BlockId::ENTRY, ty);
            self.write(&mut frame, Reg(index as u16), param);
        }
        self.body(&mut frame);
        for (block, _, value) in frame.returns {
            self.graph()[block].exit = Exit::Return(value);
        }
    }

    /// Takes the live registers from the interpreter's frame, runs the loop, and puts back those that it changed.
    fn single_loop(&mut self, mut frame: Frame<'a>, header: usize) {
        let memory = self.graph().add_param(BlockId::ENTRY, Type::INT);
        let code = header..frame.outline.loop_ends[&header];
        let is_assigned: Rc<[bool]> = frame.assigned_in(code.clone()).into();
        let followed = Rc::new(frame.worth_following(code.clone(), self.effort));
        let owner = Owner::Interpreter { is_assigned: is_assigned.clone() };
        frame.file = Some(RegisterFile { address: memory, followed, owner });
        let constants = self.constants_at(&frame, header);
        for reg in frame.live_before(header) {
            let ty = frame.function.type_of(reg);
            frame.registers[reg.index()] = Some(match constants.get(&reg) {
                Some(&bits) => self.graph().constant(bits, ty),
                None => self.emit(Op::ReadRegister(reg), &[memory], ty),
            });
        }
        // What the frame would hold on to for the whole loop could be most of the heap.
        let mut live = frame.outline.liveness.live_at(header).peekable();
        for (index, ty) in frame.function.registers.iter().enumerate() {
            let reg = Reg(index as u16);
            let is_dead = live.next_if_eq(&reg).is_none();
            if ty.is_reference() && (is_dead || is_assigned[index] && frame.is_followed(reg)) {
                let null = self.graph().int(0);
                self.effect(Op::WriteRegister(reg), &[memory, null]);
            }
        }
        drop(live);

        self.repeated(&mut frame, code);

        while let Some(&pc) = frame.joins.keys().next() {
            self.arrive(&mut frame, pc);
            let changed = frame.live_before(pc).into_iter().filter(|reg| is_assigned[reg.index()]);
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
