//! Locals: where each one lives, and how closures come to share them.

use fourge_bytecode::{FuncId, Instr, Reg, Type};
use fourge_ir::{self as ir, Expr, LocalId};

use super::FunctionCompiler;
use super::operands::Output;
use crate::survey::Storage;
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Home {
    /// A local that nothing assigns may be a constant, or share the register of another such local.
    Value(Value),
    /// The one field of the record in this register.
    Cell(Reg),
}

impl FunctionCompiler<'_, '_> {
    pub(super) fn home(&self, local: LocalId) -> Home {
        self.homes[local.0 as usize]
    }

    fn storage(&self, local: LocalId) -> Storage {
        self.storage[local.0 as usize]
    }

    pub(super) fn local_type(&self, local: LocalId) -> Type {
        self.tables.ty(self.source.locals[local.0 as usize].ty)
    }

    /// Gives the parameters and captures their homes, and tells the types of the captures.
    pub(super) fn receive_locals(&mut self) -> Vec<Type> {
        let params = (0..self.source.param_count).map(LocalId);
        for param in params.clone() {
            let reg = self.registers.take(self.local_type(param));
            self.homes[param.0 as usize] = Home::Value(match self.storage(param) {
                Storage::Fixed => Value::Fixed(reg),
                Storage::Variable | Storage::Cell => Value::Variable(reg),
            });
        }
        // Only now, since the parameters have the first registers.
        for param in params {
            if let (Storage::Cell, Home::Value(value)) = (self.storage(param), self.home(param)) {
                self.define(param, value);
            }
        }
        let captures = self.source.captures.iter().enumerate();
        captures.map(|(index, &local)| self.receive_capture(index as u16, local)).collect()
    }

    fn receive_capture(&mut self, capture: u16, local: LocalId) -> Type {
        let in_cell = self.storage(local) != Storage::Fixed;
        let ty = if in_cell { self.tables.cell(self.local_type(local)) } else { self.local_type(local) };
        let dst = self.registers.take(ty);
        self.code.emit(Instr::GetCapture { dst, capture });
        self.homes[local.0 as usize] = if in_cell { Home::Cell(dst) } else { Home::Value(Value::Fixed(dst)) };
        ty
    }

    pub(super) fn let_stmt(&mut self, local: LocalId, init: &Expr) {
        if self.storage(local) == Storage::Variable {
            let reg = self.registers.take(self.local_type(local));
            self.eval_into(init, reg);
            self.homes[local.0 as usize] = Home::Value(Value::Variable(reg));
        } else {
            let mark = self.registers.mark();
            let value = self.eval(init, None);
            self.define(local, value);
            self.registers.release_except(mark, self.held(local).register());
        }
    }

    /// Starts a new variable with that value.
    pub(super) fn define(&mut self, local: LocalId, value: Value) {
        let ty = self.local_type(local);
        self.homes[local.0 as usize] = match (self.storage(local), value) {
            (Storage::Fixed, Value::Scalar(_) | Value::Fixed(_)) => Home::Value(value),
            // The new local ends before the variable can change.
            (Storage::Fixed, Value::Variable(_)) if self.locals_are_settled => Home::Value(value),
            (Storage::Fixed, _) => Home::Value(Value::Fixed(self.copy(value, ty))),
            (Storage::Variable, _) => Home::Value(Value::Variable(self.copy(value, ty))),
            (Storage::Cell, _) => {
                let content = self.in_register(value, ty);
                let (dst, fields) = (self.registers.take(self.tables.cell(ty)), self.code.args(&[content]));
                self.code.emit(Instr::NewRecord { dst, fields });
                Home::Cell(dst)
            }
        };
    }

    pub(super) fn read_local(&mut self, local: LocalId, out: Output) -> Value {
        match self.home(local) {
            Home::Value(value) => value,
            Home::Cell(record) => self.produce(out, |dst| Instr::GetField { dst, record, field: 0 }),
        }
    }

    pub(super) fn assign_local(&mut self, local: LocalId, value: &Expr) -> Value {
        match self.home(local) {
            Home::Value(Value::Variable(reg)) => {
                self.eval_into(value, reg);
                Value::Variable(reg)
            }
            Home::Cell(record) => self.store(value, |src| Instr::SetField { record, field: 0, src }),
            Home::Value(_) => unreachable!("the survey finds every assignment"),
        }
    }

    pub(super) fn closure(&mut self, function: ir::FuncId, captures: &[LocalId], out: Output) -> Value {
        let start = self.pending_args.len();
        for &local in captures {
            self.push_arg(self.held(local), self.local_type(local));
        }
        let captures = self.pop_args(start);
        self.produce(out, |dst| Instr::NewClosure { dst, function: FuncId(function.0), captures })
    }

    /// The local's value, or the cell that has it.
    fn held(&self, local: LocalId) -> Value {
        match self.home(local) {
            Home::Value(value) => value,
            Home::Cell(cell) => Value::Fixed(cell),
        }
    }
}
