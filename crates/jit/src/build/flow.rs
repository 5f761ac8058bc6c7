//! Branches, joins and loops. Bytecode is structured, so one pass in the order of the instructions sees every way
//! into a join before the join itself, and only a loop's header needs parameters in advance.

use std::ops::Range;

use fourge_bytecode::{Instr, JumpTable, Label, Reg, Type};
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame};
use crate::budget::Effort;
use crate::graph::{BlockId, Exit, Op, Value, Values};

/// With more ways into a test than this, they are joined first.
const MOST_THREADED: usize = 16;

/// The ways into one instruction that have been found so far.
pub(super) struct Join {
    /// The followed ones that are live there, in ascending order.
    registers: Vec<Reg>,
    arrivals: Vec<Arrival>,
}

/// An unfinished block, with its value for each of the join's registers.
struct Arrival {
    block: BlockId,
    values: Vec<Value>,
}

impl Frame<'_> {
    /// If the instruction is a jump, sends the ways into it to its target as they are, where each may be threaded.
    fn forward_arrivals(&mut self) {
        if let Instr::Jump { target } = self.function.code[self.pc]
            && target.index() > self.pc
            && let Some(Join { registers, arrivals }) = self.joins.remove(&self.pc)
        {
            let join = self.joins.entry(target.index()).or_insert(Join { registers, arrivals: Vec::new() });
            // Into the longer list, as a long chain of jumps would otherwise move each arrival many times.
            let mut shorter = arrivals;
            if shorter.len() > join.arrivals.len() {
                std::mem::swap(&mut shorter, &mut join.arrivals);
            }
            join.arrivals.extend(shorter);
        }
    }

    fn restore(&mut self, registers: &[Reg], arrival: &Arrival) {
        registers.iter().zip(&arrival.values).for_each(|(reg, &value)| self.registers[reg.index()] = Some(value));
    }
}

impl<'a> Builder<'a> {
    pub(super) fn body(&mut self, frame: &mut Frame<'a>) {
        self.sequence(frame, 0..frame.function.code.len(), None);
    }

    /// Translates these instructions once. `inside` is the header of the loop that they make up, if they do.
    pub(super) fn sequence(&mut self, frame: &mut Frame<'a>, code: Range<usize>, inside: Option<usize>) {
        let mut pc = code.start;
        while pc < code.end && self.budget.check_graph_size(self.spent).is_ok() {
            frame.pc = pc;
            pc += 1;
            if let Some(&end) = frame.outline.loop_ends.get(&frame.pc).filter(|_| inside != Some(frame.pc)) {
                self.arrive(frame, frame.pc);
                if self.current.is_some() {
                    self.enter_loop(frame, frame.pc..end);
                }
                pc = end;
            } else if !self.thread_jumps(frame) {
                frame.forward_arrivals();
                self.arrive(frame, frame.pc);
                if self.current.is_some() {
                    self.instruction(frame);
                }
            }
        }
        if pc < code.end {
            self.current = None;
        }
        self.go_to(frame, code.end);
    }

    /// Jump threading: tests a bool before the paths that made it join, as each often knows its value. This is what
    /// makes an inlined predicate as cheap as the condition written out. False if the instruction is no such test.
    fn thread_jumps(&mut self, frame: &mut Frame<'a>) -> bool {
        let pc = frame.pc;
        let a = match frame.function.code[pc] {
            Instr::BranchImm { a, .. } => a,
            // The caller is likely to test it.
            Instr::Return { src } if frame.caller.is_some() => src,
            _ => return false,
        };
        let is_join = frame.joins.get(&pc).is_some_and(|join| join.arrivals.len() < MOST_THREADED);
        if frame.function.type_of(a) != Type::BOOL || !frame.is_followed(a) || !is_join {
            return false;
        }
        self.go_to(frame, pc);
        let Join { registers, arrivals } = frame.joins.remove(&pc).expect("it was there just now");
        let position = registers.binary_search(&a).expect("what is tested is live");
        // A path that only inherits the bool gains nothing by a test of its own, and would double at each test.
        let graph = &self.built.graph;
        let (knowing, others): (Vec<_>, Vec<_>) = arrivals.into_iter().partition(|arrival| {
            let tested = &graph[arrival.values[position]];
            matches!(tested.op, Op::Const(_)) || tested.op != Op::Param && tested.block == arrival.block
        });
        let mut groups: Vec<Vec<Arrival>> = knowing.into_iter().map(|arrival| vec![arrival]).collect();
        groups.extend(Some(others).filter(|others| !others.is_empty()));
        for arrivals in groups {
            self.merge(frame, Join { registers: registers.clone(), arrivals });
            self.instruction(frame);
            self.go_to(frame, pc + 1);
        }
        true
    }

