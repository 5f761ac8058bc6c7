//! Jump threading: finds the jumps that pass a constant to a test of it. A state machine can then go from one state's
//! code straight to the next one's, without a dispatch.
//!
//! That makes a loop irreducible, so the graph stays as it is. It only notes each route, which lowering copies.

use fourge_bytecode::{Cond, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{BlockId, Cfg, Exit, Graph, Loop, Op, Route, Test, Value};

/// In blocks and nodes, for one route and for all of a unit's.
const LONGEST_ROUTE: usize = 40;
const MOST_COPIED: usize = 1500;
/// Cranelift looks for each copied value in each block, so a larger graph is left alone.
const MOST_BLOCKS: usize = 600;

pub fn thread_jumps(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    if cfg.order.len() > MOST_BLOCKS {
        return;
    }
    let router = Router { graph, cfg: &cfg, states: state_variables(graph, &cfg) };
    let mut routes = FxHashMap::default();
    let mut copied = 0;
    for &block in &cfg.order {
        let Some(route) = router.route_from(block) else { continue };
        copied += route.copied().map(|block| 1 + graph[block].nodes.len()).sum::<usize>();
        if copied > MOST_COPIED {
            break;
        }
        routes.insert(block, route);
    }
    graph.routes = routes;
}

/// The parameters that a loop dispatches on, by a switch or a chain of tests, and those that are passed to them.
pub(super) fn state_variables(graph: &Graph, cfg: &Cfg) -> FxHashSet<Value> {
    let mut tested = FxHashSet::default();
    let mut unvisited = Vec::new();
    for &block in &cfg.order {
        match graph[block].exit {
            Exit::Switch { value, .. } => unvisited.push(value),
            Exit::Branch(condition, _) => {
                if let Some((Test::Is(Cond::Eq | Cond::Ne), value, case)) = graph.as_comparison(condition)
                    && graph[value].ty == Type::INT
                    && graph.as_constant(case).is_some()
                    && !tested.insert(value)
                {
                    unvisited.push(value);
                }
            }
            _ => {}
        }
    }
    unvisited.retain(|&value| cfg.is_header(graph[value].block));
    let mut states = FxHashSet::default();
    while let Some(value) = unvisited.pop() {
        if graph.is_join_param(value) && states.insert(value) {
            unvisited.extend(graph.inputs(cfg, value));
        }
    }
    states
}

struct Router<'a> {
    graph: &'a Graph,
    cfg: &'a Cfg,
    states: FxHashSet<Value>,
}

impl Router<'_> {
    fn route_from(&self, start: BlockId) -> Option<Route> {
        let Router { graph, cfg, .. } = *self;
        let Exit::Jump(mut block, _) = graph[start].exit else { return None };
        let mut known = FxHashMap::from_iter(self.state_in(start));
        let mut route = Route { approach: Vec::new(), decided: Vec::new(), destination: block };
        let mut from = start;
        let mut size = 0;
        loop {
            size += 1 + graph[block].nodes.len();
            let enters_loop = cfg.is_header(block) && !cfg.is_back_edge(from, block);
            if size > LONGEST_ROUTE || enters_loop || !self.can_copy(block) {
                break;
            }
            self.pass_arguments(from, block, &mut known);
            from = block;
            if let Some(next) = self.outcome(block, &known) {
                route.decided.push(block);
                route.destination = next;
                block = next;
            } else if let Some(next) = self.way_round(block, &known).filter(|_| route.decided.is_empty()) {
                route.approach.push(block);
                block = next;
            } else {
                break;
            }
        }
        (!route.decided.is_empty()).then_some(route)
    }

    fn can_copy(&self, block: BlockId) -> bool {
        let graph = self.graph;
        let is_vectorised = |this: &Loop| matches!(graph.vector_plans.get(&this.header), Some(Ok(_)));
        !self.cfg.loops_around(block).next().is_some_and(is_vectorised)
            && graph[block].nodes.iter().all(|&node| is_light(graph[node].op))
    }

    /// The state variable that has been dispatched on to reach the block, if only one value leads there.
    fn state_in(&self, mut block: BlockId) -> Option<(Value, u64)> {
        while block != BlockId::ENTRY && !self.states.is_empty() && !self.cfg.is_header(block) {
            let above = self.cfg.dominator(block);
            let fact = match &self.graph[above].exit {
                Exit::Switch { value, first, cases, targets } if targets.last() != Some(&block) => {
                    let mut leading_here = (0..).zip(cases).filter(|(_, case)| targets[**case as usize] == block);
                    let only = leading_here.next().filter(|_| leading_here.next().is_none());
                    only.map(|(offset, _)| (*value, first.wrapping_add(offset) as u64))
                }
                _ => match self.graph.fact_on_edge(above, block) {
                    Some((Test::Is(Cond::Eq), value, case)) => self.graph.as_constant(case).map(|bits| (value, bits)),
                    _ => None,
                },
            };
            if fact.is_some_and(|(value, _)| self.states.contains(&value)) {
                return fact;
            }
            block = above;
        }
        None
    }

    /// Across a jump back, only a state is followed. To copy a header for a flag would spoil the loop for no gain.
    fn pass_arguments(&self, from: BlockId, to: BlockId, known: &mut FxHashMap<Value, u64>) {
        let graph = self.graph;
        let constant = |&arg: &Value| graph.as_constant(arg).or_else(|| known.get(&arg).copied());
        let passed: Vec<Option<u64>> = graph.jump_args(from).iter().map(constant).collect();
        let goes_back = self.cfg.is_back_edge(from, to);
        if goes_back {
            known.clear();
        }
        for (param, bits) in graph[to].params.iter().zip(passed) {
            known.extend(bits.filter(|_| !goes_back || self.states.contains(param)).map(|bits| (*param, bits)));
        }
    }

    /// Where the block's test leads, if what is known decides that.
    fn outcome(&self, block: BlockId, known: &FxHashMap<Value, u64>) -> Option<BlockId> {
        match &self.graph[block].exit {
            Exit::Switch { value, first, cases, targets } => {
                let case = cases.get(known.get(value)?.wrapping_sub(*first as u64) as usize);
                case.map(|&case| targets[case as usize]).or(targets.last().copied())
            }
            Exit::Branch(condition, [taken, not_taken]) => {
                let (test @ Test::Is(_), a, b) = self.graph.as_comparison(*condition)? else { return None };
                Some(if test.holds(*known.get(&a)?, self.graph.as_constant(b)?) { *taken } else { *not_taken })
            }
            _ => None,
        }
    }

    /// The next block, if there is but one, or but one that takes a known state round its loop again.
    fn way_round(&self, block: BlockId, known: &FxHashMap<Value, u64>) -> Option<BlockId> {
        match self.graph[block].exit {
            Exit::Jump(next, _) if !known.is_empty() => Some(next),
            Exit::Branch(_, sides) if known.keys().any(|value| self.states.contains(value)) => {
                self.cfg.side_in_loop(block, sides).map(|side| sides[side])
            }
            _ => None,
        }
    }
}

/// Whether the operation is worth copying to save a test.
fn is_light(op: Op) -> bool {
    op.is_removable() && !op.may_branch()
        || matches!(op, Op::Store(_) | Op::Check(_) | Op::Guard(_) | Op::Poll(_) | Op::CharCode | Op::ElementAddress(_))
}
