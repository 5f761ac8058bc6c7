//! Branches, joins and loops. Bytecode is structured, so one pass in the order of the instructions sees every way
//! into a join before the join itself, and only a loop's header needs parameters in advance.

use std::ops::Range;

use fourge_bytecode::{Instr, JumpTable, Label, Reg, Type};
use fourge_runtime::entry_points::Raise;

use super::{Arrival, Builder, Frame};
use crate::graph::{BlockId, Exit, Op, Value, Values};

impl<'a> Builder<'a> {
    pub(super) fn body(&mut self, frame: &mut Frame<'a>) {
        self.sequence(frame, 0..frame.function.code.len(), None);
    }

    /// Translates these instructions once. `inside` is the header of the loop that they make up, if they do.
    fn sequence(&mut self, frame: &mut Frame<'a>, code: Range<usize>, inside: Option<usize>) {
        let mut pc = code.start;
        while pc < code.end {
            frame.pc = pc;
            pc += 1;
            if let Some(&end) = frame.outline.loop_ends.get(&frame.pc).filter(|_| inside != Some(frame.pc)) {
                self.arrive(frame, frame.pc);
                if self.current.is_some() {
                    self.repeated(frame, frame.pc..end);
                }
                pc = end;
            } else if !self.branch_on_each_arrival(frame) {
                self.arrive(frame, frame.pc);
                if self.current.is_some() {
                    self.instruction(frame);
                }
            }
        }
        self.go_to(frame, code.end);
    }

    /// Tests a bool before the paths that made it join, as each often knows its value. This is what makes an inlined
    /// predicate as cheap as the condition written out.
    fn branch_on_each_arrival(&mut self, frame: &mut Frame<'a>) -> bool {
        let pc = frame.pc;
        let Instr::BranchImm { a, .. } = frame.function.code[pc] else { return false };
        if frame.function.type_of(a) != Type::BOOL || !frame.arrivals.contains_key(&pc) {
            return false;
        }
        self.go_to(frame, pc);
        for Arrival { block, registers } in frame.arrivals.remove(&pc).unwrap_or_default() {
            (self.current, frame.registers) = (Some(block), registers);
            self.instruction(frame);
            self.go_to(frame, pc + 1);
        }
        true
    }

    /// Translates a loop, which control is about to enter.
    pub(super) fn repeated(&mut self, frame: &mut Frame<'a>, code: Range<usize>) {
        let header = code.start;
        frame.pc = header;
        let state = self.state(frame);
        self.effect(Op::LoopEntry, &[state]);
        let assigned = frame.assigned_in(code.clone());
        let carried: Vec<Reg> = frame.outline.liveness.live_at(header).filter(|reg| assigned[reg.index()]).collect();
        let block = self.graph().add_block();
        self.go_to(frame, header);
        self.connect(frame, header, block, &carried);
        self.open(frame, block, &carried);
        if self.linkage.is_interruptible {
            let site = self.site(frame, Raise::Nothing);
            self.effect(Op::Poll(site), &[]);
        }
        self.loop_depth += 1;
        self.sequence(frame, code, Some(header));
        self.loop_depth -= 1;
        self.connect(frame, header, block, &carried);
    }

    /// Ends the current block, if there is one, with a jump to the instruction at `pc`.
    pub(super) fn go_to(&mut self, frame: &mut Frame<'a>, pc: usize) {
        if let Some(block) = self.current.take() {
            frame.arrivals.entry(pc).or_default().push(Arrival { block, registers: frame.registers.clone() });
        }
    }

    /// Ends one of an instruction's paths, which gives this result if it has a destination.
    pub(super) fn conclude(&mut self, frame: &mut Frame<'a>, result: Option<(Reg, Value)>) {
        if self.current.is_some() {
            let before = result.map(|(dst, value)| (dst, frame.registers[dst.index()].replace(value)));
            self.go_to(frame, frame.pc + 1);
            before.into_iter().for_each(|(dst, value)| frame.registers[dst.index()] = value);
        }
    }

