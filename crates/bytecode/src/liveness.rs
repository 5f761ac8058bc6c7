//! Which registers hold a value that may still be read, at the start of each basic block.

use crate::reg_set::{self, RegMask, RegSet, RegSets};
use crate::{Function, Instr, Operand, Reg, Type};

/// Straight code is cut into blocks of this many instructions, which bounds the work of asking about one of them.
const LONGEST_BLOCK: usize = 64;

/// The live registers of a verified function. Those of type `Unit` hold nothing, and are never live.
#[derive(Clone, Debug)]
pub struct Liveness {
    /// For each instruction, the number of the block that it starts.
    block_at: Vec<Option<u32>>,
    live_in: RegSets,
}

impl Liveness {
    pub fn of(function: &Function) -> Liveness {
        let (block_at, blocks) = number_blocks(function);
        let mut liveness = Liveness { block_at, live_in: RegSets::new(blocks, function.registers.len()) };
        while liveness.sweep(function) {}
        liveness
    }

    /// The first instruction does, as do a jump's target and the one after a jump or a return.
    pub fn starts_block(&self, pc: usize) -> bool {
        matches!(self.block_at.get(pc), Some(Some(_)))
    }

    /// The registers that are live just before `pc`, in ascending order. A block must start there.
    pub fn live_at(&self, pc: usize) -> impl Iterator<Item = Reg> {
        reg_set::members(self.live_in.get(self.block(pc)))
    }

    /// As `live_at`, for any instruction.
    pub fn live_before(&self, function: &Function, pc: usize) -> Vec<Reg> {
        self.live_among(function, pc, None)
    }

    /// As `live_before`, for the registers of the mask if there is one.
    pub fn live_among(&self, function: &Function, pc: usize, mask: Option<&RegMask>) -> Vec<Reg> {
        let end = (pc..function.code.len()).find(|&pc| self.starts_block(pc)).unwrap_or(function.code.len());
        let mut live = self.live_in.scratch();
        if self.starts_block(end) {
            live.copy_from_slice(self.live_in.get(self.block(end)));
        }
        (pc..end).rev().for_each(|pc| self.undo(function, pc, &mut live));
        mask.into_iter().for_each(|mask| reg_set::intersect(&mut live, &mask.0));
        reg_set::members(&live).collect()
    }

    /// Turns what is live at the next instruction into what is live at this one.
    fn undo(&self, function: &Function, pc: usize, live: &mut RegSet) {
        if !function.code[pc].falls_through() {
            live.fill(0);
        }
        self.join_targets(function, pc, live);
        step_back(function, &function.code[pc], live);
    }

    fn block(&self, pc: usize) -> usize {
        self.block_at[pc].expect("liveness is known only where a block starts") as usize
    }

    /// Goes through the function backwards once, and tells whether any block's set grew.
    fn sweep(&mut self, function: &Function) -> bool {
        let mut grew = false;
        let mut live = self.live_in.scratch();
        for pc in (0..function.code.len()).rev() {
            self.undo(function, pc, &mut live);
            if let Some(block) = self.block_at[pc] {
                let known = self.live_in.get_mut(block as usize);
                grew |= *known != *live;
                known.copy_from_slice(&live);
            }
        }
        grew
    }

    /// Adds what is live wherever the instruction jumps, less what it writes on the way there.
    fn join_targets(&self, function: &Function, pc: usize, live: &mut RegSet) {
        let mut written_on_the_way = None;
        function.code[pc].for_each_operand(|operand| match operand {
            Operand::OutIfTaken(reg) if !reg_set::contains(live, reg) => written_on_the_way = Some(reg),
            _ => {}
        });
        for target in function.jump_targets(pc) {
            reg_set::unite(live, self.live_in.get(self.block(target.index())));
        }
        if let Some(reg) = written_on_the_way {
            reg_set::remove(live, reg);
        }
    }
}

/// Turns what is live after the instruction into what is live before it.
fn step_back(function: &Function, instr: &Instr, live: &mut RegSet) {
    instr.for_each_operand(|operand| {
        if let Operand::Out(reg) = operand {
            reg_set::remove(live, reg);
        }
    });
    function.for_each_read(instr, |reg| {
        if function.type_of(reg) != Type::UNIT {
            reg_set::insert(live, reg);
        }
    });
}

impl Function {
    /// Visits every register that the instruction reads.
    #[inline]
    pub fn for_each_read(&self, instr: &Instr, mut visit: impl FnMut(Reg)) {
        instr.for_each_operand(|operand| match operand {
            Operand::In(reg) | Operand::InOut(reg) => visit(reg),
            Operand::Args(args) => self.args(args).iter().copied().for_each(&mut visit),
            _ => {}
        });
    }
}

/// The number of the block that each instruction starts, and how many blocks there are.
fn number_blocks(function: &Function) -> (Vec<Option<u32>>, usize) {
    let mut block_at = vec![None; function.code.len()];
    let mut blocks = 0;
    let mut start_block = |pc: usize| {
        if let Some(block @ None) = block_at.get_mut(pc) {
            *block = Some(blocks);
            blocks += 1;
        }
    };
    (0..function.code.len()).step_by(LONGEST_BLOCK).for_each(&mut start_block);
    for (pc, instr) in function.code.iter().enumerate() {
        function.jump_targets(pc).for_each(|target| start_block(target.index()));
        if !instr.falls_through() || instr.target().is_some() || matches!(instr, Instr::Switch { .. }) {
            start_block(pc + 1);
        }
    }
    (block_at, blocks as usize)
}
