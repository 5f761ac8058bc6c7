//! Comparisons and logic, as jumps wherever a jump is what they are for.

use fourge_bytecode::{Cond, Instr, Label, Reg, StrId, Type, TypeKind, UnaryOp};
use fourge_ir::{self as ir, Comparison, Expr, ExprKind};

use super::FunctionCompiler;
use super::operands::Output;
use crate::operators;
use crate::value::Value;

/// A condition whose operands have been evaluated, and which can still become either a jump or a bool.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Known(bool),
    Registers { cond: Cond, a: Reg, b: Reg },
    Immediate { cond: Cond, a: Reg, b: u64, ty: Type },
    Text { equal: bool, a: Reg, text: StrId },
    Strings { equal: bool, a: Reg, b: Reg },
    Flag { reg: Reg, wanted: bool },
}

impl FunctionCompiler<'_, '_> {
    /// Jumps to `target` if the condition comes out as `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, condition: &Expr, when: bool, target: Label) {
        if !self.code.is_reachable() {
            return;
        }
        match &condition.kind {
            ExprKind::Unary(ir::UnaryOp::Not, operand) => self.branch(operand, !when, target),
            ExprKind::And(a, b) => self.short_circuit_branch(a, false, b, when, target),
            ExprKind::Or(a, b) => self.short_circuit_branch(a, true, b, when, target),
            _ => {
                let mark = self.registers.mark();
                self.code.span = condition.span;
                let test = self.test(condition);
                self.branch_on(test, when, target);
                self.registers.release(mark);
            }
        }
    }

    /// If `a` is `decisive`, so is the whole, and `b` does not run.
    fn short_circuit_branch(&mut self, a: &Expr, decisive: bool, b: &Expr, when: bool, target: Label) {
        let skip = self.code.label();
        self.branch(a, decisive, if decisive == when { target } else { skip });
        self.branch(b, when, target);
        self.code.bind(skip);
    }

    pub(super) fn short_circuit_value(&mut self, a: &Expr, decisive: bool, b: &Expr, out: Output) -> Value {
        let (decided, end) = (self.code.label(), self.code.label());
        self.branch(a, decisive, decided);
        if !self.code.is_reachable() {
            self.code.bind(decided);
            return Value::Scalar(decisive.into());
        }
        if !self.code.is_used(decided) {
            return self.eval(b, out.wanted);
        }
        let dst = self.destination(out);
        self.eval_into(b, dst);
        self.code.jump(end);
        self.code.bind(decided);
        self.load(dst, Value::Scalar(decisive.into()));
        self.code.bind(end);
        Value::Fixed(dst)
    }

    pub(super) fn branch_on(&mut self, test: Test, when: bool, target: Label) {
        let facing = |cond: Cond| if when { cond } else { cond.negated() };
        let instr = match test {
            Test::Known(outcome) if outcome == when => Instr::Jump { target },
            Test::Known(_) => return,
            Test::Registers { cond, a, b } => Instr::Branch { cond: facing(cond), a, b, target },
            Test::Immediate { cond, a, b, .. } => Instr::BranchImm { cond: facing(cond), a, b, target },
            Test::Text { equal, a, text } => Instr::BranchText { equal: equal == when, a, text, target },
            Test::Strings { equal, a, b } => {
                let flag = self.compare_strings(equal, a, b);
                return self.branch_on(flag, when, target);
            }
            Test::Flag { reg, wanted } => {
                Instr::BranchImm { cond: if wanted == when { Cond::Ne } else { Cond::Eq }, a: reg, b: 0, target }
            }
        };
        self.code.emit(instr);
    }

    pub(super) fn comparison_value(&mut self, expr: &Expr, out: Output) -> Value {
        let test = self.test(expr);
        self.outcome_of(test, out)
    }

    fn outcome_of(&mut self, test: Test, out: Output) -> Value {
        let simpler = match test {
            Test::Known(outcome) => return Value::Scalar(outcome.into()),
            Test::Registers { cond, a, b } => return self.produce(out, |dst| Instr::Compare { cond, dst, a, b }),
            Test::Strings { equal: true, a, b } => return self.produce(out, |dst| Instr::TextEqual { dst, a, b }),
            Test::Flag { reg, wanted: true } => return Value::Fixed(reg),
            Test::Flag { reg: a, .. } => return self.produce(out, |dst| Instr::Unary { op: UnaryOp::Not, dst, a }),
            Test::Immediate { cond, a, b, ty } => Test::Registers { cond, a, b: self.copy(Value::Scalar(b), ty) },
            Test::Text { equal, a, text } => Test::Strings { equal, a, b: self.copy(Value::Text(text), Type::STR) },
            Test::Strings { equal, a, b } => self.compare_strings(equal, a, b),
        };
        self.outcome_of(simpler, out)
    }

    fn test(&mut self, condition: &Expr) -> Test {
        match &condition.kind {
            ExprKind::Compare(comparison, a, b) => self.compare(*comparison, a, b),
            ExprKind::Convert(number) if number.ty != ir::Type::DYN => {
                let value = self.eval(number, None);
                let cond = operators::condition(Comparison::NotEqual, number.ty);
                self.compare_scalars(cond, [value, Value::Scalar(0)], self.type_of(number))
            }
            _ => match self.eval(condition, None) {
                Value::Scalar(bits) => Test::Known(bits != 0),
                value => Test::Flag { reg: self.in_register(value, Type::BOOL), wanted: true },
            },
        }
    }

    fn compare(&mut self, comparison: Comparison, a: &Expr, b: &Expr) -> Test {
        let (ty, cond) = (self.type_of(a), operators::condition(comparison, a.ty));
        let operands = self.operands([a, b]);
        match self.tables.kind_of(a.ty) {
            TypeKind::Dyn => self.compare_dynamic(comparison, operands),
            TypeKind::Str if matches!(cond, Cond::Eq | Cond::Ne) => self.text_equality(cond == Cond::Eq, operands),
            TypeKind::Str => self.text_order(cond, operands),
            TypeKind::List(_) | TypeKind::Dict { .. } => {
                let [a, b] = operands.map(|value| (self.in_register(value, ty), ty));
                let reg = self.registers.take(Type::BOOL);
                self.call_native("equal", &[a, b], reg, Type::BOOL);
                Test::Flag { reg, wanted: cond == Cond::Eq }
            }
            _ => self.compare_scalars(cond, operands, ty),
        }
    }

    pub(super) fn compare_scalars(&mut self, cond: Cond, operands: [Value; 2], ty: Type) -> Test {
        match operands {
            [Value::Scalar(a), Value::Scalar(b)] => Test::Known(cond.holds(a, b)),
            [a, Value::Scalar(b)] => Test::Immediate { cond, a: self.in_register(a, ty), b, ty },
            [a @ Value::Scalar(_), b] => self.compare_scalars(cond.swapped(), [b, a], ty),
            [a, b] => Test::Registers { cond, a: self.in_register(a, ty), b: self.in_register(b, ty) },
        }
    }

    fn text_equality(&mut self, equal: bool, operands: [Value; 2]) -> Test {
        match operands {
            [Value::Text(a), Value::Text(b)] => Test::Known((a == b) == equal),
            [a, Value::Text(text)] | [Value::Text(text), a] => {
                Test::Text { equal, a: self.in_register(a, Type::STR), text }
            }
            [a, b] => Test::Strings { equal, a: self.in_register(a, Type::STR), b: self.in_register(b, Type::STR) },
        }
    }

    fn text_order(&mut self, cond: Cond, operands: [Value; 2]) -> Test {
        let [a, b] = operands.map(|value| self.in_register(value, Type::STR));
        let dst = self.registers.take(Type::INT);
        self.code.emit(Instr::TextOrder { dst, a, b });
        Test::Immediate { cond, a: dst, b: 0, ty: Type::INT }
    }

    fn compare_strings(&mut self, equal: bool, a: Reg, b: Reg) -> Test {
        let dst = self.registers.take(Type::BOOL);
        self.code.emit(Instr::TextEqual { dst, a, b });
        Test::Flag { reg: dst, wanted: equal }
    }
}
