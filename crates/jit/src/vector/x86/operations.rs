//! Instruction selection. AVX2 lacks several operations on lanes of eight bytes, which take a few instructions each.

use super::encode::{Condition, Form, Label, Opcode, Rm};
use super::opcodes::*;
use super::{Emitter, Vector};
use crate::vector::kernel::float_bits;
use crate::vector::{Operation, Reduction};

/// The mask register for comparisons and masked stores.
pub(super) const K1: u8 = 1;

// The `reg` field of a shift by an immediate.
const RIGHT: u8 = 2;
const RIGHT_SIGNED: u8 = 4;
const LEFT: u8 = 6;

// Predicates of a comparison of floats. None signals, and all but the last are false for NaN.
const EQUAL: u8 = 0x00;
const LESS: u8 = 0x11;
const LESS_OR_EQUAL: u8 = 0x12;
const UNORDERED: u8 = 0x03;

// Rounding modes, which also suppress the inexact exception.
const DOWN: u8 = 9;
const UP: u8 = 10;
const TOWARDS_ZERO: u8 = 11;

/// The truth table of `first ? second : third`.
const CHOOSE: u8 = 0xca;

impl Emitter<'_> {
    /// For lanes of one, four and eight bytes.
    pub(super) fn by_size(&self, opcodes: [Opcode; 3]) -> Opcode {
        opcodes[self.kernel.lane_size / 4]
    }

    /// For lanes of four and eight bytes.
    fn by_precision(&self, single: Opcode, double: Opcode) -> Opcode {
        if self.kernel.lane_size == 4 { single } else { double }
    }

    pub(super) fn in_register(&mut self, vector: &Vector) -> Vector {
        match vector {
            Vector::Register(_) => vector.clone(),
            Vector::Memory(_) => self.unary(LOAD, vector, None),
        }
    }

    pub(super) fn unary(&mut self, opcode: Opcode, a: &Vector, immediate: Option<u8>) -> Vector {
        let result = self.registers.take();
        self.asm.vector(opcode, self.form(), result.number(), 0, a.rm(), immediate);
        result
    }

    pub(super) fn binary(&mut self, opcode: Opcode, a: &Vector, b: &Vector) -> Vector {
        self.binary_with(opcode, a, b, None)
    }

    fn binary_with(&mut self, opcode: Opcode, a: &Vector, b: &Vector, immediate: Option<u8>) -> Vector {
        // The register of a first operand that had to be loaded is free for the result.
        let a = self.in_register(a).number();
        let result = self.registers.take();
        self.asm.vector(opcode, self.form(), result.number(), a, b.rm(), immediate);
        result
    }

    /// Only the second operand can be in memory.
    fn commuting(&mut self, opcode: Opcode, a: &Vector, b: &Vector) -> Vector {
        if let Vector::Memory(_) = a { self.binary(opcode, b, a) } else { self.binary(opcode, a, b) }
    }

    fn with_constant(&mut self, opcode: Opcode, a: &Vector, bits: u64) -> Vector {
        let constant = self.constant(bits);
        self.binary(opcode, a, &constant)
    }

    fn shift(&mut self, opcode: Opcode, kind: u8, a: &Vector, count: u32) -> Vector {
        let a = self.in_register(a).rm();
        let result = self.registers.take();
        self.asm.vector(opcode, self.form(), kind, result.number(), a, Some(count as u8));
        result
    }

    fn compare(&mut self, opcode: Opcode, a: &Vector, b: &Vector, predicate: Option<u8>) -> Vector {
        if !self.is_avx512() {
            return self.binary_with(opcode, a, b, predicate);
        }
        let a = self.in_register(a).number();
        self.asm.vector(opcode, self.form(), K1, a, b.rm(), predicate);
        let mask = self.registers.take();
        let spread = self.by_size([FROM_MASK_8, FROM_MASK_32, FROM_MASK_64]);
        self.asm.vector(spread, self.form(), mask.number(), 0, Rm::Register(K1), None);
        mask
    }

    fn compare_floats(&mut self, predicate: u8, a: &Vector, b: &Vector) -> Vector {
        self.compare(self.by_precision(COMPARE_F32, COMPARE_F64), a, b, Some(predicate))
    }

    fn select(&mut self, mask: &Vector, if_set: &Vector, if_clear: &Vector) -> Vector {
        if !self.is_avx512() {
            let mask = self.in_register(mask);
            return self.binary_with(
                self.by_size([BLEND_8, BLEND_32, BLEND_64]),
                if_clear,
                if_set,
                Some(mask.number() << 4),
            );
        }
        // The instruction overwrites its first operand.
        let (result, if_set) = (self.unary(LOAD, mask, None), self.in_register(if_set));
        self.asm.vector(TERNARY_LOGIC, self.form(), result.number(), if_set.number(), if_clear.rm(), Some(CHOOSE));
        result
    }

    pub(super) fn jump_if_any(&mut self, mask: &Vector, target: Label) {
        let mask = self.in_register(mask);
        if self.is_avx512() {
            self.asm.vector(TEST_TO_MASK, self.form(), K1, mask.number(), mask.rm(), None);
            self.asm.vector(TEST_MASK, Form::Vex(16), K1, 0, Rm::Register(K1), None);
        } else {
            self.asm.vector(TEST, self.form(), mask.number(), 0, mask.rm(), None);
        }
        self.asm.jump_if(Condition::NotZero, target);
    }

    /// `constants` has the bits of those operands that are constants.
    pub(super) fn operation(&mut self, operation: Operation, operands: &[Vector], constants: &[Option<u64>]) -> Vector {
        use Operation::*;
        let (a, b) = (&operands[0], &operands[operands.len() - 1]);
        let is_missing = self.kernel.lane_size == 8 && !self.is_avx512();
        let shift = self.by_precision(SHIFT_32, SHIFT_64);
        let round = self.by_precision(ROUND_F32, ROUND_F64);
        match operation {
            Add => self.commuting(self.by_size([ADD_8, ADD_32, ADD_64]), a, b),
            Sub => self.binary(self.by_size([SUB_8, SUB_32, SUB_64]), a, b),
            Mul if is_missing => self.multiply_in_parts(a, b, constants[1]),
            Mul => self.commuting(self.by_precision(MUL_32, MUL_64), a, b),
            MulHalves => self.commuting(MUL_HALVES, a, b),
            Min | Max if is_missing => {
                let (a, b) = (self.in_register(a), self.in_register(b));
                let is_greater = self.compare(GREATER_64, &a, &b, None);
                if operation == Max { self.select(&is_greater, &a, &b) } else { self.select(&is_greater, &b, &a) }
            }
            Min => self.commuting(self.by_size([MIN_8, MIN_32, MIN_64]), a, b),
            Max => self.commuting(self.by_size([MAX_8, MAX_32, MAX_64]), a, b),
            And => self.commuting(AND, a, b),
            AndNot => self.binary(AND_NOT, a, b),
            Or => self.commuting(OR, a, b),
            Xor => self.commuting(XOR, a, b),
            ShiftLeft(count) => self.shift(shift, LEFT, a, count),
            ShiftRightLogical(count) => self.shift(shift, RIGHT, a, count),
            ShiftRight(count) if is_missing => {
                let (shifted, sign) = (self.shift(shift, RIGHT, a, count), self.constant(1 << 63 >> count));
                self.extend_sign(&shifted, &sign)
            }
            ShiftRight(count) => self.shift(self.by_precision(SHIFT_32, SHIFT_SIGNED_64), RIGHT_SIGNED, a, count),
            ShiftLeftBy => self.binary(LEFT_BY, a, b),
            ShiftRightBy if is_missing => {
                let top = self.constant(1 << 63);
                let (shifted, sign) = (self.binary(RIGHT_BY, a, b), self.binary(RIGHT_BY, &top, b));
                self.extend_sign(&shifted, &sign)
            }
            ShiftRightBy => self.binary(RIGHT_SIGNED_BY, a, b),
            Popcount => self.popcount(a),
            SumBytes => self.with_constant(SUM_DIFFERENCES, a, 0),
            Equal => self.compare(self.by_size([EQUAL_8, EQUAL_32, EQUAL_64]), a, b, None),
            Greater => self.compare(self.by_size([GREATER_8, GREATER_32, GREATER_64]), a, b, None),
            Select => self.select(a, &operands[1], b),

            AddFloat => self.commuting(self.by_precision(ADD_F32, ADD_F64), a, b),
            SubFloat => self.binary(self.by_precision(SUB_F32, SUB_F64), a, b),
            MulFloat => self.commuting(self.by_precision(MUL_F32, MUL_F64), a, b),
            DivFloat => self.binary(self.by_precision(DIV_F32, DIV_F64), a, b),
            MinFloat | MaxFloat => self.float_extreme(operation == MinFloat, a, b, constants[1]),
            KeepLeast => self.binary(self.by_precision(MIN_F32, MIN_F64), b, a),
            KeepGreatest => self.binary(self.by_precision(MAX_F32, MAX_F64), b, a),
            Sqrt => self.unary(self.by_precision(SQRT_F32, SQRT_F64), a, None),
            Floor => self.unary(round, a, Some(DOWN)),
            Ceil => self.unary(round, a, Some(UP)),
            Truncate => self.unary(round, a, Some(TOWARDS_ZERO)),
            RoundToSingle => {
                let singles = self.unary(F64_TO_F32, a, None);
                self.unary(F32_TO_F64, &singles, None)
            }
            ToFloat if is_missing => self.convert_in_parts(a),
            ToFloat => self.unary(self.by_precision(I32_TO_F32, I64_TO_F64), a, None),
            ToInt => self.unary(F32_TO_I32, a, None),
            EqualFloat => self.compare_floats(EQUAL, a, b),
            LessFloat => self.compare_floats(LESS, a, b),
            LessOrEqualFloat => self.compare_floats(LESS_OR_EQUAL, a, b),
        }
    }

    /// After a logical shift, which has moved the sign bit to `sign`.
    fn extend_sign(&mut self, shifted: &Vector, sign: &Vector) -> Vector {
        let flipped = self.binary(XOR, shifted, sign);
        self.binary(SUB_64, &flipped, sign)
    }

    /// Long multiplication, in halves of 32 bits.
    fn multiply_in_parts(&mut self, a: &Vector, b: &Vector, constant: Option<u64>) -> Vector {
        let a = self.in_register(a);
        let mut middle = self.shift(SHIFT_64, RIGHT, &a, 32);
        middle = self.binary(MUL_LOW_HALVES, &middle, b);
        if constant.is_none_or(|bits| bits >> 32 != 0) {
            let mut other = self.shift(SHIFT_64, RIGHT, b, 32);
            other = self.binary(MUL_LOW_HALVES, &other, &a);
            middle = self.binary(ADD_64, &middle, &other);
        }
        middle = self.shift(SHIFT_64, LEFT, &middle, 32);
        let low = self.binary(MUL_LOW_HALVES, &a, b);
        self.binary(ADD_64, &low, &middle)
    }

    /// Each half is put in the low bits of a double with a large exponent: 2⁵² + low, and 2⁸⁴ + 2⁶³ + high × 2³². Taking
    /// the three powers from the second is exact, so only the sum rounds.
    fn convert_in_parts(&mut self, int: &Vector) -> Vector {
        let int = self.in_register(int);
        let mut low = self.with_constant(AND, &int, u32::MAX.into());
        low = self.with_constant(OR, &low, 0x4330_0000_0000_0000);
        let mut high = self.shift(SHIFT_64, RIGHT, &int, 32);
        high = self.with_constant(XOR, &high, 0x4530_0000_8000_0000);
        high = self.with_constant(SUB_F64, &high, 0x4530_0000_8010_0000);
        self.binary(ADD_F64, &high, &low)
    }

    /// Looks up the count for each half of each byte, and adds them.
    fn popcount(&mut self, a: &Vector) -> Vector {
        let table = (0..self.width.bytes() as u8).map(|index| (index % 16).count_ones() as u8).collect();
        let (table, a) = (self.invariant(super::Invariant::Bytes(table)), self.in_register(a));
        let high = self.shift(SHIFT_64, RIGHT, &a, 4);
        let [low, high] = [a, high].map(|bytes| {
            let nibbles = self.with_constant(AND, &bytes, 0x0f0f_0f0f_0f0f_0f0f);
            self.binary(SHUFFLE_BYTES, &table, &nibbles)
        });
        let counts = self.binary(ADD_8, &low, &high);
        self.with_constant(SUM_DIFFERENCES, &counts, 0)
    }

    /// The machine's own gives its second operand if either is NaN, and if both are zeros.
    fn float_extreme(&mut self, is_min: bool, a: &Vector, b: &Vector, constant: Option<u64>) -> Vector {
        let size = self.kernel.lane_size;
        let opcode = if is_min { self.by_precision(MIN_F32, MIN_F64) } else { self.by_precision(MAX_F32, MAX_F64) };
        let is_ordinary = |&bits: &u64| bits << (65 - 8 * size) <= float_bits(f64::INFINITY, size) << (65 - 8 * size);
        if let Some(bits) = constant.filter(is_ordinary).filter(|&bits| bits != float_bits(-0.0, size)) {
            let extreme = self.binary(opcode, b, a);
            // Adding 0.0 turns -0.0 into it, and changes nothing else.
            let add = self.by_precision(ADD_F32, ADD_F64);
            return if bits == 0 && !is_min { self.binary(add, &extreme, b) } else { extreme };
        }
        let (a, b) = (self.in_register(a), self.in_register(b));
        let (one_way, other_way) = (self.binary(opcode, &a, &b), self.binary(opcode, &b, &a));
        let extreme = self.binary(if is_min { OR } else { AND }, &one_way, &other_way);
        drop((one_way, other_way));
        let (has_nan, nan) = (self.compare_floats(UNORDERED, &a, &b), self.constant(float_bits(f64::NAN, size)));
        self.select(&has_nan, &nan, &extreme)
    }

    pub(super) fn accumulate(&mut self, accumulator: Vector, reduction: &Reduction, terms: &[Vector]) {
        let sum = accumulator.number();
        if reduction.is_ordered() {
            for (position, term) in terms.iter().enumerate() {
                let term = self.in_register(term);
                self.asm.vector(STORE, self.form(), term.number(), 0, Rm::Memory(self.slot(position)), None);
            }
            // The order of lanes is its own inverse.
            for lane in self.kernel.passes_of_lanes(self.lanes()) {
                for position in 0..terms.len() {
                    let term = Rm::Memory(self.slot(position).plus(8 * lane));
                    self.asm.vector(ADD_ONE_F64, Form::Vex(16), sum, sum, term, None);
                }
            }
            return;
        }
        for term in terms {
            if reduction.operation == Operation::Add {
                let add = if reduction.lane_size == 4 { ADD_32 } else { ADD_64 };
                self.asm.vector(add, self.form(), sum, sum, term.rm(), None);
            } else {
                let folded = self.operation(reduction.operation, &[accumulator.clone(), term.clone()], &[None; 2]);
                self.asm.vector(LOAD, self.form(), sum, 0, folded.rm(), None);
            }
        }
    }
}