    /// Joins the current block with all the others that lead to the instruction at `pc`.
    pub(super) fn arrive(&mut self, frame: &mut Frame<'a>, pc: usize) {
        if !frame.arrivals.contains_key(&pc) {
            return;
        }
        self.go_to(frame, pc);
        let arrivals = &frame.arrivals[&pc];
        frame.registers.clone_from(&arrivals[0].registers);
        if let [only] = &arrivals[..] {
            self.current = Some(only.block);
            frame.arrivals.remove(&pc);
            return;
        }
        let liveness = &frame.outline.liveness;
        let mut differing: Vec<Reg> = match liveness.starts_block(pc) {
            true => liveness.live_at(pc).collect(),
            // The returns of an inlined call.
            false => (0..frame.registers.len() as u16).map(Reg).collect(),
        };
        differing.retain(|reg| arrivals.iter().any(|it| it.registers[reg.index()] != frame.registers[reg.index()]));
        let block = self.graph().add_block();
        self.connect(frame, pc, block, &differing);
        self.open(frame, block, &differing);
    }

    /// Makes everything that leads to `pc` so far jump to `target`, passing these registers.
    fn connect(&mut self, frame: &mut Frame<'a>, pc: usize, target: BlockId, passed: &[Reg]) {
        for Arrival { block, registers } in frame.arrivals.remove(&pc).unwrap_or_default() {
            let mut value = |reg: &Reg| {
                registers[reg.index()].unwrap_or_else(|| self.built.graph.constant(0, frame.function.type_of(*reg)))
            };
            let args: Values = passed.iter().map(&mut value).collect();
            self.graph()[block].exit = Exit::Jump(target, args);
        }
    }

    /// Goes on in `block`, with a parameter for each of these registers.
    fn open(&mut self, frame: &mut Frame<'a>, block: BlockId, passed: &[Reg]) {
        for &reg in passed {
            frame.registers[reg.index()] = Some(self.graph().add_param(block, frame.function.type_of(reg)));
        }
        self.current = Some(block);
    }

    /// Ends the current block with a test. Gives the blocks for when it holds and when it does not, where it can.
    pub(super) fn fork(&mut self, condition: Value) -> [Option<BlockId>; 2] {
        if let Some(bits) = self.graph().as_constant(condition) {
            return if bits != 0 { [self.current.take(), None] } else { [None, self.current.take()] };
        }
        let targets = [self.graph().add_block(), self.graph().add_block()];
        self.end_block(Exit::Branch(condition, targets));
        targets.map(Some)
    }

    pub(super) fn branch(&mut self, frame: &mut Frame<'a>, condition: Value, target: Label) {
        self.branch_with(frame, condition, target, |_, _| {});
    }

    /// `on_the_way` adds to the path on which the jump is taken.
    pub(super) fn branch_with(
        &mut self,
        frame: &mut Frame<'a>,
        condition: Value,
        target: Label,
        on_the_way: impl FnOnce(&mut Self, &mut Frame<'a>),
    ) {
        let [taken, not_taken] = self.fork(condition);
        if taken.is_some() {
            let registers = frame.registers.clone();
            self.current = taken;
            on_the_way(self, frame);
            self.go_to(frame, target.index());
            frame.registers = registers;
        }
        self.current = not_taken;
    }

    pub(super) fn switch(&mut self, frame: &mut Frame<'a>, value: Value, table: &JumpTable) {
        if let Some(bits) = self.graph().as_constant(value) {
            if let Some(label) = table.targets.get((bits as i64).wrapping_sub(table.first) as usize) {
                self.go_to(frame, label.index());
            }
            return;
        }
        let mut labels = table.targets.clone();
        labels.sort_unstable();
        labels.dedup();
        let cases = table.targets.iter().map(|label| labels.partition_point(|it| it < label) as u32).collect();
        let targets: Vec<BlockId> = (0..=labels.len()).map(|_| self.graph().add_block()).collect();
        self.end_block(Exit::Switch { value, first: table.first, cases, targets: targets.clone() });
        for (label, &block) in labels.iter().zip(&targets) {
            self.current = Some(block);
            self.go_to(frame, label.index());
        }
        self.current = targets.last().copied();
    }
}
