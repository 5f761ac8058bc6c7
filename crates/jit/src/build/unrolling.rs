//! Full loop unrolling: translates a short loop once for each pass, so that its counter is a constant in each.
//!
//! The number of passes comes from a dry run over the bytecode. That need not be right: if control can still go back
//! after so many, what remains is translated as a loop.

use std::collections::BTreeMap;
use std::ops::Range;

use fourge_bytecode::{Cond, Instr, Reg, Type};

use super::constants::{Constants, meet};
use super::{Builder, Frame};

/// In instructions, for all the loops of a unit.
pub(super) const UNROLLING_BUDGET: usize = 1200;
/// In instructions, for all the passes of one loop.
const LARGEST_UNROLLED: usize = 360;
const MOST_PASSES: usize = 16;
/// For a loop that stores nothing, inside another that may then be vectorised: the taps of a filter.
const MOST_READING_PASSES: usize = 32;

/// What a loop comes to when it is unrolled.
#[derive(Default)]
struct Extent {
    passes: usize,
    instructions: usize,
    stores: bool,
}

impl<'a> Builder<'a> {
    /// Translates a loop, which control is about to enter.
    pub(super) fn enter_loop(&mut self, frame: &mut Frame<'a>, code: Range<usize>) {
        if let Some(extent) = self.dry_run(frame, &code).filter(|extent| self.is_worth_unrolling(extent)) {
            self.unroll(frame, code.clone(), &extent);
        }
        if self.current.is_some() {
            self.repeated(frame, code);
        }
    }

    fn is_worth_unrolling(&self, extent: &Extent) -> bool {
        extent.passes <= if self.loop_depth > 0 && !extent.stores { MOST_READING_PASSES } else { MOST_PASSES }
    }

    fn unroll(&mut self, frame: &mut Frame<'a>, code: Range<usize>, extent: &Extent) {
        let unrolling_budget = self.unrolling_budget;
        let inlining_budget = self.inlining_budget;
        let was_unrolling = std::mem::replace(&mut self.is_unrolling, true);
        self.loop_depth += 1;
        for _ in 0..extent.passes {
            // The extent has paid for the inner loops and the callees of every pass.
            self.unrolling_budget = unrolling_budget;
            self.inlining_budget = inlining_budget;
            self.sequence(frame, code.clone(), Some(code.start));
            self.arrive(frame, code.start);
            if self.current.is_none() {
                break;
            }
        }
        self.loop_depth -= 1;
        self.is_unrolling = was_unrolling;
        self.unrolling_budget = unrolling_budget - extent.instructions;
    }

    /// Follows the loop as far as constants decide its jumps back, and both ways at any other branch. `None` if a jump
    /// back is not decided, or the loop does too much to gain by being unrolled.
    fn dry_run(&mut self, frame: &Frame<'a>, code: &Range<usize>) -> Option<Extent> {
        let allowed = self.unrolling_budget.min(LARGEST_UNROLLED);
        if code.len() > allowed {
            return None;
        }
        let function = frame.function;
        let mut at_entry = Constants::new();
        for instr in &function.code[code.clone()] {
            function.for_each_read(instr, |reg| {
                let value =
                    frame.registers[reg.index()].filter(|_| matches!(function.type_of(reg), Type::INT | Type::DYN));
                at_entry.extend(value.and_then(|value| self.built.graph.as_constant(value)).map(|bits| (reg, bits)));
            });
        }

        let mut extent = Extent { passes: 1, ..Extent::default() };
        let mut pending = BTreeMap::from([(code.start, at_entry)]);
        while let Some((pc, mut constants)) = pending.pop_first().filter(|(pc, _)| *pc < code.end) {
            let instr = function.code[pc];
            extent.instructions += self.unrolled_size(instr)?;
            extent.stores |= matches!(
                instr,
                Instr::SetItem { .. }
                    | Instr::SetItemImm { .. }
                    | Instr::SetElement { .. }
                    | Instr::Push { .. }
                    | Instr::SetIndex { .. }
                    | Instr::Append { .. }
            );
            if extent.instructions > allowed {
                return None;
            }
            let is_taken = outcome(instr, &constants);
            self.evaluate(instr, &mut constants);

            let targets = function.jump_targets(pc).map(|label| label.index()).filter(|_| is_taken != Some(false));
            let next = (instr.falls_through() && is_taken != Some(true)).then_some(pc + 1);
            for target in targets.chain(next) {
                if target <= pc {
                    is_taken?;
                    extent.passes += usize::from(target == code.start);
                }
                meet(&mut pending, target, &constants);
            }
        }
        Some(extent)
    }

    /// `None` for an instruction that takes so long that the loop around it costs nothing.
    fn unrolled_size(&mut self, instr: Instr) -> Option<usize> {
        match instr {
            Instr::Call { function, .. } => {
                let callee = self.outline(function);
                (callee.loop_ends.is_empty() && !callee.makes_calls).then_some(1 + callee.size)
            }
            Instr::CallValue { .. }
            | Instr::CallDynamic { .. }
            | Instr::CallNative { .. }
            | Instr::CallForeign { .. }
            | Instr::Concat { .. }
            | Instr::NewDict { .. }
            | Instr::SetEntry { .. } => None,
            // For the guards.
            Instr::GetIndex { .. } | Instr::SetIndex { .. } | Instr::Append { .. } => Some(3),
            Instr::GetProperty { .. } | Instr::SetProperty { .. } => Some(3),
            _ => Some(1),
        }
    }
}

/// Whether a conditional jump is taken, if the constants decide that.
fn outcome(instr: Instr, constants: &Constants) -> Option<bool> {
    let known = |reg: Reg| constants.get(&reg).copied();
    Some(match instr {
        Instr::Branch { cond, a, b, .. } => cond.holds(known(a)?, known(b)?),
        Instr::BranchImm { cond, a, b, .. } => cond.holds(known(a)?, b),
        Instr::ForBelow { counter, end, .. } => Cond::Lt.holds(known(counter)?.wrapping_add(1), known(end)?),
        Instr::ForThrough { counter, end, .. } => Cond::Lt.holds(known(counter)?, known(end)?),
        _ => return None,
    })
}
