//! Strings. ASCII characters, and comparisons that the first word or byte decides, need no call.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types};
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

        let [a, b] = texts.map(|text| self.read(types::I32, text, offset_of!(StrObject, bytes)));
        let (unequal, no) = (self.b.ins().icmp(IntCC::NotEqual, a, b), self.word(0));
        self.leave_if(unequal, join, &[no]);

        let [a, b] = texts.map(|text| self.first_byte(text));
        let unequal = self.b.ins().icmp(IntCC::NotEqual, a, b);
        self.leave_if(unequal, join, &[no]);

        let equal = self.call_native(TEXT_EQUAL, &texts);
        self.jump(join, &[equal]);
        self.b.switch_to_block(join);
        result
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
