//! Dead code elimination: drops unreachable blocks, parameters that always get one value, and whatever nothing uses.

use rustc_hash::FxHashSet;

use crate::graph::{Block, BlockId, Cfg, Exit, Graph, Op, Value};

pub fn clean_up(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for block in (0..graph.blocks.len() as u32).map(BlockId).filter(|&block| !cfg.is_reachable(block)) {
        graph[block] = Block::default();
    }
    while replace_redundant_params(graph, &cfg) {}
    graph.refresh_all();
    remove_unused(graph, &cfg);
}

/// True if there was one, as replacing it may make another redundant.
fn replace_redundant_params(graph: &mut Graph, cfg: &Cfg) -> bool {
    let mut changed = false;
    for &block in &cfg.order[1..] {
        for (index, param) in graph[block].params.clone().into_iter().enumerate() {
            let inputs = cfg.predecessors(block).iter().map(|&from| graph.resolve(graph.jump_args(from)[index]));
            let mut others = inputs.filter(|&input| input != param);
            if graph.resolve(param) == param
                && let Some(first) = others.next()
                && others.all(|input| input == first)
            {
                graph.replace(param, first);
                changed = true;
            }
        }
    }
    changed
}

fn remove_unused(graph: &mut Graph, cfg: &Cfg) {
    let used = find_used(graph, cfg);
    for &block in &cfg.order {
        graph[block].nodes.retain(|value| used[value.index()]);
        if block == BlockId::ENTRY {
            continue;
        }
        let params = graph[block].params.clone();
        graph[block].params.retain(|param| used[param.index()]);
        for &from in cfg.predecessors(block) {
            if let Exit::Jump(_, args) = &mut graph[from].exit {
                let mut params = params.iter();
                args.retain(|_| params.next().is_some_and(|param| used[param.index()]));
            }
        }
    }
}

/// By value, whether some effect depends on it.
fn find_used(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let mut positions = vec![0; graph.nodes.len()];
    let mut unvisited: Vec<Value> = Vec::new();
    for block in cfg.order.iter().map(|&block| &graph[block]) {
        block.params.iter().enumerate().for_each(|(position, param)| positions[param.index()] = position);
        unvisited.extend(block.nodes.iter().filter(|&&value| !graph[value].op.is_removable()));
        if !matches!(block.exit, Exit::Jump(..)) {
            unvisited.extend(block.exit.operands());
        }
    }
    let mut used = vec![false; graph.nodes.len()];
    let sources = |value: Value| {
        let node = &graph[value];
        let predecessors = if node.op == Op::Param { cfg.predecessors(node.block) } else { &[] };
        let position = positions[value.index()];
        node.args.iter().copied().chain(predecessors.iter().map(move |&from| graph.jump_args(from)[position]))
    };
    let mark = |used: &mut [bool], mut unvisited: Vec<Value>| {
        while let Some(value) = unvisited.pop() {
            if !std::mem::replace(&mut used[value.index()], true) {
                unvisited.extend(sources(value));
            }
        }
    };
    mark(&mut used, unvisited);

    // What is built on itself round a loop, as in `text = text + text`, runs out of memory even if nothing reads it.
    for &value in cfg.order.iter().flat_map(|&block| &graph[block].nodes) {
        let is_unused_param = |&arg: &Value| !used[arg.index()] && graph.is_join_param(arg);
        if graph[value].op.holds_its_arguments()
            && graph[value].args.iter().any(is_unused_param)
            && depends_on_itself(value, |value| sources(value).filter(|source| !used[source.index()]))
        {
            mark(&mut used, vec![value]);
        }
    }
    used
}

fn depends_on_itself<I: Iterator<Item = Value>>(start: Value, sources: impl Fn(Value) -> I) -> bool {
    let (mut seen, mut unvisited) = (FxHashSet::default(), vec![start]);
    while let Some(value) = unvisited.pop() {
        unvisited.extend(sources(value).filter(|&source| seen.insert(source)));
    }
    seen.contains(&start)
}
