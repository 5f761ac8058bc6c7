//! Write barrier elimination. Until the next collection, an object needs no barrier if it is new or has had one, nor
//! for a reference that it held already, as when a list is sorted.

use smallvec::SmallVec;

use crate::graph::{Cfg, Graph, Op, Place, Value};

/// The oldest is forgotten to make room.
const MOST_FACTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Fact {
    /// The next collection will scan the object, or else find it dead.
    Unwatched(Value),
    Holds {
        object: Value,
        reference: Value,
    },
}

type Facts = SmallVec<[Fact; MOST_FACTS]>;

pub fn drop_needless_barriers(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    // Empty for the blocks that jump back, so nothing is known at a loop's header.
    let mut at_exit = vec![Facts::new(); graph.blocks.len()];
    for &block in &cfg.order {
        let mut ways_in = cfg.predecessors(block).iter().map(|from| &at_exit[from.index()]);
        let mut facts = ways_in.next().cloned().unwrap_or_default();
        ways_in.for_each(|other| facts.retain(|fact| other.contains(fact)));
        let mut nodes = std::mem::take(&mut graph[block].nodes);
        let mut latest_store = None;
        nodes.retain(|&value| {
            let node = &graph[value];
            let learnt = match node.op {
                Op::NoteStore => {
                    let unwatched = Fact::Unwatched(node.args[0]);
                    let held = latest_store.take().and_then(|store| held_after(graph, store));
                    if facts.iter().any(|&fact| fact == unwatched || Some(fact) == held) {
                        return false;
                    }
                    Some(unwatched)
                }
                Op::Store(_) => {
                    latest_store = Some(value);
                    None
                }
                Op::Load(_) => held_after(graph, value),
                Op::Check(_) | Op::Guard(_) => None,
                op if !op.may_branch() => None,
                op => {
                    facts.clear();
                    matches!(op, Op::NewRecord(_)).then_some(Fact::Unwatched(value))
                }
            };
            if learnt.is_some() && facts.len() == MOST_FACTS {
                facts.remove(0);
            }
            facts.extend(learnt);
            true
        });
        graph[block].nodes = nodes;
        at_exit[block.index()] = facts;
    }
}

/// What a load or store of a reference shows an object to hold.
fn held_after(graph: &Graph, access: Value) -> Option<Fact> {
    let node = &graph[access];
    let (place, reference) = match node.op {
        Op::Load(place) => (place, access),
        Op::Store(place) => (place, *node.args.last()?),
        _ => return None,
    };
    let object = match place {
        Place::Field(..) => node.args[0],
        Place::Item(_) if let Op::Load(Place::Data(_)) = graph[node.args[0]].op => graph[node.args[0]].args[0],
        _ => return None,
    };
    graph[reference].ty.is_reference().then_some(Fact::Holds { object, reference })
}
