//! How much work a graph is for a register allocator, which keeps a piece of each live range for each block.

use super::{Cfg, Graph, Op, Value};

impl Graph {
    /// The number of pairs of a value and a branch that it is live across. An estimate: a value counts as live from its
    /// definition to its last use in reverse postorder, and to the end of any loop that uses it from outside.
    pub fn pressure(&self, cfg: &Cfg) -> usize {
        let mut branches = 0;
        let mut defined_at = vec![0; self.nodes.len()];
        let mut extents = vec![0..0; self.blocks.len()];
        for &block in &cfg.order {
            let start = branches + 1;
            branches = start;
            for &value in self[block].params.iter().chain(&self[block].nodes) {
                branches += usize::from(self[value].op.may_branch());
                defined_at[value.index()] = branches;
            }
            extents[block.index()] = start..branches;
        }

        let mut dead_at = defined_at.clone();
        for &block in &cfg.order {
            let mut note_use = |value: &Value, mut at: usize| {
                if matches!(self[*value].op, Op::Const(_) | Op::State(_)) {
                    return;
                }
                let defined = defined_at[value.index()];
                for around in cfg.loops_around(block).take_while(|it| extents[it.header.index()].start > defined) {
                    at = extents[around.blocks[around.blocks.len() - 1].index()].end;
                }
                dead_at[value.index()] = dead_at[value.index()].max(at);
            };
            for &user in &self[block].nodes {
                self[user].args.iter().for_each(|arg| note_use(arg, defined_at[user.index()]));
            }
            self[block].exit.operands().iter().for_each(|operand| note_use(operand, extents[block.index()].end));
        }
        dead_at.iter().zip(&defined_at).map(|(dead, defined)| dead - defined).sum()
    }

    /// Blocks, nodes and operands, without those that have been dropped.
    pub fn size(&self) -> usize {
        let of_nodes = |nodes: &[Value]| nodes.iter().map(|&node| 1 + self[node].args.len()).sum::<usize>();
        self.blocks.iter().map(|block| 1 + of_nodes(&block.nodes) + block.exit.operands().len()).sum()
    }
}
