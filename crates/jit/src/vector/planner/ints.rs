//! Operations on ints. Most give the right low bits in a lane of any size. The rest need the whole value to fit in the
//! lane, which an interval for each value shows.

use fourge_bytecode::{BinaryOp, UnaryOp};

use super::{Planned, Planner, Vector};
use crate::graph::{Op, Value};
use crate::vector::{Lane, Obstacle, Operation};

/// Both ends included.
#[derive(Clone, Copy)]
pub(super) struct Interval(i64, i64);

impl Interval {
    pub const ANY: Interval = Interval(i64::MIN, i64::MAX);

    pub fn only(value: i64) -> Interval {
        Interval(value, value)
    }

    pub fn up_to(largest: i64) -> Interval {
        Interval(0, largest)
    }

    /// Of a signed int of so many bits.
    pub fn of_bits(bits: u32) -> Interval {
        Interval(i64::MIN >> (64 - bits), i64::MAX >> (64 - bits))
    }

    pub fn contains(self, other: Interval) -> bool {
        self.0 <= other.0 && other.1 <= self.1
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval(self.0.min(other.0), self.1.max(other.1))
    }

    /// For an operation whose extremes are at its operands' ends. It gives `None` if it overflows.
    fn by(self, other: Interval, operation: impl Fn(i64, i64) -> Option<i64>) -> Interval {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        let results = corners.into_iter().map(|(a, b)| operation(a, b).map_or(Interval::ANY, Interval::only));
        results.reduce(Interval::hull).unwrap_or(Interval::ANY)
    }

    fn of_bit_operation(op: BinaryOp, a: Interval, b: Interval) -> Interval {
        let significant_bits = |end: i64| 65 - (end ^ (end >> 63)).leading_zeros();
        let widest = Interval::of_bits([a.0, a.1, b.0, b.1].into_iter().map(significant_bits).max().unwrap_or(64));
        match (op, a.0 >= 0, b.0 >= 0) {
            (BinaryOp::And, true, _) => Interval::up_to(a.1),
            (BinaryOp::And, _, true) => Interval::up_to(b.1),
            (_, true, true) => Interval::up_to(widest.1),
            _ => widest,
        }
    }
}

pub(super) fn wrap_bits(op: Op) -> Option<u32> {
    match op {
        Op::Unary(UnaryOp::WrapI8) => Some(8),
        Op::Unary(UnaryOp::WrapI16) => Some(16),
        Op::Unary(UnaryOp::WrapI32) => Some(32),
        _ => None,
    }
}

