//! Strings. ASCII characters, short strings' equality, and an order that the first byte decides need no call.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, condcodes::IntCC, types};
use fourge_runtime::StrObject;
use fourge_runtime::entry_points::{CHAR_CODE, CHAR_TEXT, CONCAT, CONCAT_TWO, TEXT_EQUAL, TEXT_ORDER};

use super::Lowering;
use crate::graph::{SiteId, Value};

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
        let parts = self.values(parts);
        if parts.len() == 2 {
            return self.call_fallible(CONCAT_TWO, &parts, site);
        }
        self.write_scratch(0, &parts);
        let count = self.word(parts.len() as u64);
        self.call_fallible(CONCAT, &[count], site)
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

        let long = self.b.create_block();
        let equal = self.same_short_text(texts, bytes, long);
        let equal = self.b.ins().uextend(types::I64, equal);
        self.jump(join, &[equal]);

        self.b.switch_to_block(long);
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
