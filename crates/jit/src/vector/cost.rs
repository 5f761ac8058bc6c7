//! Whether a kernel is worth running. Costs are in simple instructions, of which a processor does three or four a cycle.

use fourge_bytecode::{BinaryOp, UnaryOp};

use super::{Operation, Plan, Step, VectorWidth};
use crate::graph::Op;

/// Of an addition of floats, which the next must wait for.
const ADDITION_LATENCY: usize = 10;
/// Of testing the plan's conditions, and starting and ending its kernel.
const START_COST: usize = 120;
/// However long each is.
pub const FEWEST_PASSES: usize = 8;
/// Some are mispredicted.
pub const BRANCH_COST: usize = 4;

pub fn of_node(op: Op) -> usize {
    match op {
        Op::State(_) | Op::Compare(_) | Op::Box(_) | Op::ElementAddress(_) => 0,
        Op::Binary(BinaryOp::DivFloat) => 14,
        Op::Unary(UnaryOp::Sqrt) => 24,
        Op::Binary(BinaryOp::DivInt | BinaryOp::RemInt | BinaryOp::MinFloat | BinaryOp::MaxFloat) => 6,
        // A processor stores less often than it computes.
        Op::Store(_) | Op::Select => 2,
        Op::Unary(UnaryOp::FloatToInt | UnaryOp::IntToFloat) => 3,
        _ => 1,
    }
}

fn of_step(step: &Step, lane_size: usize, width: VectorWidth) -> usize {
    use Operation::*;
    let Step::Apply(operation, _) = step else {
        return usize::from(matches!(step, Step::Load(_) | Step::Counter { .. }));
    };
    let is_missing = lane_size == 8 && width != VectorWidth::Bits512;
    match operation {
        DivFloat => 14,
        Sqrt => 24,
        Mul | ToFloat if is_missing => 7,
        MulHalves | ShiftLeftBy | ShiftRightBy if width == VectorWidth::Bits128 => 7,
        Min | Max | ShiftRight(_) | ShiftRightBy if is_missing => 3,
        MinFloat | MaxFloat | Popcount => 6,
        _ => 1,
    }
}

impl Plan {
    pub fn lanes(&self, width: VectorWidth) -> usize {
        width.bytes() / self.kernel.lane_size
    }

    pub fn gains_at(&self, width: VectorWidth) -> bool {
        let (kernel, lanes) = (&self.kernel, self.lanes(width));
        let steps: usize = kernel.steps.iter().map(|step| of_step(step, kernel.lane_size, width)).sum();
        // Without mask registers, a masked store is done lane by lane.
        let masked_store = if width == VectorWidth::Bits512 { 4 } else { 3 * lanes };
        let stores: usize = kernel.stores.iter().map(|store| if store.mask.is_some() { masked_store } else { 2 }).sum();
        let chains = kernel.reductions.iter().filter(|it| it.is_ordered()).map(|it| it.terms.len());
        let round = steps + stores + kernel.reductions.len() + lanes * chains.clone().sum::<usize>();
        let least = ADDITION_LATENCY * chains.max().unwrap_or(0);
        // It must gain a fifth.
        5 * round.max(least * lanes) <= 4 * self.scalar_cost.max(least) * lanes
    }

    /// With fewer, the scalar loop is quicker.
    pub fn fewest_passes(&self, width: VectorWidth) -> usize {
        (START_COST / self.scalar_cost).max(self.lanes(width)).max(FEWEST_PASSES)
    }
}
