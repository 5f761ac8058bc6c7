//! Allocation sinking: puts off allocating a record until something needs its address, which often is never.
//!
//! The records and the parameters that they flow through make up a web, as in `sum = sum.plus(x)` in a loop. Each
//! parameter of the web gets one more for each field, and itself holds `VIRTUAL` where it would have held a new record.
//! A use that needs the real thing allocates it there. That keeps identity only if no record can be allocated twice, and
//! keeps contents only if no field is assigned to, so a web is left alone unless both are certain.

use fourge_bytecode::{Cond, Type};
use fourge_runtime::Linkage;
use rustc_hash::{FxHashMap, FxHashSet};

use super::uses::{User, Uses};
use crate::effects::Effects;
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Place, SiteId, Test, VIRTUAL, Value, Values};

/// More would cost more in registers than the allocation does.
const MOST_FIELDS: usize = 8;
/// The graph is walked once for each escape of each web, so both are bounded.
const MOST_WEBS: usize = 64;
const MOST_ESCAPES: usize = 32;

/// Read in place of a null record. Its fields are null too, as a later round may read through one of them.
pub static BLANK_RECORD: [u64; 1 + MOST_FIELDS] = [0; _];

/// A use that needs the address.
#[derive(Clone, Copy, PartialEq)]
struct Escape {
    value: Value,
    block: BlockId,
    /// `None` for the block's exit.
    node: Option<Value>,
}

#[derive(Default)]
struct Web {
    /// New records and parameters.
    members: Vec<Value>,
    field_loads: Vec<Value>,
    escapes: Vec<Escape>,
}

/// True if anything changed.
pub fn sink_allocations(graph: &mut Graph, linkage: &Linkage, effects: &mut Effects) -> bool {
    let cfg = Cfg::of(graph);
    let (uses, written) = (Uses::of(graph, &cfg), effects.written_in(graph, &cfg.order));
    let is_frozen = |ty, field| effects.number(Place::Field(ty, field)).is_none_or(|place| !written[place]);
    let (mut seen, mut chosen) = (FxHashSet::default(), Vec::new());
    for &record in cfg.order.iter().flat_map(|&block| &graph[block].nodes) {
        let (node, count) = (&graph[record], graph[record].args.len());
        if let Op::NewRecord(site) = node.op
            && count <= MOST_FIELDS
            && (0..count as u16).all(|field| is_frozen(node.ty, field))
            && chosen.len() < MOST_WEBS
            && seen.insert(record)
        {
            let web = Web::around(graph, &cfg, &uses, record, &mut seen);
            if web.gains(graph) && !web.has_been_sunk(graph, &cfg) && web.escapes_at_most_once(graph, &cfg) {
                chosen.push((web, site));
            }
        }
    }
    // A record that is a field of another waits for the next round, when it may be free of it.
    let members: FxHashSet<Value> = chosen.iter().flat_map(|(web, _)| &web.members).copied().collect();
    chosen.retain(|(web, _)| !web.escapes.iter().any(|escape| escape.node.is_some_and(|node| members.contains(&node))));
    for (web, site) in &chosen {
        web.sink(graph, linkage, &cfg, *site);
    }
    graph.refresh_all();
    !chosen.is_empty()
}

impl Web {
    fn around(graph: &Graph, cfg: &Cfg, uses: &Uses, record: Value, seen: &mut FxHashSet<Value>) -> Web {
        let (mut web, mut unvisited) = (Web::default(), vec![record]);
        while let Some(value) = unvisited.pop() {
            web.members.push(value);
            let mut linked: Vec<Value> = graph.inputs(cfg, value).collect();
            linked.retain(|&input| matches!(graph[input].op, Op::NewRecord(_)) || graph.is_join_param(input));
            for &user in uses.of_value(value) {
                match user {
                    User::Param(param) => linked.push(param),
                    User::Node(node) if matches!(graph[node].op, Op::Load(Place::Field(..))) => {
                        web.field_loads.push(node)
                    }
                    User::Node(node) if is_null_test(graph, node) => {}
                    User::Node(node) => web.escapes.push(Escape { value, block: graph[node].block, node: Some(node) }),
                    User::Exit(block) => web.escapes.push(Escape { value, block, node: None }),
                }
            }
            unvisited.extend(linked.into_iter().filter(|&it| seen.insert(it)));
        }
        web.escapes.dedup();
        web
    }

    /// Whether some path might do without an allocation. Where only states need it, lowering sees to that.
    fn gains(&self, graph: &Graph) -> bool {
        let [record] = self.members[..] else {
            let is_passed_on = |it: &Escape| graph[it.value].op == Op::Param && it.block == graph[it.value].block;
            return !self.field_loads.is_empty() || !self.escapes.iter().any(is_passed_on);
        };
        let real_escapes = || self.escapes.iter().filter(|it| !it.is_for_interpreter(graph));
        real_escapes().next().is_some() && real_escapes().all(|it| it.block != graph[record].block)
    }

