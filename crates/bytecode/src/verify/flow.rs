//! Loops are structured, and every path writes a register before it reads it.

use super::Fault;
use crate::reg_set::{self, RegSet, RegSets};
use crate::{Function, Instr, Operand, Reg, Type};

pub(super) fn check(function: &Function) -> Result<(), Fault> {
    check_jumps(function)?;
    check_reads(function)
}

fn check_jumps(function: &Function) -> Result<(), Fault> {
    let headers = enclosing_headers(function)?;
    for (pc, instr) in function.code.iter().enumerate() {
        for target in function.jump_targets(pc) {
            let forward = target.index() > pc;
            match instr {
                Instr::Switch { .. } if !forward => return Err(Fault::at(pc, "a switch jumps backward")),
                Instr::ForBelow { .. } | Instr::ForThrough { .. } | Instr::ForItem { .. } if forward => {
                    return Err(Fault::at(pc, "a loop's step jumps forward"));
                }
                _ if headers[target.index()] as usize > pc => {
                    return Err(Fault::at(pc, "a jump enters a loop past its header"));
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// For each instruction, the header of the innermost loop that starts before it and holds it, or else 0.
fn enclosing_headers(function: &Function) -> Result<Vec<u32>, Fault> {
    let mut loops = function.loops().into_iter().peekable();
    let mut open: Vec<std::ops::Range<usize>> = Vec::new();
    let mut headers = vec![0; function.code.len()];
    for (pc, header) in headers.iter_mut().enumerate() {
        while open.pop_if(|innermost| innermost.end == pc).is_some() {}
        *header = open.last().map_or(0, |innermost| innermost.start as u32);
        if let Some(new) = loops.next_if(|next| next.start == pc) {
            if open.last().is_some_and(|outer| outer.end < new.end) {
                return Err(Fault::at(new.end - 1, "two loops overlap"));
            }
            open.push(new);
        }
    }
    Ok(headers)
}

/// One pass is enough: a loop is entered only at its header, so a jump back brings all that was written on entry.
fn check_reads(function: &Function) -> Result<(), Fault> {
    let mut ahead = JumpsAhead::new(function);
    let mut written = ahead.sets.scratch();
    for (index, &ty) in function.registers.iter().enumerate() {
        if index < function.param_count || ty == Type::UNIT {
            reg_set::insert(&mut written, Reg(index as u16));
        }
    }
    for (pc, instr) in function.code.iter().enumerate() {
        ahead.arrive(pc, &mut written);
        let mut unwritten = None;
        function.for_each_read(instr, |reg| {
            if !reg_set::contains(&written, reg) {
                unwritten = Some(reg);
            }
        });
        if let Some(reg) = unwritten {
            return Err(Fault::at(pc, format!("r{} may be read before it is written", reg.0)));
        }
        instr.for_each_operand(|operand| {
            if let Operand::Out(reg) = operand {
                reg_set::insert(&mut written, reg);
            }
        });
        for target in function.jump_targets(pc).filter(|target| target.index() > pc) {
            ahead.depart(target.index(), &written);
        }
        if !instr.falls_through() {
            // No path goes on from here, so this one takes nothing away from those that arrive next.
            written.fill(!0);
        }
    }
    Ok(())
}

/// For each instruction not reached yet, the registers that all the jumps to it so far have written.
struct JumpsAhead {
    set_at: Vec<Option<u32>>,
    sets: RegSets,
    spare: Vec<u32>,
}

impl JumpsAhead {
    fn new(function: &Function) -> JumpsAhead {
        let sets = RegSets::new(0, function.registers.len());
        JumpsAhead { set_at: vec![None; function.code.len()], sets, spare: Vec::new() }
    }

    fn depart(&mut self, target: usize, written: &RegSet) {
        if let Some(set) = self.set_at[target] {
            reg_set::intersect(self.sets.get_mut(set as usize), written);
        } else {
            let set = self.spare.pop().unwrap_or_else(|| self.sets.push() as u32);
            self.sets.get_mut(set as usize).copy_from_slice(written);
            self.set_at[target] = Some(set);
        }
    }

    fn arrive(&mut self, pc: usize, written: &mut RegSet) {
        if let Some(set) = self.set_at[pc] {
            reg_set::intersect(written, self.sets.get(set as usize));
            self.spare.push(set);
        }
    }
}
