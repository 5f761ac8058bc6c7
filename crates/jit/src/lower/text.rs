//! Strings. ASCII characters, short strings' equality, and an order that the first byte decides need no call.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, condcodes::IntCC, types};
use fourge_runtime::entry_points::{CHAR_CODE, CHAR_TEXT, CONCAT, CONCAT_TWO, TEXT_EQUAL, TEXT_ORDER};
use fourge_runtime::{Header, SizeClass, StrObject, ViewObject};

use super::Lowering;
use crate::graph::{Op, SiteId, Value};

impl Lowering<'_, '_> {
    pub(super) fn char_code(&mut self, args: &[Value]) -> ir::Value {
        let [text, index, data, not_ascii] = [0, 1, 2, 3].map(|index| self.value(args[index]));
        self.unless(
            not_ascii,
            |this| this.call_slow_path(CHAR_CODE, &[text, index], None),
            |this| {
                let address = this.b.ins().iadd(data, index);
                this.read_byte(address, 0)
            },
        )
    }

    pub(super) fn char_text(&mut self, code: Value, site: SiteId) -> ir::Value {
        let code = self.value(code);
        let not_ascii = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, code, 0x7f);
        self.unless(
            not_ascii,
            |this| this.call_slow_path(CHAR_TEXT, &[code], Some(site)),
            |this| {
                let offset = this.multiple(code, StrObject::CHARACTER_STRIDE as i64);
                this.b.ins().iadd_imm_s(offset, this.target.linkage.characters as i64)
            },
        )
    }

    pub(super) fn concat(&mut self, parts: &[Value], site: SiteId) -> ir::Value {
        if let &[text, tail] = parts
            && let Some(code) = self.known_code(tail)
            && self.may_expand()
        {
            return self.append_character(text, tail, code, site);
        }
        let parts = self.values(parts);
        if parts.len() == 2 {
            return self.call_fallible(CONCAT_TWO, &parts, site);
        }
        self.write_scratch(0, &parts);
        let count = self.word(parts.len() as u64);
        self.call_fallible(CONCAT, &[count], site)
    }

    /// The code point of a string that is sure to be one character.
    fn known_code(&mut self, text: Value) -> Option<ir::Value> {
        match self.graph[text].op {
            Op::CharText(_) => Some(self.value(self.graph[text].args[0])),
            Op::Const(address) => {
                let offset = address.checked_sub(self.target.linkage.characters as u64)?;
                let code = offset / StrObject::CHARACTER_STRIDE as u64;
                (code <= 0x7f).then(|| self.word(code))
            }
            _ => None,
        }
    }

    /// If the character is ASCII and the text ends where the room in its buffer starts, this is all inline.
    fn append_character(&mut self, text: Value, character: Value, code: ir::Value, site: SiteId) -> ir::Value {
        let text = self.value(text);
        let in_runtime = self.b.create_block();
        let (done, result) = self.join_block();
        let not_ascii = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, code, 0x7f);
        self.leave_if(not_ascii, in_runtime, &[]);
        let form = self.read_byte(text, Header::DETAIL_OFFSET);
        let in_buffer = self.b.ins().band_imm_u(form, i64::from(ViewObject::IN_BUFFER));
        let has_no_buffer = self.b.ins().icmp_imm_s(IntCC::Equal, in_buffer, 0);
        self.leave_if(has_no_buffer, in_runtime, &[]);

        let data = self.read(types::I64, text, offset_of!(StrObject, data));
        let bytes = self.read(types::I32, text, offset_of!(StrObject, bytes));
        let start = self.read(types::I32, text, ViewObject::ORIGIN_BYTE_OFFSET);
        let end = self.b.ins().iadd(start, bytes);
        let buffer_bytes = self.b.ins().isub(data, start);
        let buffer = self.b.ins().iadd_imm_s(buffer_bytes, -(ViewObject::BUFFER_BYTES_OFFSET as i64));
        let buffer_end = self.read(types::I32, buffer, ViewObject::BUFFER_END_OFFSET);
        let is_overtaken = self.b.ins().icmp(IntCC::NotEqual, end, buffer_end);
        self.leave_if(is_overtaken, in_runtime, &[]);
        let capacity = self.read(types::I32, buffer, ViewObject::BUFFER_CAPACITY_OFFSET);
        let is_full = self.b.ins().icmp(IntCC::Equal, end, capacity);
        self.leave_if(is_full, in_runtime, &[]);

        let class = SizeClass::of(size_of::<ViewObject>()).expect("a view is small");
        let view = self.allocate_from_run(class, ViewObject::HEADER, in_runtime);
        let place = self.b.ins().iadd(data, bytes);
        self.b.ins().istore8(MemFlagsData::trusted(), code, place, 0);
        let chars = self.read(types::I32, text, offset_of!(StrObject, chars));
        let counts = [
            (end, buffer, ViewObject::BUFFER_END_OFFSET),
            (bytes, view, offset_of!(StrObject, bytes)),
            (chars, view, offset_of!(StrObject, chars)),
        ];
        for (count, object, offset) in counts {
            let count = self.b.ins().iadd_imm_s(count, 1);
            self.b.ins().istore32(MemFlagsData::trusted(), count, object, offset as i32);
        }
        self.write(data, view, offset_of!(StrObject, data));
        let origin = self.read(types::I64, text, ViewObject::ORIGIN_OFFSET);
        self.write(origin, view, ViewObject::ORIGIN_OFFSET);
        self.jump(done, &[view]);

        self.b.switch_to_block(in_runtime);
        let character = self.value(character);
        let joined = self.call_fallible(CONCAT_TWO, &[text, character], site);
        self.jump(done, &[joined]);
        self.b.switch_to_block(done);
        result
    }

    pub(super) fn text_equal(&mut self, a: Value, b: Value) -> ir::Value {
        let (texts, (join, result)) = ([a, b].map(|text| self.value(text)), self.join_block());
        let (identical, yes) = (self.b.ins().icmp(IntCC::Equal, texts[0], texts[1]), self.word(1));
        self.leave_if(identical, join, &[yes]);

        let [bytes, other_bytes] = texts.map(|text| self.read(types::I32, text, offset_of!(StrObject, bytes)));
        let (unequal, no) = (self.b.ins().icmp(IntCC::NotEqual, bytes, other_bytes), self.word(0));
        self.leave_if(unequal, join, &[no]);

        let [a, b] = texts.map(|text| self.first_byte(text));
        let unequal = self.b.ins().icmp(IntCC::NotEqual, a, b);
        self.leave_if(unequal, join, &[no]);

        if self.may_expand() {
            let long = self.b.create_block();
            let equal = self.same_short_text(texts, bytes, long);
            let equal = self.b.ins().uextend(types::I64, equal);
            self.jump(join, &[equal]);
            self.b.switch_to_block(long);
        }
        let equal = self.call_native(TEXT_EQUAL, &texts);
        self.jump(join, &[equal]);
        self.b.switch_to_block(join);
        result
    }

    /// Whether two strings of so many bytes, at least one, are equal, as `Str::equals` has it. Goes to `long` if two
    /// words do not cover them.
    pub(super) fn same_short_text(&mut self, texts: [ir::Value; 2], bytes: ir::Value, long: ir::Block) -> ir::Value {
        let is_long = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, bytes, StrObject::LONGEST_SHORT as i64);
        self.leave_if(is_long, long, &[]);
        // With less than a word, the last word is the first, and its padding is shifted out.
        let excess = self.b.ins().iadd_imm_s(bytes, -8);
        let zero = self.word(0);
        let last = self.b.ins().smax(excess, zero);
        let padding = self.b.ins().isub(last, excess);
        let padding_bits = self.multiple(padding, 8);
        let data = texts.map(|text| self.read(types::I64, text, offset_of!(StrObject, data)));
        let ends = data.map(|data| self.b.ins().iadd(data, last));
        let [at_start, at_end] = [data, ends].map(|addresses| {
            let [a, b] = addresses.map(|it| self.b.ins().load(types::I64, MemFlagsData::new().with_notrap(), it, 0));
            self.b.ins().bxor(a, b)
        });
        let difference = self.b.ins().bor(at_start, at_end);
        let difference = self.b.ins().ishl(difference, padding_bits);
        self.b.ins().icmp_imm_s(IntCC::Equal, difference, 0)
    }

    pub(super) fn text_order(&mut self, a: Value, b: Value) -> ir::Value {
        let (texts, (join, result)) = ([a, b].map(|text| self.value(text)), self.join_block());
        let [a, b] = texts.map(|text| self.first_byte(text));
        let difference = self.b.ins().isub(a, b);
        self.leave_if(difference, join, &[difference]);
        let order = self.call_native(TEXT_ORDER, &texts);
        self.jump(join, &[order]);
        self.b.switch_to_block(join);
        result
    }

    /// Zero for the empty string, which is padded.
    fn first_byte(&mut self, text: ir::Value) -> ir::Value {
        let data = self.read(types::I64, text, offset_of!(StrObject, data));
        self.read_byte(data, 0)
    }
}
