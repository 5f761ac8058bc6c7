//! Loads and stores.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};
use fourge_bytecode::{GlobalId, Type, TypeKind};
use fourge_runtime::dynamic::{ListKind, MapObject};
use fourge_runtime::entry_points::{REMEMBER, SETTLE};
use fourge_runtime::{
    Callee, ClosureObject, DictObject, Entry, Header, ItemKind, Layout, ListObject, Runtime, StrObject,
};

use super::{Linking, Lowering, machine_type};
use crate::graph::{Cfg, Graph, Op, Place, Value};

/// In bytes: what an instruction can add to an address.
const LARGEST_DISPLACEMENT: u64 = i32::MAX as u64;

/// By value, whether nothing uses it but as the index of an element.
pub(super) fn only_indexes(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let mut is_only_an_index = vec![true; graph.nodes.len()];
    for block in cfg.order.iter().map(|&block| &graph[block]) {
        for node in block.nodes.iter().map(|&value| &graph[value]) {
            let has_index =
                matches!(node.op, Op::Load(Place::Item(_)) | Op::Store(Place::Item(_)) | Op::ElementAddress(_));
            for (position, arg) in node.args.iter().enumerate() {
                is_only_an_index[arg.index()] &= has_index && position == 1;
            }
        }
        block.exit.operands().iter().for_each(|operand| is_only_an_index[operand.index()] = false);
    }
    is_only_an_index
}

impl Lowering<'_, '_> {
    /// Widens what is narrower than a word, unless it is a flag of one byte.
    pub(super) fn read(&mut self, ty: ir::Type, base: ir::Value, offset: usize) -> ir::Value {
        match ty {
            types::I32 => self.b.ins().uload32(MemFlagsData::trusted(), base, offset as i32),
            _ => self.b.ins().load(ty, MemFlagsData::trusted(), base, offset as i32),
        }
    }

    pub(super) fn read_byte(&mut self, base: ir::Value, offset: usize) -> ir::Value {
        self.b.ins().uload8(types::I64, MemFlagsData::trusted(), base, offset as i32)
    }

    pub(super) fn write(&mut self, value: ir::Value, base: ir::Value, offset: usize) {
        self.b.ins().store(MemFlagsData::trusted(), value, base, offset as i32);
    }

    pub(super) fn write_item(&mut self, kind: ItemKind, value: ir::Value, base: ir::Value, offset: usize) {
        let value = if kind == ItemKind::Bool { self.b.ins().ireduce(types::I8, value) } else { value };
        self.write(value, base, offset);
    }

    pub(super) fn read_scratch(&mut self) -> ir::Value {
        let runtime = self.runtime();
        self.read(types::I64, runtime, offset_of!(Runtime, scratch))
    }

    pub(super) fn write_scratch(&mut self, first: usize, values: &[ir::Value]) {
        let runtime = self.runtime();
        for (index, &value) in (first..).zip(values) {
            self.write(value, runtime, offset_of!(Runtime, scratch) + 8 * index);
        }
    }

    pub(super) fn item_kind(&self, list: Type) -> ItemKind {
        self.target.linkage.program.types.item(list).map_or(ItemKind::Int, ItemKind::of)
    }

    pub(super) fn element(&mut self, array: ir::Value, index: ir::Value, size: usize) -> ir::Value {
        let offset = self.multiple(index, size as i64);
        self.b.ins().iadd(array, offset)
    }

    pub(super) fn stack_array(&mut self, words: usize) -> ir::StackSlot {
        self.b.create_sized_stack_slot(ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, 8 * words as u32, 3))
    }

    /// What the index adds to another value goes in the offset, unless the sum is needed anyway. That may wrap.
    pub(super) fn item_address(&mut self, data: Value, index: Value, size: usize) -> (ir::Value, usize) {
        let (base, offset) = match self.graph.base_and_offset(index) {
            (_, offset) if offset.unsigned_abs().saturating_mul(size as u64) > LARGEST_DISPLACEMENT => (Some(index), 0),
            (Some(_), _) if !self.is_only_an_index[index.index()] => (Some(index), 0),
            split => split,
        };
        let data = self.value(data);
        let address = base.map_or(data, |base| {
            let base = self.value(base);
            self.element(data, base, size)
        });
        (address, (offset as usize).wrapping_mul(size))
    }

    /// The base and offset of a place.
    fn address(&mut self, place: Place, args: &[Value]) -> (ir::Value, usize) {
        let linkage = self.target.linkage;
        let offset = match place {
            Place::Global(global) => return (self.global(global), 0),
            Place::Item(list) => return self.item_address(args[0], args[1], self.item_kind(list).size()),
            Place::Field(record, field) => linkage.layout(record).offsets[usize::from(field)] as usize,
            Place::Capture(function, index) => {
                Layout::of_closure(&linkage.program.function(function).captures).offsets[usize::from(index)] as usize
            }
            Place::Length(ty) if matches!(linkage.program.types.kind(ty), TypeKind::Dict { .. }) => {
                offset_of!(DictObject, len)
            }
            Place::Length(_) => offset_of!(ListObject, len),
            Place::Data(_) => offset_of!(ListObject, data),
            Place::EntryValue(_) => offset_of!(Entry, value),
            Place::Kind | Place::ListKind(_) => 0,
            Place::Arity => offset_of!(Callee, arity),
            Place::Shape => offset_of!(MapObject, shape),
            Place::Property(_, slot) => MapObject::slot_offset(slot as usize),
            Place::Table => MapObject::slot_offset(0),
            Place::Callee => offset_of!(ClosureObject, callee),
            Place::StrChars => offset_of!(StrObject, chars),
            Place::StrBytes => offset_of!(StrObject, bytes),
            Place::StrData => offset_of!(StrObject, data),
            Place::Entry(_) | Place::Part(..) => unreachable!("{place:?} is lowered on its own"),
        };
        (self.value(args[0]), offset)
    }

    pub(super) fn load(&mut self, place: Place, args: &[Value], ty: Type) -> ir::Value {
        let (base, offset) = self.address(place, args);
        match place {
            Place::Item(_) if ty == Type::BOOL => self.read_byte(base, offset),
            Place::Kind => self.read_byte(base, offset),
            Place::ListKind(_) => {
                let header = self.read(types::I32, base, offset);
                self.b.ins().band_imm_u(header, i64::from(ListKind::HEADER_MASK))
            }
            Place::StrChars | Place::StrBytes => self.read(types::I32, base, offset),
            _ => self.read(machine_type(ty), base, offset),
        }
    }

    pub(super) fn store(&mut self, place: Place, args: &[Value]) {
        let ((base, offset), value) = (self.address(place, args), self.value(args[args.len() - 1]));
        match place {
            Place::Item(list) => self.write_item(self.item_kind(list), value, base, offset),
            _ => self.write(value, base, offset),
        }
    }

    pub(super) fn settle(&mut self, global: GlobalId, value: Value) {
        let [global, value] = [self.global(global), self.value(value)];
        match self.target.linking {
            Linking::Memory { .. } => _ = self.call_native(SETTLE, &[global, value]),
            Linking::Object { .. } => self.write(value, global, 0),
        }
    }

    pub(super) fn note_store(&mut self, object: Value) {
        let object = self.value(object);
        let flags = self.read(types::I8, object, Header::FLAGS_OFFSET);
        let watched = self.b.ins().band_imm_u(flags, i64::from(Header::WATCHED));
        self.rarely(watched, |this| {
            this.call_slow_path(REMEMBER, &[object], None);
        });
    }
}
