//! If-conversion: every block is done for all lanes, and a mask says which passes would really have come to it.

use fourge_bytecode::{Cond, Type};
use rustc_hash::FxHashMap;

use super::{Planned, Planner};
use crate::graph::{BlockId, Exit, Test, Value};
use crate::vector::{Lane, Obstacle, Operation};

const MOST_BRANCHES: usize = 10;

/// A truth table: one bit for each way that all the loop's branches could go. It shows where paths have joined again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Paths([u64; (1 << MOST_BRANCHES) / 64]);

impl Paths {
    const ALL: Paths = Paths([u64::MAX; _]);

    /// Those of these on which that branch goes that way.
    fn taking(mut self, branch: usize, is_taken: bool) -> Paths {
        let others = (0..1usize << MOST_BRANCHES).filter(|path| (path >> branch & 1 == 1) != is_taken);
        others.for_each(|path| self.0[path / 64] &= !(1 << (path % 64)));
        self
    }

    fn or(self, other: Paths) -> Paths {
        Paths(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

#[derive(Default)]
pub(super) struct Masks {
    /// A block that is missing is one that the kernel never does.
    of_blocks: FxHashMap<BlockId, Paths>,
    /// Each set that has been met, but `Paths::ALL`.
    lanes: FxHashMap<Paths, Lane>,
    branches: usize,
}

impl Masks {
    pub fn paths_to(&self, block: BlockId) -> Paths {
        self.of_blocks[&block]
    }

    /// `None` for all the lanes.
    pub fn lane(&self, paths: Paths) -> Option<Lane> {
        self.lanes.get(&paths).copied()
    }

    pub fn of_block(&self, block: BlockId) -> Option<Lane> {
        self.lane(self.paths_to(block))
    }

    pub fn reaches_on_every_pass(&self, block: BlockId) -> bool {
        self.of_blocks.get(&block) == Some(&Paths::ALL)
    }

    /// For a branch that always goes one way while the kernel runs.
    pub fn pass_on(&mut self, from: BlockId, to: BlockId) {
        self.of_blocks.insert(to, self.paths_to(from));
    }
}

impl Planner<'_> {
    /// Works out the block's mask. False if the kernel never does the block.
    pub(super) fn enter(&mut self, block: BlockId) -> bool {
        let paths = match block == self.analysis.this.header {
            true => Some(Paths::ALL),
            false => {
                let jumps: Vec<Paths> = self.jumps_to(block).map(|from| self.masks.paths_to(from)).collect();
                jumps.into_iter().reduce(|a, b| self.union(a, b))
            }
        };
        self.masks.of_blocks.extend(paths.map(|paths| (block, paths)));
        self.masks.of_blocks.contains_key(&block)
    }

    fn jumps_to(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        let is_jump = |from: &BlockId| matches!(self.graph[*from].exit, Exit::Jump(..));
        let jumps = self.analysis.cfg.predecessors(block).iter().copied().filter(is_jump);
        jumps.filter(|from| self.masks.of_blocks.contains_key(from))
    }

    pub(super) fn union(&mut self, a: Paths, b: Paths) -> Paths {
        let both = a.or(b);
        if both != Paths::ALL && !self.masks.lanes.contains_key(&both) {
            let lane = self.or(self.masks.lanes[&a], self.masks.lanes[&b]);
            self.masks.lanes.insert(both, lane);
        }
        both
    }

    pub(super) fn fork(&mut self, block: BlockId, condition: Value, sides: [BlockId; 2]) -> Planned<()> {
        let branch = self.masks.branches;
        if branch == MOST_BRANCHES {
            return Err(Obstacle::TooManyBranches);
        }
        self.masks.branches += 1;
        let holds = self.lane(condition)?;
        for (side, is_taken) in sides.into_iter().zip([true, false]) {
            let goes_there = self.not_if(!is_taken, holds);
            let (paths, lane) = (self.masks.paths_to(block).taking(branch, is_taken), self.within(block, goes_there));
            self.masks.of_blocks.insert(side, paths);
            self.masks.lanes.insert(paths, lane);
        }
        Ok(())
    }

    /// The mask's lanes that come to the block.
    pub(super) fn within(&mut self, block: BlockId, mask: Lane) -> Lane {
        self.masks.of_block(block).map_or(mask, |reaching| self.and(reaching, mask))
    }

    /// Translates each input of a parameter, and chooses among them by the way that each pass came.
    pub(super) fn join<T>(
        &mut self,
        param: Value,
        translate: impl Fn(&mut Self, Value) -> Planned<T>,
        choose: impl Fn(&mut Self, Lane, T, T) -> Planned<T>,
    ) -> Planned<T> {
        let position = self.graph.position_of(param);
        // Each input, with all the ways that pass it.
        let mut inputs: Vec<(Value, Paths)> = Vec::new();
        for from in self.jumps_to(self.graph[param].block).collect::<Vec<_>>() {
            let (input, paths) = (self.graph.jump_args(from)[position], self.masks.paths_to(from));
            match inputs.iter().position(|&(other, _)| other == input) {
                Some(at) => inputs[at].1 = self.union(inputs[at].1, paths),
                None => inputs.push((input, paths)),
            }
        }
        // The first needs no mask, and is most often the one that several ways pass.
        let mut chosen = translate(self, inputs[0].0)?;
        for &(input, paths) in &inputs[1..] {
            let translated = translate(self, input)?;
            chosen = choose(self, self.masks.lanes[&paths], translated, chosen)?;
        }
        Ok(chosen)
    }

    pub(super) fn comparison(&mut self, value: Value, test: Test) -> Planned<Lane> {
        use Operation::{Equal, EqualFloat, Greater, LessFloat, LessOrEqualFloat};
        let [a, b] = [0, 1].map(|position| self.graph[value].args[position]);
        let cond = match test {
            Test::Is(cond) => cond,
            Test::Within | Test::Outside => {
                // With their top bits flipped, unsigned numbers compare as signed ones.
                let [a, b] = [self.exact(a)?, self.exact(b)?];
                let sign = 1 << (8 * self.lane_size() - 1);
                let [a, b] = [a, b].map(|it| self.with_constant(Operation::Xor, it.lane, sign));
                let within = self.apply(Greater, [b, a]);
                return Ok(self.not_if(test == Test::Outside, within));
            }
            _ => return Err(Obstacle::Operation(value)),
        };
        let [a, b] = match self.graph[a].ty {
            Type::INT => [self.exact(a)?.lane, self.exact(b)?.lane],
            Type::BOOL => match (cond, self.graph.as_constant(b)) {
                (Cond::Eq | Cond::Ne, Some(bit)) => {
                    let mask = self.lane(a)?;
                    return Ok(self.not_if(!cond.holds(1, bit), mask));
                }
                _ => [self.lane(a)?, self.lane(b)?].map(|mask| self.bit_of(mask)),
            },
            _ => [self.lane(a)?, self.lane(b)?],
        };
        let (operation, operands) = match cond {
            Cond::Eq | Cond::Ne => (Equal, [a, b]),
            Cond::Gt | Cond::Le => (Greater, [a, b]),
            Cond::Lt | Cond::Ge => (Greater, [b, a]),
            Cond::EqFloat | Cond::NeFloat => (EqualFloat, [a, b]),
            Cond::LtFloat | Cond::NotLtFloat => (LessFloat, [a, b]),
            Cond::GtFloat | Cond::NotGtFloat => (LessFloat, [b, a]),
            Cond::LeFloat | Cond::NotLeFloat => (LessOrEqualFloat, [a, b]),
            Cond::GeFloat | Cond::NotGeFloat => (LessOrEqualFloat, [b, a]),
        };
        use Cond::{Ge, Le, Ne, NeFloat, NotGeFloat, NotGtFloat, NotLeFloat, NotLtFloat};
        let is_negated = matches!(cond, Ne | Le | Ge | NeFloat | NotLtFloat | NotGtFloat | NotLeFloat | NotGeFloat);
        let mask = self.apply(operation, operands);
        Ok(self.not_if(is_negated, mask))
    }
}
