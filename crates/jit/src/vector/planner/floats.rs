//! Operations on floats, and conversions.
//!
//! The graph has a single as a double that is rounded after each step. Lanes of four bytes hold only such values, and
//! the machine's own operation on two singles gives the same bits as rounding the double would.

use fourge_bytecode::{BinaryOp, UnaryOp};

use super::{Interval, Planned, Planner, Vector};
use crate::graph::{Op, Value};
use crate::vector::kernel::float_bits;
use crate::vector::{Lane, Obstacle, Operation};

/// 1.5 × 2⁵². Added to a whole double of up to `SMALL_BITS`, it leaves that number in the low bits of the sum.
const MAGIC: u64 = 0x4338_0000_0000_0000;
const SMALL_BITS: u32 = 52;

/// The ones whose result may need rounding.
fn arithmetic(op: Op) -> Option<Operation> {
    match op {
        Op::Binary(BinaryOp::AddFloat) => Some(Operation::AddFloat),
        Op::Binary(BinaryOp::SubFloat) => Some(Operation::SubFloat),
        Op::Binary(BinaryOp::MulFloat) => Some(Operation::MulFloat),
        Op::Binary(BinaryOp::DivFloat) => Some(Operation::DivFloat),
        Op::Unary(UnaryOp::Sqrt) => Some(Operation::Sqrt),
        _ => None,
    }
}

impl Planner<'_> {
    /// `None` if a lane cannot hold it.
    pub(super) fn exact_float(&mut self, value: f64) -> Option<Lane> {
        let fits = self.lane_size() == 8 || f64::from(value as f32) == value;
        fits.then(|| self.constant(float_bits(value, self.lane_size())))
    }

    fn sign_bit(&self) -> u64 {
        1 << (self.lane_bits() - 1)
    }

    pub(super) fn negative_float(&mut self, lane: Lane) -> Lane {
        self.with_constant(Operation::Xor, lane, self.sign_bit())
    }

    fn magnitude(&mut self, lane: Lane) -> Lane {
        self.with_constant(Operation::And, lane, !self.sign_bit())
    }

    fn on_operands(&mut self, operation: Operation, value: Value) -> Planned<Lane> {
        Ok(match self.graph[value].args[..] {
            [a, b] => {
                let operands = [self.lane(a)?, self.lane(b)?];
                self.apply(operation, operands)
            }
            _ => {
                let operand = self.lane(self.graph[value].args[0])?;
                self.apply(operation, [operand])
            }
        })
    }

    pub(super) fn float_operation(&mut self, value: Value) -> Planned<Lane> {
        let node = &self.graph[value];
        let is_double = self.lane_size() == 8;
        let operation = match node.op {
            op if is_double && let Some(operation) = arithmetic(op) => operation,
            Op::Binary(BinaryOp::MinFloat) => Operation::MinFloat,
            Op::Binary(BinaryOp::MaxFloat) => Operation::MaxFloat,
            Op::Unary(UnaryOp::Floor) => Operation::Floor,
            Op::Unary(UnaryOp::Ceil) => Operation::Ceil,
            Op::Unary(UnaryOp::RoundToF32) if is_double => Operation::RoundToSingle,
            Op::Unary(op) => return self.float_unary(value, op, node.args[0]),
            _ => return Err(Obstacle::Operation(value)),
        };
        self.on_operands(operation, value)
    }

    fn float_unary(&mut self, value: Value, op: UnaryOp, operand: Value) -> Planned<Lane> {
        let is_double = self.lane_size() == 8;
        match op {
            UnaryOp::RoundToF32 => match arithmetic(self.graph[operand].op) {
                Some(operation) => self.on_operands(operation, operand),
                None => self.lane(operand),
            },
            UnaryOp::NegFloat => self.lane(operand).map(|a| self.negative_float(a)),
            UnaryOp::AbsFloat => self.lane(operand).map(|a| self.magnitude(a)),
            UnaryOp::Round if is_double => {
                // Adding a full half would round the float just below a half up.
                let a = self.lane(operand)?;
                let sign = self.with_constant(Operation::And, a, self.sign_bit());
                let outwards = self.with_constant(Operation::Or, sign, 0.5f64.next_down().to_bits());
                let sum = self.apply(Operation::AddFloat, [a, outwards]);
                Ok(self.apply(Operation::Truncate, [sum]))
            }
            UnaryOp::IntToF32 if is_double => {
                let small = self.require_size(operand, SMALL_BITS, self.graph[value].block)?;
                let double = self.small_to_double(small.lane);
                Ok(self.apply(Operation::RoundToSingle, [double]))
            }
            UnaryOp::IntToFloat | UnaryOp::IntToF32 => {
                let int = self.exact(operand)?;
                let fits = |bits| Interval::signed(bits).contains(int.range);
                match is_double {
                    true if fits(SMALL_BITS) => Ok(self.small_to_double(int.lane)),
                    false if op == UnaryOp::IntToFloat && !fits(f32::MANTISSA_DIGITS) => {
                        Err(Obstacle::Operation(value))
                    }
                    _ => Ok(self.apply(Operation::ToFloat, [int.lane])),
                }
            }
            _ => Err(Obstacle::Operation(value)),
        }
    }

    fn small_to_double(&mut self, int: Lane) -> Lane {
        let biased = self.with_constant(Operation::Add, int, MAGIC);
        self.with_constant(Operation::SubFloat, biased, MAGIC)
    }

    fn whole_double_to_int(&mut self, whole: Lane) -> Lane {
        let biased = self.with_constant(Operation::AddFloat, whole, MAGIC);
        self.with_constant(Operation::Add, biased, MAGIC.wrapping_neg())
    }

    /// NaN, and whatever might saturate, is left to the scalar loop.
    pub(super) fn float_to_int(&mut self, value: Value) -> Planned<Vector> {
        let a = self.lane(self.graph[value].args[0])?;
        let bits = SMALL_BITS.min(self.lane_bits());
        let (size, bound) = (self.magnitude(a), float_bits(2f64.powi(bits as i32 - 1), self.lane_size()));
        let is_small = self.with_constant(Operation::LessFloat, size, bound);
        let is_not = self.not(is_small);
        self.exit_if(is_not, self.graph[value].block);
        let lane = if self.lane_size() == 4 {
            self.apply(Operation::ToInt, [a])
        } else {
            let whole = self.apply(Operation::Truncate, [a]);
            self.whole_double_to_int(whole)
        };
        Ok(Vector { lane, range: Interval::signed(bits) })
    }

    /// No vector unit divides ints. For those that doubles hold, the rounded quotient has the right whole part.
    pub(super) fn divide_as_floats(&mut self, value: Value, wants_quotient: bool) -> Planned<Lane> {
        let node = &self.graph[value];
        if self.lane_size() != 8 {
            return Err(Obstacle::Operation(value));
        }
        // One bit to spare, for the least of them divided by -1.
        let a = self.require_size(node.args[0], SMALL_BITS - 1, node.block)?;
        let b = self.require_size(node.args[1], SMALL_BITS - 1, node.block)?;
        let a = self.small_to_double(a.lane);
        let b = match self.graph.as_constant(node.args[1]) {
            Some(divisor) => self.constant((divisor as i64 as f64).to_bits()),
            None => self.small_to_double(b.lane),
        };
        let ratio = self.apply(Operation::DivFloat, [a, b]);
        let mut result = self.apply(Operation::Truncate, [ratio]);
        if !wants_quotient {
            let multiple = self.apply(Operation::MulFloat, [result, b]);
            result = self.apply(Operation::SubFloat, [a, multiple]);
        }
        Ok(self.whole_double_to_int(result))
    }
}
