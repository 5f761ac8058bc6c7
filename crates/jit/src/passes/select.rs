//! If-conversion: turns a branch around a little arithmetic into conditional moves, which cannot be mispredicted.

use fourge_bytecode::{BinaryOp, Cond, Type};
use rustc_hash::FxHashSet;

use super::threading::state_variables;
use crate::graph::{Block, BlockId, Cfg, Exit, Graph, Op, Place, Test, Value, Values};

/// On both sides together, with the moves. They all run every time.
const MOST_OPERATIONS: usize = 6;
/// A jump with more arguments than this is not copied.
const MOST_FORWARDED: usize = 8;

pub fn select_instead_of_branching(graph: &mut Graph) {
    skip_empty_joins(graph);
    let cfg = Cfg::of(graph);
    let nodes = || cfg.order.iter().flat_map(|&block| &graph[block].nodes).map(|&node| &graph[node]);
    let indexes = nodes().filter(|node| matches!(node.op, Op::Load(Place::Item(_)))).map(|node| node.args[1]).collect();
    let anchors = nodes().filter_map(|node| node.guard).filter(|&guard| graph[guard].op == Op::Anchor);
    let anchored = anchors.map(|anchor| graph[anchor].block).collect();
    let mut pass = IfConversion { states: state_variables(graph, &cfg), anchored, indexes, graph, cfg: &cfg };
    for &block in &cfg.order {
        let Exit::Branch(condition, sides) = pass.graph[block].exit else { continue };
        if pass.can_merge(block, condition, sides) {
            pass.merge(block, condition, sides);
        } else {
            pass.merge_three_ways(block, condition, sides);
        }
    }
}

/// Makes a jump to a block that only jumps on go where that does, so that more sides are seen to meet.
fn skip_empty_joins(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for &block in cfg.order.iter().rev() {
        if let Exit::Jump(empty, _) = graph[block].exit
            && let Block { params, nodes, exit: exit @ Exit::Jump(next, args) } = &graph[empty]
            && params.is_empty()
            && nodes.is_empty()
            && args.len() <= MOST_FORWARDED
            // A loop keeps its one entry and its one latch.
            && !cfg.is_header(empty)
            && !cfg.is_header(*next)
        {
            graph[block].exit = exit.clone();
        }
    }
}

struct IfConversion<'a> {
    graph: &'a mut Graph,
    cfg: &'a Cfg,
    /// A constant that is passed to one of these is worth more to jump threading.
    states: FxHashSet<Value>,
    /// The blocks in which some node relies on the branch that led there.
    anchored: FxHashSet<BlockId>,
    indexes: FxHashSet<Value>,
}

