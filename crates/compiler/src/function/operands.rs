//! Gets values to where instructions need them, with as few moves as the order of evaluation allows.

use fourge_bytecode::{Args, Instr, Reg, Type};
use fourge_ir::Expr;

use super::FunctionCompiler;
use crate::registers::Mark;
use crate::value::Value;

/// Where an operation's result should go.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub ty: Type,
    /// May be a variable that the operands read, so it is written only once they all have been.
    pub wanted: Option<Reg>,
    /// From before the operands were evaluated.
    pub mark: Mark,
}

impl FunctionCompiler<'_, '_> {
    /// For a result that may go anywhere, computed from whatever is taken from now on.
    pub(super) fn temporary(&self, ty: Type) -> Output {
        Output { ty, wanted: None, mark: self.registers.mark() }
    }

    /// Frees the operands' temporaries and picks the result's register, which may be one of them.
    pub(super) fn destination(&mut self, out: Output) -> Reg {
        self.registers.release(out.mark);
        out.wanted.unwrap_or_else(|| self.registers.take(out.ty))
    }

    /// Emits the instruction that gives an operation its result.
    pub(super) fn produce(&mut self, out: Output, instr: impl FnOnce(Reg) -> Instr) -> Value {
        let dst = self.destination(out);
        self.code.emit(instr(dst));
        Value::Fixed(dst)
    }

    pub(super) fn load(&mut self, dst: Reg, value: Value) {
        match value {
            Value::Scalar(value) => self.code.emit(Instr::Const { dst, value }),
            Value::Text(text) => self.code.emit(Instr::ConstText { dst, text }),
            Value::Fixed(src) | Value::Variable(src) if src != dst => self.code.emit(Instr::Move { dst, src }),
            Value::Fixed(_) | Value::Variable(_) => {}
        }
    }

    pub(super) fn copy(&mut self, value: Value, ty: Type) -> Reg {
        let dst = self.registers.take(ty);
        self.load(dst, value);
        dst
    }

    pub(super) fn in_register(&mut self, value: Value, ty: Type) -> Reg {
        value.register().unwrap_or_else(|| self.copy(value, ty))
    }

    /// A register that no assignment will change.
    pub(super) fn in_fixed_register(&mut self, value: Value, ty: Type) -> Reg {
        match value {
            Value::Fixed(reg) => reg,
            _ => self.copy(value, ty),
        }
    }

    pub(super) fn eval_into(&mut self, expr: &Expr, dst: Reg) {
        let mark = self.registers.mark();
        let value = self.eval(expr, Some(dst));
        self.load(dst, value);
        self.registers.release(mark);
    }

    pub(super) fn eval_to_register(&mut self, expr: &Expr) -> Reg {
        let value = self.eval(expr, None);
        self.in_register(value, self.type_of(expr))
    }

    /// A variable is used in place, unless an operand still to come may assign to it.
    pub(super) fn operand(&mut self, expr: &Expr, assignment_follows: bool) -> Value {
        match self.eval(expr, None) {
            value @ Value::Variable(_) if assignment_follows => Value::Fixed(self.copy(value, self.type_of(expr))),
            value => value,
        }
    }

    /// How many of the operands come before the last one that assigns.
    pub(super) fn count_before_assignment<'e>(&self, operands: impl Iterator<Item = &'e Expr>) -> usize {
        operands.enumerate().filter(|(_, operand)| self.survey.assigns(operand)).last().map_or(0, |(index, _)| index)
    }

    pub(super) fn operands<const N: usize>(&mut self, exprs: [&Expr; N]) -> [Value; N] {
        let at_risk = self.count_before_assignment(exprs.into_iter());
        let mut values = [Value::Scalar(0); N];
        for (index, expr) in exprs.into_iter().enumerate() {
            values[index] = self.operand(expr, index < at_risk);
        }
        values
    }

    pub(super) fn operand_registers<const N: usize>(&mut self, exprs: [&Expr; N]) -> [Reg; N] {
        let values = self.operands(exprs);
        std::array::from_fn(|index| self.in_register(values[index], self.type_of(exprs[index])))
    }

    /// Evaluates the operands onto `pending_args`, and tells where they start.
    pub(super) fn push_args<'e>(&mut self, exprs: impl Iterator<Item = &'e Expr> + Clone) -> usize {
        let start = self.pending_args.len();
        let at_risk = self.count_before_assignment(exprs.clone());
        for (index, expr) in exprs.enumerate() {
            let value = self.operand(expr, index < at_risk);
            self.push_arg(value, self.type_of(expr));
        }
        start
    }

    pub(super) fn push_arg(&mut self, value: Value, ty: Type) {
        let reg = self.in_register(value, ty);
        self.pending_args.push(reg);
    }

    pub(super) fn pop_args(&mut self, start: usize) -> Args {
        let args = self.code.args(&self.pending_args[start..]);
        self.pending_args.truncate(start);
        args
    }

    pub(super) fn args(&mut self, exprs: &[Expr]) -> Args {
        let start = self.push_args(exprs.iter());
        self.pop_args(start)
    }
}