    fn has_been_sunk(&self, graph: &Graph, cfg: &Cfg) -> bool {
        self.members
            .iter()
            .flat_map(|&member| graph.inputs(cfg, member))
            .any(|it| graph.as_constant(it) == Some(VIRTUAL))
    }

    /// Whether no escape can follow another, or itself, before the web starts afresh.
    fn escapes_at_most_once(&self, graph: &Graph, cfg: &Cfg) -> bool {
        let homes = self.members.iter().map(|&member| match graph[member].op {
            Op::Param => cfg.dominator(graph[member].block),
            _ => graph[member].block,
        });
        let start = homes.reduce(|a, b| cfg.common_dominator(a, b)).unwrap_or(BlockId::ENTRY);
        self.escapes.len() <= MOST_ESCAPES
            && self.escapes.iter().all(|first| {
                let mut others = self.escapes.iter().filter(|other| *other != first);
                if first.is_for_interpreter(graph) {
                    // Nothing follows it, but two of its values could be one record.
                    return others.all(|other| other.node != first.node);
                }
                let later = reachable(graph, first.block, start);
                !later.contains(&first.block)
                    && others.all(|other| other.block != first.block && !later.contains(&other.block))
            })
    }

    fn sink(&self, graph: &mut Graph, linkage: &Linkage, cfg: &Cfg, site: SiteId) {
        let ty = graph[self.members[0]].ty;
        let types = graph.field_types(ty);
        let placeholder = graph.constant(VIRTUAL, Type::UNIT);
        let mut fields: FxHashMap<Value, Values> = FxHashMap::default();
        for &member in &self.members {
            let block = graph[member].block;
            let values = match graph[member].op {
                Op::Param => types.iter().map(|&ty| graph.add_param(block, ty)).collect(),
                _ => graph[member].args.clone(),
            };
            fields.insert(member, values);
        }
        let address = |graph: &Graph, member: Value| if graph[member].op == Op::Param { member } else { placeholder };

        for &param in self.members.iter().filter(|&&member| graph.is_join_param(member)).collect::<Vec<_>>() {
            let position = graph.position_of(param);
            for &from in cfg.predecessors(graph[param].block) {
                let input = graph.jump_args(from)[position];
                let (passed, values) = match fields.get(&input) {
                    Some(values) => (address(graph, input), values.clone()),
                    None => (input, read_fields(graph, linkage, from, input, ty, &types)),
                };
                if let Exit::Jump(_, args) = &mut graph[from].exit {
                    args[position] = passed;
                    args.extend(values);
                }
            }
        }
        for &load in &self.field_loads {
            if let Op::Load(Place::Field(_, field)) = graph[load].op {
                graph.replace(load, fields[&graph[load].args[0]][usize::from(field)]);
            }
        }
        for &Escape { value, block, node } in &self.escapes {
            let args = [&[address(graph, value)], &fields[&value][..]].concat();
            let real = graph.add_node(block, Op::Materialise(site), &args, ty);
            let nodes = &mut graph[block].nodes;
            nodes.insert(nodes.iter().position(|&it| Some(it) == node).unwrap_or(nodes.len()), real);
            let operands =
                if let Some(node) = node { &mut graph[node].args[..] } else { graph[block].exit.operands_mut() };
            operands.iter_mut().filter(|operand| **operand == value).for_each(|operand| *operand = real);
        }
    }
}

impl Escape {
    fn is_for_interpreter(&self, graph: &Graph) -> bool {
        self.node.is_some_and(|node| matches!(graph[node].op, Op::State(_)))
    }
}

fn is_null_test(graph: &Graph, node: Value) -> bool {
    matches!(graph.as_comparison(node), Some((Test::Is(Cond::Eq | Cond::Ne), _, b)) if graph.as_constant(b) == Some(0))
}

/// The blocks that can run after `from` and before `barrier` next does.
fn reachable(graph: &Graph, from: BlockId, barrier: BlockId) -> FxHashSet<BlockId> {
    let (mut found, mut unvisited) = (FxHashSet::default(), vec![from]);
    while let Some(block) = unvisited.pop() {
        unvisited.extend(graph[block].exit.successors().iter().filter(|&&next| next != barrier && found.insert(next)));
    }
    found
}

/// Loads the fields of a record from outside the web. If it is null they are zero.
fn read_fields(
    graph: &mut Graph,
    linkage: &Linkage,
    block: BlockId,
    record: Value,
    ty: Type,
    types: &[Type],
) -> Values {
    let readable = super::append(graph, linkage, block, Op::OrBlank, &[record], ty);
    let load = |(field, &field_type)| {
        super::append(graph, linkage, block, Op::Load(Place::Field(ty, field)), &[readable], field_type)
    };
    (0..).zip(types).map(load).collect()
}
