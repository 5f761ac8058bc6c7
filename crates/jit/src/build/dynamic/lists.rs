//! Dynamic lists, whose elements are raw bools, ints or floats, or are boxed.
//!
//! Behind a test of its kind, a list's elements are the same places as those of a typed list, so that every pass treats
//! the two alike. The address of the elements depends on that test, which keeps a raw word from being read as a value.

use fourge_bytecode::{Args, Cond, Reg, Type};
use fourge_runtime::Kind;
use fourge_runtime::dynamic::ListKind;
use fourge_runtime::dynamic::feedback::{BIG_ITEM, LIST_BEYOND, LIST_ITEM, LIST_KINDS, NEW_LIST_KIND, of_list_kind};
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame, LIST, is_within};
use crate::graph::{Exit, Generic, Op, Place, Test, Value, Values, View};

/// The feedback that only lists give.
pub(super) const LIST_ACCESS: u32 = LIST_ITEM | LIST_BEYOND | LIST_KINDS | NEW_LIST_KIND | BIG_ITEM;

/// A value that has been found to be a list.
#[derive(Clone, Copy)]
struct Opened {
    value: Value,
    /// The guard for reading its header.
    is_object: Value,
    list: Value,
}

/// A list that has been found to be of some kind.
#[derive(Clone, Copy)]
struct Tested {
    list: Value,
    kind: ListKind,
    guard: Value,
}

impl<'a> Builder<'a> {
    pub(super) fn new_dynamic_list(&mut self, frame: &mut Frame<'a>, dst: Reg, items: Args, seen: u32) {
        let kind = if items.len == 0 { ListKind::Ints } else { only_kind(seen).unwrap_or(ListKind::Values) };
        let values = self.read_args(frame, items);
        let items: Values = values.into_iter().map(|value| self.expect_item(frame, value, kind, seen)).collect();
        let site = self.site(frame, Raise::Nothing);
        let list = self.emit(Op::NewList(site), &items, type_of(kind));
        self.write(frame, dst, list);
    }

    pub(super) fn get_from_list(&mut self, frame: &mut Frame<'a>, dst: Reg, [container, key]: [Value; 2], seen: u32) {
        // What has no element there may be of any kind.
        let list = self.expect_list(frame, container, only_kind(seen).filter(|_| seen & LIST_BEYOND == 0));
        let index = self.expect_scalar(frame, key, View::SmallInt);
        let length = self.load(Place::Length(LIST), list.list);
        let (within, beyond) = self.within_or_not(frame, index, length, seen & LIST_BEYOND != 0);
        if within.is_some() {
            self.for_each_kind(frame, list, seen, |this, frame, tested| {
                let data = this.data_of(tested);
                let load = Op::Load(Place::Item(type_of(tested.kind)));
                let item = this.emit_guarded(load, &[data, index], tested.kind.item_type(), within);
                let value = this.boxed(frame, item);
                this.conclude(frame, Some((dst, value)));
            });
        }
        self.current = beyond;
        self.conclude_with_none(frame, dst);
    }

    pub(super) fn set_in_list(&mut self, frame: &mut Frame<'a>, operands: [Value; 3], seen: u32) {
        let [container, key, value] = operands;
        let list = self.expect_list(frame, container, steady_kind(seen));
        let index = self.expect_scalar(frame, key, View::SmallInt);
        self.admit(frame, list, value, seen, (Generic::SetIndex, &operands), |this, frame, tested, item| {
            let length = this.load(Place::Length(LIST), tested.list);
            let (within, beyond) = this.within_or_not(frame, index, length, seen & LIST_BEYOND != 0);
            if within.is_some() {
                this.store_item(tested, index, item);
                this.conclude(frame, None);
            }
            if beyond.is_some() {
                this.current = beyond;
                let at_end = this.compare(Test::Is(Cond::Eq), index, length);
                this.check(frame, at_end, Raise::ListIndex, &[index, length]);
                this.push_item(frame, tested, item);
            }
        });
    }

    pub(super) fn append(&mut self, frame: &mut Frame<'a>, operands: [Value; 2], seen: u32) {
        if is_within(seen, LIST_ACCESS) {
            let list = self.expect_list(frame, operands[0], steady_kind(seen));
            self.admit(frame, list, operands[1], seen, (Generic::Append, &operands), Self::push_item);
        } else {
            self.generic(frame, Generic::Append, &operands, Type::UNIT);
        }
    }

