//! Expressions. Constants fold on the way up the tree, so each node is visited once.

use fourge_bytecode::{BinaryOp, FuncId, GlobalId, Instr, Reg, UnaryOp};
use fourge_ir::{self as ir, Expr, ExprKind, Place, Stmt};

use super::FunctionCompiler;
use super::operands::Output;
use super::text::terms;
use crate::operators;
use crate::value::Value;

impl FunctionCompiler<'_, '_> {
    /// Computes into `wanted` where that saves a move. Of the temporaries taken, only the result's stays held.
    pub(super) fn eval(&mut self, expr: &Expr, wanted: Option<Reg>) -> Value {
        let out = Output { ty: self.type_of(expr), wanted, mark: self.registers.mark() };
        let outer_span = std::mem::replace(&mut self.code.span, expr.span);
        let value = self.operation(expr, out);
        self.code.span = outer_span;
        self.registers.release_except(out.mark, value.register());
        value
    }

    fn operation(&mut self, expr: &Expr, out: Output) -> Value {
        match &expr.kind {
            ExprKind::Bool(value) => Value::Scalar(u64::from(*value)),
            ExprKind::Int(value) => Value::Scalar(*value as u64),
            ExprKind::Float(value) => Value::Scalar(value.to_bits()),
            ExprKind::Str(text) => Value::Text(self.tables.intern(text)),
            ExprKind::Null => Value::Scalar(0),
            ExprKind::Local(local) => {
                self.prepare_draft(expr, *local);
                self.read_local(*local, out)
            }
            ExprKind::Global(global) => self.read_global(*global, out),
            ExprKind::Function(id) => self.produce(out, |dst| Instr::ConstFunc { dst, function: FuncId(id.0) }),
            ExprKind::Closure { function, captures } => self.closure(*function, captures, out),
            ExprKind::List(items) => self.list(items, expr.ty, out),
            ExprKind::Dict(entries) if expr.ty == ir::Type::DYN => self.map(entries, out),
            ExprKind::Dict(entries) => self.dict(entries, out),
            ExprKind::Record(fields) => self.record(fields, out),
            ExprKind::Storage => self.frame_slot(expr, out),
            ExprKind::Field(record, field) => self.read_field(record, *field, out),
            ExprKind::Index(collection, index) => self.read_index(collection, index, out),
            ExprKind::Assign(place, value) => self.assign(place, value),
            ExprKind::Unary(_, a) if expr.ty == ir::Type::DYN => self.negate_dynamic(a, out),
            ExprKind::Binary(op, a, b) if expr.ty == ir::Type::DYN => {
                let operands = self.operands([a, b]);
                self.operate(operators::dynamic_binary(*op), operands, out)
            }
            ExprKind::Convert(a) if expr.ty == ir::Type::DYN => self.boxed(a, out),
            ExprKind::Convert(a) if a.ty == ir::Type::DYN => self.unboxed(a, out),
            ExprKind::Unary(op, a) => self.unary(&[operators::unary(*op, a.ty)], a, out),
            ExprKind::Binary(..) if expr.ty == ir::Type::STR => self.concat(&terms(expr), out),
            ExprKind::Binary(op, a, b) => self.binary(operators::binary(*op, a.ty), a, b, out),
            ExprKind::Convert(a) if expr.ty != ir::Type::BOOL => {
                self.unary(operators::conversion(a.ty, expr.ty), a, out)
            }
            ExprKind::Compare(..) | ExprKind::Convert(_) => self.comparison_value(expr, out),
            ExprKind::And(a, b) => self.short_circuit_value(a, false, b, out),
            ExprKind::Or(a, b) => self.short_circuit_value(a, true, b, out),
            ExprKind::NotNull(value) => self.not_null(value, out),
            ExprKind::Call(function, args) => self.call(*function, args, out),
            ExprKind::CallValue(callee, args) => self.call_value(callee, args, out),
            ExprKind::CallForeign(foreign, args) => self.call_foreign(*foreign, args, out),
            ExprKind::Builtin(builtin, args) => self.builtin(*builtin, args, out),
            ExprKind::Sequence(stmts, value) => self.sequence(stmts, value, !self.survey.assigns(expr), out),
        }
    }

    fn read_global(&mut self, global: ir::GlobalId, out: Output) -> Value {
        let constant = self.tables.constant(global);
        constant.unwrap_or_else(|| self.produce(out, |dst| Instr::GetGlobal { dst, global: GlobalId(global.0) }))
    }

