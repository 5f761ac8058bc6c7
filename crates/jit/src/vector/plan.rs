//! A kernel, and the conditions under which it may stand in for passes of its loop. It knows no instruction set.
//!
//! In a plan, a parameter of the loop's header means its value as the loop is entered.

use std::fmt;

use super::{Access, Element, Kernel};
use crate::graph::Value;
use crate::loops::Affine;

#[derive(Debug, Default)]
pub struct Plan {
    /// Invariant nodes that are still in the loop, to be worked out before the kernel. If a check among them fails, or
    /// any of the conditions below, the scalar loop does every pass.
    pub prelude: Vec<Value>,
    pub trips: Vec<Trip>,
    pub limits: Vec<Limit>,
    pub dependences: Vec<Dependence>,
    /// A store, and the prelude's load of an element that it might come to. The kernel stops short of that pass.
    pub hazards: Vec<(Access, Stream)>,
    pub most_passes: Option<u64>,
    /// With a position among the header's parameters and that one's step: whether the scalar loop hands back to the
    /// kernel, once it is past whatever stopped that.
    pub resumes: Option<(usize, i64)>,

    pub streams: Vec<Stream>,
    /// The invariants that the kernel uses. In lanes of four bytes, a float must be exactly a single.
    pub inputs: Vec<Value>,
    pub kernel: Kernel,
    /// What becomes of each of the header's parameters.
    pub carried: Vec<Carried>,
    /// Of one scalar pass, in simple instructions.
    pub scalar_cost: usize,
}

/// The loop is sure to go round `(to - from) / step` more times, if `from < to`.
#[derive(Debug)]
pub struct Trip {
    pub from: Affine,
    pub to: Affine,
    pub step: u64,
    pub is_unsigned: bool,
}

/// The kernel may do only the passes on which `0 <= index < length`.
#[derive(Debug, PartialEq)]
pub struct Limit {
    pub index: Affine,
    pub stride: i64,
    pub length: Affine,
    /// Whether the loop may well start outside the range and come into it, as with `if i > 0 => a[i - 1]`.
    pub may_start_outside: bool,
}

/// Two streams that may be in one list. The first must not be `from` to `to + lanes - 1` elements ahead of the second.
/// If both are stored to, the range also reaches `lanes - 1` further back.
#[derive(Debug)]
pub struct Dependence {
    pub streams: [usize; 2],
    pub from: i64,
    pub to: i64,
    pub is_between_stores: bool,
}

/// Consecutive elements, one for each pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Stream {
    /// The address of element zero.
    pub base: Value,
    pub index: Affine,
    pub element: Element,
}

#[derive(Clone, Copy, Debug)]
pub enum Carried {
    /// With its step.
    Induction(Value),
    /// The element that `for item in list` has loaded for the pass. On entry it must still be what the list holds.
    Item(Access),
    /// An index into the kernel's reductions.
    Reduction(usize),
}

/// Why a loop has no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Uncounted,
    FewPasses,
    LeavesEarly,
    TooLong,
    TooManyBranches,
    /// With the node that has no vector form.
    Operation(Value),
    /// With the load or store.
    Scattered(Value),
    /// With the header's parameter.
    Recurrence(Value),
    Dependence,
    NothingToDo,
}

impl Obstacle {
    pub fn culprit(self) -> Option<Value> {
        match self {
            Obstacle::Operation(value) | Obstacle::Scattered(value) | Obstacle::Recurrence(value) => Some(value),
            _ => None,
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Obstacle::Uncounted => "the number of passes is not known as it starts",
            Obstacle::FewPasses => "it has too few passes",
            Obstacle::LeavesEarly => "it can leave early",
            Obstacle::TooLong => "it is too long",
            Obstacle::TooManyBranches => "it has too many branches",
            Obstacle::Operation(_) => "an operation has no vector form",
            Obstacle::Scattered(_) => "its elements are not consecutive",
            Obstacle::Recurrence(_) => "a pass needs a variable from the last",
            Obstacle::Dependence => "a pass uses what a recent one stored",
            Obstacle::NothingToDo => "it has no work but counting",
        })
    }
}
