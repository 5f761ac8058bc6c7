//! Threaded jumps. The blocks on a route are lowered once more, so their values have several definitions. Those are
//! Cranelift's variables, for which it works out the block parameters.

use cranelift_codegen::ir;

use super::{Lowering, machine_type};
use crate::graph::{BlockId, Exit, Route, Value};

impl Lowering<'_, '_> {
    pub(super) fn declare_copied_values(&mut self) {
        let graph = self.graph;
        let mut copied: Vec<BlockId> = graph.routes.values().flat_map(Route::copied).collect();
        copied.sort_unstable_by_key(|block| block.0);
        copied.dedup();
        for &value in copied.iter().flat_map(|&block| graph[block].params.iter().chain(&graph[block].nodes)) {
            self.variables.insert(value, self.b.declare_var(machine_type(graph[value].ty)));
        }
    }

    pub(super) fn define(&mut self, value: Value, lowered: ir::Value) {
        match self.variables.get(&value) {
            Some(&variable) => self.b.def_var(variable, lowered),
            None => self.values[value.index()] = Some(lowered),
        }
    }

    /// In place of the jump that ends `from`.
    pub(super) fn follow_route(&mut self, mut from: BlockId, route: &Route) {
        let graph = self.graph;
        for (position, block) in route.copied().enumerate() {
            if let Exit::Branch(condition, sides) = graph[from].exit
                && position <= route.approach.len()
            {
                let leaves_if_true = sides[1] == block;
                let leaves = self.condition(condition, leaves_if_true);
                let way_out = self.block(sides[usize::from(!leaves_if_true)]);
                self.leave_if(leaves, way_out, &[]);
            }
            let args = self.values(graph.jump_args(from));
            graph[block].params.iter().zip(args).for_each(|(&param, arg)| self.define(param, arg));
            self.nodes(block);
            from = block;
        }
        let destination = self.block(route.destination);
        self.jump(destination, &[]);
    }
}