impl Planner<'_> {
    pub(super) fn lane_bits(&self) -> u32 {
        8 * self.lane_size() as u32
    }

    /// The int, if its lane is sure to hold all of it.
    pub(super) fn exact(&mut self, value: Value) -> Planned<Vector> {
        let (vector, range) = (self.vector(value)?, Interval::of_bits(self.lane_bits()));
        match self.steady(value) {
            _ if range.contains(vector.range) => Ok(vector),
            // A constant that does not fit never will, and a counter soon outgrows a byte.
            Some((sum, stride)) if sum.as_constant().is_none() && (stride == 0 || self.lane_size() > 1) => {
                self.limit_size((sum, stride), self.lane_bits());
                Ok(Vector { lane: vector.lane, range })
            }
            _ => Err(Obstacle::Operation(value)),
        }
    }

    pub(super) fn int_operation(&mut self, value: Value) -> Planned<Vector> {
        let node = &self.graph[value];
        match node.op {
            op if let Some(bits) = wrap_bits(op) => self.wrapped(value, bits),
            Op::Unary(UnaryOp::FloatToInt) => self.float_to_int(value),
            Op::Unary(op) => self.int_unary(value, op, node.args[0]),
            Op::Binary(op) if self.graph[node.args[0]].ty == node.ty => self.int_binary(value, op),
            _ => Err(Obstacle::Operation(value)),
        }
    }

    fn int_unary(&mut self, value: Value, op: UnaryOp, operand: Value) -> Planned<Vector> {
        let a = if op == UnaryOp::AbsInt { self.exact(operand)? } else { self.vector(operand)? };
        let negated = Interval::only(0).by(a.range, i64::checked_sub);
        let (lane, range) = match op {
            UnaryOp::Not => (self.not(a.lane), Interval::ANY),
            UnaryOp::BoolToInt => (self.bit_of(a.lane), Interval::up_to(1)),
            UnaryOp::NegInt => (self.negative(a.lane), negated),
            UnaryOp::NotInt => (self.not(a.lane), Interval(!a.range.1, !a.range.0)),
            UnaryOp::AbsInt => {
                let negative = self.negative(a.lane);
                let largest = a.range.1.max(negated.1);
                let range = if a.range.0 == i64::MIN { Interval::ANY } else { Interval::up_to(largest) };
                (self.apply(Operation::Max, [a.lane, negative]), range)
            }
            UnaryOp::Popcount if self.lane_size() == 8 => {
                (self.apply(Operation::Popcount, [a.lane]), Interval::up_to(64))
            }
            _ => return Err(Obstacle::Operation(value)),
        };
        Ok(Vector { lane, range })
    }

    fn wrapped(&mut self, value: Value, bits: u32) -> Planned<Vector> {
        let (a, range) = (self.vector(self.graph[value].args[0])?, Interval::of_bits(bits));
        if range.contains(a.range) {
            return Ok(a);
        }
        let lane = match self.lane_bits().saturating_sub(bits) {
            0 => a.lane,
            // Flipping the sign bit and taking it away again extends it, with no arithmetic shift.
            _ => {
                let low = self.with_constant(Operation::And, a.lane, (1 << bits) - 1);
                let flipped = self.with_constant(Operation::Xor, low, 1 << (bits - 1));
                self.with_constant(Operation::Add, flipped, (-1i64 << (bits - 1)) as u64)
            }
        };
        Ok(Vector { lane, range })
    }

    fn int_binary(&mut self, value: Value, op: BinaryOp) -> Planned<Vector> {
        use BinaryOp::*;
        let [left, right] = [0, 1].map(|position| self.graph[value].args[position]);
        let (a, b) = match op {
            MinInt | MaxInt => (self.exact(left)?, self.exact(right)?),
            Shr | DivInt | RemInt => (self.exact(left)?, self.vector(right)?),
            _ => (self.vector(left)?, self.vector(right)?),
        };
        let (operation, range) = match op {
            AddInt => (Operation::Add, a.range.by(b.range, i64::checked_add)),
            SubInt => (Operation::Sub, a.range.by(b.range, i64::checked_sub)),
            MinInt => (Operation::Min, a.range.by(b.range, |a, b| Some(a.min(b)))),
            MaxInt => (Operation::Max, a.range.by(b.range, |a, b| Some(a.max(b)))),
            And => (Operation::And, Interval::of_bit_operation(op, a.range, b.range)),
            Or => (Operation::Or, Interval::of_bit_operation(op, a.range, b.range)),
            Xor => (Operation::Xor, Interval::of_bit_operation(op, a.range, b.range)),
            _ if self.lane_size() == 1 => return Err(Obstacle::Operation(value)),
            MulInt => return Ok(self.product(a, b, self.graph.as_constant(right))),
            Shl | Shr => return self.shift(value, op == Shl, a, b),
            DivInt | RemInt => return self.division(value, op == DivInt, a),
            _ => return Err(Obstacle::Operation(value)),
        };
        Ok(Vector { lane: self.apply(operation, [a.lane, b.lane]), range })
    }

    fn product(&mut self, a: Vector, b: Vector, factor: Option<u64>) -> Vector {
        let is_shift = |factor: u64| factor.is_power_of_two() && factor.ilog2() < self.lane_bits();
        let are_halves = self.lane_size() == 8 && Interval::of_bits(32).contains(a.range.hull(b.range));
        let lane = match factor {
            Some(factor) if is_shift(factor) => self.apply(Operation::ShiftLeft(factor.ilog2()), [a.lane]),
            Some(factor) if is_shift(factor.wrapping_sub(1)) || is_shift(factor.wrapping_add(1)) => {
                let (near, fix) = if is_shift(factor.wrapping_sub(1)) {
                    (factor - 1, Operation::Add)
                } else {
                    (factor + 1, Operation::Sub)
                };
                let shifted = self.apply(Operation::ShiftLeft(near.ilog2()), [a.lane]);
                self.apply(fix, [shifted, a.lane])
            }
            _ => self.apply(if are_halves { Operation::MulHalves } else { Operation::Mul }, [a.lane, b.lane]),
        };
        Vector { lane, range: a.range.by(b.range, i64::checked_mul) }
    }

    fn shift(&mut self, value: Value, is_left: bool, a: Vector, count: Vector) -> Planned<Vector> {
        match self.graph.as_constant(self.graph[value].args[1]).map(|count| count as u32 % 64) {
            Some(count) if count < self.lane_bits() && is_left => {
                let range = a.range.by(a.range, |a, _| i64::try_from(i128::from(a) << count).ok());
                Ok(Vector { lane: self.apply(Operation::ShiftLeft(count), [a.lane]), range })
            }
            Some(count) if count < self.lane_bits() => Ok(self.shift_right(a, count)),
            None if self.lane_size() == 8 => {
                let count = self.with_constant(Operation::And, count.lane, 63);
                let operation = if is_left { Operation::ShiftLeftBy } else { Operation::ShiftRightBy };
                Ok(self.apply(operation, [a.lane, count]).into())
            }
            _ => Err(Obstacle::Operation(value)),
        }
    }

    fn shift_right(&mut self, a: Vector, count: u32) -> Vector {
        let operation = if a.range.0 >= 0 { Operation::ShiftRightLogical(count) } else { Operation::ShiftRight(count) };
        Vector { lane: self.apply(operation, [a.lane]), range: Interval(a.range.0 >> count, a.range.1 >> count) }
    }

    fn division(&mut self, value: Value, wants_quotient: bool, a: Vector) -> Planned<Vector> {
        let divisor = self.graph.as_constant(self.graph[value].args[1]).filter(|&divisor| divisor as i64 > 1);
        let lane = match divisor {
            Some(divisor) if divisor.is_power_of_two() && divisor.ilog2() < self.lane_bits() - 1 => {
                self.divide_by_power_of_two(a, divisor, wants_quotient)
            }
            _ => self.divide_as_floats(value, wants_quotient)?,
        };
        let range = match divisor.map(|divisor| divisor as i64) {
            Some(divisor) if wants_quotient => Interval(a.range.0 / divisor, a.range.1 / divisor),
            Some(divisor) => Interval(if a.range.0 >= 0 { 0 } else { 1 - divisor }, divisor - 1),
            None => Interval::ANY,
        };
        Ok(Vector { lane, range })
    }

    fn divide_by_power_of_two(&mut self, a: Vector, divisor: u64, wants_quotient: bool) -> Lane {
        // A shift rounds down, so a negative number first gains all but one of the divisor.
        let bias = (a.range.0 < 0).then(|| {
            let zero = self.constant(0);
            let is_negative = self.apply(Operation::Greater, [zero, a.lane]);
            self.with_constant(Operation::And, is_negative, divisor - 1)
        });
        let biased = bias.map_or(a.lane, |bias| self.apply(Operation::Add, [a.lane, bias]));
        if wants_quotient {
            return self.shift_right(Vector { lane: biased, ..a }, divisor.ilog2()).lane;
        }
        let low = self.with_constant(Operation::And, biased, divisor - 1);
        bias.map_or(low, |bias| self.apply(Operation::Sub, [low, bias]))
    }
}
