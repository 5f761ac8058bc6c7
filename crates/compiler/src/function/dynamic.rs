//! Expressions on dynamic values.

use fourge_bytecode::dynamic::{self, DynOp};
use fourge_bytecode::{Cond, Instr, Reg, Type};
use fourge_ir::{Comparison, Expr, ExprKind};
use rustc_hash::FxHashSet;

use super::FunctionCompiler;
use super::conditions::Test;
use super::operands::Output;
use crate::operators;
use crate::value::Value;

/// The entries of a literal after this many are stored one by one.
const MOST_NAMES: usize = 32;

impl FunctionCompiler<'_, '_> {
    pub(super) fn boxed(&mut self, operand: &Expr, out: Output) -> Value {
        let (value, ty) = (self.eval(operand, None), self.type_of(operand));
        match value {
            Value::Text(_) => value,
            Value::Scalar(bits) if let Some(word) = dynamic::from_scalar(ty, bits) => Value::Scalar(word),
            _ => {
                let src = self.in_register(value, ty);
                self.produce(out, |dst| Instr::Box { dst, src })
            }
        }
    }

    pub(super) fn unboxed(&mut self, operand: &Expr, out: Output) -> Value {
        let src = self.eval_to_register(operand);
        self.produce(out, |dst| Instr::Unbox { dst, src })
    }

    pub(super) fn operate(&mut self, op: DynOp, [a, b]: [Value; 2], out: Output) -> Value {
        if let (Value::Scalar(a), Value::Scalar(b)) = (a, b)
            && let Some(result) = fold(op, a, b)
        {
            return Value::Scalar(result);
        }
        let a = self.in_register(a, Type::DYN);
        if let Value::Scalar(b) = b {
            return self.produce(out, |dst| Instr::OperateImm { op, dst, a, b });
        }
        let b = self.in_register(b, Type::DYN);
        self.produce(out, |dst| Instr::Operate { op, dst, a, b })
    }

    pub(super) fn negate_dynamic(&mut self, operand: &Expr, out: Output) -> Value {
        let minus_one = dynamic::from_int(-1).expect("it fits in a word");
        let operands = [self.eval(operand, None), Value::Scalar(minus_one)];
        self.operate(DynOp::Negate, operands, out)
    }

    pub(super) fn compare_dynamic(&mut self, comparison: Comparison, operands: [Value; 2]) -> Test {
        let (op, wanted) = operators::dynamic_comparison(comparison);
        // None, a bool or a small int is equal to its own word alone.
        let is_unique = |value: &Value| matches!(value, Value::Scalar(word) if dynamic::as_float(*word).is_none());
        if op == DynOp::Equal && operands.iter().any(is_unique) {
            return self.compare_scalars(if wanted { Cond::Eq } else { Cond::Ne }, operands, Type::DYN);
        }
        match self.operate(op, operands, self.temporary(Type::BOOL)) {
            Value::Scalar(outcome) => Test::Known((outcome != 0) == wanted),
            value => Test::Flag { reg: self.in_register(value, Type::BOOL), wanted },
        }
    }

    pub(super) fn read_dynamic(&mut self, from: Reg, key: Value, out: Output) -> Value {
        if let Value::Text(name) = key {
            return self.produce(out, |dst| Instr::GetProperty { dst, from, name });
        }
        let key = self.in_register(key, Type::DYN);
        self.produce(out, |dst| Instr::GetIndex { dst, from, key })
    }

    pub(super) fn write_dynamic(&mut self, into: Reg, key: Value, value: Value) {
        let src = self.in_register(value, Type::DYN);
        let instr = match key {
            Value::Text(name) => Instr::SetProperty { into, name, src },
            _ => Instr::SetIndex { into, key: self.in_register(key, Type::DYN), src },
        };
        self.code.emit(instr);
    }

    /// The entries up to the first whose key is not a new name give the map its shape.
    pub(super) fn map(&mut self, entries: &[(Expr, Expr)], out: Output) -> Value {
        let mut seen = FxHashSet::default();
        let names = entries.iter().map_while(|(key, _)| name_in(key).filter(|&name| seen.insert(name)));
        let names: Vec<_> = names.take(MOST_NAMES).map(|name| self.tables.intern(name)).collect();
        let (first, rest) = entries.split_at(names.len());
        let start = self.push_args(first.iter().map(|(_, value)| value));
        let (values, keys) = (self.pop_args(start), self.tables.keys(names));
        let map = self.collection_register(rest.is_empty(), out);
        self.code.emit(Instr::NewMap { dst: map, keys, values });
        for (key, value) in rest {
            let mark = self.registers.mark();
            let [key, value] = self.operands([key, value]);
            self.write_dynamic(map, key, value);
            self.registers.release(mark);
        }
        Value::Fixed(map)
    }
}

fn name_in(key: &Expr) -> Option<&str> {
    let ExprKind::Convert(inner) = &key.kind else { return None };
    if let ExprKind::Str(name) = &inner.kind { Some(name) } else { None }
}

/// On two ints or two floats, unless that fails or needs an object.
fn fold(op: DynOp, a: u64, b: u64) -> Option<u64> {
    if let Some(x) = dynamic::as_float(a) {
        let minus_one = (op == DynOp::Negate).then_some((-1f64).to_bits());
        return op.on_floats(x, minus_one.or(dynamic::as_float(b))?);
    }
    let result = op.on_ints(dynamic::as_small_int(a)?, dynamic::as_small_int(b)?)?;
    if op.result_type() == Type::DYN { dynamic::from_int(result as i64) } else { Some(result) }
}
