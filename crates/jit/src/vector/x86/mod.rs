//! Writes a kernel as a leaf function for AVX2 or AVX-512, which Cranelift cannot use.
//!
//! The function takes the address of an [`Arguments`] block in `rdi`, and preserves every register, so that calling it
//! costs the code around it no spills. A mask is kept in a vector register at both widths.

mod encode;
mod memory;
mod opcodes;
mod operations;
mod registers;
#[cfg(test)]
mod tests;

use self::encode::{
    Address, Arithmetic, Assembler, Condition, Form, Gpr, Label, Passage, RAX, RBX, RCX, RDI, RDX, RSI, RSP, Rm,
};
use self::opcodes::*;
use self::registers::{REGISTER_COUNT, Registers, Vector};
use super::{Arguments, Kernel, Lane, MachineKernel, Reduction, Step, VectorWidth};

/// How far the streams have moved, in elements.
const MOVED: Gpr = RAX;
/// How far they are to move.
const END: Gpr = RCX;
/// For the streams' addresses, then the alarm's. AVX2's masked stores need the last three for themselves.
const POINTERS: [Gpr; 11] = [Gpr(8), Gpr(9), Gpr(10), Gpr(11), Gpr(12), Gpr(13), Gpr(14), Gpr(15), RBX, RSI, RDX];

// The frame, from `rsp`, which is aligned to a cache line. Its first word takes the stores of lanes that are masked off.
const SAVED_GENERAL: usize = 64;
const SAVED_VECTORS: usize = 192;
/// One vector for each purpose: a masked store, each term of an ordered sum, each input that has no register.
const SLOTS: usize = 448;
const SLOT_SIZE: usize = 64;

/// A vector that is the same in every round.
#[derive(Clone, PartialEq)]
enum Invariant {
    Bytes(Vec<u8>),
    Input(usize),
}

struct Emitter<'a> {
    kernel: &'a Kernel,
    arguments: Arguments,
    width: VectorWidth,
    asm: Assembler,
    registers: Registers,
    /// With where each is, and how often it has been used.
    invariants: Vec<(Invariant, Vector, usize)>,
    constants: Vec<(Label, Vec<u8>)>,
    /// What goes after the function's end.
    out_of_line: Vec<(Label, Passage)>,
    /// How many of the frame's slots come before the inputs'.
    scratch_slots: usize,
    /// By step, for each counter, its register.
    counters: Vec<Option<Vector>>,
    accumulators: Vec<Vector>,
}

/// `None` if there are not enough registers.
pub fn emit(kernel: &Kernel, arguments: Arguments, width: VectorWidth) -> Option<MachineKernel> {
    let has_masked_store = width == VectorWidth::Bits256 && kernel.stores.iter().any(|store| store.mask.is_some());
    let pointers = arguments.streams + usize::from(kernel.polls);
    if pointers > POINTERS.len() - 3 * usize::from(has_masked_store) {
        return None;
    }
    let mut general = vec![MOVED, END];
    general.extend(&POINTERS[..pointers]);
    general.extend(if has_masked_store { &POINTERS[POINTERS.len() - 3..] } else { &[] });

    // A rehearsal shows how many registers a round needs. The rest go to the invariants that it uses most.
    let mut rehearsal = Emitter::new(kernel, arguments, width);
    rehearsal.start(&[]);
    let (start, unused) = (rehearsal.asm.position(), rehearsal.asm.label());
    rehearsal.round(0, unused);
    let spare = REGISTER_COUNT.checked_sub(rehearsal.registers.peak)?;
    rehearsal.invariants.sort_by_key(|(_, _, uses)| std::cmp::Reverse(*uses));
    let pinned: Vec<Invariant> = rehearsal.invariants.iter().take(spare.into()).map(|it| it.0.clone()).collect();
    let unrolling = match rehearsal.asm.position() - start {
        ..80 => 4,
        80..200 => 2,
        _ => 1,
    };
    let vectors = rehearsal.registers.peak + pinned.len() as u8;
    let emitter = Emitter::new(kernel, arguments, width).function(&general, vectors, &pinned, unrolling);
    (emitter.registers.peak <= vectors).then(|| emitter.finish())
}

