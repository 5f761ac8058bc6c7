//! A kernel as Cranelift IR, on vectors of 128 bits. It runs on any processor.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData, types};

use super::{Lowering, Start};
use crate::vector::{Access, Element, Kernel, Operation, Plan, Reduction, Step, Store};

const VECTOR_SIZE: usize = 16;

struct Emitter<'l, 'a, 'f> {
    lowering: &'l mut Lowering<'a, 'f>,
    kernel: &'l Kernel,
    streams: &'l [ir::Value],
    /// By step, the vector of each constant and input.
    invariants: Vec<Option<ir::Value>>,
    /// Takes the stores of lanes that are masked off.
    discard: ir::StackSlot,
}

/// All that changes from round to round.
#[derive(Clone)]
struct Progress {
    moved: ir::Value,
    accumulators: Vec<ir::Value>,
    /// In the order of their steps.
    counters: Vec<ir::Value>,
}

impl Progress {
    fn values(&self) -> Vec<ir::Value> {
        [&[self.moved][..], &self.accumulators, &self.counters].concat()
    }
}

pub(super) fn scalar_type(element: Element) -> ir::Type {
    match element {
        Element::Float(4) => types::F32,
        Element::Float(_) => types::F64,
        _ => int_type(element.size()),
    }
}

pub(super) fn int_type(size: usize) -> ir::Type {
    ir::Type::int_with_byte_size(size as u16).expect("a size is a power of two")
}

/// How a new value must compare with the one so far, for `KeepLeast` or `KeepGreatest` to take it.
pub(super) fn order_kept_by(operation: Operation) -> FloatCC {
    if operation == Operation::KeepLeast { FloatCC::LessThan } else { FloatCC::GreaterThan }
}

fn vector_of(lane: ir::Type) -> ir::Type {
    lane.by(VECTOR_SIZE as u32 / lane.bytes()).expect("there is a vector of every lane")
}

/// Uses the block of arguments only for the reductions, as a wide kernel does. Gives how far the streams have moved.
pub(super) fn emit(lowering: &mut Lowering, plan: &Plan, start: &Start, block: ir::StackSlot) -> ir::Value {
    let (kernel, arguments, discard) = (&plan.kernel, plan.arguments(), lowering.stack_array(1));
    let address = lowering.b.ins().stack_addr(types::I64, block, 0);
    let mut emitter = Emitter { lowering, kernel, streams: &start.streams, invariants: Vec::new(), discard };
    let mut first = Progress { moved: emitter.lowering.word(0), accumulators: Vec::new(), counters: Vec::new() };
    for step in &kernel.steps {
        let invariant = match *step {
            Step::Constant(bits) => Some(emitter.constant(bits, kernel.lane_size)),
            Step::Input(input) => Some(emitter.splat(start.inputs[input])),
            Step::Counter { input, stride } => {
                let offsets = emitter.bytes(&kernel.counter_offsets(stride, emitter.lanes()), emitter.ints());
                let base = emitter.splat(start.inputs[input]);
                first.counters.push(emitter.lowering.b.ins().iadd(base, offsets));
                Some(emitter.constant(stride.wrapping_mul(emitter.lanes() as i64) as u64, kernel.lane_size))
            }
            _ => None,
        };
        emitter.invariants.push(invariant);
    }
    for (index, reduction) in kernel.reductions.iter().enumerate() {
        first.accumulators.push(match reduction.is_ordered() {
            true => emitter.lowering.read(types::F64, address, arguments.reduction(index)),
            false => emitter.constant(reduction.operation.identity(reduction.lane_size), reduction.lane_size),
        });
    }
    let last = emitter.rounds(first, start.distance);
    let address = lowering.b.ins().stack_addr(types::I64, block, 0);
    for (index, &accumulator) in last.accumulators.iter().enumerate() {
        lowering.b.ins().store(unaligned(), accumulator, address, arguments.reduction(index) as i32);
    }
    last.moved
}

fn unaligned() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}

