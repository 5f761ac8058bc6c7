//! Who uses each value.

use smallvec::SmallVec;

use crate::graph::{BlockId, Cfg, Exit, Graph, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum User {
    Node(Value),
    /// The value is passed to this parameter.
    Param(Value),
    /// It is returned or tested at the end of this block.
    Exit(BlockId),
}

pub struct Uses(Vec<SmallVec<[User; 2]>>);

impl Uses {
    pub fn of(graph: &Graph, cfg: &Cfg) -> Uses {
        let mut users = vec![SmallVec::new(); graph.nodes.len()];
        for &block in &cfg.order {
            for &node in &graph[block].nodes {
                graph[node].args.iter().for_each(|arg| users[arg.index()].push(User::Node(node)));
            }
            let exit = &graph[block].exit;
            for (position, operand) in exit.operands().iter().enumerate() {
                users[operand.index()].push(match exit {
                    Exit::Jump(target, _) => User::Param(graph[*target].params[position]),
                    _ => User::Exit(block),
                });
            }
        }
        Uses(users)
    }

    pub fn of_value(&self, value: Value) -> &[User] {
        &self.0[value.index()]
    }
}
