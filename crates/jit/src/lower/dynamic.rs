//! Dynamic values, as `fourge_bytecode::dynamic` encodes them.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self, InstBuilder,
    condcodes::{CondCode, IntCC},
    types,
};
use fourge_bytecode::dynamic::{FALSE, FIRST_ADDRESS, FLOAT_OFFSET, INT_TAG, NONE, TAG_BITS};
use fourge_bytecode::{KeysId, Type};
use fourge_runtime::dynamic::{BigInt, ListKind, MapObject};
use fourge_runtime::entry_points::{
    APPEND, BOX_INT, CHANGE_LIST_KIND, CLASS_OF, COUNT, GET_INDEX, OPERATE, SET_INDEX, SET_PROPERTY,
};
use fourge_runtime::{Header, ItemKind, Kind, ListObject, Runtime};

use super::Lowering;
use crate::graph::{Generic, Op, SiteId, Value, View};

impl Lowering<'_, '_> {
    /// Whether the word's having the view is `wanted`.
    pub(super) fn has_view(&mut self, word: ir::Value, view: View, wanted: bool) -> ir::Value {
        let facing = |cc: IntCC| if wanted { cc } else { cc.complement() };
        let (start, end) = match view {
            View::SmallInt => {
                return self.b.ins().icmp_imm_s(facing(IntCC::UnsignedGreaterThanOrEqual), word, INT_TAG as i64);
            }
            View::Number => {
                return self.b.ins().icmp_imm_s(facing(IntCC::UnsignedGreaterThanOrEqual), word, FLOAT_OFFSET as i64);
            }
            View::Int => {
                // The runtime starts with a byte that is no kind.
                let (is_object, blank) = (self.has_view(word, View::Object, true), self.runtime());
                let object = self.b.ins().select(is_object, word, blank);
                let kind = self.read_byte(object, 0);
                let is_big = self.b.ins().icmp_imm_s(facing(IntCC::Equal), kind, Kind::BigInt as i64);
                let is_small = self.has_view(word, View::SmallInt, wanted);
                return if wanted { self.b.ins().bor(is_small, is_big) } else { self.b.ins().band(is_small, is_big) };
            }
            View::Bool => (FALSE, FALSE + 2),
            View::Float => unreachable!("`is_float` tests that"),
            View::Object => (FIRST_ADDRESS, FLOAT_OFFSET),
        };
        let from_start = self.b.ins().iadd_imm_s(word, start.wrapping_neg() as i64);
        self.b.ins().icmp_imm_s(facing(IntCC::UnsignedLessThan), from_start, (end - start) as i64)
    }

    /// As `has_view`. The test leaves the float, for an `Unbox` that follows.
    pub(super) fn is_float(&mut self, value: Value, wanted: bool) -> ir::Value {
        let word = self.value(value);
        let bits = self.subtract_wide(word, FLOAT_OFFSET);
        let float = self.reinterpret(bits, types::F64);
        self.byproducts.insert((Op::Unbox(View::Float), [value; 2]), float);
        let cc = if wanted { IntCC::UnsignedLessThan } else { IntCC::UnsignedGreaterThanOrEqual };
        self.b.ins().icmp_imm_s(cc, bits, (INT_TAG - FLOAT_OFFSET) as i64)
    }

    /// On x86-64 a subtraction takes a wide constant from memory, where an addition would first put it in a register.
    fn subtract_wide(&mut self, word: ir::Value, amount: u64) -> ir::Value {
        let amount = self.word(amount);
        self.b.ins().isub(word, amount)
    }

    fn sign_extend_payload(&mut self, word: ir::Value) -> ir::Value {
        let shifted = self.b.ins().ishl_imm_u(word, i64::from(TAG_BITS));
        self.b.ins().sshr_imm_u(shifted, i64::from(TAG_BITS))
    }

    pub(super) fn unbox(&mut self, word: ir::Value, view: View) -> ir::Value {
        match view {
            View::SmallInt => self.sign_extend_payload(word),
            View::Int => {
                let is_big = self.has_view(word, View::SmallInt, false);
                self.unless(
                    is_big,
                    |this| this.read(types::I64, word, offset_of!(BigInt, value)),
                    |this| this.sign_extend_payload(word),
                )
            }
            View::Bool => self.b.ins().band_imm_u(word, 1),
            View::Float => {
                let bits = self.subtract_wide(word, FLOAT_OFFSET);
                self.reinterpret(bits, types::F64)
            }
            View::Number => {
                let (is_float, float) = (self.has_view(word, View::SmallInt, false), self.unbox(word, View::Float));
                let join = self.b.create_block();
                let result = self.b.append_block_param(join, types::F64);
                self.leave_if(is_float, join, &[float]);
                let int = self.sign_extend_payload(word);
                let converted = self.b.ins().fcvt_from_sint(types::F64, int);
                self.jump(join, &[converted]);
                self.b.switch_to_block(join);
                result
            }
            View::Object => word,
        }
    }

