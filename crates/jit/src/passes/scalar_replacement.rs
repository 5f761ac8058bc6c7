//! Scalar replacement: turns the fields of a record that never leaves the unit into plain values, though they are assigned to.
//!
//! Value numbering already does as much for a record that is only read.

use rustc_hash::FxHashMap;

use super::uses::{User, Uses};
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Place, Value, Values};

/// The graph is walked once for each.
const MOST_RECORDS: usize = 64;
/// Each field gets a parameter at each join, until the needless ones are cleaned up.
const MOST_PARAMS: usize = 100_000;

/// True if there was one.
pub fn replace_records(graph: &mut Graph) -> bool {
    let cfg = Cfg::of(graph);
    let uses = Uses::of(graph, &cfg);
    let is_candidate = |&value: &Value| matches!(graph[value].op, Op::NewRecord(_)) && is_local(graph, &uses, value);
    let nodes = cfg.order.iter().flat_map(|&block| &graph[block].nodes).copied();
    let joins = cfg.order.iter().filter(|&&block| cfg.predecessors(block).len() > 1).count();
    let mut params = 0;
    let is_affordable = |&record: &Value| {
        params += joins * graph[record].args.len();
        params <= MOST_PARAMS
    };
    let records: Vec<Value> = nodes.filter(is_candidate).take(MOST_RECORDS).take_while(is_affordable).collect();
    for &record in &records {
        replace_record(graph, &cfg, record);
    }
    graph.refresh_all();
    !records.is_empty()
}

/// Whether the record is stored into, and nothing but its own fields' loads and stores ever sees it.
fn is_local(graph: &Graph, uses: &Uses, record: Value) -> bool {
    let mut is_assigned = false;
    let all_are_harmless = uses.of_value(record).iter().all(|user| {
        let User::Node(node) = *user else { return false };
        match graph[node].op {
            Op::Store(Place::Field(..)) => {
                is_assigned = true;
                graph[node].args[1] != record
            }
            op => matches!(op, Op::Load(Place::Field(..)) | Op::NoteStore | Op::State(_)),
        }
    });
    all_are_harmless && is_assigned
}

fn replace_record(graph: &mut Graph, cfg: &Cfg, record: Value) {
    let (allocation, ty, home) = (graph[record].op, graph[record].ty, graph[record].block);
    let types = graph.field_types(ty);
    let mut fields_at_exit: FxHashMap<BlockId, Values> = FxHashMap::default();
    let is_join = |block| block != home && cfg.dominates(home, block) && cfg.predecessors(block).len() > 1;
    for &block in cfg.order.iter().filter(|&&block| cfg.dominates(home, block)) {
        let mut fields = match cfg.predecessors(block) {
            _ if block == home => graph[record].args.clone(),
            [only] => fields_at_exit[only].clone(),
            // Those that turn out to be needless are cleaned up.
            _ => types.iter().map(|&ty| graph.add_param(block, ty)).collect(),
        };
        for value in std::mem::take(&mut graph[block].nodes) {
            let is_ours = graph[value].args.first() == Some(&record);
            match graph[value].op {
                Op::Load(Place::Field(_, field)) if is_ours => graph.replace(value, fields[usize::from(field)]),
                Op::Store(Place::Field(_, field)) if is_ours => fields[usize::from(field)] = graph[value].args[1],
                Op::NoteStore if is_ours => {}
                // The interpreter needs a real record, which is made on the way out.
                Op::State(_) if graph[value].args.contains(&record) => {
                    let copy = graph.add_node(block, allocation, &fields, ty);
                    graph[value].args.iter_mut().filter(|arg| **arg == record).for_each(|arg| *arg = copy);
                    graph[block].nodes.extend([copy, value]);
                }
                _ => graph[block].nodes.push(value),
            }
        }
        if let Exit::Jump(target, args) = &mut graph[block].exit
            && is_join(*target)
        {
            args.extend(fields.iter().copied());
        }
        fields_at_exit.insert(block, fields);
    }
}
