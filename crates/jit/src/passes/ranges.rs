//! Range analysis: how large each int can be. One that cannot be negative divides more cheaply, and small ones cannot overflow.

use fourge_bytecode::BinaryOp;

use crate::graph::{Cfg, Graph, Node, Op, Place, Test, Value};

/// By value: no more than this many bits are set, counting from the lowest. 64 says nothing.
struct Widths(Vec<u32>);

/// By value, whether it is known to be zero or more.
pub fn non_negatives(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    Widths::of_all(graph, cfg).0.into_iter().map(|width| width < 64).collect()
}

/// Drops the overflow checks whose operands are too small to overflow.
pub fn drop_overflow_checks(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let (widths, yes) = (Widths::of_all(graph, &cfg), graph.bool(true));
    for check in cfg.order.iter().flat_map(|&block| graph[block].nodes.clone()).collect::<Vec<_>>() {
        if let Op::Check(_) = graph[check].op
            && let Some((Test::Fits(op), a, b)) = graph.as_comparison(graph[check].args[0])
        {
            let [a, b] = [a, b].map(|operand| widths.0[operand.index()]);
            let fits = match op {
                BinaryOp::AddExact => a.max(b) < 63,
                BinaryOp::SubExact => a.max(b) < 64,
                BinaryOp::MulExact => a + b < 64,
                _ => a.min(b) < 64,
            };
            if fits {
                graph.replace(check, yes);
            }
        }
    }
    graph.refresh_all();
}

impl Widths {
    fn of_all(graph: &Graph, cfg: &Cfg) -> Widths {
        let of_constant = |node: &Node| if let Op::Const(bits) = node.op { 64 - bits.leading_zeros() } else { 64 };
        let mut widths = Widths(graph.nodes.iter().map(of_constant).collect());
        for &block in &cfg.order {
            for &value in graph[block].params.iter().chain(&graph[block].nodes) {
                widths.0[value.index()] = widths.of(graph, cfg, value).min(64);
            }
        }
        widths
    }

    /// What has not been visited yet, such as the value that goes round a loop, counts as unknown.
    fn of(&self, graph: &Graph, cfg: &Cfg, value: Value) -> u32 {
        let arg = |position: usize| self.0[graph[value].args[position].index()];
        match graph[value].op {
            Op::Param => {
                // Counting up by one, a loop would take decades to add this many bits.
                let width = |input: Value| if is_successor(graph, input, value) { 60 } else { self.0[input.index()] };
                let widest = graph.inputs(cfg, value).map(width).max().unwrap_or(64);
                widest + u32::from(graph.inputs(cfg, value).any(|input| is_successor(graph, input, value)))
            }
            Op::Load(Place::Length(_) | Place::StrChars) => 32,
            Op::CharCode => 21,
            Op::Select => arg(1).max(arg(2)),
            Op::Binary(BinaryOp::AddInt) => arg(0).max(arg(1)) + 1,
            Op::Binary(BinaryOp::MulInt) => arg(0) + arg(1),
            Op::Binary(BinaryOp::And) => arg(0).min(arg(1)),
            Op::Binary(BinaryOp::Or | BinaryOp::Xor | BinaryOp::MinInt) => arg(0).max(arg(1)),
            Op::Binary(BinaryOp::Shr) => arg(0),
            Op::Binary(BinaryOp::DivInt) if arg(1) < 64 => arg(0),
            Op::Binary(BinaryOp::RemInt) if arg(0) < 64 => arg(0).min(arg(1)),
            _ => 64,
        }
    }
}

fn is_successor(graph: &Graph, value: Value, of: Value) -> bool {
    let node = &graph[value];
    node.op == Op::Binary(BinaryOp::AddInt) && node.args[0] == of && graph.as_constant(node.args[1]) == Some(1)
}
