//! Keeps numbers unboxed across joins and round loops.
//!
//! A dynamic parameter whose inputs are all ints, all floats or all bools becomes a plain one. One that mixes ints and
//! floats, like a sum that starts at `0`, stays, and gains a twin that has it as a float. A value of unknown kind that
//! enters a loop gets a guard there.

use fourge_bytecode::Type;
use fourge_runtime::entry_points::{Raise, Site};
use fourge_runtime::{Assumption, Linkage};
use rustc_hash::FxHashMap;

use super::simplify_dynamic::Known;
use super::{append, entry_state};
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, SiteId, Test, Value, View};

/// What a parameter can hold, as far as has been found.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Nothing,
    Only(View),
    Anything,
}

impl Holds {
    fn or(self, other: Holds) -> Holds {
        let is_number = |view| matches!(view, View::Int | View::Float | View::Number);
        match (self, other) {
            (Holds::Nothing, it) | (it, Holds::Nothing) => it,
            _ if self == other => self,
            (Holds::Only(a), Holds::Only(b)) if is_number(a) && is_number(b) => Holds::Only(View::Number),
            _ => Holds::Anything,
        }
    }
}

struct Unboxing<'a> {
    graph: &'a mut Graph,
    linkage: &'a Linkage,
    cfg: Cfg,
    holds: FxHashMap<Value, Holds>,
    /// How the code goes on to unbox each parameter.
    demanded: FxHashMap<Value, Holds>,
    /// By the block that enters a loop, the state for its guards. Asked for once, as the running program may refute
    /// the assumption between the choice of a view and the guard that it needs.
    entry_states: FxHashMap<BlockId, Value>,
}

/// True if anything changed.
pub fn unbox_params(graph: &mut Graph, linkage: &Linkage) -> bool {
    let cfg = Cfg::of(graph);
    let params = cfg.order[1..].iter().flat_map(|&block| &graph[block].params).copied();
    let params: Vec<Value> = params.filter(|&param| graph[param].ty == Type::DYN).collect();
    let holds = params.iter().map(|&param| (param, Holds::Nothing)).collect();
    let state_of = |&block: &BlockId| Some((block, entry_state(graph, linkage, block, Assumption::SteadyTypes)?));
    let entry_states = cfg.order.iter().filter_map(state_of).collect();
    let mut pass = Unboxing { demanded: demands(graph, &cfg), graph, linkage, cfg, holds, entry_states };
    pass.widen_all(&params);
    // What only ever holds the values that the interpreter left could be anything, and so could what it flows into.
    pass.holds.values_mut().filter(|holds| **holds == Holds::Nothing).for_each(|holds| *holds = Holds::Anything);
    pass.widen_all(&params);

    let view_of = |&param: &Value| if let Holds::Only(view) = pass.holds[&param] { Some((param, view)) } else { None };
    let chosen: Vec<(Value, View)> = params.iter().filter_map(view_of).collect();
    let twins: Vec<Value> = chosen.iter().map(|&(param, view)| pass.add_twin(param, view)).collect();
    pass.redirect(&chosen, &twins);
    !chosen.is_empty()
}

fn demands(graph: &Graph, cfg: &Cfg) -> FxHashMap<Value, Holds> {
    let mut demanded = FxHashMap::default();
    for node in cfg.order.iter().flat_map(|&block| &graph[block].nodes).map(|&node| &graph[node]) {
        if let Op::Guard(_) | Op::Check(_) = node.op
            && let Some((Test::Has(view), value, _)) = graph.as_comparison(node.args[0])
        {
            let wanted = match view {
                View::SmallInt => Holds::Only(View::Int),
                View::Object => Holds::Anything,
                _ => Holds::Only(view),
            };
            demanded.entry(value).and_modify(|so_far: &mut Holds| *so_far = so_far.or(wanted)).or_insert(wanted);
        }
    }
    demanded
}