impl<'a> Emitter<'a> {
    fn new(kernel: &'a Kernel, arguments: Arguments, width: VectorWidth) -> Self {
        let ordered_terms = kernel.reductions.iter().filter(|it| it.is_ordered()).map(|it| it.terms.len()).max();
        Emitter {
            kernel,
            arguments,
            width,
            asm: Assembler::default(),
            registers: Registers::default(),
            invariants: Vec::new(),
            constants: Vec::new(),
            out_of_line: Vec::new(),
            scratch_slots: ordered_terms.unwrap_or(1),
            counters: Vec::new(),
            accumulators: Vec::new(),
        }
    }

    fn lanes(&self) -> usize {
        self.width.bytes() / self.kernel.lane_size
    }

    fn is_avx512(&self) -> bool {
        self.width == VectorWidth::Bits512
    }

    fn form(&self) -> Form {
        if self.is_avx512() { Form::Evex(64) } else { Form::Vex(32) }
    }

    /// `general` and the first so many `vectors` are the registers that it may change.
    fn function(mut self, general: &[Gpr], vectors: u8, pinned: &[Invariant], unrolling: usize) -> Self {
        let saved_general = || (0..).zip(general).map(|(at, &it)| (Address::at(RSP, SAVED_GENERAL + 8 * at), it));
        let saved_vectors =
            || (0..vectors).map(|it| (Rm::Memory(Address::at(RSP, SAVED_VECTORS + 16 * usize::from(it))), it));
        self.asm.enter();
        self.asm.arithmetic(Arithmetic::And, RSP, -64);
        self.asm.arithmetic(
            Arithmetic::Add,
            RSP,
            -((SLOTS + SLOT_SIZE * (self.scratch_slots + self.arguments.inputs)) as i32),
        );
        saved_general().for_each(|(slot, register)| self.asm.store(8, slot, register));
        // Cranelift's code has nothing in the upper parts.
        saved_vectors().for_each(|(slot, register)| self.asm.vector(STORE, Form::Vex(16), register, 0, slot, None));
        self.start(pinned);

        let done = self.asm.label();
        if unrolling > 1 {
            self.rounds(unrolling, done);
        }
        self.rounds(1, done);
        self.asm.bind(done);

        self.asm.store(8, Address::at(RDI, Arguments::DISTANCE), MOVED);
        for (index, accumulator) in self.accumulators.iter().enumerate() {
            let result = Rm::Memory(Address::at(RDI, self.arguments.reduction(index)));
            let is_ordered = self.kernel.reductions[index].is_ordered();
            let (opcode, form) = if is_ordered { (STORE_LOW_64, Form::Vex(16)) } else { (STORE, self.form()) };
            self.asm.vector(opcode, form, accumulator.number(), 0, result, None);
        }
        self.asm.vzeroupper();
        saved_vectors().for_each(|(slot, register)| self.asm.vector(LOAD, Form::Vex(16), register, 0, slot, None));
        saved_general().for_each(|(slot, register)| self.asm.load(8, register, slot));
        self.asm.leave();
        self
    }

    fn finish(mut self) -> MachineKernel {
        for (label, passage) in self.out_of_line {
            self.asm.bind(label);
            self.asm.paste(passage);
        }
        let code_length = self.asm.position();
        self.asm.align(self.width.bytes());
        for (label, bytes) in &self.constants {
            self.asm.bind(*label);
            self.asm.raw(bytes);
        }
        MachineKernel { bytes: self.asm.finish(), code_length }
    }

