//! From a loop of the graph to its plan. The blocks are read in order, each under the mask of the passes that reach it.

mod checks;
mod floats;
mod ints;
mod masks;
mod memory;
mod reductions;
mod steps;

use fourge_bytecode::{Cond, Type};
use rustc_hash::FxHashMap;

use self::masks::Masks;
use self::memory::Memory;
use super::{Carried, Kernel, Lane, Obstacle, Plan, Step, Trip, cost};
use crate::graph::{BlockId, Cfg, Exit, Graph, Loop, Op, Place, Test, Value};
use crate::interval::Interval;
use crate::loops::{Affine, Bound, LoopAnalysis};

/// In nodes. It also bounds how deep the planner recurses.
const LONGEST_LOOP: usize = 1000;

type Planned<T> = Result<T, Obstacle>;

/// A value of the graph, on several passes at once.
#[derive(Clone, Copy)]
struct Vector {
    lane: Lane,
    /// Of an int's true value, of which a narrow lane has only the low bits.
    range: Interval,
}

struct Planner<'a> {
    graph: &'a Graph,
    analysis: LoopAnalysis<'a>,
    plan: Plan,
    known_steps: FxHashMap<Step, Lane>,
    vectors: FxHashMap<Value, Vector>,
    masks: Masks,
    memory: Memory,
    /// For each value that is worked out from a variable which goes round the loop, that variable.
    accumulators: FxHashMap<Value, Value>,
    /// Those of the variables whose sums must not overflow.
    checked_sums: Vec<Value>,
    /// The masks that make up the kernel's exit.
    exits: Vec<Lane>,
}

/// With the narrowest lanes that give the same results, as more of those fit in a vector.
pub fn plan(graph: &Graph, cfg: &Cfg, this: &Loop) -> Planned<Plan> {
    if this.blocks.iter().map(|&block| 1 + graph[block].nodes.len()).sum::<usize>() > LONGEST_LOOP {
        return Err(Obstacle::TooLong);
    }
    let attempt = |lane_size| {
        let planner = Planner {
            graph,
            analysis: LoopAnalysis::of(graph, cfg, this).ok_or(Obstacle::Uncounted)?,
            plan: Plan { kernel: Kernel { lane_size, ..Kernel::default() }, ..Plan::default() },
            known_steps: FxHashMap::default(),
            vectors: FxHashMap::default(),
            masks: Masks::default(),
            memory: Memory::default(),
            accumulators: FxHashMap::default(),
            checked_sums: Vec::new(),
            exits: Vec::new(),
        };
        planner.finish()
    };
    let wide = attempt(8)?;
    let widest_element = wide.streams.iter().map(|stream| stream.element.size()).max().unwrap_or(8);
    let narrower = [1, 4].into_iter().filter(|&size| size >= widest_element).find_map(|size| attempt(size).ok());
    Ok(narrower.unwrap_or(wide))
}