impl Unboxing<'_> {
    /// `None` if nothing is known of it.
    fn kind_of(&mut self, input: Value) -> Option<Holds> {
        if let Some(&holds) = self.holds.get(&input) {
            return (holds != Holds::Anything).then_some(holds);
        }
        Some(match self.graph.known(input)? {
            Known::Scalar(Type::INT, _) => Holds::Only(View::Int),
            Known::Scalar(Type::FLOAT, _) => Holds::Only(View::Float),
            Known::Scalar(..) => Holds::Only(View::Bool),
            _ => Holds::Anything,
        })
    }

    fn widen_all(&mut self, params: &[Value]) {
        while params.iter().fold(false, |changed, &param| self.widen(param) | changed) {}
    }

    /// True if the parameter can hold more than was thought.
    fn widen(&mut self, param: Value) -> bool {
        let (before, position) = (self.holds[&param], self.graph.position_of(param));
        let mut holds = before;
        for from in self.cfg.predecessors(self.graph[param].block).to_vec() {
            let input = self.graph.jump_args(from)[position];
            holds = holds.or(self.kind_of(input).unwrap_or_else(|| {
                // A loop that is entered where it stands has been round before, so its variables have settled.
                let settled = matches!(self.graph[input].op, Op::ReadRegister(_)).then_some(Holds::Nothing);
                let expected = self.demanded.get(&param).copied().or(settled);
                expected.filter(|_| self.entry_states.contains_key(&from)).unwrap_or(Holds::Anything)
            }));
        }
        self.holds.insert(param, holds);
        holds != before
    }

    fn add_twin(&mut self, param: Value, view: View) -> Value {
        let (block, position) = (self.graph[param].block, self.graph.position_of(param));
        for from in self.cfg.predecessors(block).to_vec() {
            let input = self.graph.jump_args(from)[position];
            let is_certain = matches!(self.kind_of(input), Some(Holds::Only(_)));
            let guard = self.entry_states.get(&from).copied().filter(|_| !is_certain).map(|state| {
                let fits =
                    append(self.graph, self.linkage, from, Op::Compare(Test::Has(view)), &[input, input], Type::BOOL);
                append(self.graph, self.linkage, from, Op::Guard(Assumption::SteadyTypes), &[fits, state], Type::UNIT)
            });
            let unboxed = self.graph.add_node(from, Op::Unbox(view), &[input], view.unboxed_type());
            self.graph[unboxed].guard = guard;
            let unboxed = super::append_node(self.graph, self.linkage, unboxed);
            if let Exit::Jump(_, args) = &mut self.graph[from].exit {
                args.push(unboxed);
            }
        }
        self.graph.add_param(block, view.unboxed_type())
    }

    fn redirect(&mut self, chosen: &[(Value, View)], twins: &[Value]) {
        let graph = &mut *self.graph;
        graph.sites.push(Site { raises: Raise::Nothing, calls: Vec::new() });
        let (nowhere, mut as_float) = (SiteId(graph.sites.len() as u32 - 1), FxHashMap::default());
        for (&(param, view), &twin) in chosen.iter().zip(twins) {
            if view == View::Number {
                as_float.insert(param, twin);
            } else {
                // Running out of memory for a large int belongs to the instruction that made it, if that is in sight.
                let site_of = |input: Value| if let Op::Box(site) = graph[input].op { Some(site) } else { None };
                let site = graph.inputs(&self.cfg, param).find_map(site_of).unwrap_or(nowhere);
                let block = graph[param].block;
                let boxed = graph.add_node(block, Op::Box(site), &[twin], Type::DYN);
                graph[block].nodes.insert(0, boxed);
                graph.replace(param, boxed);
            }
        }
        for node in self.cfg.order.iter().flat_map(|&block| graph[block].nodes.clone()).collect::<Vec<_>>() {
            match (graph[node].op, graph[node].args.first().and_then(|operand| as_float.get(operand))) {
                (Op::Unbox(View::Number), Some(&twin)) => graph.replace(node, twin),
                (Op::Compare(Test::Has(View::Number)), Some(_)) => {
                    let yes = graph.bool(true);
                    graph.replace(node, yes);
                }
                _ => {}
            }
        }
        graph.refresh_all();
    }
}

/// Boxes each value where it is needed boxed, which is often only on the way out of a loop.
pub fn box_late(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let mut depth = vec![0; graph.blocks.len()];
    cfg.loops.iter().flat_map(|it| &it.blocks).for_each(|block| depth[block.index()] += 1);
    for &block in &cfg.order {
        let (mut nodes, mut local) = (Vec::new(), FxHashMap::default());
        let mut localise = |graph: &mut Graph, nodes: &mut Vec<Value>, operand: Value, for_state: bool| {
            let node = graph[operand].clone();
            let stays = !for_state && (node.block == block || depth[node.block.index()] < depth[block.index()]);
            if !matches!(node.op, Op::Box(_)) || stays {
                return operand;
            }
            *local.entry((operand, for_state)).or_insert_with(|| {
                nodes.push(graph.add_node(block, node.op, &node.args, node.ty));
                nodes[nodes.len() - 1]
            })
        };
        for user in std::mem::take(&mut graph[block].nodes) {
            let for_state = matches!(graph[user].op, Op::State(_));
            graph[user].args =
                graph[user].args.clone().into_iter().map(|it| localise(graph, &mut nodes, it, for_state)).collect();
            nodes.push(user);
        }
        let mut exit = std::mem::take(&mut graph[block].exit);
        exit.operands_mut().iter_mut().for_each(|operand| *operand = localise(graph, &mut nodes, *operand, false));
        (graph[block].nodes, graph[block].exit) = (nodes, exit);
    }
}