    /// Translates a loop, which control is about to enter.
    pub(super) fn repeated(&mut self, frame: &mut Frame<'a>, code: Range<usize>) {
        let header = code.start;
        frame.pc = header;
        self.latest_state = None;
        if self.effort != Effort::Least {
            let state = self.state(frame);
            self.effect(Op::LoopEntry, &[state]);
        }
        let assigned = frame.assigned_in(code.clone());
        let mut carried = frame.live_before(header);
        carried.retain(|reg| assigned[reg.index()]);
        let block = self.graph().add_block();
        self.go_to(frame, header);
        self.connect(frame.joins.remove(&header), block, &carried);
        self.open(frame, block, &carried);
        if self.linkage.is_interruptible {
            let site = self.site(frame, Raise::Nothing);
            self.effect(Op::Poll(site), &[]);
        }
        self.loop_depth += 1;
        self.sequence(frame, code, Some(header));
        self.loop_depth -= 1;
        self.connect(frame.joins.remove(&header), block, &carried);
    }

    /// Ends the current block, if there is one, with a jump to the instruction at `pc`.
    pub(super) fn go_to(&mut self, frame: &mut Frame<'a>, pc: usize) {
        let Some(block) = self.current.take() else { return };
        let empty = || Join { registers: frame.live_before(pc), arrivals: Vec::new() };
        let first = (!frame.joins.contains_key(&pc)).then(empty);
        frame.joins.extend(first.map(|join| (pc, join)));
        let join = frame.joins.get_mut(&pc).expect("it has been added");
        let value_of = |reg: &Reg| frame.registers[reg.index()].expect("a live register has been written");
        join.arrivals.push(Arrival { block, values: join.registers.iter().map(value_of).collect() });
        self.spent += 1 + join.registers.len() / 2;
    }

    /// Ends one of an instruction's paths, which gives this result if it has a destination.
    pub(super) fn conclude(&mut self, frame: &mut Frame<'a>, result: Option<(Reg, Value)>) {
        self.go_to_with(frame, frame.pc + 1, result);
    }

    /// As `go_to`, with a register written on this path alone.
    pub(super) fn go_to_with(&mut self, frame: &mut Frame<'a>, pc: usize, written: Option<(Reg, Value)>) {
        let Some((dst, value)) = written.filter(|_| self.current.is_some()) else { return self.go_to(frame, pc) };
        let before = frame.registers[dst.index()];
        self.write(frame, dst, value);
        self.go_to(frame, pc);
        frame.registers[dst.index()] = before;
    }

    /// Joins the current block with all the others that lead to the instruction at `pc`.
    pub(super) fn arrive(&mut self, frame: &mut Frame<'a>, pc: usize) {
        if frame.joins.contains_key(&pc) {
            self.go_to(frame, pc);
            let join = frame.joins.remove(&pc).expect("it was there just now");
            self.merge(frame, join);
        }
    }

    /// Goes on where all the arrivals lead.
    fn merge(&mut self, frame: &mut Frame<'a>, join: Join) {
        let (first, others) = join.arrivals.split_first().expect("a join has an arrival");
        frame.restore(&join.registers, first);
        if others.is_empty() {
            self.current = Some(first.block);
            return;
        }
        let differs = |&position: &usize| others.iter().any(|other| other.values[position] != first.values[position]);
        let differing: Vec<Reg> = (0..first.values.len()).filter(differs).map(|it| join.registers[it]).collect();
        let block = self.graph().add_block();
        self.connect(Some(join), block, &differing);
        self.open(frame, block, &differing);
    }

    /// Makes every arrival jump to `target`, passing these registers.
    fn connect(&mut self, join: Option<Join>, target: BlockId, passed: &[Reg]) {
        let Some(Join { registers, arrivals }) = join else { return };
        let positions: Vec<usize> = passed.iter().map(|reg| registers.partition_point(|it| it < reg)).collect();
        for Arrival { block, values } in arrivals {
            let args: Values = positions.iter().map(|&position| values[position]).collect();
            self.spent += args.len();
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
        let [taken, not_taken] = self.fork(condition);
        self.current = taken;
        self.go_to(frame, target.index());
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
