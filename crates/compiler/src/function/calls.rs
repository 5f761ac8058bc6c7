//! Calls of functions, of function values, and of built-ins.

use fourge_bytecode::dynamic::{DynOp, UNDEFINED};
use fourge_bytecode::{ForeignId, FuncId, Import, Instr, Reg, Type};
use fourge_ir::{self as ir, Builtin, Expr, ExprKind, Shape};

use super::FunctionCompiler;
use super::operands::Output;
use crate::operators::{self, Operator};
use crate::value::Value;

impl FunctionCompiler<'_, '_> {
    pub(super) fn call(&mut self, function: ir::FuncId, args: &[Expr], out: Output) -> Value {
        let args = self.args(args);
        self.produce(out, |dst| Instr::Call { dst, function: FuncId(function.0), args })
    }

    pub(super) fn call_value(&mut self, callee: &Expr, args: &[Expr], out: Output) -> Value {
        let function = self.operand(callee, args.iter().any(|arg| self.survey.assigns(arg)));
        let (is_dynamic, callee) = (callee.ty == ir::Type::DYN, self.in_register(function, self.type_of(callee)));
        let args = self.args(args);
        self.produce(out, |dst| {
            if is_dynamic { Instr::CallDynamic { dst, callee, args } } else { Instr::CallValue { dst, callee, args } }
        })
    }

    pub(super) fn call_foreign(&mut self, foreign: ir::ForeignId, args: &[Expr], out: Output) -> Value {
        let args = self.args(args);
        self.produce(out, |dst| Instr::CallForeign { dst, foreign: ForeignId(foreign.0), args })
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Expr], out: Output) -> Value {
        match (args.first().and_then(|first| operators::for_builtin(builtin, first.ty)), args) {
            (Some(Operator::Unary(op)), [a]) => self.unary(&[op], a, out),
            (Some(Operator::Binary(op)), [a, b]) => self.binary(op, a, b, out),
            _ => self.builtin_instruction(builtin, args, out),
        }
    }

    fn builtin_instruction(&mut self, builtin: Builtin, args: &[Expr], out: Output) -> Value {
        match (builtin, args) {
            (Builtin::Text, [text]) if text.ty == ir::Type::STR => self.eval(text, out.wanted),
            (Builtin::Length, [sized]) => {
                let of = self.eval_to_register(sized);
                self.produce(out, |dst| {
                    if sized.ty == ir::Type::DYN { Instr::Count { dst, of } } else { Instr::Length { dst, of } }
                })
            }
            (Builtin::ListRepeat, [Expr { kind: ExprKind::List(items), .. }, count]) if items.len() == 1 => {
                let [item, count] = self.operand_registers([&items[0], count]);
                self.produce(out, |dst| Instr::FillList { dst, item, count })
            }
            (Builtin::Push, [list, item]) => {
                let [target, src] = self.operand_registers([list, item]);
                self.produce(out, |_| super::collections::push(list.ty, target, src))
            }
            (Builtin::Pop, [list]) => {
                let list = self.eval_to_register(list);
                self.produce(out, |dst| Instr::Pop { dst, list })
            }
            (Builtin::Ord, [text]) => {
                let text = self.eval_to_register(text);
                self.produce(out, |dst| Instr::Ord { dst, text })
            }
            (Builtin::Chr, [code]) => {
                let code = self.eval_to_register(code);
                self.produce(out, |dst| Instr::Chr { dst, code })
            }
            (Builtin::Copy, [into, from]) => {
                let [into, from] = self.operand_registers([into, from]);
                self.produce(out, |_| Instr::Copy { into, from })
            }
            (Builtin::Clear, [into]) => {
                let into = self.eval_to_register(into);
                self.produce(out, |_| Instr::Clear { into })
            }
            (Builtin::Undefined, []) => Value::Scalar(UNDEFINED),
            (Builtin::SameNumber, [a, b]) => {
                let operands = self.operands([a, b]);
                self.operate(DynOp::SameNumber, operands, out)
            }
            (Builtin::ClassOf, [value]) => {
                let of = self.eval_to_register(value);
                self.produce(out, |dst| Instr::ClassOf { dst, of })
            }
            (Builtin::Has, [dict, key]) => {
                let [dict, key] = self.operand_registers([dict, key]);
                self.produce(out, |dst| Instr::HasEntry { dst, dict, key })
            }
            (Builtin::Get, [dict, key, fallback]) => {
                let [dict, key, fallback] = self.operand_registers([dict, key, fallback]);
                self.produce(out, |dst| Instr::GetEntryOr { dst, dict, key, fallback })
            }
            _ => self.native_builtin(builtin, args, out),
        }
    }

    fn native_builtin(&mut self, builtin: Builtin, args: &[Expr], out: Output) -> Value {
        let start = self.push_args(args.iter());
        let mut typed_args = Vec::new();
        for (index, (arg, &shape)) in args.iter().zip(builtin.params()).enumerate() {
            let ty = self.type_of(arg);
            typed_args.push((self.pending_args[start + index], ty));
            if shape == Shape::Any {
                typed_args.push(self.type_argument(ty));
            }
        }
        if builtin.result() == Shape::Any {
            typed_args.push(self.type_argument(out.ty));
        }
        self.pending_args.truncate(start);
        let dst = self.destination(out);
        self.call_native(builtin.name(), &typed_args, dst, out.ty);
        Value::Fixed(dst)
    }

    fn type_argument(&mut self, ty: Type) -> (Reg, Type) {
        (self.copy(Value::Scalar(ty.0.into()), Type::INT), Type::INT)
    }

    pub(super) fn call_native(&mut self, name: &'static str, args: &[(Reg, Type)], dst: Reg, result: Type) {
        let (regs, params): (Vec<_>, Vec<_>) = args.iter().copied().unzip();
        let import = self.tables.import(Import { name, params, result });
        let args = self.code.args(&regs);
        self.code.emit(Instr::CallNative { dst, import, args });
    }
}
