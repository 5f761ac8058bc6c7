//! The loop vectoriser.
//!
//! The scalar loop stays as it is, and a [`Plan`] is laid beside it. Before the loop, the plan's kernel does as many of
//! the first passes as it safely can, several at a time, and the loop's variables are moved on by that many. The scalar
//! loop does the rest, at least one pass. So whatever is unusual, such as a pass that fails, is left to the scalar loop,
//! and the kernel only has to stop short of it.
//!
//! ```text
//! graph ─ planner ─▶ plan ─┬─ lower/vector/portable ─▶ Cranelift IR, 128 bits
//!                          └─ x86 ───────────────────▶ a leaf function, AVX2 or AVX-512
//! ```

mod arguments;
mod cost;
mod kernel;
mod plan;
mod planner;
mod print;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use arguments::Arguments;
pub use kernel::{Access, Element, Kernel, Lane, Operation, Reduction, Step, Store};
pub use plan::{Carried, Dependence, Limit, Obstacle, Plan, Stream, Trip};

use crate::graph::{Cfg, Graph};

/// The size of the vector registers that code may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VectorWidth {
    Off = 0,
    Bits128 = 16,
    Bits256 = 32,
    Bits512 = 64,
}

impl VectorWidth {
    pub fn bytes(self) -> usize {
        self as usize
    }

    /// The widest that both the processor and the operating system support.
    pub fn of_this_machine() -> VectorWidth {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl") {
                return VectorWidth::Bits512;
            }
            if has!("avx2") {
                return VectorWidth::Bits256;
            }
        }
        VectorWidth::Bits128
    }
}

/// A kernel as a function of its own.
pub struct MachineKernel {
    pub bytes: Vec<u8>,
    /// The constants follow that many bytes of instructions.
    pub code_length: usize,
}

impl Plan {
    /// For a width above 128 bits. `None` if the kernel needs too many registers.
    pub fn emit_wide(&self, width: VectorWidth) -> Option<MachineKernel> {
        cfg_select! {
            target_arch = "x86_64" => x86::emit(&self.kernel, self.arguments(), width),
            _ => unreachable!("only x86-64 has vectors of {} bytes", width.bytes()),
        }
    }
}

/// Gives each innermost loop a plan, or the reason that it has none. Plans name values, which no later pass may change.
pub fn plan_loops(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let innermost = cfg.loops.iter().filter(|it| it.is_innermost);
    graph.vector_plans = innermost.map(|this| (this.header, planner::plan(graph, &cfg, this))).collect();
}