impl IfConversion<'_> {
    /// Whether both sides could run at the end of `block`.
    fn can_merge(&self, block: BlockId, condition: Value, sides: [BlockId; 2]) -> bool {
        let graph = &*self.graph;
        let [Exit::Jump(join, if_true), Exit::Jump(other, if_false)] = sides.map(|side| &graph[side].exit) else {
            return false;
        };
        let nodes = || sides.iter().flat_map(|&side| &graph[side].nodes);
        let differing = || if_true.iter().zip(if_false).zip(&graph[*join].params).filter(|((a, b), _)| a != b);
        let can_choose = |((&a, &b), param): ((&Value, &Value), &Value)| match graph[a].ty {
            // Any other choice of floats is a branch in the machine code.
            Type::FLOAT => graph.as_float_order(condition).is_some_and(|(_, x, y)| [(x, y), (y, x)].contains(&(a, b))),
            // The next element would wait for two loads in a row, which a branch lets the processor start early.
            _ if self.indexes.contains(param) && compares_field_of_element(graph, condition) => false,
            _ => !self.states.contains(param) || [a, b].iter().all(|&value| graph.as_constant(value).is_none()),
        };
        join == other
            && nodes().count() + differing().count() <= MOST_OPERATIONS
            && nodes().all(|&node| self.is_quick_and_safe(node, block))
            && differing().all(can_choose)
    }

    fn is_quick_and_safe(&self, value: Value, block: BlockId) -> bool {
        let graph = &*self.graph;
        let node = &graph[value];
        match node.op {
            Op::Binary(BinaryOp::DivInt | BinaryOp::RemInt) => {
                graph.as_constant(node.args[1]).is_some_and(u64::is_power_of_two)
            }
            Op::Binary(op) => op.operand_type() == Type::INT,
            Op::Unary(op) => op.operand_type() != Type::FLOAT && op.result_type() != Type::FLOAT,
            // As in `node = node.left`, once the record is known not to be null.
            Op::Load(Place::Field(..)) => {
                let is_above = |input: Value| self.cfg.dominates(graph[input].block, block);
                is_above(node.args[0]) && node.guard.is_some_and(is_above)
            }
            op => matches!(op, Op::Compare(_)),
        }
    }

    /// Makes `block` do the work of both sides, and choose between their results.
    fn merge(&mut self, block: BlockId, condition: Value, sides: [BlockId; 2]) {
        let graph = &mut *self.graph;
        for side in sides {
            let nodes = std::mem::take(&mut graph[side].nodes);
            nodes.iter().for_each(|&node| graph[node].block = block);
            graph[block].nodes.extend(nodes);
        }
        let join = graph[sides[0]].exit.successors()[0];
        let [if_true, if_false] = sides.map(|side| Values::from(graph.jump_args(side)));
        let choices = if_true.into_iter().zip(if_false).zip(graph[join].params.clone());
        let choose = |((a, b), param): ((Value, Value), Value)| {
            if a == b { a } else { add(graph, block, Op::Select, &[condition, a, b], graph[param].ty) }
        };
        let args = choices.map(choose).collect();
        graph[block].exit = Exit::Jump(join, args);
    }

    /// Of two tests that tell less, equal and greater apart, as a search does, asks about equality first. That is rare
    /// and so easy to predict, and what remains may be a conditional move.
    fn merge_three_ways(&mut self, block: BlockId, condition: Value, sides: [BlockId; 2]) -> Option<()> {
        let graph = &*self.graph;
        let (_, a, b) = graph.as_comparison(condition)?;
        let fact = |from, to| match graph.fact_on_edge(from, to)? {
            (Test::Is(cond), x, y) if (x, y) == (a, b) => Some(cond),
            (Test::Is(cond), x, y) if (x, y) == (b, a) => Some(cond.swapped()),
            _ => None,
        };
        let strict = sides.iter().position(|&side| matches!(fact(block, side), Some(Cond::Lt | Cond::Gt)))?;
        let middle = sides[1 - strict];
        let Exit::Branch(_, rest) = graph[middle].exit else { return None };
        let opposite = fact(block, sides[strict])?.swapped();
        let unequal =
            rest.iter().position(|&side| fact(middle, side).is_some_and(|it| it == Cond::Ne || it == opposite))?;
        let mut ordered = sides;
        ordered[1 - strict] = rest[unequal];
        let only_tests = graph[middle].nodes.iter().all(|&node| matches!(graph[node].op, Op::Compare(_)));
        if !only_tests || self.anchored.contains(&middle) || !self.can_merge(block, condition, ordered) {
            return None;
        }

        for node in std::mem::take(&mut self.graph[middle].nodes) {
            self.graph[node].block = block;
            self.graph[block].nodes.push(node);
        }
        let are_equal = add(self.graph, block, Op::Compare(Test::Is(Cond::Eq)), &[a, b], Type::BOOL);
        self.graph[block].exit = Exit::Branch(are_equal, [rest[1 - unequal], middle]);
        self.merge(middle, condition, ordered);
        Some(())
    }
}

fn compares_field_of_element(graph: &Graph, condition: Value) -> bool {
    graph.as_comparison(condition).is_some_and(|(_, a, _)| {
        matches!(graph[a].op, Op::Load(Place::Field(..)))
            && matches!(graph[graph[a].args[0]].op, Op::Load(Place::Item(_)))
    })
}

fn add(graph: &mut Graph, block: BlockId, op: Op, args: &[Value], ty: Type) -> Value {
    let value = graph.add_node(block, op, args, ty);
    graph[block].nodes.push(value);
    value
}