    pub(super) fn boxed(&mut self, scalar: Value, site: SiteId) -> ir::Value {
        let value = self.value(scalar);
        match self.graph[scalar].ty {
            Type::BOOL => self.b.ins().bor_imm_u(value, FALSE as i64),
            Type::FLOAT => {
                let bits = self.reinterpret(value, types::I64);
                self.subtract_wide(bits, FLOAT_OFFSET.wrapping_neg())
            }
            _ if self.ranges.is_small(scalar) => self.b.ins().bor_imm_s(value, INT_TAG as i64),
            _ => {
                let kept = self.sign_extend_payload(value);
                let is_big = self.b.ins().icmp(IntCC::NotEqual, kept, value);
                self.unless(
                    is_big,
                    |this| this.call_slow_path(BOX_INT, &[value], Some(site)),
                    |this| this.b.ins().bor_imm_s(value, INT_TAG as i64),
                )
            }
        }
    }

    /// Only the first element of an empty list is inline.
    pub(super) fn change_list_kind(&mut self, list: Value, kind: ListKind, site: SiteId) {
        let list = self.value(list);
        let done = self.b.create_block();
        let in_runtime = self.cold_block();
        let actual = self.read_byte(list, Header::DETAIL_OFFSET);
        let is_right = self.b.ins().icmp_imm_s(IntCC::Equal, actual, kind as i64);
        self.leave_if(is_right, done, &[]);

        let length = self.read(types::I64, list, offset_of!(ListObject, len));
        let difference = self.b.ins().bxor_imm_u(actual, ListKind::Ints as i64);
        let is_in_use = self.b.ins().bor(length, difference);
        self.leave_if(is_in_use, in_runtime, &[]);
        let byte = self.b.ins().iconst(types::I8, kind as i64);
        self.write(byte, list, Header::DETAIL_OFFSET);
        if kind == ListKind::Bools {
            let words = self.read(types::I32, list, Header::EXTRA_OFFSET);
            let bytes = self.multiple(words, ItemKind::Int.size() as i64);
            let capacity = self.b.ins().ireduce(types::I32, bytes);
            self.write(capacity, list, Header::EXTRA_OFFSET);
        }
        self.jump(done, &[]);

        self.b.switch_to_block(in_runtime);
        let kind = self.word(kind as u64);
        self.call_slow_path(CHANGE_LIST_KIND, &[list, kind], Some(site));
        self.jump(done, &[]);
        self.b.switch_to_block(done);
    }

    pub(super) fn new_map(&mut self, keys: KeysId, values: &[Value], site: SiteId) -> ir::Value {
        let shape = self.target.linkage.shape(keys);
        let (size, header) = shape.object();
        let (map, address) = (self.allocate(size, header, site), self.word(&raw const *shape as u64));
        self.write(address, map, offset_of!(MapObject, shape));
        for slot in 0..shape.slots {
            let value = if let Some(&value) = values.get(slot) { self.value(value) } else { self.word(NONE) };
            self.write(value, map, MapObject::slot_offset(slot));
        }
        map
    }

    pub(super) fn generic(&mut self, which: Generic, args: &[Value], site: SiteId) -> ir::Value {
        let mut args = self.values(args);
        let native = match which {
            Generic::Operate(op) => {
                args.push(self.word(op as u64));
                OPERATE
            }
            Generic::GetIndex => GET_INDEX,
            Generic::SetIndex => SET_INDEX,
            Generic::Append => APPEND,
            Generic::SetProperty => SET_PROPERTY,
            Generic::Count => COUNT,
            Generic::ClassOf => CLASS_OF,
            Generic::Call => {
                let runtime = self.runtime();
                let adapter = self.read(types::I64, runtime, offset_of!(Runtime, call_adapter));
                let result = self.call_address(adapter, &args);
                self.propagate_failure(site);
                return result;
            }
        };
        self.call_fallible(native, &args, site)
    }
}