impl Emitter<'_, '_, '_> {
    fn lanes(&self) -> usize {
        VECTOR_SIZE / self.kernel.lane_size
    }

    fn ints(&self) -> ir::Type {
        vector_of(int_type(self.kernel.lane_size))
    }

    fn floats(&self) -> ir::Type {
        vector_of(scalar_type(Element::Float(self.kernel.lane_size)))
    }

    /// The same bits, as another type.
    fn cast(&mut self, vector: ir::Value, ty: ir::Type) -> ir::Value {
        let b = &mut self.lowering.b;
        if b.func.dfg.value_type(vector) == ty {
            return vector;
        }
        b.ins().bitcast(ty, MemFlagsData::new().with_endianness(Endianness::Little), vector)
    }

    fn bytes(&mut self, bytes: &[u8], ty: ir::Type) -> ir::Value {
        let constant = self.lowering.b.func.dfg.constants.insert(bytes.into());
        self.lowering.b.ins().vconst(ty, constant)
    }

    fn constant(&mut self, bits: u64, lane_size: usize) -> ir::Value {
        self.bytes(&bits.to_le_bytes()[..lane_size].repeat(VECTOR_SIZE / lane_size), vector_of(int_type(lane_size)))
    }

    fn splat(&mut self, word: ir::Value) -> ir::Value {
        let (ty, b) = (self.ints(), &mut self.lowering.b);
        let lane = if ty == types::I64X2 { word } else { b.ins().ireduce(ty.lane_type(), word) };
        b.ins().splat(ty, lane)
    }

    /// A block that takes the like of this, and what it takes.
    fn block_like(&mut self, progress: &Progress) -> (ir::Block, Progress) {
        let b = &mut self.lowering.b;
        let block = b.create_block();
        let mut param = |value: &ir::Value| b.append_block_param(block, b.func.dfg.value_type(*value));
        let moved = param(&progress.moved);
        let accumulators = progress.accumulators.iter().map(&mut param).collect();
        (block, Progress { moved, accumulators, counters: progress.counters.iter().map(param).collect() })
    }

    fn rounds(&mut self, first: Progress, distance: ir::Value) -> Progress {
        let kernel = self.kernel;
        let unrolling = match kernel.steps.len() + kernel.stores.iter().filter(|it| it.mask.is_some()).count() * 20 {
            _ if kernel.exit.is_some() => 1,
            ..8 if self.lanes() == 2 => 4,
            ..24 => 2,
            _ => 1,
        };
        let ((head, mut progress), (done, last)) = (self.block_like(&first), self.block_like(&first));
        // Rounded towards zero, to whole passes of the unrolled loop.
        let stride = (unrolling * self.lanes()) as i64;
        let passes = self.lowering.multiple(distance, kernel.direction());
        let passes = self.lowering.b.ins().band_imm_s(passes, -stride);
        let distance = self.lowering.multiple(passes, kernel.direction());
        let is_nothing = self.lowering.b.ins().icmp_imm_s(IntCC::Equal, distance, 0);
        self.lowering.leave_if(is_nothing, done, &first.values());
        self.lowering.jump(head, &first.values());

        self.lowering.b.switch_to_block(head);
        if kernel.polls {
            let is_interrupted = self.lowering.is_alarm_raised();
            self.lowering.leave_if(is_interrupted, done, &progress.values());
        }
        (0..unrolling).for_each(|round| self.round(round, &mut progress, done));
        progress.moved = self.lowering.b.ins().iadd_imm_s(progress.moved, stride * kernel.direction());
        let has_more = self.lowering.b.ins().icmp(IntCC::NotEqual, progress.moved, distance);
        self.lowering.leave_if(has_more, head, &progress.values());
        self.lowering.jump(done, &progress.values());
        self.lowering.b.switch_to_block(done);
        last
    }

    /// `round` is how many have been done since `progress.moved` was brought up to date.
    fn round(&mut self, round: usize, progress: &mut Progress, done: ir::Block) {
        let (kernel, before) = (self.kernel, progress.values());
        let mut results: Vec<ir::Value> = Vec::new();
        let mut counters = progress.counters.iter_mut();
        for (step, invariant) in kernel.steps.iter().zip(self.invariants.clone()) {
            results.push(match (step, invariant) {
                (Step::Counter { .. }, Some(gain)) => {
                    let counter = counters.next().expect("each has been counted");
                    std::mem::replace(counter, self.lowering.b.ins().iadd(*counter, gain))
                }
                (Step::Load(access), _) => self.load(*access, progress.moved, round),
                (Step::Apply(operation, operands), _) => {
                    self.operation(*operation, &operands.iter().map(|lane| results[lane.index()]).collect::<Vec<_>>())
                }
                (_, invariant) => invariant.expect("the rest are invariant"),
            });
        }
        if let Some(mask) = kernel.exit {
            let mask = self.cast(results[mask.index()], self.ints());
            let stops = self.lowering.b.ins().vany_true(mask);
            self.lowering.leave_if(stops, done, &before);
        }
        for (reduction, accumulator) in kernel.reductions.iter().zip(&mut progress.accumulators) {
            *accumulator = self.accumulate(reduction, *accumulator, &results);
        }
        kernel.stores.iter().for_each(|store| self.store(store, &results, progress.moved, round));
    }

    fn address(&mut self, access: Access, moved: ir::Value, round: usize) -> (ir::Value, i32) {
        let (size, elements) =
            (access.element.size(), access.offset + self.kernel.direction() * (round * self.lanes()) as i64);
        (self.lowering.element(self.streams[access.stream], moved, size), (elements * size as i64) as i32)
    }

    fn load(&mut self, access: Access, moved: ir::Value, round: usize) -> ir::Value {
        let (address, offset) = self.address(access, moved, round);
        let (size, elements) = (access.element.size(), vector_of(scalar_type(access.element)));
        if size == self.kernel.lane_size {
            return self.lowering.b.ins().load(elements, unaligned(), address, offset);
        }
        let all = int_type(size * self.lanes());
        let packed = self.lowering.b.ins().load(all, unaligned(), address, offset);
        let packed = self.lowering.b.ins().splat(vector_of(all), packed);
        let vector = self.cast(packed, elements);
        (0..(self.kernel.lane_size / size).ilog2()).fold(vector, |vector, _| match access.element {
            Element::Unsigned(_) => self.lowering.b.ins().uwiden_low(vector),
            Element::Signed(_) => self.lowering.b.ins().swiden_low(vector),
            Element::Float(_) => self.lowering.b.ins().fvpromote_low(vector),
        })
    }

    /// With the elements side by side at its start.
    fn packed(&mut self, element: Element, value: ir::Value) -> ir::Value {
        let (size, lane_size) = (element.size(), self.kernel.lane_size);
        if size == lane_size {
            return value;
        }
        if let Element::Float(_) = element {
            let doubles = self.cast(value, types::F64X2);
            return self.lowering.b.ins().fvdemote(doubles);
        }
        let sources: Vec<u8> =
            (0..VECTOR_SIZE).map(|byte| ((byte / size * lane_size + byte % size) % VECTOR_SIZE) as u8).collect();
        let (bytes, b) = (self.cast(value, types::I8X16), &mut self.lowering.b);
        let sources = b.func.dfg.immediates.push(sources[..].into());
        b.ins().shuffle(bytes, bytes, sources)
    }

    fn store(&mut self, store: &Store, results: &[ir::Value], moved: ir::Value, round: usize) {
        let (address, offset) = self.address(store.access, moved, round);
        let (size, packed) =
            (store.access.element.size(), self.packed(store.access.element, results[store.value.index()]));
        let Some(mask) = store.mask else {
            let all = match size == self.kernel.lane_size {
                true => packed,
                false => {
                    let parts = self.cast(packed, vector_of(int_type(size * self.lanes())));
                    self.lowering.b.ins().extractlane(parts, 0)
                }
            };
            self.lowering.b.ins().store(unaligned(), all, address, offset);
            return;
        };
        // Each lane is stored either to its element or to the stack, so that there is no branch to mispredict.
        let (mask, packed) =
            (self.cast(results[mask.index()], self.ints()), self.cast(packed, vector_of(int_type(size))));
        let (lanes, b) = (self.lanes(), &mut self.lowering.b);
        let (bits, some, after) = (b.ins().vhigh_bits(types::I32, mask), b.create_block(), b.create_block());
        b.ins().brif(bits, some, &[], after, &[]);
        b.switch_to_block(some);
        let discard = b.ins().stack_addr(types::I64, self.discard, 0);
        for lane in 0..lanes {
            let is_set = b.ins().band_imm_u(bits, 1 << lane);
            let element = b.ins().iadd_imm_s(address, i64::from(offset) + (lane * size) as i64);
            let (target, value) = (b.ins().select(is_set, element, discard), b.ins().extractlane(packed, lane as u8));
            b.ins().store(unaligned(), value, target, 0);
        }
        b.ins().jump(after, &[]);
        b.switch_to_block(after);
    }

    fn accumulate(&mut self, reduction: &Reduction, mut accumulator: ir::Value, results: &[ir::Value]) -> ir::Value {
        let ty = if reduction.is_ordered() { types::F64X2 } else { vector_of(int_type(reduction.lane_size)) };
        let terms: Vec<ir::Value> = reduction.terms.iter().map(|term| self.cast(results[term.index()], ty)).collect();
        if reduction.is_ordered() {
            for lane in self.kernel.passes_of_lanes(self.lanes()) {
                for &term in &terms {
                    let term = self.lowering.b.ins().extractlane(term, lane as u8);
                    accumulator = self.lowering.b.ins().fadd(accumulator, term);
                }
            }
            return accumulator;
        }
        terms.into_iter().fold(accumulator, |so_far, term| match reduction.operation {
            Operation::Add => self.lowering.b.ins().iadd(so_far, term),
            operation => {
                let folded = self.operation(operation, &[so_far, term]);
                self.cast(folded, ty)
            }
        })
    }

    fn operation(&mut self, operation: Operation, operands: &[ir::Value]) -> ir::Value {
        use Operation::*;
        let ty = if operation.takes_floats() { self.floats() } else { self.ints() };
        let operands: Vec<ir::Value> = operands.iter().map(|&operand| self.cast(operand, ty)).collect();
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let (ints, ins) = (self.ints(), self.lowering.b.ins());
        match operation {
            Add => ins.iadd(a, b),
            Sub => ins.isub(a, b),
            Mul | MulHalves => ins.imul(a, b),
            Min => ins.smin(a, b),
            Max => ins.smax(a, b),
            And => ins.band(a, b),
            AndNot => {
                let not_a = ins.bnot(a);
                self.lowering.b.ins().band(not_a, b)
            }
            Or => ins.bor(a, b),
            Xor => ins.bxor(a, b),
            ShiftLeft(count) => ins.ishl_imm_u(a, i64::from(count)),
            ShiftRight(count) => ins.sshr_imm_u(a, i64::from(count)),
            ShiftRightLogical(count) => ins.ushr_imm_u(a, i64::from(count)),
            ShiftLeftBy | ShiftRightBy | Popcount => self.lane_by_lane(operation, a, b),
            SumBytes => self.sum_bytes(a),
            Equal => ins.icmp(IntCC::Equal, a, b),
            Greater => ins.icmp(IntCC::SignedGreaterThan, a, b),
            Select => ins.bitselect(a, operands[1], b),

            AddFloat => ins.fadd(a, b),
            SubFloat => ins.fsub(a, b),
            MulFloat => ins.fmul(a, b),
            DivFloat => ins.fdiv(a, b),
            MinFloat => ins.fmin(a, b),
            MaxFloat => ins.fmax(a, b),
            KeepLeast | KeepGreatest => {
                let is_better = ins.fcmp(order_kept_by(operation), b, a);
                let is_better = self.cast(is_better, ty);
                self.lowering.b.ins().bitselect(is_better, b, a)
            }
            Sqrt => ins.sqrt(a),
            Floor => ins.floor(a),
            Ceil => ins.ceil(a),
            Truncate => ins.trunc(a),
            RoundToSingle => {
                let singles = ins.fvdemote(a);
                self.lowering.b.ins().fvpromote_low(singles)
            }
            ToFloat => ins.fcvt_from_sint(if ints == types::I64X2 { types::F64X2 } else { types::F32X4 }, a),
            ToInt => ins.fcvt_to_sint_sat(ints, a),
            EqualFloat => ins.fcmp(FloatCC::Equal, a, b),
            LessFloat => ins.fcmp(FloatCC::LessThan, a, b),
            LessOrEqualFloat => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
        }
    }

    fn lane_by_lane(&mut self, operation: Operation, a: ir::Value, counts: ir::Value) -> ir::Value {
        let b = &mut self.lowering.b;
        (0..2).fold(a, |vector, lane| {
            let (value, count) = (b.ins().extractlane(a, lane), b.ins().extractlane(counts, lane));
            let result = match operation {
                Operation::ShiftLeftBy => b.ins().ishl(value, count),
                Operation::ShiftRightBy => b.ins().sshr(value, count),
                _ => b.ins().popcnt(value),
            };
            b.ins().insertlane(vector, result, lane)
        })
    }

    /// Adds neighbours, and then neighbouring sums, each time in lanes of twice the size.
    fn sum_bytes(&mut self, bytes: ir::Value) -> ir::Value {
        [2, 4, 8].into_iter().fold(bytes, |sums, size| {
            let pairs = self.cast(sums, vector_of(int_type(size)));
            let low_half = self.constant((1 << (4 * size)) - 1, size);
            let b = &mut self.lowering.b;
            let (low, high) = (b.ins().band(pairs, low_half), b.ins().ushr_imm_u(pairs, 4 * size as i64));
            b.ins().iadd(low, high)
        })
    }
}
