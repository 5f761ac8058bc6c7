//! Operations on ints. Most give the right low bits in a lane of any size. The rest need the whole value to fit in the
//! lane, which an interval for each value shows.

use fourge_bytecode::{BinaryOp, UnaryOp};

use super::{Interval, Planned, Planner, Vector};
use crate::graph::{Op, Value};
use crate::vector::{Lane, Obstacle, Operation};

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
        let (vector, range) = (self.vector(value)?, Interval::signed(self.lane_bits()));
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
        let negated = Interval::after(BinaryOp::SubInt, Interval::only(0), a.range);
        let (lane, range) = match op {
            UnaryOp::Not => (self.not(a.lane), Interval::ANY),
            UnaryOp::BoolToInt => (self.bit_of(a.lane), Interval::up_to(1)),
            UnaryOp::NegInt => (self.negative(a.lane), negated),
            UnaryOp::NotInt => (self.not(a.lane), Interval::after(BinaryOp::SubInt, Interval::only(-1), a.range)),
            UnaryOp::AbsInt => {
                let negative = self.negative(a.lane);
                let range = Interval::up_to(a.range.high.max(-a.range.low)).wrapped();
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
        let (a, range) = (self.vector(self.graph[value].args[0])?, Interval::signed(bits));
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
        let operation = match op {
            AddInt => Operation::Add,
            SubInt => Operation::Sub,
            MinInt => Operation::Min,
            MaxInt => Operation::Max,
            And => Operation::And,
            Or => Operation::Or,
            Xor => Operation::Xor,
            _ if self.lane_size() == 1 => return Err(Obstacle::Operation(value)),
            MulInt => return Ok(self.product(a, b, self.graph.as_constant(right))),
            Shl | Shr => return self.shift(value, op == Shl, a, b),
            DivInt | RemInt => return self.division(value, op == DivInt, a),
            _ => return Err(Obstacle::Operation(value)),
        };
        Ok(Vector { lane: self.apply(operation, [a.lane, b.lane]), range: Interval::after(op, a.range, b.range) })
    }

    fn product(&mut self, a: Vector, b: Vector, factor: Option<u64>) -> Vector {
        let is_shift = |factor: u64| factor.is_power_of_two() && factor.ilog2() < self.lane_bits();
        let are_halves = self.lane_size() == 8 && Interval::signed(32).contains(a.range.union(b.range));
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
        Vector { lane, range: Interval::after(BinaryOp::MulInt, a.range, b.range) }
    }

    fn shift(&mut self, value: Value, is_left: bool, a: Vector, count: Vector) -> Planned<Vector> {
        match self.graph.as_constant(self.graph[value].args[1]).map(|count| count as u32 % 64) {
            Some(count) if count < self.lane_bits() && is_left => {
                let range = Interval { low: a.range.low << count, high: a.range.high << count }.wrapped();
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
        let operation =
            if a.range.low >= 0 { Operation::ShiftRightLogical(count) } else { Operation::ShiftRight(count) };
        Vector {
            lane: self.apply(operation, [a.lane]),
            range: Interval { low: a.range.low >> count, high: a.range.high >> count },
        }
    }

    fn division(&mut self, value: Value, wants_quotient: bool, a: Vector) -> Planned<Vector> {
        let divisor = self.graph.as_constant(self.graph[value].args[1]).filter(|&divisor| divisor as i64 > 1);
        let lane = match divisor {
            Some(divisor) if divisor.is_power_of_two() && divisor.ilog2() < self.lane_bits() - 1 => {
                self.divide_by_power_of_two(a, divisor, wants_quotient)
            }
            _ => self.divide_as_floats(value, wants_quotient)?,
        };
        let op = if wants_quotient { BinaryOp::DivInt } else { BinaryOp::RemInt };
        let range = divisor.map_or(Interval::ANY, |it| Interval::after(op, a.range, Interval::only(it as i64)));
        Ok(Vector { lane, range })
    }

    fn divide_by_power_of_two(&mut self, a: Vector, divisor: u64, wants_quotient: bool) -> Lane {
        // A shift rounds down, so a negative number first gains all but one of the divisor.
        let bias = (a.range.low < 0).then(|| {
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
