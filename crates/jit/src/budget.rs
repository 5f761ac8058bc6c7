//! What compiling one unit may cost. Memory and time are held in proportion to the unit's bytecode.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::error::CompileError;
use crate::graph::{Cfg, Graph};

/// In instructions. Code this long is data, or runs once.
pub const LARGEST_UNIT: usize = 40_000;

/// For one attempt. Only a pass that is quadratic in some way that the sizes do not show would reach it.
const LONGEST_ATTEMPT: Duration = Duration::from_secs(5);

/// How hard to try. A unit that is over its budget is tried again at the next level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Full,
    /// Variables that live long and are seldom used stay in memory, and only trivial functions are inlined.
    Frugal,
    /// As `Frugal`, with no inlining, and no pass that makes a value live longer.
    Least,
}

/// A limit that grows with the unit, up to a ceiling.
struct Allowance {
    /// Room for what even the smallest unit may inline.
    base: usize,
    per_instruction: usize,
    ceiling: usize,
}

/// Blocks, nodes and operands, at some tens of bytes each.
const GRAPH_SIZE: Allowance = Allowance { base: 150_000, per_instruction: 100, ceiling: 2_000_000 };
/// As `lower::cost` counts it. Cranelift needs most of a kilobyte for each.
const CODE_SIZE: Allowance = Allowance { base: 40_000, per_instruction: 48, ceiling: 150_000 };
/// At full effort, much more than this is the states of long-lived variables, which a frugal attempt does without.
const FULL_CODE_SIZE: Allowance = Allowance { base: 40_000, per_instruction: 8, ceiling: 60_000 };
/// As `Graph::pressure` counts it. The register allocator needs about 30 bytes for each.
const PRESSURE: Allowance = Allowance { base: 400_000, per_instruction: 64, ceiling: 2_000_000 };

pub struct Budget<'a> {
    /// `None` if there is no limit.
    instructions: Option<usize>,
    started: Instant,
    ticket: Option<&'a Ticket>,
}

impl<'a> Budget<'a> {
    pub fn new(instructions: usize, ticket: Option<&'a Ticket>) -> Self {
        Budget { instructions: Some(instructions), started: Instant::now(), ticket }
    }

    /// For the last attempt at code that has no interpreter to fall back on.
    pub fn unlimited() -> Self {
        Budget { instructions: None, started: Instant::now(), ticket: None }
    }

    pub fn check_time(&self) -> Result<(), CompileError> {
        if self.ticket.is_some_and(Ticket::is_cancelled) {
            return Err(CompileError::Cancelled);
        }
        let is_late = self.instructions.is_some() && self.started.elapsed() > LONGEST_ATTEMPT;
        if is_late { Err(CompileError::OverBudget) } else { Ok(()) }
    }

    pub fn check_graph_size(&self, size: usize) -> Result<(), CompileError> {
        self.check(size, &GRAPH_SIZE)
    }

    pub fn check_pressure(&self, graph: &Graph, cfg: &Cfg) -> Result<(), CompileError> {
        self.check(graph.pressure(cfg), &PRESSURE)
    }

    pub fn check_code_size(&self, cost: usize, effort: Effort) -> Result<(), CompileError> {
        self.check(cost, if effort == Effort::Full { &FULL_CODE_SIZE } else { &CODE_SIZE })
    }

    fn check(&self, spent: usize, allowance: &Allowance) -> Result<(), CompileError> {
        let limit = |count| allowance.ceiling.min(allowance.base + allowance.per_instruction * count);
        if self.instructions.is_some_and(|count| spent > limit(count)) { Err(CompileError::OverBudget) } else { Ok(()) }
    }
}

/// By which one thread calls off the compilations that it has asked of another.
#[derive(Default)]
pub struct Cancellation {
    generation: AtomicU64,
    /// Held while the compiler may read constants in the program's heap.
    reading_heap: Mutex<()>,
}

/// Goes with one request to compile.
pub struct Ticket {
    cancellation: Arc<Cancellation>,
    generation: u64,
}

impl Cancellation {
    pub fn ticket(self: &Arc<Self>) -> Ticket {
        Ticket { cancellation: self.clone(), generation: self.generation.load(SeqCst) }
    }

    /// Cancels every ticket so far. Once this returns, none of their compilations reads the heap again, though one
    /// that has reached Cranelift goes on to its end.
    pub fn cancel(&self) {
        self.generation.fetch_add(1, SeqCst);
        drop(self.reading_heap.lock());
    }
}

impl Ticket {
    fn is_cancelled(&self) -> bool {
        self.cancellation.generation.load(SeqCst) != self.generation
    }

    /// The heap stays as long as the result is held.
    pub(crate) fn read_heap(&self) -> Result<MutexGuard<'_, ()>, CompileError> {
        let reading = self.cancellation.reading_heap.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_cancelled() { Err(CompileError::Cancelled) } else { Ok(reading) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_stops_the_tickets_so_far_and_no_later_one() {
        let cancellation = Arc::new(Cancellation::default());
        let earlier = cancellation.ticket();
        assert!(Budget::new(1, Some(&earlier)).check_time().is_ok());
        cancellation.cancel();
        assert!(matches!(Budget::new(1, Some(&earlier)).check_time(), Err(CompileError::Cancelled)));
        assert!(earlier.read_heap().is_err() && cancellation.ticket().read_heap().is_ok());
    }
}
