//! The body of a vector loop: a straight line of operations on lanes.
//!
//! All lanes of a kernel have one size, and no type: each operation says how it reads their bits. A bool is a mask, of
//! all ones or all zeros. An int in a narrow lane has only its low bits, and a float in a lane of four bytes is a single.

use smallvec::SmallVec;

/// The result of a step: an index into `Kernel::steps`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lane(pub u32);

impl Lane {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Does every step, then tests `exit`, and only then stores and accumulates. So a round is done whole or not at all.
#[derive(Clone, Debug, Default)]
pub struct Kernel {
    /// In bytes: 1, 4 or 8.
    pub lane_size: usize,
    /// Lanes are in the order of memory, so in a loop that runs down it the last lane is the earliest pass.
    pub descends: bool,
    pub steps: Vec<Step>,
    /// If any lane of this mask is set, the kernel stops.
    pub exit: Option<Lane>,
    pub stores: Vec<Store>,
    pub reductions: Vec<Reduction>,
    /// Whether it stops when the program is interrupted.
    pub polls: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Constant(u64),
    /// One of the plan's inputs, in every lane.
    Input(usize),
    /// That input on the first pass, and `stride` more on each.
    Counter {
        input: usize,
        stride: i64,
    },
    Load(Access),
    Apply(Operation, SmallVec<[Lane; 3]>),
}

/// The element that is so many beyond where one of the plan's streams is on this pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub stream: usize,
    pub offset: i64,
    pub element: Element,
}

/// How a value is kept in memory. It is widened to a lane as it is loaded, and narrowed as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Unsigned(usize),
    Signed(usize),
    Float(usize),
}

impl Element {
    pub fn size(self) -> usize {
        let (Element::Unsigned(size) | Element::Signed(size) | Element::Float(size)) = self;
        size
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Store {
    pub access: Access,
    pub value: Lane,
    /// The other lanes' elements are not written at all, not even with what they hold.
    pub mask: Option<Lane>,
}

/// Folds lanes into one of the loop's variables.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// An `AddFloat` is done one lane at a time, in the order of the passes. Any other keeps a partial result in each lane.
    pub operation: Operation,
    pub terms: Vec<Lane>,
    /// Of the partial results.
    pub lane_size: usize,
    /// For the sum of a narrow int type, its bits.
    pub wrap: Option<u32>,
}

impl Reduction {
    pub fn is_ordered(&self) -> bool {
        self.operation == Operation::AddFloat
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Sub,
    /// Not on bytes, as the shifts are not.
    Mul,
    /// Of lanes of eight bytes whose values fit in four.
    MulHalves,
    Min,
    Max,
    And,
    /// `!a & b`
    AndNot,
    Or,
    Xor,
    ShiftLeft(u32),
    ShiftRight(u32),
    ShiftRightLogical(u32),
    /// By a count in each lane, which is below 64. Only on lanes of eight bytes.
    ShiftLeftBy,
    ShiftRightBy,
    Popcount,
    /// Gives lanes of eight bytes, each the sum of its eight unsigned bytes.
    SumBytes,
    Equal,
    Greater,
    /// `mask, if set, if clear`
    Select,

    AddFloat,
    SubFloat,
    MulFloat,
    DivFloat,
    /// NaN spreads, and -0.0 is below 0.0.
    MinFloat,
    MaxFloat,
    /// `b < a ? b : a`
    KeepLeast,
    /// `b > a ? b : a`
    KeepGreatest,
    Sqrt,
    Floor,
    Ceil,
    Truncate,
    /// Of a double, to a double.
    RoundToSingle,
    ToFloat,
    /// Of a single that is in range.
    ToInt,
    EqualFloat,
    LessFloat,
    LessOrEqualFloat,
}

impl Operation {
    pub fn takes_floats(self) -> bool {
        use Operation::*;
        let arithmetic = [AddFloat, SubFloat, MulFloat, DivFloat, MinFloat, MaxFloat, KeepLeast, KeepGreatest, Sqrt];
        let rounding = [Floor, Ceil, Truncate, RoundToSingle, ToInt];
        [&arithmetic[..], &rounding, &[EqualFloat, LessFloat, LessOrEqualFloat]]
            .iter()
            .any(|group| group.contains(&self))
    }

