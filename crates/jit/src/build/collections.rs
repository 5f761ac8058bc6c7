//! Lists, strings and dictionaries as checks, loads and stores.

use fourge_bytecode::{BinaryOp, Cond, Reg, Type};
use fourge_runtime::Assumption;
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame};
use crate::graph::{Op, Place, Test, Value};

/// `[x] * n` for a constant `n` up to this is built as a literal, whose elements the passes can see.
const LONGEST_SPELLED_OUT: u64 = 16;

impl<'a> Builder<'a> {
    /// `args` ends with the value, and the place is part of `object`.
    pub(super) fn store_into(&mut self, object: Value, place: Place, args: &[Value]) {
        self.effect(Op::Store(place), args);
        // A constant is permanent, or else held by a global, so the collector finds it anyway.
        let value = &self.built.graph[args[args.len() - 1]];
        let is_plain = matches!(value.op, Op::Box(_)) && self.built.graph[value.args[0]].ty != Type::INT;
        if value.ty.is_reference() && !matches!(value.op, Op::Const(_)) && !is_plain {
            self.effect(Op::NoteStore, &[object]);
        }
    }

    pub(super) fn fill_list(&mut self, frame: &Frame, item: Reg, count: Reg, list: Type) -> Value {
        let [item, count] = self.read_all(frame, [item, count]);
        let zero = self.graph().int(0);
        let length = self.emit(Op::Binary(BinaryOp::MaxInt), &[count, zero], Type::INT);
        let site = self.site(frame, Raise::Nothing);
        match self.graph().as_constant(length) {
            Some(length @ ..=LONGEST_SPELLED_OUT) => self.emit(Op::NewList(site), &vec![item; length as usize], list),
            _ => self.emit(Op::FillList(site), &[item, length], list),
        }
    }

    pub(super) fn check_index(&mut self, frame: &Frame<'a>, index: Value, length: Value, raises: Raise) -> Value {
        let within = self.compare(Test::Within, index, length);
        if self.is_unrolling && self.linkage.may_assume(frame.point(), Assumption::IndexesInRange) {
            let state = self.state(frame);
            self.effect(Op::Checkpoint, &[state]);
        }
        self.check(frame, within, raises, &[index, length])
    }

    pub(super) fn load_item(&mut self, list: Type, object: Value, index: Value, item: Type, guard: Value) -> Value {
        let data = self.load(Place::Data(list), object);
        self.emit_guarded(Op::Load(Place::Item(list)), &[data, index], item, Some(guard))
    }

    pub(super) fn get_item(&mut self, frame: &Frame<'a>, list: Reg, index: Value, item: Type) -> Value {
        let (object, list) = (self.read(frame, list), frame.function.type_of(list));
        let length = self.load(Place::Length(list), object);
        let guard = self.check_index(frame, index, length, Raise::ListIndex);
        self.load_item(list, object, index, item, guard)
    }

    pub(super) fn set_item(&mut self, frame: &Frame<'a>, list: Reg, index: Reg, value: Value) {
        let ([object, index], list) = (self.read_all(frame, [list, index]), frame.function.type_of(list));
        let length = self.load(Place::Length(list), object);
        self.check_index(frame, index, length, Raise::ListIndex);
        let data = self.load(Place::Data(list), object);
        self.store_into(object, Place::Item(list), &[data, index, value]);
    }

    pub(super) fn push(&mut self, frame: &Frame, list: Type, object: Value, value: Value) {
        let (length, site) = (self.load(Place::Length(list), object), self.site(frame, Raise::Nothing));
        self.effect(Op::MakeRoom(list, site), &[object, length]);
        let (data, longer) = (self.load(Place::Data(list), object), self.add(length, 1));
        // The length comes last: a pass may put off allocating the value until its store, and the collector reads
        // every element below the length.
        self.store_into(object, Place::Item(list), &[data, length, value]);
        self.effect(Op::Store(Place::Length(list)), &[object, longer]);
    }

