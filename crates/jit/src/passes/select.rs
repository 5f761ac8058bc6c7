//! If-conversion: turns a branch around a little integer arithmetic into conditional moves, which cannot be mispredicted.

use fourge_bytecode::{BinaryOp, Type};

use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Value, Values};

/// On both sides together, with the moves. They all run every time.
const MOST_OPERATIONS: usize = 6;

pub fn select_instead_of_branching(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for &block in &cfg.order {
        let Exit::Branch(condition, sides) = graph[block].exit else { continue };
        let [Exit::Jump(join, if_true), Exit::Jump(other, if_false)] = sides.map(|side| graph[side].exit.clone())
        else {
            continue;
        };
        let nodes: Vec<Value> = sides.iter().flat_map(|&side| &graph[side].nodes).copied().collect();
        let differing = || if_true.iter().zip(&if_false).filter(|(a, b)| a != b);
        if join == other
            && nodes.len() + differing().count() <= MOST_OPERATIONS
            && nodes.iter().all(|&node| is_quick_and_safe(graph, node))
            && differing().all(|(&value, _)| graph[value].ty != Type::FLOAT)
        {
            nodes.iter().for_each(|&node| graph[node].block = block);
            graph[block].nodes.extend(nodes);
            let types: Vec<Type> = graph[join].params.iter().map(|&param| graph[param].ty).collect();
            let choices = if_true.iter().zip(&if_false).zip(types);
            let args: Values = choices.map(|((&a, &b), ty)| select(graph, block, [condition, a, b], ty)).collect();
            graph[block].exit = Exit::Jump(join, args);
        }
    }
}

fn select(graph: &mut Graph, block: BlockId, [condition, a, b]: [Value; 3], ty: Type) -> Value {
    if a == b {
        return a;
    }
    let chosen = graph.add_node(block, Op::Select, &[condition, a, b], ty);
    graph[block].nodes.push(chosen);
    chosen
}

fn is_quick_and_safe(graph: &Graph, node: Value) -> bool {
    match graph[node].op {
        Op::Binary(BinaryOp::DivInt | BinaryOp::RemInt) => {
            graph.as_constant(graph[node].args[1]).is_some_and(u64::is_power_of_two)
        }
        Op::Binary(op) => op.operand_type() == Type::INT,
        Op::Unary(op) => op.operand_type() != Type::FLOAT && op.result_type() != Type::FLOAT,
        op => matches!(op, Op::Compare(_)),
    }
}
