//! Making lists, dictionaries and records, and indexing.

use fourge_bytecode::{Instr, Reg, TypeKind};
use fourge_ir::{Expr, Type};

use super::FunctionCompiler;
use super::operands::Output;
use crate::value::Value;

/// The elements of a longer literal are pushed one by one, so that they need not all be in registers.
const MOST_ITEMS_AT_ONCE: usize = 32;

/// A larger or negative index goes in a register, so that the offset of a constant one is always small.
const LARGEST_CONSTANT_INDEX: u64 = u16::MAX as u64;

pub(super) fn push(ty: Type, list: Reg, src: Reg) -> Instr {
    if ty == Type::DYN { Instr::Append { list, src } } else { Instr::Push { list, src } }
}

impl FunctionCompiler<'_, '_> {
    pub(super) fn list(&mut self, items: &[Expr], ty: Type, out: Output) -> Value {
        let (first, rest) = items.split_at(items.len().min(MOST_ITEMS_AT_ONCE));
        let items = self.args(first);
        let list = self.collection_register(rest.is_empty(), out);
        self.code.emit(if ty == Type::DYN {
            Instr::NewDynList { dst: list, items }
        } else {
            Instr::NewList { dst: list, items }
        });
        for item in rest {
            let mark = self.registers.mark();
            self.store(item, |src| push(ty, list, src));
            self.registers.release(mark);
        }
        Value::Fixed(list)
    }

    pub(super) fn dict(&mut self, entries: &[(Expr, Expr)], out: Output) -> Value {
        let dict = self.collection_register(entries.is_empty(), out);
        self.code.emit(Instr::NewDict { dst: dict });
        for (key, value) in entries {
            let mark = self.registers.mark();
            let [key, src] = self.operand_registers([key, value]);
            self.code.emit(Instr::SetEntry { dict, key, src });
            self.registers.release(mark);
        }
        Value::Fixed(dict)
    }

    /// A collection with elements still to come grows in a temporary, since they may read the destination.
    pub(super) fn collection_register(&mut self, complete: bool, out: Output) -> Reg {
        self.destination(Output { wanted: out.wanted.filter(|_| complete), ..out })
    }

    pub(super) fn record(&mut self, fields: &[(u32, Expr)], out: Output) -> Value {
        let start = self.push_args(fields.iter().map(|(_, value)| value));
        let evaluated = self.pending_args[start..].to_vec();
        for (&(field, _), reg) in fields.iter().zip(evaluated) {
            self.pending_args[start + field as usize] = reg;
        }
        let fields = self.pop_args(start);
        self.produce(out, |dst| Instr::NewRecord { dst, fields })
    }

    pub(super) fn read_index(&mut self, collection: &Expr, index: &Expr, out: Output) -> Value {
        let [owner, position] = self.operands([collection, index]);
        let owner = self.in_register(owner, self.type_of(collection));
        if collection.ty == Type::DYN {
            return self.read_dynamic(owner, position, out);
        }
        if let Value::Scalar(index @ ..=LARGEST_CONSTANT_INDEX) = position
            && self.is_list(collection)
        {
            return self.produce(out, |dst| Instr::GetItemAt { dst, list: owner, index });
        }
        let index = self.in_register(position, self.type_of(index));
        match self.tables.kind_of(collection.ty) {
            TypeKind::List(_) => self.produce(out, |dst| Instr::GetItem { dst, list: owner, index }),
            TypeKind::Array { .. } => self.produce(out, |dst| Instr::GetElement { dst, array: owner, index }),
            TypeKind::Str => self.produce(out, |dst| Instr::GetChar { dst, text: owner, index }),
            _ => self.produce(out, |dst| Instr::GetEntry { dst, dict: owner, key: index }),
        }
    }

    pub(super) fn assign_index(&mut self, collection: &Expr, index: &Expr, value: &Expr) -> Value {
        let [owner, position, stored] = self.operands([collection, index, value]);
        let owner = self.in_register(owner, self.type_of(collection));
        if collection.ty == Type::DYN {
            self.write_dynamic(owner, position, stored);
            return stored;
        }
        let index = self.in_register(position, self.type_of(index));
        let ty = self.type_of(value);
        let instr = match (self.is_list(collection), stored) {
            (true, Value::Scalar(value)) => Instr::SetItemImm { list: owner, index, value },
            (true, _) => Instr::SetItem { list: owner, index, src: self.in_register(stored, ty) },
            _ if self.is_aggregate(collection) => {
                Instr::SetElement { array: owner, index, src: self.in_register(stored, ty) }
            }
            (false, _) => Instr::SetEntry { dict: owner, key: index, src: self.in_register(stored, ty) },
        };
        self.code.emit(instr);
        stored
    }

    fn is_list(&self, expr: &Expr) -> bool {
        matches!(self.tables.kind_of(expr.ty), TypeKind::List(_))
    }
}