    /// The operand that leaves the other as it is, for an operation that can be a reduction's.
    pub fn identity(self, lane_size: usize) -> u64 {
        let sign = 1u64 << (8 * lane_size - 1);
        match (self, lane_size) {
            (Operation::And, _) => sign | (sign - 1),
            (Operation::Min, _) => sign - 1,
            // For a float this is -0.0.
            (Operation::Max | Operation::AddFloat, _) => sign,
            (Operation::MinFloat | Operation::KeepLeast, _) => float_bits(f64::INFINITY, lane_size),
            (Operation::MaxFloat | Operation::KeepGreatest, _) => float_bits(f64::NEG_INFINITY, lane_size),
            _ => 0,
        }
    }
}

/// The float as a lane of this size holds it.
pub fn float_bits(value: f64, lane_size: usize) -> u64 {
    if lane_size == 4 { (value as f32).to_bits().into() } else { value.to_bits() }
}

impl Step {
    pub fn operands(&self) -> &[Lane] {
        if let Step::Apply(_, operands) = self { operands } else { &[] }
    }
}

impl Kernel {
    /// 1 or -1: how the streams move on each pass.
    pub fn direction(&self) -> i64 {
        if self.descends { -1 } else { 1 }
    }

    pub fn as_constant(&self, lane: Lane) -> Option<u64> {
        if let Step::Constant(bits) = self.steps[lane.index()] { Some(bits) } else { None }
    }

    /// For each of so many lanes, which pass of a round it belongs to.
    pub fn passes_of_lanes(&self, lanes: usize) -> impl Iterator<Item = usize> + use<> {
        let descends = self.descends;
        (0..lanes).map(move |lane| if descends { lanes - 1 - lane } else { lane })
    }

    /// What a counter has in each lane of the first round, beyond its input: as the bytes of a vector.
    pub fn counter_offsets(&self, stride: i64, lanes: usize) -> Vec<u8> {
        let bytes = |pass: usize| stride.wrapping_mul(pass as i64).to_le_bytes().into_iter().take(self.lane_size);
        self.passes_of_lanes(lanes).flat_map(bytes).collect()
    }

    fn results_mut(&mut self) -> impl Iterator<Item = &mut Lane> {
        let stored = self.stores.iter_mut().flat_map(|store| store.mask.iter_mut().chain([&mut store.value]));
        self.exit.iter_mut().chain(stored).chain(self.reductions.iter_mut().flat_map(|it| &mut it.terms))
    }

    /// By step, how many times its result is used.
    pub fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.steps.len()];
        self.steps.iter().flat_map(Step::operands).for_each(|lane| counts[lane.index()] += 1);
        self.clone().results_mut().for_each(|lane| counts[lane.index()] += 1);
        counts
    }

    /// Drops the steps that nothing uses, and puts each of the rest just before its first use. Of two operands the
    /// deeper comes first, so that few results wait in registers.
    pub fn schedule(&mut self) {
        let unordered = std::mem::take(&mut self.steps);
        let mut depths: Vec<usize> = Vec::new();
        for step in &unordered {
            depths.push(1 + step.operands().iter().map(|lane| depths[lane.index()]).max().unwrap_or(0));
        }
        let mut scheduler = Scheduler { placed: vec![None; unordered.len()], unordered, depths, steps: Vec::new() };
        self.results_mut().for_each(|lane| *lane = scheduler.place(*lane));
        self.steps = scheduler.steps;
    }
}

struct Scheduler {
    unordered: Vec<Step>,
    depths: Vec<usize>,
    placed: Vec<Option<Lane>>,
    steps: Vec<Step>,
}

impl Scheduler {
    fn place(&mut self, lane: Lane) -> Lane {
        if let Some(placed) = self.placed[lane.index()] {
            return placed;
        }
        let mut step = self.unordered[lane.index()].clone();
        if let Step::Apply(_, operands) = &mut step {
            let mut deepest_first: Vec<&mut Lane> = operands.iter_mut().collect();
            deepest_first.sort_by_key(|operand| std::cmp::Reverse(self.depths[operand.index()]));
            deepest_first.into_iter().for_each(|operand| *operand = self.place(*operand));
        }
        self.steps.push(step);
        *self.placed[lane.index()].insert(Lane(self.steps.len() as u32 - 1))
    }
}
