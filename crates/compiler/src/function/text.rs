//! Joins strings: a whole chain of `+` at once, with neighbouring constants merged.

use fourge_bytecode::{Instr, Type};
use fourge_ir::{Expr, ExprKind};

use super::FunctionCompiler;
use super::operands::Output;
use crate::value::Value;

/// Longer constants stay as they are, or a few lines that double a string could fill the memory before they ran.
const LONGEST_MERGED: usize = 256;

impl FunctionCompiler<'_, '_> {
    pub(super) fn concat(&mut self, terms: &[&Expr], out: Output) -> Value {
        let at_risk = self.count_before_assignment(terms.iter().copied());
        let mut parts = Vec::new();
        let mut constant = String::new();
        for (index, term) in terms.iter().enumerate() {
            // A term may add two parts: the constant before it, and itself.
            if parts.len() + 2 > Instr::MAX_CONCAT {
                parts = vec![self.join(&parts, Output { wanted: None, ..out })];
            }
            match self.operand(term, index < at_risk) {
                Value::Text(id) if self.tables.text(id).len() <= LONGEST_MERGED => constant += self.tables.text(id),
                value => parts.extend(self.take_constant(&mut constant).into_iter().chain([value])),
            }
        }
        parts.extend(self.take_constant(&mut constant));
        self.join(&parts, out)
    }

    fn take_constant(&mut self, constant: &mut String) -> Option<Value> {
        let value = (!constant.is_empty()).then(|| Value::Text(self.tables.intern(constant)));
        constant.clear();
        value
    }

    fn join(&mut self, parts: &[Value], out: Output) -> Value {
        match *parts {
            [] => Value::Text(self.tables.intern("")),
            [only] => only,
            _ => {
                let start = self.pending_args.len();
                parts.iter().for_each(|&part| self.push_arg(part, Type::STR));
                let parts = self.pop_args(start);
                self.produce(out, |dst| Instr::Concat { dst, parts })
            }
        }
    }
}

/// The operands of a tree of joins, from left to right.
pub(super) fn terms(chain: &Expr) -> Vec<&Expr> {
    let mut terms = Vec::new();
    let mut pending = vec![chain];
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Binary(_, a, b) => pending.extend([&**b, &**a]),
            _ => terms.push(expr),
        }
    }
    terms
}
