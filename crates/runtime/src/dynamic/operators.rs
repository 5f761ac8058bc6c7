//! Operators on any two values.

use fourge_bytecode::Type;
use fourge_bytecode::dynamic::{DynOp, Meaning};

use super::{Dyn, Unpacked};
use crate::{Failed, Fault, Outcome, Runtime, Word};

impl Runtime {
    /// The result, as a register of the operator's result type holds it.
    pub fn operate(&mut self, op: DynOp, a: Dyn, b: Dyn) -> Outcome<u64> {
        if let Meaning::Equality = op.meaning() {
            return self.outcome(a.equals(b, &self.alarm).into());
        }
        let (x, y) = match (a.unpack(), b.unpack()) {
            (Unpacked::Int(x), Unpacked::Int(y)) => {
                let result = op.on_ints(x, y).ok_or_else(|| self.fail(Fault::of_arithmetic(y as u64)))?;
                return if op.result_type() == Type::DYN {
                    self.box_int(result as i64).map(Dyn::to_word)
                } else {
                    Ok(result)
                };
            }
            _ if matches!(op.meaning(), Meaning::Arithmetic(_, None)) => return Err(self.fail_operands(op, a, b)),
            (Unpacked::Int(x), Unpacked::Float(y)) => (x as f64, y),
            (Unpacked::Float(x), Unpacked::Int(y)) => (x, y as f64),
            (Unpacked::Float(x), Unpacked::Float(y)) => (x, y),
            _ => return Err(self.fail_operands(op, a, b)),
        };
        op.on_floats(x.to_bits(), y.to_bits()).ok_or_else(|| self.fail(Fault::DivisionByZero))
    }

    #[cold]
    fn fail_operands(&mut self, op: DynOp, a: Dyn, b: Dyn) -> Failed {
        let needed = if let Meaning::Arithmetic(_, None) = op.meaning() { "ints" } else { "numbers" };
        let (symbol, a, b) = (op.symbol(), a.class().name(), b.class().name());
        let found = if op == DynOp::Negate { a.to_owned() } else { format!("{a} and {b}") };
        self.fail(Fault::Hinted {
            message: format!("cannot apply `{symbol}` to {found}"),
            hint: format!("`{symbol}` works on {needed}"),
        })
    }
}
