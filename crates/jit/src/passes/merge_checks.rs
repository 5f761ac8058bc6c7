//! Range check merging: replaces the checks of `l[i]`, `l[i + 1]` … `l[i + 8]` by guards on the least index and the
//! greatest, where the first of them was.
//!
//! The later indexes might never have been used. Then the guard fails needlessly, and the code is compiled again as it is.

use fourge_bytecode::{BinaryOp, Type};
use fourge_runtime::{Assumption, Linkage};
use rustc_hash::FxHashMap;

use super::append;
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Place, Test, Value};

/// Far too small for an index to wrap round on its way from the least to the greatest.
const LARGEST_OFFSET: u64 = 1 << 31;
/// In dominators, from one check of a group to the next.
const LONGEST_GAP: usize = 32;

/// What the checks of one group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// `None` for constant indexes.
    base: Option<Value>,
    length: Value,
    /// The state and assumption of checks that are guards already.
    exit: Option<(Value, Assumption)>,
}

struct Group {
    key: Key,
    exit: (Value, Assumption),
    /// Each dominates the next.
    checks: Vec<Value>,
    least: i64,
    greatest: i64,
}

pub fn merge_checks(graph: &mut Graph, linkage: &Linkage) {
    let groups = find_groups(graph, &Cfg::of(graph));
    let is_a_gain = |group: &&Group| group.checks.len() > group.ends().count();
    let by_first: FxHashMap<Value, &Group> = groups.iter().filter(is_a_gain).map(|it| (it.checks[0], it)).collect();
    for block in (0..graph.blocks.len() as u32).map(BlockId) {
        for value in std::mem::take(&mut graph[block].nodes) {
            match by_first.get(&value) {
                Some(group) => group.replace_by_guards(graph, linkage, block),
                None => graph[block].nodes.push(value),
            }
        }
    }
    graph.refresh_all();
}

fn find_groups(graph: &Graph, cfg: &Cfg) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut latest: FxHashMap<Key, usize> = FxHashMap::default();
    for &block in &cfg.order {
        // Where the interpreter could take over, as nothing that it would do again has had an effect since.
        let mut checkpoint = None;
        for &check in &graph[block].nodes {
            let node = &graph[check];
            match node.op {
                Op::Checkpoint => checkpoint = Some((node.args[0], Assumption::IndexesInRange)),
                Op::Check(_) | Op::Guard(_) => {}
                op if op.is_removable() => {}
                _ => checkpoint = None,
            }
            let Some((key, offset)) = range_check(graph, check) else { continue };
            let group = latest.get(&key).map(|&index| &mut groups[index]);
            if let Some(group) = group.filter(|group| group.leads_to(graph, cfg, block)) {
                group.checks.push(check);
                group.least = group.least.min(offset);
                group.greatest = group.greatest.max(offset);
            } else if let Some(exit) = key.exit.or(checkpoint) {
                latest.insert(key, groups.len());
                groups.push(Group { key, exit, checks: vec![check], least: offset, greatest: offset });
            }
        }
    }
    groups
}

/// If the node checks an index: its group, and what the index adds to the group's base.
fn range_check(graph: &Graph, check: Value) -> Option<(Key, i64)> {
    let node = &graph[check];
    let exit = match node.op {
        Op::Check(_) => None,
        Op::Guard(assumption @ (Assumption::IndexesInRange | Assumption::InvariantChecks)) => {
            Some((node.args[1], assumption))
        }
        _ => return None,
    };
    let (Test::Within, index, length) = graph.as_comparison(node.args[0])? else { return None };
    let (base, offset) = graph.base_and_offset(index);
    let is_a_length = match graph[length].op {
        Op::Const(bits) => bits < LARGEST_OFFSET,
        op => matches!(op, Op::Load(Place::Length(_) | Place::StrChars)),
    };
    let is_plausible = offset.unsigned_abs() < LARGEST_OFFSET && (base.is_some() || offset >= 0);
    (is_a_length && is_plausible).then_some((Key { base, length, exit }, offset))
}

impl Group {
    /// Whether only what has been read from memory decides if `block` follows the last check. Any other test between
    /// them may well be what keeps the next index in range.
    fn leads_to(&self, graph: &Graph, cfg: &Cfg, block: BlockId) -> bool {
        let last = graph[self.checks[self.checks.len() - 1]].block;
        let is_data = |value: Value| {
            let is_element = matches!(graph[value].op, Op::Load(Place::Item(_) | Place::Part(..)) | Op::CharCode);
            is_element || graph[value].ty == Type::FLOAT
        };
        let mut below = block;
        for _ in 0..LONGEST_GAP {
            if below == last {
                return true;
            }
            let above = cfg.dominator(below);
            let is_side = !matches!(graph[above].exit, Exit::Jump(..)) && cfg.predecessors(below) == [above];
            if is_side && !graph.fact_on_edge(above, below).is_some_and(|(_, a, b)| is_data(a) || is_data(b)) {
                return false;
            }
            below = above;
        }
        false
    }

    /// The offsets that need a guard.
    fn ends(&self) -> impl Iterator<Item = i64> {
        self.key.base.map(|_| self.least).into_iter().chain([self.greatest])
    }

    fn replace_by_guards(&self, graph: &mut Graph, linkage: &Linkage, block: BlockId) {
        let (state, assumption) = self.exit;
        let base = self.key.base.unwrap_or_else(|| graph.int(0));
        let mut guard = graph.bool(true);
        for offset in self.ends() {
            let offset = graph.int(offset);
            let index = append(graph, linkage, block, Op::Binary(BinaryOp::AddInt), &[base, offset], Type::INT);
            let within =
                append(graph, linkage, block, Op::Compare(Test::Within), &[index, self.key.length], Type::BOOL);
            guard = append(graph, linkage, block, Op::Guard(assumption), &[within, state], Type::UNIT);
        }
        self.checks.iter().for_each(|&check| graph.replace(check, guard));
    }
}
