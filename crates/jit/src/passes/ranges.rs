//! Range analysis: an interval for each int. One that cannot be negative divides more cheaply, and small ones neither
//! overflow nor need an object when they are boxed.
//!
//! A first round knows nothing of what comes round a loop, unless that is a counter. The next rounds use what the first
//! found of it, and guess that a variable which enters a loop non-negative stays so. A guess stands if it proves itself.

use fourge_bytecode::{BinaryOp, Type, UnaryOp, dynamic};
use rustc_hash::FxHashSet;

use crate::graph::{BlockId, Cfg, Graph, Op, Place, Test, Value, View};
use crate::interval::Interval;

/// Withdrawing one guess may upset another.
const MOST_GUESSING_ROUNDS: usize = 2;
/// How many dominators up the branches are searched for a test of a value.
const FARTHEST_FACT: usize = 6;
/// Counting by one, a loop would take decades to get this far.
const LONGEST_COUNT: i128 = 1 << 60;
/// What is boxed without an object.
const SMALL_INT: Interval = Interval::signed(64 - dynamic::TAG_BITS);

/// By value.
#[derive(Clone)]
pub struct Ranges(Vec<Interval>);

/// Drops the overflow checks whose operands are too small to overflow.
pub fn drop_overflow_checks(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let yes = graph.bool(true);
    let ranges = Ranges::of(graph, &cfg);
    for check in cfg.order.iter().flat_map(|&block| graph[block].nodes.clone()).collect::<Vec<_>>() {
        if let Op::Check(_) = graph[check].op
            && let Some((Test::Fits(op), a, b)) = graph.as_comparison(graph[check].args[0])
        {
            let [a, b] = [a, b].map(|operand| ranges.at(graph, &cfg, operand, graph[check].block));
            if op.wrapping().and_then(|op| Interval::result(op, a, b)).is_some_and(|it| Interval::ANY.contains(it)) {
                graph.replace(check, yes);
            }
        }
    }
    graph.refresh_all();
}

impl Ranges {
    pub fn of(graph: &Graph, cfg: &Cfg) -> Ranges {
        let initial = graph.nodes.iter().map(|node| match node.op {
            Op::Const(bits) => Interval { low: (bits as i64).into(), high: (bits as i64).into() },
            _ => Interval::ANY,
        });
        let certain = Ranges(initial.collect()).refined(graph, cfg, &FxHashSet::default());
        let loop_params = cfg.loops.iter().flat_map(|it| &graph[it.header].params).copied();
        let mut guessed: FxHashSet<Value> = loop_params.filter(|&param| graph[param].ty == Type::INT).collect();
        if guessed.is_empty() {
            return certain;
        }
        for _ in 0..MOST_GUESSING_ROUNDS {
            let ranges = certain.clone().refined(graph, cfg, &guessed);
            let count = guessed.len();
            guessed
                .retain(|&param| !ranges.is_non_negative(param) || ranges.of_param(graph, cfg, param, false).low >= 0);
            if guessed.len() == count {
                return ranges;
            }
        }
        certain.refined(graph, cfg, &FxHashSet::default())
    }

    pub fn is_non_negative(&self, value: Value) -> bool {
        self.0[value.index()].low >= 0
    }

    /// Whether it fits in a dynamic value with no object.
    pub fn is_small(&self, value: Value) -> bool {
        SMALL_INT.contains(self.0[value.index()])
    }

    /// One round. What comes round a loop has the interval that it had before.
    fn refined(mut self, graph: &Graph, cfg: &Cfg, guessed: &FxHashSet<Value>) -> Ranges {
        for &block in &cfg.order {
            for &value in graph[block].params.iter().chain(&graph[block].nodes) {
                self.0[value.index()] = match graph[value].op {
                    _ if graph[value].ty != Type::INT => continue,
                    Op::Param => self.of_param(graph, cfg, value, guessed.contains(&value)),
                    _ => self.of_node(graph, cfg, value).map_or(Interval::ANY, Interval::wrapped),
                };
            }
        }
        self
    }

    /// The interval of a value in a block, given the branches that lead there.
    fn at(&self, graph: &Graph, cfg: &Cfg, value: Value, block: BlockId) -> Interval {
        let mut interval = self.0[value.index()];
        let dominators = std::iter::successors(Some(block), |&block| Some(cfg.dominator(block)));
        let is_after_definition = |&block: &BlockId| block != graph[value].block && block != BlockId::ENTRY;
        for block in dominators.take_while(is_after_definition).take(FARTHEST_FACT) {
            let (test, bound) = match graph.fact_on_edge(cfg.dominator(block), block) {
                Some((test, tested, bound)) if tested == value => (test, bound),
                Some((Test::Is(cond), bound, tested)) if tested == value => (Test::Is(cond.swapped()), bound),
                _ => continue,
            };
            interval = interval.intersection(Interval::passing(test, self.0[bound.index()]));
        }
        interval
    }

    fn of_node(&self, graph: &Graph, cfg: &Cfg, value: Value) -> Option<Interval> {
        let node = &graph[value];
        let arg = |position: usize| self.at(graph, cfg, node.args[position], node.block);
        Some(match node.op {
            Op::Load(Place::Length(_) | Place::StrChars) => Interval::up_to(u32::MAX.into()),
            Op::CharCode => Interval::up_to(u32::from(char::MAX).into()),
            Op::Unbox(View::SmallInt) => SMALL_INT,
            Op::Unary(UnaryOp::BoolToInt) => Interval::up_to(1),
            Op::Select => arg(1).union(arg(2)),
            Op::Binary(op) => Interval::result(op, arg(0), arg(1))?,
            _ => return None,
        })
    }

    fn of_param(&self, graph: &Graph, cfg: &Cfg, param: Value, is_guessed: bool) -> Interval {
        let block = graph[param].block;
        let position = graph.position_of(param);
        let inputs = |goes_back: bool| {
            let sources =
                cfg.predecessors(block).iter().filter(move |&&from| cfg.is_back_edge(from, block) == goes_back);
            sources.map(move |&from| (graph.jump_args(from)[position], from))
        };
        let entering = inputs(false).map(|(input, from)| self.at(graph, cfg, input, from)).reduce(Interval::union);
        let Some(first) = entering else { return Interval::ANY };
        let mut interval =
            inputs(true).map(|(input, from)| self.at(graph, cfg, input, from)).fold(first, Interval::union);

        // A counter that cannot wrap never goes back past its first value.
        let mut steps = inputs(true).map(|(input, _)| step_of(graph, input, param));
        if let Some(Some(step)) = steps.next().filter(|&first| steps.all(|other| other == first)) {
            let reach = if step.abs() == 1 { LONGEST_COUNT } else { u64::MAX.into() };
            let travelled = match step > 0 {
                true => Interval { low: first.low, high: interval.high.min(first.high + reach) },
                false => Interval { low: interval.low.max(first.low - reach), high: first.high },
            };
            if Interval::ANY.contains(Interval { low: travelled.low + step, high: travelled.high + step }) {
                interval = travelled;
            }
        }
        if is_guessed && first.low >= 0 { interval.intersection(Interval::NON_NEGATIVE) } else { interval }
    }
}

/// The constant that `value` adds to `base`.
fn step_of(graph: &Graph, value: Value, base: Value) -> Option<i128> {
    let node = &graph[value];
    let is_sum = node.op == Op::Binary(BinaryOp::AddInt) && node.args[0] == base;
    is_sum.then(|| graph.as_constant(node.args[1]))?.map(|bits| (bits as i64).into())
}