    fn read_field(&mut self, record: &Expr, field: u32, out: Output) -> Value {
        let (is_struct, record, field) =
            (self.is_aggregate(record), self.eval_to_register(record), self.field_slot(field));
        self.produce(out, |dst| {
            if is_struct {
                Instr::GetMember { dst, from: record, field }
            } else {
                Instr::GetField { dst, record, field }
            }
        })
    }

    fn assign(&mut self, place: &Place, value: &Expr) -> Value {
        match place {
            Place::Local(local) => self.assign_local(*local, value),
            Place::Global(global) => self.store_global(*global, value),
            Place::Field { record, field, span } => {
                let (is_struct, owner) = (self.is_aggregate(record), self.operand(record, self.survey.assigns(value)));
                let (record, field) = (self.in_register(owner, self.type_of(record)), self.field_slot(*field));
                self.code.span = *span;
                self.store(value, |src| {
                    if is_struct {
                        Instr::SetMember { into: record, field, src }
                    } else {
                        Instr::SetField { record, field, src }
                    }
                })
            }
            Place::Index { collection, index, span } => {
                self.code.span = *span;
                self.assign_index(collection, index, value)
            }
        }
    }

    pub(super) fn store_global(&mut self, global: ir::GlobalId, value: &Expr) -> Value {
        self.store(value, |src| Instr::SetGlobal { global: GlobalId(global.0), src })
    }

    /// Evaluates `expr` for an instruction that stores it, and gives the value.
    pub(super) fn store(&mut self, expr: &Expr, instr: impl FnOnce(Reg) -> Instr) -> Value {
        let value = self.eval(expr, None);
        let src = self.in_register(value, self.type_of(expr));
        self.code.emit(instr(src));
        value
    }

    /// Applies the operators one after another.
    pub(super) fn unary(&mut self, ops: &[UnaryOp], operand: &Expr, out: Output) -> Value {
        let mut value = self.eval(operand, None);
        for (index, &op) in ops.iter().enumerate() {
            value = if let Value::Scalar(a) = value {
                Value::Scalar(op.apply(a))
            } else {
                let a = self.in_register(value, op.operand_type());
                let out = Output { ty: op.result_type(), wanted: out.wanted.filter(|_| index + 1 == ops.len()), ..out };
                self.produce(out, |dst| Instr::Unary { op, dst, a })
            };
        }
        value
    }

    pub(super) fn binary(&mut self, op: BinaryOp, a: &Expr, b: &Expr, out: Output) -> Value {
        let operands = self.operands([a, b]);
        self.apply_binary(op, operands, out)
    }

    fn apply_binary(&mut self, op: BinaryOp, [a, b]: [Value; 2], out: Output) -> Value {
        use Value::{Fixed, Scalar, Variable};
        // A division by zero takes the general form, and fails when it runs.
        let fails = op.needs_nonzero_divisor() && b == Scalar(0);
        match (a, b) {
            (Scalar(a), Scalar(b)) if let Some(result) = op.apply(a, b) => Scalar(result),
            (Fixed(a) | Variable(a), Scalar(b)) if !fails => {
                self.produce(out, |dst| Instr::BinaryImm { op, dst, a, b })
            }
            (Scalar(_), Fixed(_) | Variable(_)) if op.commutes() => self.apply_binary(op, [b, a], out),
            (Scalar(a), Fixed(b) | Variable(b)) => self.produce(out, |dst| Instr::ImmBinary { op, dst, a, b }),
            _ => {
                let [a, b] = [a, b].map(|value| self.in_register(value, op.operand_type()));
                self.produce(out, |dst| Instr::Binary { op, dst, a, b })
            }
        }
    }

    fn not_null(&mut self, operand: &Expr, out: Output) -> Value {
        let value = self.eval(operand, None);
        if !matches!(operand.kind, ExprKind::Record(_) | ExprKind::Function(_) | ExprKind::Closure { .. }) {
            let reg = self.in_register(value, out.ty);
            self.code.emit(Instr::CheckNull { value: reg });
        }
        value
    }

    fn sequence(&mut self, stmts: &[Stmt], value: &Expr, assigns_nothing: bool, out: Output) -> Value {
        let outer = std::mem::replace(&mut self.locals_are_settled, assigns_nothing);
        self.stmts(stmts, None);
        let value = self.eval(value, out.wanted);
        self.locals_are_settled = outer;
        value
    }
}