    /// Has `store` finish the instruction, with the value as an element, for each kind of list that it is compiled for.
    /// `fallback` is the whole instruction, for the runtime.
    fn admit(
        &mut self,
        frame: &mut Frame<'a>,
        list: Opened,
        value: Value,
        seen: u32,
        fallback: (Generic, &[Value]),
        mut store: impl FnMut(&mut Self, &mut Frame<'a>, Tested, Value),
    ) {
        let changes = seen & NEW_LIST_KIND != 0;
        if let Some(kind) = only_kind(seen) {
            let item = self.expect_item(frame, value, kind, seen);
            if changes {
                let site = self.site(frame, Raise::Nothing);
                self.effect(Op::ChangeListKind(kind, site), &[list.list]);
            }
            let tested = self.expect_list_kind(frame, list, kind);
            return store(self, frame, tested, item);
        }
        self.for_each_kind(frame, list, seen, |this, frame, tested| {
            let Some(view) = view_of(tested.kind, seen) else { return store(this, frame, tested, value) };
            let fits = this.has(value, view);
            let [fitting, other] = this.fork(fits);
            if fitting.is_some() {
                this.current = fitting;
                let guard = this.anchor();
                let item = this.emit_guarded(Op::Unbox(view), &[value], view.unboxed_type(), Some(guard));
                store(this, frame, tested, item);
            }
            this.current = other;
            if other.is_some() && changes {
                this.generic(frame, fallback.0, fallback.1, Type::UNIT);
                this.conclude(frame, None);
            } else if other.is_some() {
                let never = this.graph().bool(false);
                this.expect(frame, never);
                let site = this.site(frame, Raise::Unreachable);
                this.end_block(Exit::Fail(site));
            }
        });
    }

    /// Has `finish` end the instruction for the one or two kinds that have been seen, or else for every kind.
    fn for_each_kind(
        &mut self,
        frame: &mut Frame<'a>,
        list: Opened,
        seen: u32,
        mut finish: impl FnMut(&mut Self, &mut Frame<'a>, Tested),
    ) {
        let is_selective = matches!((seen & LIST_KINDS).count_ones(), 1 | 2);
        let mut kinds = ListKind::ALL.into_iter().filter(|&kind| !is_selective || seen & of_list_kind(kind) != 0);
        let last = kinds.next_back().expect("some kind is compiled for");
        for kind in kinds {
            let matches = self.has_list_kind(list.value, list.is_object, kind);
            let [this, rest] = self.fork(matches);
            if this.is_some() {
                self.current = this;
                let guard = self.anchor();
                finish(self, frame, Tested { list: list.list, kind, guard });
            }
            self.current = rest;
            if rest.is_none() {
                return;
            }
        }
        let tested = match is_selective {
            true => self.expect_list_kind(frame, list, last),
            false => Tested { list: list.list, kind: last, guard: self.anchor() },
        };
        finish(self, frame, tested);
    }

    /// With a kind, one test shows both that the value is a list and that it has that kind.
    fn expect_list(&mut self, frame: &Frame<'a>, value: Value, kind: Option<ListKind>) -> Opened {
        let is_object = self.has(value, View::Object);
        let is_object = self.expect(frame, is_object);
        let guard = match kind {
            Some(kind) => {
                let matches = self.has_list_kind(value, is_object, kind);
                self.expect(frame, matches)
            }
            None => self.expect_kind(frame, value, Kind::List),
        };
        Opened { value, is_object, list: self.emit_guarded(Op::Cast(LIST), &[value], LIST, Some(guard)) }
    }

    fn has_list_kind(&mut self, object: Value, is_object: Value, kind: ListKind) -> Value {
        let actual = self.emit_guarded(Op::Load(Place::ListKind(kind)), &[object], Type::INT, Some(is_object));
        let wanted = self.graph().int(ListKind::header_bits(kind as u8).into());
        self.compare(Test::Is(Cond::Eq), actual, wanted)
    }

    fn expect_list_kind(&mut self, frame: &Frame<'a>, opened: Opened, kind: ListKind) -> Tested {
        let matches = self.has_list_kind(opened.value, opened.is_object, kind);
        Tested { list: opened.list, kind, guard: self.expect(frame, matches) }
    }

    /// The value as an element of a list of that kind.
    fn expect_item(&mut self, frame: &Frame<'a>, value: Value, kind: ListKind, seen: u32) -> Value {
        view_of(kind, seen).map_or(value, |view| self.expect_scalar(frame, value, view))
    }

    fn data_of(&mut self, Tested { list, kind, guard }: Tested) -> Value {
        self.emit_guarded(Op::Load(Place::Data(type_of(kind))), &[list], Type::INT, Some(guard))
    }

    fn store_item(&mut self, tested: Tested, index: Value, item: Value) {
        let data = self.data_of(tested);
        self.store_into(tested.list, Place::Item(type_of(tested.kind)), &[data, index, item]);
    }

    /// As [`Builder::push`].
    fn push_item(&mut self, frame: &mut Frame<'a>, tested: Tested, item: Value) {
        let (length, site) = (self.load(Place::Length(LIST), tested.list), self.site(frame, Raise::Nothing));
        self.effect(Op::MakeRoom(LIST, site), &[tested.list, length]);
        self.store_item(tested, length, item);
        let longer = self.add(length, 1);
        self.effect(Op::Store(Place::Length(LIST)), &[tested.list, longer]);
        self.conclude(frame, None);
    }
}

fn only_kind(seen: u32) -> Option<ListKind> {
    ListKind::ALL.into_iter().find(|&kind| seen & LIST_KINDS == of_list_kind(kind))
}

/// The one kind that a store has met, if it has never changed it.
fn steady_kind(seen: u32) -> Option<ListKind> {
    only_kind(seen).filter(|_| seen & NEW_LIST_KIND == 0)
}

/// The type of a typed list with such elements.
fn type_of(kind: ListKind) -> Type {
    match kind {
        ListKind::Bools => Type::BOOL_LIST,
        ListKind::Ints => Type::INT_LIST,
        ListKind::Floats => Type::FLOAT_LIST,
        ListKind::Values => LIST,
        ListKind::Mixed => Type::MIXED_LIST,
    }
}

/// What a value must be to go in such a list, if it is flat.
fn view_of(kind: ListKind, seen: u32) -> Option<View> {
    match kind {
        ListKind::Bools => Some(View::Bool),
        ListKind::Ints if seen & BIG_ITEM != 0 => Some(View::Int),
        ListKind::Ints => Some(View::SmallInt),
        ListKind::Floats => Some(View::Float),
        ListKind::Values | ListKind::Mixed => None,
    }
}
