//! Single-precision floats. The graph has them as doubles that are rounded after each step; where every operand is a
//! single too, the machine's own single-precision instruction gives the same result.

use cranelift_codegen::ir::{self, InstBuilder, InstructionData, Opcode, types};
use fourge_bytecode::{BinaryOp, UnaryOp};

use super::Lowering;
use crate::graph::{Op, Value};

impl Lowering<'_, '_> {
    /// The value rounded to single precision.
    pub(super) fn single(&mut self, value: Value) -> ir::Value {
        if let Some(single) = self.already_single(value).or_else(|| self.single_arithmetic(value)) {
            return single;
        }
        let double = self.value(value);
        self.b.ins().fdemote(types::F32, double)
    }

    fn already_single(&mut self, value: Value) -> Option<ir::Value> {
        if let Some(double) = self.graph.as_constant(value) {
            let is_exact = UnaryOp::RoundToF32.apply(double) == double;
            return is_exact.then(|| self.b.ins().f32const(f64::from_bits(double) as f32));
        }
        let (double, dfg) = (self.values[value.index()]?, &self.b.func.dfg);
        match dfg.insts[dfg.value_def(double).inst()?] {
            InstructionData::Unary { opcode: Opcode::Fpromote, arg } => Some(arg),
            _ => None,
        }
    }

    fn single_arithmetic(&mut self, value: Value) -> Option<ir::Value> {
        let node = &self.graph[value];
        let Op::Binary(op) = node.op else { return None };
        let (a, b) = (self.already_single(node.args[0])?, self.already_single(node.args[1])?);
        match op {
            BinaryOp::AddFloat => Some(self.b.ins().fadd(a, b)),
            BinaryOp::SubFloat => Some(self.b.ins().fsub(a, b)),
            BinaryOp::MulFloat => Some(self.b.ins().fmul(a, b)),
            BinaryOp::DivFloat => Some(self.b.ins().fdiv(a, b)),
            _ => None,
        }
    }
}
