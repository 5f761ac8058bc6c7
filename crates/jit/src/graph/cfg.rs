//! The shape of a graph: order, predecessors, dominators and loops.

use super::{BlockId, Graph};

pub struct Loop {
    pub header: BlockId,
    /// In reverse postorder, with those of inner loops.
    pub blocks: Vec<BlockId>,
    /// The blocks that jump back to the header.
    pub latches: Vec<BlockId>,
    pub is_innermost: bool,
    /// The next loop out, in `Cfg::loops`.
    parent: Option<usize>,
}

impl Loop {
    /// Whether every pass that goes round again has been through the block.
    pub fn runs_on_every_pass(&self, cfg: &Cfg, block: BlockId) -> bool {
        self.latches.iter().all(|&latch| cfg.dominates(block, latch))
    }
}

/// Covers the reachable blocks. Graphs are reducible, as bytecode's loops are structured.
pub struct Cfg {
    /// Reverse postorder: each block comes after all its predecessors but those that jump back.
    pub order: Vec<BlockId>,
    /// Each loop comes before those around it.
    pub loops: Vec<Loop>,
    /// By block, in `loops`.
    innermost_loop: Vec<Option<usize>>,
    position: Vec<usize>,
    predecessors: Vec<Vec<BlockId>>,
    dominator: Vec<BlockId>,
    /// Each block's number in a preorder of the dominator tree, and the size of its subtree.
    subtree: Vec<(usize, usize)>,
}

impl Cfg {
    pub fn of(graph: &Graph) -> Cfg {
        let count = graph.blocks.len();
        let mut cfg = Cfg {
            order: reverse_postorder(graph),
            loops: Vec::new(),
            innermost_loop: vec![None; count],
            position: vec![usize::MAX; count],
            predecessors: vec![Vec::new(); count],
            dominator: vec![BlockId::ENTRY; count],
            subtree: vec![(0, 1); count],
        };
        for (position, &block) in cfg.order.iter().enumerate() {
            cfg.position[block.index()] = position;
            graph[block].exit.successors().iter().for_each(|next| cfg.predecessors[next.index()].push(block));
        }
        cfg.find_dominators();
        cfg.find_loops();
        cfg
    }

    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.position[block.index()] != usize::MAX
    }

    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block.index()]
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position[from.index()] >= self.position[to.index()]
    }

    /// Innermost first.
    pub fn loops_around(&self, block: BlockId) -> impl Iterator<Item = &Loop> {
        let indexes = std::iter::successors(self.innermost_loop[block.index()], |&index| self.loops[index].parent);
        indexes.map(|index| &self.loops[index])
    }

    pub fn is_header(&self, block: BlockId) -> bool {
        self.loops_around(block).next().is_some_and(|it| it.header == block)
    }

    /// Which side of the block's branch stays in a loop that the other leaves.
    pub fn side_in_loop(&self, block: BlockId, sides: [BlockId; 2]) -> Option<usize> {
        let this = self.innermost_loop[block.index()];
        let stays = sides.map(|side| self.innermost_loop[side.index()] == this);
        (stays[0] != stays[1]).then_some(usize::from(stays[1]))
    }

    /// The immediate one. That of a loop's header is the block that enters the loop.
    pub fn dominator(&self, block: BlockId) -> BlockId {
        self.dominator[block.index()]
    }

    pub fn dominates(&self, a: BlockId, b: BlockId) -> bool {
        let (first, size) = self.subtree[a.index()];
        (first..first + size).contains(&self.subtree[b.index()].0)
    }

    /// Back edges make no difference in a reducible graph, so one pass is enough.
    fn find_dominators(&mut self) {
        for &block in &self.order[1..] {
            // Latest first, so that the joins of a long chain of `else if` climb the tree only once.
            let latest_first = self.predecessors(block).iter().rev().copied();
            let forward = latest_first.filter(|&from| !self.is_back_edge(from, block));
            self.dominator[block.index()] =
                forward.reduce(|a, b| self.common_dominator(a, b)).unwrap_or(BlockId::ENTRY);
        }
        for &block in self.order[1..].iter().rev() {
            self.subtree[self.dominator[block.index()].index()].1 += self.subtree[block.index()].1;
        }
        let mut next_number = vec![1; self.position.len()];
        for &block in &self.order[1..] {
            let parent = self.dominator(block).index();
            let number = next_number[parent];
            next_number[parent] += self.subtree[block.index()].1;
            next_number[block.index()] = number + 1;
            self.subtree[block.index()].0 = number;
        }
    }

    pub fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            if self.position[a.index()] > self.position[b.index()] {
                a = self.dominator(a)
            } else {
                b = self.dominator(b)
            }
        }
        a
    }

    fn find_loops(&mut self) {
        // By block, the last loop that it was found to be in.
        let mut seen_in = vec![None; self.position.len()];
        for &header in self.order.iter().rev() {
            let jumps_back = |from: &BlockId| self.is_back_edge(*from, header);
            let latches: Vec<_> = self.predecessors(header).iter().copied().filter(jumps_back).collect();
            if latches.is_empty() {
                continue;
            }
            let this = self.loops.len();
            seen_in[header.index()] = Some(this);
            self.innermost_loop[header.index()] = Some(this);
            let mut blocks = vec![header];
            let mut unvisited = latches.clone();
            let mut is_innermost = true;
            while let Some(block) = unvisited.pop() {
                match seen_in[block.index()].replace(this) {
                    Some(same) if same == this => continue,
                    Some(inner) => {
                        self.loops[inner].parent = Some(this);
                        is_innermost = false;
                    }
                    None => self.innermost_loop[block.index()] = Some(this),
                }
                blocks.push(block);
                unvisited.extend(self.predecessors(block));
            }
            blocks.sort_by_key(|block| self.position[block.index()]);
            self.loops.push(Loop { header, blocks, latches, is_innermost, parent: None });
        }
    }
}

fn reverse_postorder(graph: &Graph) -> Vec<BlockId> {
    let mut visited = vec![false; graph.blocks.len()];
    let (mut order, mut path) = (Vec::new(), vec![(BlockId::ENTRY, graph[BlockId::ENTRY].exit.successors())]);
    while let Some((block, unvisited)) = path.last_mut() {
        match unvisited.split_off_last() {
            Some(&next) if !std::mem::replace(&mut visited[next.index()], true) => {
                path.push((next, graph[next].exit.successors()));
            }
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
