//! Arrays and structs as addresses, loads and stores.

use fourge_bytecode::{Instr, Reg, Type, TypeKind, UnaryOp};
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame};
use crate::graph::{Op, Place, Value};

/// An aggregate of no more parts than this, and no more words, is copied a part at a time, so that they can stay in
/// registers.
const MOST_COPIED_SINGLY: u64 = 8;

/// A field or an element, checked and ready to use.
#[derive(Clone, Copy)]
struct Part {
    place: Place,
    address: Value,
    stored: Type,
}

impl<'a> Builder<'a> {
    /// False if the instruction is not one on arrays and structs.
    pub(super) fn aggregate_instruction(&mut self, frame: &mut Frame<'a>, instr: Instr) -> bool {
        let ty = |reg| frame.function.type_of(reg);
        let (dst, value) = match instr {
            Instr::Reserve { dst } => {
                let site = self.site(frame, Raise::StorageOverflow);
                (dst, self.emit(Op::ReserveStorage(site), &[], ty(dst)))
            }
            Instr::GetMember { dst, from, field } => {
                let base = self.read(frame, from);
                let member = self.member(base, ty(from), field);
                (dst, self.load_part(member))
            }
            Instr::GetElement { dst, array, index } => {
                let element = self.checked_element(frame, array, index);
                (dst, self.load_part(element))
            }
            _ => return self.aggregate_effect(frame, instr),
        };
        self.write(frame, dst, value);
        true
    }

    fn aggregate_effect(&mut self, frame: &Frame<'a>, instr: Instr) -> bool {
        let ty = |reg| frame.function.type_of(reg);
        match instr {
            Instr::Release { storage } => {
                self.emit_on(frame, Op::ReleaseStorage, &[storage], Type::UNIT);
            }
            Instr::SetMember { into, field, src } => {
                let [base, value] = self.read_all(frame, [into, src]);
                let member = self.member(base, ty(into), field);
                self.store_part(member, value);
            }
            Instr::SetElement { array, index, src } => {
                let (element, value) = (self.checked_element(frame, array, index), self.read(frame, src));
                self.store_part(element, value);
            }
            Instr::Copy { into, from } => {
                let [target, source] = self.read_all(frame, [into, from]);
                self.fill(ty(into), target, Some(source));
            }
            Instr::Clear { into } => {
                let target = self.read(frame, into);
                self.fill(ty(into), target, None);
            }
            _ => return false,
        }
        true
    }

    fn part(&mut self, aggregate: Type, field: u16, op: Op, args: &[Value], guard: Option<Value>) -> Part {
        let types = &self.linkage.program.types;
        let stored = types.part(aggregate, field).expect("the verifier has checked the type");
        let address = self.emit_guarded(op, args, if types.is_aggregate(stored) { stored } else { Type::INT }, guard);
        Part { place: Place::Part(aggregate, field), address, stored }
    }

    fn member(&mut self, base: Value, ty: Type, field: u16) -> Part {
        self.part(ty, field, Op::MemberAddress(ty, field), &[base], None)
    }

    fn element(&mut self, base: Value, ty: Type, index: Value, guard: Option<Value>) -> Part {
        self.part(ty, 0, Op::ElementAddress(ty), &[base, index], guard)
    }

    fn checked_element(&mut self, frame: &Frame<'a>, array: Reg, index: Reg) -> Part {
        let ([base, index], ty) = (self.read_all(frame, [array, index]), frame.function.type_of(array));
        let length = self.part_count(ty);
        let length = self.graph().constant(length, Type::INT);
        let guard = self.check_index(frame, index, length, Raise::ArrayIndex);
        self.element(base, ty, index, Some(guard))
    }

    fn load_part(&mut self, Part { place, address, stored }: Part) -> Value {
        if self.linkage.program.types.is_aggregate(stored) {
            address
        } else {
            self.emit(Op::Load(place), &[address], stored.widened())
        }
    }

    /// Narrows the value first, so that a later load can be given it.
    fn store_part(&mut self, part: Part, value: Value) {
        let narrowing = match part.stored {
            Type::I8 => Some(UnaryOp::WrapI8),
            Type::I16 => Some(UnaryOp::WrapI16),
            Type::I32 => Some(UnaryOp::WrapI32),
            Type::F32 => Some(UnaryOp::RoundToF32),
            _ => None,
        };
        let value = narrowing.map_or(value, |op| self.emit(Op::Unary(op), &[value], op.result_type()));
        self.effect(Op::Store(part.place), &[part.address, value]);
    }

    /// Of an aggregate; none for anything else.
    fn part_count(&self, ty: Type) -> u64 {
        let types = &self.linkage.program.types;
        match *types.kind(ty) {
            TypeKind::Array { length, .. } => length,
            TypeKind::Struct(index) => types.records[index as usize].fields.len() as u64,
            _ => 0,
        }
    }

    /// Copies `source`, or zeros, into `target`.
    fn fill(&mut self, ty: Type, target: Value, source: Option<Value>) {
        let size = self.linkage.extent(ty).size;
        // Only the size bounds the work below, and empty parts can nest by the billion.
        if size == 0 {
            return;
        }
        if size > 8 * MOST_COPIED_SINGLY || self.part_count(ty) > MOST_COPIED_SINGLY {
            self.effect(Op::Fill(ty), &[&[target], source.as_slice()].concat());
            return;
        }
        for position in 0..self.part_count(ty) {
            let (into, from) = (self.nth_part(target, ty, position), source.map(|it| self.nth_part(it, ty, position)));
            let value = from.map(|from| self.load_part(from));
            if self.linkage.program.types.is_aggregate(into.stored) {
                self.fill(into.stored, into.address, value);
            } else {
                let value = value.unwrap_or_else(|| self.graph().constant(0, into.stored.widened()));
                self.store_part(into, value);
            }
        }
    }

    fn nth_part(&mut self, base: Value, ty: Type, position: u64) -> Part {
        if let TypeKind::Struct(_) = self.linkage.program.types.kind(ty) {
            return self.member(base, ty, position as u16);
        }
        let index = self.graph().constant(position, Type::INT);
        self.element(base, ty, index, None)
    }
}
