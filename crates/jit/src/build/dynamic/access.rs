//! Indexing any value, and strings and tables in particular.

use fourge_bytecode::{Cond, Reg, Type};
use fourge_runtime::Kind;
use fourge_runtime::dynamic::feedback::{CHARACTER, OTHER, TABLE_INT, TABLE_TEXT, TEXT_BEYOND};

use super::lists::LIST_ACCESS;
use super::{Builder, Frame, TABLE, TABLE_SHAPE, is_within};
use crate::graph::{BlockId, Generic, Op, Place, Test, Value, View};

impl<'a> Builder<'a> {
    pub(super) fn get_index(&mut self, frame: &mut Frame<'a>, dst: Reg, container: Value, key: Value, seen: u32) {
        if is_within(seen, LIST_ACCESS) {
            self.get_from_list(frame, dst, [container, key], seen);
        } else if is_within(seen, CHARACTER | TEXT_BEYOND) {
            let text = self.expect_object(frame, container, Type::STR);
            let index = self.expect_scalar(frame, key, View::SmallInt);
            let length = self.load(Place::StrChars, text);
            let (guard, beyond) = self.within_or_not(frame, index, length, seen & TEXT_BEYOND != 0);
            if let Some(guard) = guard {
                let code = self.char_code(text, index, length, guard);
                let character = self.char_text(frame, code, None);
                self.conclude(frame, Some((dst, character)));
            }
            self.current = beyond;
            self.conclude_with_none(frame, dst);
        } else if seen == TABLE_INT || seen == TABLE_TEXT {
            let (table, key) = (self.expect_table(frame, container), self.expect_key(frame, key, seen));
            self.get_from_table(frame, dst, table, key);
        } else {
            let result = self.generic(frame, Generic::GetIndex, &[container, key], Type::DYN);
            self.write(frame, dst, result);
        }
    }

    pub(super) fn set_index(&mut self, frame: &mut Frame<'a>, [container, key, value]: [Value; 3], seen: u32) {
        if is_within(seen, LIST_ACCESS) {
            self.set_in_list(frame, [container, key, value], seen);
        } else if seen & !OTHER == TABLE_INT || seen & !OTHER == TABLE_TEXT {
            // A table starts as an empty record, so its first store is of another kind.
            let is_map = self.expect_kind(frame, container, Kind::Map);
            let (key, is_table) =
                (self.expect_key(frame, key, seen & !OTHER), self.has_shape(container, is_map, TABLE_SHAPE));
            let [table, record] = self.fork(is_table);
            if table.is_some() {
                self.current = table;
                let guard = self.anchor();
                let table = self.emit_guarded(Op::Load(Place::Table), &[container], TABLE, Some(guard));
                self.set_entry(frame, TABLE, [table, key, value]);
            }
            if record.is_some() {
                self.current = record;
                self.generic(frame, Generic::SetIndex, &[container, key, value], Type::UNIT);
            }
        } else {
            self.generic(frame, Generic::SetIndex, &[container, key, value], Type::UNIT);
        }
    }

    /// Goes on with the index in range. Gives the guard for that, and if `may_be_beyond`, the block for when it is not.
    pub(super) fn within_or_not(
        &mut self,
        frame: &Frame<'a>,
        index: Value,
        length: Value,
        may_be_beyond: bool,
    ) -> (Option<Value>, Option<BlockId>) {
        let within = self.compare(Test::Within, index, length);
        if !may_be_beyond {
            return (Some(self.expect(frame, within)), None);
        }
        let [inside, beyond] = self.fork(within);
        self.current = inside;
        (inside.map(|_| self.anchor()), beyond)
    }

    pub(super) fn conclude_with_none(&mut self, frame: &mut Frame<'a>, dst: Reg) {
        let none = self.none();
        self.conclude(frame, Some((dst, none)));
    }

    pub(super) fn has_shape(&mut self, map: Value, is_map: Value, shape: usize) -> Value {
        let (actual, wanted) = (
            self.emit_guarded(Op::Load(Place::Shape), &[map], Type::INT, Some(is_map)),
            self.graph().address(shape as u64),
        );
        self.compare(Test::Is(Cond::Eq), actual, wanted)
    }

    fn expect_table(&mut self, frame: &Frame<'a>, map: Value) -> Value {
        let is_map = self.expect_kind(frame, map, Kind::Map);
        let is_table = self.has_shape(map, is_map, TABLE_SHAPE);
        let guard = self.expect(frame, is_table);
        self.emit_guarded(Op::Load(Place::Table), &[map], TABLE, Some(guard))
    }

    fn expect_key(&mut self, frame: &Frame<'a>, key: Value, seen: u32) -> Value {
        if seen == TABLE_TEXT {
            return self.expect_object(frame, key, Type::STR);
        }
        let is_int = self.has(key, View::Int);
        let guard = self.expect(frame, is_int);
        self.emit_guarded(Op::Cast(Type::DYN), &[key], Type::DYN, Some(guard))
    }

    pub(super) fn get_from_table(&mut self, frame: &mut Frame<'a>, dst: Reg, table: Value, key: Value) {
        let none = self.none();
        self.get_entry_or(frame, dst, TABLE, [table, key, none]);
    }
}