impl Planner<'_> {
    fn finish(mut self) -> Planned<Plan> {
        let (graph, this) = (self.graph, self.analysis.this);
        let bounds = self.analysis.bounds(graph);
        let counted: Vec<BlockId> = bounds.iter().filter(|bound| self.add_trip(bound)).map(|it| it.block).collect();
        if counted.is_empty() {
            return Err(Obstacle::Uncounted);
        }
        if self.plan.trips.iter().any(|trip| self.is_short(trip)) {
            return Err(Obstacle::FewPasses);
        }
        let next_values = graph.jump_args(self.analysis.latch);
        let mut carried = Vec::new();
        for (&param, &next) in graph[this.header].params.iter().zip(next_values) {
            let induction = self.analysis.inductions.get(&param).map(|it| Carried::Induction(it.step));
            carried.push(induction.or_else(|| self.carried_item(param, next)));
            if carried[carried.len() - 1].is_none() {
                self.accumulators.insert(param, param);
            }
        }
        for &block in &this.blocks {
            if self.enter(block) {
                graph[block].params.iter().for_each(|&param| self.follow_accumulator(param));
                graph[block].nodes.iter().try_for_each(|&value| self.node(value))?;
                self.leave(block, counted.contains(&block))?;
            }
        }
        if !self.masks.reaches_on_every_pass(self.analysis.latch) {
            return Err(Obstacle::LeavesEarly);
        }
        for ((&param, &next), carried) in graph[this.header].params.iter().zip(next_values).zip(carried) {
            let carried = carried.map_or_else(|| self.reduction(param, next), Ok)?;
            self.plan.carried.push(carried);
        }
        self.finish_stores();
        if self.plan.kernel.stores.is_empty() && self.plan.kernel.reductions.is_empty() {
            return Err(Obstacle::NothingToDo);
        }
        self.plan.kernel.schedule();
        self.find_dependences()?;
        self.decide_on_resuming();
        self.plan.scalar_cost += 1;
        Ok(self.plan)
    }

    /// False unless the test ends the loop after a number of passes that is known as it starts.
    fn add_trip(&mut self, bound: &Bound) -> bool {
        let affine = |value| self.analysis.affine(self.graph, value);
        let (Some(tested), Some(end)) = (affine(bound.tested), affine(bound.bound)) else { return false };
        let Some(stride) = self.analysis.stride(self.graph, &tested).filter(|&stride| stride != 0) else {
            return false;
        };
        let leaves = self.graph[bound.block].exit.successors().iter().any(|&next| !self.is_in_loop(next));
        if !leaves || bound.slack(stride > 0).is_none() && bound.test != Test::Is(Cond::Ne) {
            return false;
        }
        let (from, to) = if stride > 0 { (tested, end) } else { (end, tested) };
        self.plan.trips.push(Trip { from, to, step: stride.unsigned_abs(), is_unsigned: bound.test == Test::Within });
        true
    }

    /// Whether the loop always has too few passes for a kernel.
    fn is_short(&self, trip: &Trip) -> bool {
        let distance = trip.to.clone().plus(&trip.from, -1);
        let on_entry = distance.terms.iter().fold(Affine::constant(distance.constant), |sum, &(value, factor)| {
            let first = self.analysis.inductions.get(&value).and_then(|it| self.analysis.affine(self.graph, it.first));
            sum.plus(&first.unwrap_or_else(|| Affine::of(value)), factor)
        });
        on_entry.as_constant().is_some_and(|distance| distance as u64 / trip.step < cost::FEWEST_PASSES as u64)
    }

    fn is_in_loop(&self, block: BlockId) -> bool {
        self.analysis.cfg.loops_around(block).next().is_some_and(|it| it.header == self.analysis.this.header)
    }

    fn decide_on_resuming(&mut self) {
        let plan = &self.plan;
        let stops_for_a_while = !plan.hazards.is_empty()
            || plan.most_passes.is_some()
            || plan.limits.iter().any(|limit| limit.may_start_outside);
        let mut params = self.graph[self.analysis.this.header].params.iter().enumerate();
        let counter = params.find_map(|(at, &param)| Some((at, self.analysis.constant_step(self.graph, param)?)));
        self.plan.resumes = counter.filter(|_| stops_for_a_while);
    }

    /// Sees to the node's effect. A value is translated only if something turns out to need it.
    fn node(&mut self, value: Value) -> Planned<()> {
        let node = &self.graph[value];
        self.plan.scalar_cost += cost::of_node(node.op);
        if self.is_invariant_inside(value) {
            self.analysis.assumed_invariant.insert(value);
            self.plan.prelude.push(value);
            return self.note_invariant_load(value);
        }
        self.follow_accumulator(value);
        match node.op {
            Op::Load(Place::Item(_) | Place::Part(..)) | Op::CharCode => self.load(value),
            Op::Store(Place::Item(_) | Place::Part(..)) => self.store(value),
            Op::Check(_) | Op::Guard(_) => self.require(node.args[0], true, node.block),
            Op::Poll(_) => {
                self.plan.kernel.polls = true;
                Ok(())
            }
            op if op.is_removable() => Ok(()),
            _ => Err(Obstacle::Operation(value)),
        }
    }

    /// Whether the node can be in the prelude. It has not been hoisted because only some passes come to it, or because
    /// the loop stores into a list of its type.
    fn is_invariant_inside(&self, value: Value) -> bool {
        use Op::*;
        let node = &self.graph[value];
        let inputs = match node.op {
            Check(_) | Guard(_) => &node.args[..1],
            Load(Place::Entry(_)) => return false,
            Unary(_) | Binary(_) | Compare(_) | Select | Load(_) | Unbox(_) | Cast(_) => &node.args[..],
            MemberAddress(..) | ElementAddress(_) => &node.args[..],
            _ => return false,
        };
        inputs.iter().chain(&node.guard).all(|&input| self.analysis.is_invariant(self.graph, input))
    }

    fn leave(&mut self, block: BlockId, is_counted: bool) -> Planned<()> {
        let (condition, sides) = match self.graph[block].exit {
            Exit::Jump(..) => return Ok(()),
            Exit::Branch(condition, sides) => (condition, sides),
            _ => return Err(Obstacle::TooManyBranches),
        };
        let (usual, other) = match (sides.map(|side| self.is_in_loop(side)), self.index_test(condition)) {
            ([true, true], None) => {
                self.plan.scalar_cost += cost::BRANCH_COST;
                return self.fork(block, condition, sides);
            }
            // What is loaded under a test of its index must not be loaded for the lanes that fail it.
            ([true, true], Some(holds_within)) if !holds_within => (1, 0),
            ([true, _], _) => (0, 1),
            _ => (1, 0),
        };
        if !is_counted {
            let is_rare = self.is_in_loop(sides[other]) || matches!(self.graph[sides[other]].exit, Exit::Fail(_));
            if !is_rare {
                return Err(Obstacle::LeavesEarly);
            }
            self.require(condition, usual == 0, block)?;
        }
        self.masks.pass_on(block, sides[usual]);
        Ok(())
    }

    /// If the condition tests an index against a length, whether it holds for those that are within it.
    fn index_test(&self, condition: Value) -> Option<bool> {
        match self.graph.as_comparison(condition)?.0 {
            Test::Within => Some(true),
            Test::Outside => Some(false),
            _ => None,
        }
    }

    fn vector(&mut self, value: Value) -> Planned<Vector> {
        if let Some(&vector) = self.vectors.get(&value) {
            return Ok(vector);
        }
        if let Some(&param) = self.accumulators.get(&value) {
            return Err(Obstacle::Recurrence(param));
        }
        let node = &self.graph[value];
        let fits_a_lane = matches!(node.ty, Type::BOOL | Type::INT) || node.ty == Type::FLOAT && self.lane_size() > 1;
        let vector = match node.op {
            _ if !fits_a_lane => return Err(Obstacle::Operation(value)),
            Op::Const(bits) => self.literal(value, bits)?,
            _ if self.analysis.is_invariant(self.graph, value) => {
                let input = self.input(value);
                self.step(Step::Input(input)).into()
            }
            Op::Param if node.block == self.analysis.this.header => {
                let stride = self.analysis.constant_step(self.graph, value).ok_or(Obstacle::Recurrence(value))?;
                let input = self.input(value);
                self.step(Step::Counter { input, stride }).into()
            }
            Op::Param => self.join(value, Self::vector, |this, mask, a, b| Ok(this.choose(mask, a, b)))?,
            Op::Select => {
                let [mask, a, b] = [self.vector(node.args[0])?, self.vector(node.args[1])?, self.vector(node.args[2])?];
                self.choose(mask.lane, a, b)
            }
            Op::Compare(test) => self.comparison(value, test)?.into(),
            _ if node.ty == Type::FLOAT => self.float_operation(value)?.into(),
            _ => self.int_operation(value)?,
        };
        self.vectors.insert(value, vector);
        Ok(vector)
    }

    fn lane(&mut self, value: Value) -> Planned<Lane> {
        Ok(self.vector(value)?.lane)
    }

    fn literal(&mut self, value: Value, bits: u64) -> Planned<Vector> {
        Ok(match self.graph[value].ty {
            Type::BOOL => self.constant(bits.wrapping_neg()).into(),
            Type::INT => Vector { lane: self.constant(bits), range: Interval::only(bits as i64) },
            _ => self.exact_float(f64::from_bits(bits)).ok_or(Obstacle::Operation(value))?.into(),
        })
    }

    fn input(&mut self, value: Value) -> usize {
        self.plan.inputs.push(value);
        self.plan.inputs.len() - 1
    }

    fn choose(&mut self, mask: Lane, a: Vector, b: Vector) -> Vector {
        Vector { lane: self.select(mask, a.lane, b.lane), range: a.range.union(b.range) }
    }

    fn lane_size(&self) -> usize {
        self.plan.kernel.lane_size
    }
}

impl From<Lane> for Vector {
    fn from(lane: Lane) -> Vector {
        Vector { lane, range: Interval::ANY }
    }
}
