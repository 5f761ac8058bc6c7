//! Operators and comparisons. Each must agree with its meaning in `fourge_bytecode`, bit for bit.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, types};
use fourge_bytecode::{BinaryOp, Cond, UnaryOp};
use fourge_runtime::Native;
use fourge_runtime::entry_points::{BINARY, UNARY};

use super::{Lowering, machine_type};
use crate::graph::{Op, Test, Value, View};

impl Lowering<'_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: Value) -> ir::Value {
        let a = self.value(operand);
        let ins = self.b.ins();
        match op {
            UnaryOp::Not => ins.bxor_imm_s(a, 1),
            UnaryOp::BoolToInt => a,
            UnaryOp::NegInt => ins.ineg(a),
            UnaryOp::AbsInt => ins.iabs(a),
            UnaryOp::NotInt => ins.bnot(a),
            UnaryOp::IntToFloat => ins.fcvt_from_sint(types::F64, a),
            UnaryOp::FloatToInt => ins.fcvt_to_sint_sat(types::I64, a),
            UnaryOp::NegFloat => ins.fneg(a),
            UnaryOp::AbsFloat => ins.fabs(a),
            UnaryOp::WrapI8 => self.wrap(types::I8, a),
            UnaryOp::WrapI16 => self.wrap(types::I16, a),
            UnaryOp::WrapI32 => self.wrap(types::I32, a),
            UnaryOp::RoundToF32 | UnaryOp::IntToF32 => {
                let single =
                    if op == UnaryOp::IntToF32 { ins.fcvt_from_sint(types::F32, a) } else { self.single(operand) };
                self.b.ins().fpromote(types::F64, single)
            }
            UnaryOp::Popcount => ins.popcnt(a),
            UnaryOp::Sqrt => ins.sqrt(a),
            UnaryOp::Floor => ins.floor(a),
            UnaryOp::Ceil => ins.ceil(a),
            UnaryOp::Round => {
                // Adding a full half would round the float just below a half up.
                let almost_half = ins.f64const(0.5f64.next_down());
                let outwards = self.b.ins().fcopysign(almost_half, a);
                let sum = self.b.ins().fadd(a, outwards);
                self.b.ins().trunc(sum)
            }
            _ => self.apply_in_runtime(UNARY, op as u64, &[a], machine_type(op.result_type())),
        }
    }

    pub(super) fn wrap(&mut self, width: ir::Type, a: ir::Value) -> ir::Value {
        let low = self.b.ins().ireduce(width, a);
        self.b.ins().sextend(types::I64, low)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> ir::Value {
        let (a, b) = (self.value(left), self.value(right));
        let ins = self.b.ins();
        match op {
            BinaryOp::AddInt => ins.iadd(a, b),
            BinaryOp::SubInt => ins.isub(a, b),
            BinaryOp::MulInt => match self.graph.as_constant(right) {
                Some(factor) => self.multiple(a, factor as i64),
                None => ins.imul(a, b),
            },
            BinaryOp::DivInt => self.quotient(left, right),
            BinaryOp::RemInt => self.remainder(left, right),
            BinaryOp::MinInt => ins.smin(a, b),
            BinaryOp::MaxInt => ins.smax(a, b),
            BinaryOp::And => ins.band(a, b),
            BinaryOp::Or => ins.bor(a, b),
            BinaryOp::Xor => ins.bxor(a, b),
            BinaryOp::Shl => ins.ishl(a, b),
            BinaryOp::Shr => ins.sshr(a, b),
            BinaryOp::AddFloat => ins.fadd(a, b),
            BinaryOp::SubFloat => ins.fsub(a, b),
            BinaryOp::MulFloat => ins.fmul(a, b),
            BinaryOp::DivFloat => ins.fdiv(a, b),
            BinaryOp::MinFloat => ins.fmin(a, b),
            BinaryOp::MaxFloat => ins.fmax(a, b),
            _ => self.apply_in_runtime(BINARY, op as u64, &[a, b], machine_type(op.result_type())),
        }
    }

    fn apply_in_runtime(&mut self, native: Native, op: u64, operands: &[ir::Value], result: ir::Type) -> ir::Value {
        let args = [&[self.word(op)], operands].concat();
        let word = self.call_native(native, &args);
        self.reinterpret(word, result)
    }

    fn overflows(&mut self, op: BinaryOp, left: Value, right: Value) -> ir::Value {
        let (a, b) = (self.value(left), self.value(right));
        let ins = self.b.ins();
        let (result, overflows) = match (op, self.graph.as_constant(right).map(|bits| bits as i64)) {
            (BinaryOp::AddExact, Some(amount @ 0..)) => {
                return ins.icmp_imm_s(IntCC::SignedGreaterThan, a, i64::MAX - amount);
            }
            (BinaryOp::SubExact, Some(amount @ 0..)) => {
                return ins.icmp_imm_s(IntCC::SignedLessThan, a, i64::MIN + amount);
            }
            (BinaryOp::AddExact, _) => ins.sadd_overflow(a, b),
            (BinaryOp::SubExact, _) => ins.ssub_overflow(a, b),
            (BinaryOp::MulExact, _) => ins.smul_overflow(a, b),
            _ => {
                let (is_least, is_minus_one) =
                    (ins.icmp_imm_s(IntCC::Equal, a, i64::MIN), self.b.ins().icmp_imm_s(IntCC::Equal, b, -1));
                return self.b.ins().band(is_least, is_minus_one);
            }
        };
        let wrapping = Op::Binary(op.wrapping().expect("the operator is an exact one"));
        self.byproducts.insert((wrapping, [left, right]), result);
        self.byproducts.extend(op.commutes().then_some(((wrapping, [right, left]), result)));
        overflows
    }

    pub(super) fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> ir::Value {
        // This is the one form in which Cranelift finds a minimum or maximum of floats.
        if let Some((holds, lesser, greater)) = self.graph.as_float_order(condition) {
            let [lesser, greater] = [lesser, greater].map(|value| self.value(value));
            let is_less = self.b.ins().fcmp(FloatCC::LessThan, lesser, greater);
            let [a, b] = if holds { [if_true, if_false] } else { [if_false, if_true] }.map(|value| self.value(value));
            return self.b.ins().select(is_less, a, b);
        }
        let condition = self.condition(condition, true);
        let [a, b] = [if_true, if_false].map(|value| self.value(value));
        self.b.ins().select(condition, a, b)
    }

    /// In `x % 8 == 0` the sign makes no difference, so the low bits can stand for the remainder.
    fn low_bits_tested(&mut self, test: Test, remainder: Value, other: Value) -> Option<ir::Value> {
        let node = &self.graph[remainder];
        let (Test::Is(Cond::Eq | Cond::Ne), Op::Binary(BinaryOp::RemInt), 0) =
            (test, node.op, self.graph.as_constant(other)?)
        else {
            return None;
        };
        let divisor = self.graph.as_constant(node.args[1]).filter(|bits| bits.is_power_of_two())?;
        let dividend = self.value(node.args[0]);
        Some(self.b.ins().band_imm_u(dividend, (divisor - 1) as i64))
    }

    /// Whether the bool is `wanted`, in the form that a branch takes. A comparison is made afresh at each use, so that
    /// it fuses with the branch.
    pub(super) fn condition(&mut self, value: Value, wanted: bool) -> ir::Value {
        let Some((test, a, b)) = self.graph.as_comparison(value) else {
            let value = self.value(value);
            return self.b.ins().icmp_imm_s(if wanted { IntCC::NotEqual } else { IntCC::Equal }, value, 0);
        };
        if let Test::Fits(op) | Test::Overflows(op) = test {
            let overflows = self.overflows(op, a, b);
            return if wanted == (test == Test::Overflows(op)) {
                overflows
            } else {
                self.b.ins().bxor_imm_u(overflows, 1)
            };
        }
        if let Test::Has(View::Float) | Test::Lacks(View::Float) = test {
            return self.is_float(a, wanted == (test == Test::Has(View::Float)));
        }
        let (a, b) = (self.low_bits_tested(test, a, b).unwrap_or_else(|| self.value(a)), self.value(b));
        let ins = self.b.ins();
        match if wanted { test } else { test.negated() } {
            Test::Has(view) => self.has_view(a, view, true),
            Test::Lacks(view) => self.has_view(a, view, false),
            Test::Fits(_) | Test::Overflows(_) => unreachable!("dealt with above"),
            Test::Within => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Test::Outside => ins.icmp(IntCC::UnsignedGreaterThanOrEqual, a, b),
            Test::Is(Cond::Eq) => ins.icmp(IntCC::Equal, a, b),
            Test::Is(Cond::Ne) => ins.icmp(IntCC::NotEqual, a, b),
            Test::Is(Cond::Lt) => ins.icmp(IntCC::SignedLessThan, a, b),
            Test::Is(Cond::Le) => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Test::Is(Cond::Gt) => ins.icmp(IntCC::SignedGreaterThan, a, b),
            Test::Is(Cond::Ge) => ins.icmp(IntCC::SignedGreaterThanOrEqual, a, b),
            Test::Is(Cond::EqFloat) => ins.fcmp(FloatCC::Equal, a, b),
            Test::Is(Cond::NeFloat) => ins.fcmp(FloatCC::NotEqual, a, b),
            Test::Is(Cond::LtFloat) => ins.fcmp(FloatCC::LessThan, a, b),
            Test::Is(Cond::LeFloat) => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
            Test::Is(Cond::GtFloat) => ins.fcmp(FloatCC::GreaterThan, a, b),
            Test::Is(Cond::GeFloat) => ins.fcmp(FloatCC::GreaterThanOrEqual, a, b),
            Test::Is(Cond::NotLtFloat) => ins.fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, a, b),
            Test::Is(Cond::NotLeFloat) => ins.fcmp(FloatCC::UnorderedOrGreaterThan, a, b),
            Test::Is(Cond::NotGtFloat) => ins.fcmp(FloatCC::UnorderedOrLessThanOrEqual, a, b),
            Test::Is(Cond::NotGeFloat) => ins.fcmp(FloatCC::UnorderedOrLessThan, a, b),
        }
    }
}