    /// Sets up all that lasts from round to round.
    fn start(&mut self, pinned: &[Invariant]) {
        let kernel = self.kernel;
        self.asm.clear(MOVED);
        self.asm.load(8, END, Address::at(RDI, Arguments::DISTANCE));
        (0..self.arguments.streams)
            .for_each(|it| self.asm.load(8, POINTERS[it], Address::at(RDI, self.arguments.stream(it))));
        if kernel.polls {
            self.asm.load(8, POINTERS[self.arguments.streams], Address::at(RDI, Arguments::ALARM));
        }
        for step in &kernel.steps {
            let counter =
                if let Step::Counter { input, stride } = *step { Some(self.first_count(input, stride)) } else { None };
            self.counters.push(counter);
        }
        for (index, reduction) in kernel.reductions.iter().enumerate() {
            let accumulator = self.first_accumulator(index, reduction);
            self.accumulators.push(accumulator);
        }
        for step in &kernel.steps {
            if let Step::Input(input) = *step
                && !pinned.contains(&Invariant::Input(input))
            {
                let (spread, slot) = (self.broadcast(input), self.slot(self.scratch_slots + input));
                self.asm.vector(STORE, self.form(), spread.number(), 0, Rm::Memory(slot), None);
                self.invariants.push((Invariant::Input(input), Vector::Memory(slot), 0));
            }
        }
        for invariant in pinned {
            let register = match invariant {
                Invariant::Input(input) => self.broadcast(*input),
                Invariant::Bytes(bytes) => self.load_constant(bytes.clone()),
            };
            self.invariants.push((invariant.clone(), register, 0));
        }
    }

    fn first_count(&mut self, input: usize, stride: i64) -> Vector {
        let offsets = self.pooled(self.kernel.counter_offsets(stride, self.lanes()));
        let first = self.broadcast(input);
        self.asm.vector(
            self.by_size([ADD_8, ADD_32, ADD_64]),
            self.form(),
            first.number(),
            first.number(),
            offsets.rm(),
            None,
        );
        first
    }

    fn first_accumulator(&mut self, index: usize, reduction: &Reduction) -> Vector {
        if !reduction.is_ordered() {
            return self
                .load_constant(self.spread(reduction.operation.identity(reduction.lane_size), reduction.lane_size));
        }
        let (sum, start) = (self.registers.take(), Address::at(RDI, self.arguments.reduction(index)));
        self.asm.vector(LOAD_LOW_64, Form::Vex(16), sum.number(), 0, Rm::Memory(start), None);
        sum
    }

    /// A loop of so many rounds at a time, for as long as that many are left.
    fn rounds(&mut self, count: usize, done: Label) {
        let direction = self.kernel.direction() as i32;
        let distance = direction * (count * self.lanes()) as i32;
        let (beyond, within) = match self.kernel.descends {
            true => (Condition::Less, Condition::GreaterOrEqual),
            false => (Condition::Greater, Condition::LessOrEqual),
        };
        let (head, after) = (self.asm.label(), self.asm.label());
        self.asm.arithmetic(Arithmetic::Add, END, -distance);
        self.asm.compare(MOVED, END);
        self.asm.jump_if(beyond, after);
        self.asm.align(if count > 1 { 64 } else { 16 });
        self.asm.bind(head);
        if self.kernel.polls {
            self.asm.compare_byte_with_zero(Address::at(POINTERS[self.arguments.streams], 0));
            self.asm.jump_if(Condition::NotZero, done);
        }
        // A kernel that can stop must know how far it has come after every round.
        let moves_often = self.kernel.exit.is_some();
        for round in 0..count {
            self.round(if moves_often { 0 } else { round }, done);
            if moves_often || round + 1 == count {
                self.asm.arithmetic(
                    Arithmetic::Add,
                    MOVED,
                    if moves_often { distance / count as i32 } else { distance },
                );
            }
        }
        self.asm.compare(MOVED, END);
        self.asm.jump_if(within, head);
        self.asm.bind(after);
        self.asm.arithmetic(Arithmetic::Add, END, distance);
    }