    pub(super) fn pop(&mut self, frame: &Frame, list: Reg, item: Type) -> Value {
        let (object, list) = (self.read(frame, list), frame.function.type_of(list));
        let length = self.load(Place::Length(list), object);
        let has_any = self.is_nonzero(length);
        let (guard, last) = (self.check(frame, has_any, Raise::EmptyList, &[]), self.add(length, -1));
        let value = self.load_item(list, object, last, item, guard);
        self.effect(Op::Store(Place::Length(list)), &[object, last]);
        value
    }

    /// By way of the code point, so that comparing the character needs no string.
    pub(super) fn get_char(&mut self, frame: &Frame<'a>, text: Reg, index: Reg) -> Value {
        let [text, index] = self.read_all(frame, [text, index]);
        let chars = self.load(Place::StrChars, text);
        let guard = self.check_index(frame, index, chars, Raise::StrIndex);
        let code = self.char_code(text, index, chars, guard);
        self.char_text(frame, code, None)
    }

    pub(super) fn ord(&mut self, frame: &Frame, text: Reg) -> Value {
        let text = self.read(frame, text);
        let (chars, zero, one) = (self.load(Place::StrChars, text), self.graph().int(0), self.graph().int(1));
        let is_one = self.compare(Test::Is(Cond::Eq), chars, one);
        let guard = self.check(frame, is_one, Raise::NotOneCharacter, &[text]);
        self.char_code(text, zero, chars, guard)
    }

    pub(super) fn chr(&mut self, frame: &Frame, code: Reg) -> Value {
        // Moves the surrogates to just below zero, so that one comparison refuses them and all beyond the last code.
        let (code, first_surrogate, count) =
            (self.read(frame, code), self.graph().int(0xd800), self.graph().int(0x10_f800));
        let flipped = self.emit(Op::Binary(BinaryOp::Xor), &[code, first_surrogate], Type::INT);
        let shifted = self.add(flipped, -0x800);
        let exists = self.compare(Test::Within, shifted, count);
        let guard = self.check(frame, exists, Raise::NoSuchCharacter, &[code]);
        self.char_text(frame, code, Some(guard))
    }

    pub(super) fn char_code(&mut self, text: Value, index: Value, chars: Value, guard: Value) -> Value {
        let [bytes, data] = [Place::StrBytes, Place::StrData].map(|place| self.load(place, text));
        let excess = self.emit(Op::Binary(BinaryOp::SubInt), &[bytes, chars], Type::INT);
        self.emit_guarded(Op::CharCode, &[text, index, data, excess], Type::INT, Some(guard))
    }

    pub(super) fn char_text(&mut self, frame: &Frame, code: Value, guard: Option<Value>) -> Value {
        let site = self.site(frame, Raise::Nothing);
        self.emit_guarded(Op::CharText(site), &[code], Type::STR, guard)
    }

    /// The key's entry, and whether there is one.
    pub(super) fn find_entry(&mut self, dict: Type, object: Value, key: Value) -> (Value, Value) {
        let entry = self.emit(Op::Load(Place::Entry(dict)), &[object, key], Type::INT);
        (entry, self.is_nonzero(entry))
    }

    pub(super) fn get_entry_or(
        &mut self,
        frame: &mut Frame<'a>,
        dst: Reg,
        dict: Type,
        [object, key, fallback]: [Value; 3],
    ) {
        let (entry, found) = self.find_entry(dict, object, key);
        let [present, missing] = self.fork(found);
        self.current = present;
        let (load, guard) = (Op::Load(Place::EntryValue(dict)), self.anchor());
        let value = self.emit_guarded(load, &[entry], frame.function.type_of(dst), Some(guard));
        self.conclude(frame, Some((dst, value)));
        self.current = missing;
        self.conclude(frame, Some((dst, fallback)));
    }

    pub(super) fn set_entry(&mut self, frame: &mut Frame<'a>, dict: Type, [object, key, value]: [Value; 3]) {
        let (entry, found) = self.find_entry(dict, object, key);
        let [present, missing] = self.fork(found);
        self.current = present;
        self.store_into(object, Place::EntryValue(dict), &[entry, value]);
        self.conclude(frame, None);
        self.current = missing;
        let site = self.site(frame, Raise::Nothing);
        self.effect(Op::AddEntry(dict, site), &[object, key, value]);
        self.conclude(frame, None);
    }
}
