//! Arithmetic and comparisons.

use fourge_bytecode::dynamic::{DynOp, Meaning};
use fourge_bytecode::{BinaryOp, Cond, Reg, Type, UnaryOp};
use fourge_runtime::dynamic::feedback::{BIG_INT, FLOAT_INT, FLOATS, INT_FLOAT, INTS, TEXTS};
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame, is_within};
use crate::graph::{Generic, Op, Test, Value, View};

const WITH_FLOATS: u32 = INT_FLOAT | FLOAT_INT | FLOATS;

impl<'a> Builder<'a> {
    pub(super) fn operate(&mut self, frame: &mut Frame<'a>, op: DynOp, dst: Reg, [a, b]: [Value; 2], seen: u32) {
        // The pairs that the operator treats as two floats.
        let floats = match op.meaning() {
            Meaning::Arithmetic(_, None) => 0,
            Meaning::Equality => FLOATS,
            _ => WITH_FLOATS,
        };
        // A large int is no `View::Number`, so it can meet a float only from a side that is always an int.
        let has_int_side = floats == WITH_FLOATS && matches!(seen & !BIG_INT, INT_FLOAT | FLOAT_INT);
        let result = if is_within(seen, INTS | BIG_INT) {
            let ints = [a, b].map(|operand| self.expect_scalar(frame, operand, int_view(seen)));
            self.on_ints(frame, op, ints)
        } else if is_within(seen, floats) || has_int_side {
            self.on_floats(frame, op, [a, b], seen)
        } else if is_within(seen, floats | INTS) && floats == WITH_FLOATS {
            return self.on_ints_or_floats(frame, op, dst, [a, b]);
        } else if op == DynOp::Equal {
            self.equal(frame, [a, b], seen)
        } else {
            self.generic(frame, Generic::Operate(op), &[a, b], op.result_type())
        };
        self.write(frame, dst, result);
    }

    fn on_ints(&mut self, frame: &Frame<'a>, op: DynOp, [a, b]: [Value; 2]) -> Value {
        match op.meaning() {
            Meaning::Arithmetic(op, _) => {
                let result = self.binary(frame, op, a, b);
                self.boxed(frame, result)
            }
            Meaning::Ordering(cond, _) => self.compare(Test::Is(cond), a, b),
            Meaning::Equality => self.compare(Test::Is(Cond::Eq), a, b),
        }
    }

    /// Where at least one side is a float.
    fn on_floats(&mut self, frame: &Frame<'a>, op: DynOp, [a, b]: [Value; 2], seen: u32) -> Value {
        if seen & INT_FLOAT != 0 && seen & FLOAT_INT != 0 {
            // Two ints would pass as numbers, but must not be treated as floats.
            let (first, second) = (self.has(a, View::Float), self.has(b, View::Float));
            let either = self.emit(Op::Binary(BinaryOp::Or), &[first, second], Type::INT);
            let either = self.is_nonzero(either);
            self.expect(frame, either);
        }
        let floats = [(a, INT_FLOAT), (b, FLOAT_INT)].map(|(operand, as_int)| match seen & WITH_FLOATS {
            pairs if pairs & as_int == 0 => self.expect_scalar(frame, operand, View::Float),
            pairs if pairs != as_int => self.expect_scalar(frame, operand, View::Number),
            _ => {
                let int = self.expect_scalar(frame, operand, int_view(seen));
                self.emit(Op::Unary(UnaryOp::IntToFloat), &[int], Type::FLOAT)
            }
        });
        self.float_operation(frame, op, floats)
    }

    fn float_operation(&mut self, frame: &Frame<'a>, op: DynOp, [a, b]: [Value; 2]) -> Value {
        match op.meaning() {
            // This is how a front end asks for a number as a float.
            Meaning::Arithmetic(_, Some(BinaryOp::MulFloat)) if self.graph().as_constant(b) == Some(1f64.to_bits()) => {
                self.boxed(frame, a)
            }
            Meaning::Arithmetic(int, float) => {
                if int.needs_nonzero_divisor() {
                    let zero = self.graph().constant(0, Type::FLOAT);
                    let nonzero = self.compare(Test::Is(Cond::NeFloat), b, zero);
                    self.check(frame, nonzero, Raise::DivisionByZero, &[]);
                }
                let result = self.emit(Op::Binary(float.expect("the operator takes floats")), &[a, b], Type::FLOAT);
                self.boxed(frame, result)
            }
            Meaning::Ordering(_, cond) => self.compare(Test::Is(cond), a, b),
            Meaning::Equality => self.compare(Test::Is(Cond::EqFloat), a, b),
        }
    }

    fn on_ints_or_floats(&mut self, frame: &mut Frame<'a>, op: DynOp, dst: Reg, operands: [Value; 2]) {
        let mut not_both_ints = Vec::new();
        for operand in operands {
            if self.current.is_some() {
                let is_int = self.has(operand, View::Int);
                let [yes, no] = self.fork(is_int);
                not_both_ints.extend(no);
                self.current = yes;
            }
        }
        if self.current.is_some() {
            let guard = Some(self.anchor());
            let ints = operands.map(|operand| self.emit_guarded(Op::Unbox(View::Int), &[operand], Type::INT, guard));
            let result = self.on_ints(frame, op, ints);
            self.conclude(frame, Some((dst, result)));
        }
        for block in not_both_ints {
            self.current = Some(block);
            let floats = operands.map(|operand| self.expect_scalar(frame, operand, View::Number));
            let result = self.float_operation(frame, op, floats);
            self.conclude(frame, Some((dst, result)));
        }
    }

    fn equal(&mut self, frame: &Frame<'a>, [a, b]: [Value; 2], seen: u32) -> Value {
        let graph = &self.built.graph;
        // Such a string exists once.
        if [a, b].iter().any(|&it| graph.constant_str(it).is_some_and(|text| text.byte_length() <= 1)) {
            return self.compare(Test::Is(Cond::Eq), a, b);
        }
        if seen != TEXTS {
            return self.generic(frame, Generic::Operate(DynOp::Equal), &[a, b], Type::BOOL);
        }
        let texts = [a, b].map(|operand| self.expect_object(frame, operand, Type::STR));
        self.emit(Op::TextEqual, &texts, Type::BOOL)
    }
}

fn int_view(seen: u32) -> View {
    if seen & BIG_INT == 0 { View::SmallInt } else { View::Int }
}
