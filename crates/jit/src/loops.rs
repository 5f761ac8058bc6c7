//! Induction variable analysis: which values of a loop move steadily, and which tests count its passes.

use fourge_bytecode::{BinaryOp, Cond, Type, UnaryOp};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::graph::{BlockId, Cfg, Graph, Loop, Op, Test, Value};

/// How many operations deep a sum is followed. An operand may be reached by several ways, so this bounds the time.
const DEEPEST_SUM: usize = 8;

/// A sum of multiples of values, plus a constant, in wrapping arithmetic. Each value is an invariant or an induction
/// variable, so the sum is base + stride × pass.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Affine {
    /// In the order of the values, with no factor of zero.
    pub terms: SmallVec<[(Value, i64); 2]>,
    pub constant: i64,
}

impl Affine {
    pub fn constant(constant: i64) -> Affine {
        Affine { terms: SmallVec::new(), constant }
    }

    pub fn of(value: Value) -> Affine {
        Affine { terms: smallvec![(value, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// `self + other × factor`
    pub fn plus(mut self, other: &Affine, factor: i64) -> Affine {
        self.constant = self.constant.wrapping_add(other.constant.wrapping_mul(factor));
        for &(value, multiple) in &other.terms {
            let multiple = multiple.wrapping_mul(factor);
            match self.terms.binary_search_by_key(&value, |term| term.0) {
                Ok(at) => self.terms[at].1 = self.terms[at].1.wrapping_add(multiple),
                Err(at) => self.terms.insert(at, (value, multiple)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        self
    }

    pub fn offset(self, amount: i64) -> Affine {
        self.plus(&Affine::constant(amount), 1)
    }
}

/// A parameter of the header to which every pass adds the same amount.
#[derive(Clone, Copy)]
pub struct Induction {
    pub first: Value,
    /// What it is on the next pass.
    pub next: Value,
    pub step: Value,
}

/// The loop goes round again only if `tested cond bound`, and the bound is invariant.
#[derive(Clone, Copy)]
pub struct Bound {
    /// The block that ends in the test.
    pub block: BlockId,
    pub tested: Value,
    pub test: Test,
    pub bound: Value,
}

pub struct LoopAnalysis<'a> {
    pub cfg: &'a Cfg,
    pub this: &'a Loop,
    /// The block that enters the loop.
    pub entry: BlockId,
    pub latch: BlockId,
    pub inductions: FxHashMap<Value, Induction>,
    /// Values inside the loop that the caller has found to be the same on every pass.
    pub assumed_invariant: FxHashSet<Value>,
}

impl<'a> LoopAnalysis<'a> {
    /// `None` if the loop jumps back from several places.
    pub fn of(graph: &Graph, cfg: &'a Cfg, this: &'a Loop) -> Option<Self> {
        let [latch] = this.latches[..] else { return None };
        let entry = cfg.dominator(this.header);
        let (inductions, assumed_invariant) = Default::default();
        let mut analysis = LoopAnalysis { cfg, this, entry, latch, inductions, assumed_invariant };
        let inputs = graph.jump_args(entry).iter().zip(graph.jump_args(latch));
        for (&param, (&first, &next)) in graph[this.header].params.iter().zip(inputs) {
            let step = match (graph[next].op, &graph[next].args[..]) {
                (Op::Binary(BinaryOp::AddInt), &[a, step] | &[step, a]) if a == param => step,
                _ => continue,
            };
            if analysis.is_invariant(graph, step) {
                analysis.inductions.insert(param, Induction { first, next, step });
            }
        }
        Some(analysis)
    }

    pub fn is_invariant(&self, graph: &Graph, value: Value) -> bool {
        self.cfg.dominates(graph[value].block, self.entry) || self.assumed_invariant.contains(&value)
    }

    pub fn affine(&self, graph: &Graph, value: Value) -> Option<Affine> {
        self.affine_within(graph, value, DEEPEST_SUM)
    }

    fn affine_within(&self, graph: &Graph, value: Value, depth: usize) -> Option<Affine> {
        let node = &graph[value];
        let is_invariant = self.is_invariant(graph, value);
        let constant = |position: usize| graph.as_constant(node.args[position]).map(|bits| bits as i64);
        let operand = |position: usize| self.affine_within(graph, node.args[position], depth.checked_sub(1)?);
        let scaled = |factor: i64| Some(Affine::default().plus(&operand(0)?, factor));
        let sum = match node.op {
            _ if node.ty != Type::INT => return None,
            Op::Const(bits) => Some(Affine::constant(bits as i64)),
            Op::Param if self.inductions.contains_key(&value) => Some(Affine::of(value)),
            // Of an invariant only a constant is split off, as the rest has been added up already.
            Op::Binary(BinaryOp::AddInt) if !is_invariant || constant(1).is_some() => {
                operand(0).zip(operand(1)).map(|(a, b)| a.plus(&b, 1))
            }
            _ if is_invariant => None,
            Op::Binary(BinaryOp::SubInt) => Some(operand(0)?.plus(&operand(1)?, -1)),
            Op::Binary(BinaryOp::MulInt) => scaled(constant(1)?),
            Op::Binary(BinaryOp::Shl) => scaled(1i64.wrapping_shl(constant(1)? as u32)),
            Op::Unary(UnaryOp::NegInt) => scaled(-1),
            _ => None,
        };
        sum.or_else(|| is_invariant.then(|| Affine::of(value)))
    }

    /// What the induction variable gains on each pass, if that is a constant.
    pub fn constant_step(&self, graph: &Graph, param: Value) -> Option<i64> {
        graph.as_constant(self.inductions.get(&param)?.step).map(|bits| bits as i64)
    }

    /// What the sum gains on each pass, if that is a constant.
    pub fn stride(&self, graph: &Graph, sum: &Affine) -> Option<i64> {
        let mut moving = sum.terms.iter().filter(|(value, _)| self.inductions.contains_key(value));
        moving.try_fold(0i64, |stride, &(param, factor)| {
            stride.checked_add(self.constant_step(graph, param)?.checked_mul(factor)?)
        })
    }

    /// The comparisons with an invariant that hold on every way from the header to the latch.
    pub fn bounds(&self, graph: &Graph) -> Vec<Bound> {
        let mut bounds = Vec::new();
        let mut below = self.latch;
        while below != self.this.header {
            let block = self.cfg.dominator(below);
            match graph.fact_on_edge(block, below) {
                Some((test, tested, bound)) if self.is_invariant(graph, bound) => {
                    bounds.push(Bound { block, tested, test, bound });
                }
                Some((Test::Is(cond), bound, tested)) if self.is_invariant(graph, bound) => {
                    bounds.push(Bound { block, tested, test: Test::Is(cond.swapped()), bound });
                }
                _ => {}
            }
            below = block;
        }
        bounds
    }
}

impl Bound {
    /// For a tested value that moves that way towards the bound: how far beyond the bound it may be and still pass.
    pub fn slack(&self, rises: bool) -> Option<i64> {
        match (self.test, rises) {
            (Test::Is(Cond::Lt) | Test::Within, true) => Some(-1),
            (Test::Is(Cond::Gt), false) => Some(1),
            (Test::Is(Cond::Le), true) | (Test::Is(Cond::Ge), false) => Some(0),
            _ => None,
        }
    }
}