    /// `round` is how many have been done since `MOVED` was brought up to date.
    fn round(&mut self, round: usize, done: Label) {
        let kernel = self.kernel;
        let mut results = Results { vectors: Vec::new(), uses_left: kernel.use_counts() };
        for (index, step) in kernel.steps.iter().enumerate() {
            let vector = match step {
                Step::Constant(bits) => self.constant(*bits),
                Step::Input(input) => self.invariant(Invariant::Input(*input)),
                Step::Counter { .. } => self.counters[index].clone().expect("it has a register"),
                Step::Load(access) if results.uses_left[index] == 1 => self.load(*access, round),
                Step::Load(access) => {
                    let loaded = self.load(*access, round);
                    self.in_register(&loaded)
                }
                Step::Apply(operation, operands) => {
                    let constants: Vec<Option<u64>> = operands.iter().map(|&lane| kernel.as_constant(lane)).collect();
                    let operands: Vec<Vector> = operands.iter().map(|&lane| results.take(lane)).collect();
                    self.operation(*operation, &operands, &constants)
                }
            };
            results.vectors.push(Some(vector));
        }
        if let Some(mask) = kernel.exit {
            self.jump_if_any(&results.take(mask), done);
        }
        for (index, reduction) in kernel.reductions.iter().enumerate() {
            let terms: Vec<Vector> = reduction.terms.iter().map(|&term| results.take(term)).collect();
            self.accumulate(self.accumulators[index].clone(), reduction, &terms);
        }
        // What is still in memory must be loaded before the first store.
        let mut loaded = |lane| self.in_register(&results.take(lane));
        let stored: Vec<_> =
            kernel.stores.iter().map(|store| (loaded(store.value), store.mask.map(&mut loaded))).collect();
        for (store, (value, mask)) in kernel.stores.iter().zip(stored) {
            self.store(store.access, round, &value, mask.as_ref());
        }
        for (step, counter) in kernel.steps.iter().zip(self.counters.clone()) {
            if let (Step::Counter { stride, .. }, Some(counter)) = (step, counter) {
                let gain = self.constant(stride.wrapping_mul(self.lanes() as i64) as u64);
                let add = self.by_size([ADD_8, ADD_32, ADD_64]);
                self.asm.vector(add, self.form(), counter.number(), counter.number(), gain.rm(), None);
            }
        }
    }

    fn slot(&self, index: usize) -> Address {
        Address::at(RSP, SLOTS + SLOT_SIZE * index)
    }

    fn broadcast(&mut self, input: usize) -> Vector {
        let word = Vector::Memory(Address::at(RDI, self.arguments.input(input)));
        self.unary(self.by_size([BROADCAST_8, BROADCAST_32, BROADCAST_64]), &word, None)
    }

    /// The bytes of a vector that has these bits in each lane of that size.
    fn spread(&self, bits: u64, lane_size: usize) -> Vec<u8> {
        bits.to_le_bytes()[..lane_size].repeat(self.width.bytes() / lane_size)
    }

    fn constant(&mut self, bits: u64) -> Vector {
        self.invariant(Invariant::Bytes(self.spread(bits, self.kernel.lane_size)))
    }

    fn invariant(&mut self, wanted: Invariant) -> Vector {
        let position = self.invariants.iter().position(|(known, ..)| *known == wanted).unwrap_or_else(|| {
            let Invariant::Bytes(bytes) = &wanted else { unreachable!("every input is given a place at the start") };
            let pooled = self.pooled(bytes.clone());
            self.invariants.push((wanted.clone(), pooled, 0));
            self.invariants.len() - 1
        });
        self.invariants[position].2 += 1;
        self.invariants[position].1.clone()
    }

    fn pooled(&mut self, bytes: Vec<u8>) -> Vector {
        let label = self.asm.label();
        self.constants.push((label, bytes));
        Vector::Memory(Address::Relative(label))
    }

    fn load_constant(&mut self, bytes: Vec<u8>) -> Vector {
        let pooled = self.pooled(bytes);
        self.in_register(&pooled)
    }
}

/// The results of a round's steps, each until its last use.
struct Results {
    vectors: Vec<Option<Vector>>,
    uses_left: Vec<usize>,
}

impl Results {
    fn take(&mut self, lane: Lane) -> Vector {
        self.uses_left[lane.index()] -= 1;
        let vector = &mut self.vectors[lane.index()];
        if self.uses_left[lane.index()] == 0 { vector.take() } else { vector.clone() }.expect("its uses were counted")
    }
}
