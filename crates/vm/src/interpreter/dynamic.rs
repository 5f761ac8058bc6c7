//! Dynamic values. A handler's quick ways are open only to kinds of operands that its op has seen before, so the slow
//! way is where each new kind is noted for the JIT.

use std::cell::{Cell, RefCell};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::Type;
use fourge_bytecode::dynamic::{self, DynOp, Meaning};
use fourge_runtime::dynamic::feedback::{self, MOST_SHAPES, PropertyCase};
use fourge_runtime::dynamic::{Class, Dyn, ListKind, Map, MapObject, Shape, Unpacked};
use fourge_runtime::{Callee, ItemKind, Kind, List, Str, Word};

use super::cursor::steps;
use super::{Cursor, Op};
use crate::machine::Machine;

/// What follows a comparison, in the same handler.
pub(super) const NO_BRANCH: u8 = 0;
pub(super) const BRANCH_FORWARD: u8 = 1;
pub(super) const BRANCH_BACK: u8 = 2;

/// The inline cache of an instruction that reads or writes a property.
pub(super) struct PropertySite {
    name: Str,
    /// The last shape seen to have the name already, and the offset of its slot.
    latest: Cell<(usize, usize)>,
    cases: RefCell<Vec<PropertyCase>>,
}

impl PropertySite {
    pub fn new(name: Str) -> PropertySite {
        // No shape is at this address, and a table has none.
        PropertySite { name, latest: Cell::new((1, 0)), cases: RefCell::default() }
    }
}

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    #[inline(always)]
    unsafe fn has_seen(self, bits: u32) -> bool {
        self.op().offset.get() as u32 & bits == bits
    }

    #[inline(always)]
    unsafe fn note(self, bits: u32) {
        if !self.has_seen(bits) {
            self.op().offset.update(|seen| seen | bits as i32);
            let (callee, pc) = self.place();
            callee.feedback.get().inspect(|feedback| _ = feedback[pc].fetch_or(bits.into(), Relaxed));
        }
    }

    #[inline(always)]
    unsafe fn place<'a>(self) -> (&'a Callee, usize) {
        let point = (*self.machine).stack.locate(self.op).unwrap_unchecked();
        (&self.runtime().linkage.callees[point.function.index()], point.pc as usize)
    }

    #[inline(always)]
    unsafe fn operands<const IMMEDIATE: bool>(self) -> (u64, u64) {
        (self.get(self.op().regs[1]), if IMMEDIATE { self.op().imm } else { self.get(self.op().regs[2]) })
    }

    /// For numbers that need no object, and a result that does not.
    #[inline(always)]
    unsafe fn operate_quickly(self, op: DynOp, a: u64, b: u64) -> Option<u64> {
        let float = |int: i64| (int as f64).to_bits();
        let mixes = !matches!(op.meaning(), Meaning::Equality);
        if let Some(x) = dynamic::as_small_int(a) {
            let Some(y) = dynamic::as_small_int(b) else {
                return op.on_floats(
                    float(x),
                    dynamic::as_float(b).filter(|_| mixes && self.has_seen(feedback::INT_FLOAT))?,
                );
            };
            let result = op.on_ints(x, y).filter(|_| self.has_seen(feedback::INTS))?;
            return if op.result_type() == Type::DYN { dynamic::from_int(result as i64) } else { Some(result) };
        }
        let y = match dynamic::as_small_int(b) {
            None => dynamic::as_float(b).filter(|_| self.has_seen(feedback::FLOATS))?,
            Some(y) => Some(float(y)).filter(|_| mixes && self.has_seen(feedback::FLOAT_INT))?,
        };
        op.on_floats(dynamic::as_float(a)?, y)
    }

    /// The list in the op's register at `position`, if the op has seen such a `use_of_list` with one of its kind.
    #[inline(always)]
    unsafe fn familiar_list(self, position: usize, use_of_list: u32) -> Option<List> {
        let list = List::from_word(self.get::<Dyn>(self.op().regs[position]).unbox(Type::DYN_LIST)?);
        self.has_seen(use_of_list | feedback::of_list_kind(list.list_kind())).then_some(list)
    }

    /// The list and the index in the op's registers from `position` on, if it has seen an index in range.
    #[inline(always)]
    unsafe fn list_item(self, position: usize) -> Option<(List, usize)> {
        let list = self.familiar_list(position, feedback::LIST_ITEM)?;
        // Without its tag, anything but an int of zero or more is larger than any length.
        let index = (self.get::<u64>(self.op().regs[position + 1]) ^ dynamic::INT_TAG) as usize;
        (index < list.length()).then_some((list, index))
    }

    /// The value in the op's register at `position` as an element of the list, if it is one that needs no more feedback.
    #[inline(always)]
    unsafe fn item_for(self, list: List, position: usize) -> Option<u64> {
        let word = self.get::<u64>(self.op().regs[position]);
        match list.item_kind() {
            ItemKind::Int => dynamic::as_small_int(word).map(|int| int as u64),
            kind => Dyn::from_word(word).as_item(kind),
        }
    }

    /// Takes note of a store that has been made into a value, if that was a list of the kind `before`.
    #[inline(always)]
    unsafe fn note_stored(self, container: Dyn, before: Option<ListKind>, value: Dyn) {
        if let (Some(before), Some(after)) = (before, list_kind_of(container)) {
            self.note(feedback::of_stored(value, before, after));
        }
    }

    /// The kind for a list of the op's arguments. Once an op has needed two kinds, all of its lists are boxed.
    #[inline(always)]
    unsafe fn choose_list_kind(self) -> ListKind {
        let mut values = self.args().map(|word| Dyn::from_word(word));
        let Some(kind) = values.next().map(Dyn::list_kind) else { return ListKind::Ints };
        let feedback = &*(self.op().imm as *const AtomicU64);
        let seen = feedback.load(Relaxed) as u32;
        let is_new = seen & feedback::LIST_KINDS & !feedback::of_list_kind(kind) != 0;
        let is_flat = !is_new && kind != ListKind::Values && values.all(|value| value.list_kind() == kind);
        let kind = if is_flat { kind } else { ListKind::Values };
        let widened = self.args().fold(seen, |seen, word| seen | feedback::of_stored(Dyn::from_word(word), kind, kind));
        feedback.store(widened.into(), Relaxed);
        kind
    }

    /// The address of the property of the value in the op's register at `position`, if its shape is the latest seen.
    #[inline(always)]
    unsafe fn cached_property(self, position: usize) -> Option<*mut u64> {
        let (value, (shape, offset)) = (self.get::<Dyn>(self.op().regs[position]), self.property_site().latest.get());
        let is_cached =
            value.kind() == Some(Kind::Map) && Map::from_word(value.to_word()).shape.get() as usize == shape;
        is_cached.then(|| (value.to_word() as usize + offset) as *mut u64)
    }

    #[inline(always)]
    unsafe fn property_site<'a>(self) -> &'a PropertySite {
        &*(self.op().imm as *const PropertySite)
    }

    /// Takes note of an access that has been made, to a value that had this shape before it.
    unsafe fn note_property(self, value: Dyn, before: Option<&Shape>) {
        let (site, after) = (self.property_site(), shape_of(value));
        let (Some(before), Some(after)) = (before, after) else {
            return self.note(if before.is_none() && value.kind() == Some(Kind::Map) {
                feedback::TABLE_TEXT
            } else {
                feedback::OTHER
            });
        };
        let (shape, mut cases) = (before as *const Shape as usize, site.cases.borrow_mut());
        let case = cases.iter().copied().find(|case| case.shape == shape).unwrap_or_else(|| {
            let slot = after.slot_of(site.name).map(|slot| slot as u32);
            let case = PropertyCase { shape, slot, becomes: after as *const Shape as usize };
            if cases.len() < MOST_SHAPES {
                let (callee, pc) = self.place();
                callee.add_property_case(pc, case);
                cases.push(case);
            } else {
                self.note(feedback::OTHER);
            }
            case
        });
        if let Some(slot) = case.slot.filter(|_| case.becomes == shape) {
            site.latest.set((shape, MapObject::slot_offset(slot as usize)));
        }
    }

    /// Out of line, as a handler that lends out its own locals cannot end in a jump.
    #[inline(never)]
    unsafe fn access_property(op: *const Op, frame: *mut u64, machine: *mut Machine, writes: bool) {
        let at = Cursor { op, frame, machine };
        let (value, name) = (at.get::<Dyn>(at.op().regs[usize::from(!writes)]), at.property_site().name);
        let before = shape_of(value);
        if writes {
            _ = at.allocator().set_property(value, name, at.get(at.op().regs[1]));
        } else if let Ok(found) = at.allocator().get_index(value, Dyn::object(name)) {
            at.set(at.op().regs[0], found);
        }
        at.note_property(value, before);
    }
}

#[inline(always)]
fn list_kind_of(value: Dyn) -> Option<ListKind> {
    if let Unpacked::List(list) = value.unpack() { Some(list.list_kind()) } else { None }
}

fn shape_of<'a>(value: Dyn) -> Option<&'a Shape> {
    // SAFETY: its kind tells its type.
    (value.kind() == Some(Kind::Map)).then(|| unsafe { Map::from_word(value.to_word()) }.record_shape())?
}

steps! {
    Box<TYPE: u32>(at) {
        match dynamic::from_scalar(Type(TYPE), at.get(at.op().regs[1])) {
            Some(word) => at.finish(Ok(word)),
            None => at.defer_to::<BoxBigInt>(),
        }
    }

    BoxBigInt(at) { at.finish_slowly(at.allocator().box_int(at.get(at.op().regs[1]))) }

    Unbox<TYPE: u32>(at) {
        let value = at.get::<Dyn>(at.op().regs[1]);
        at.finish(value.unbox(Type(TYPE)).ok_or_else(|| at.runtime().fail_unbox(value, Type(TYPE))))
    }

    /// With a branch, the next op jumps if the result is this op's last register number.
    Operate<OP: u8, IMMEDIATE: bool, BRANCH: u8>(at) {
        let (a, b) = at.operands::<IMMEDIATE>();
        let Some(result) = at.operate_quickly(const { DynOp::ALL[OP as usize] }, a, b) else {
            return at.defer_to::<OperateSlowly<OP, IMMEDIATE>>();
        };
        at.set(at.op().regs[0], result);
        let next = Cursor { op: at.op.add(1), ..at };
        match BRANCH {
            NO_BRANCH => next.dispatch(),
            BRANCH_FORWARD => next.jump_if::<false>(result == at.op().regs[3].into()),
            _ => next.jump_if::<true>(result == at.op().regs[3].into()),
        }
    }

    OperateSlowly<OP: u8, IMMEDIATE: bool>(at) {
        let (a, b) = at.operands::<IMMEDIATE>();
        let (a, b) = (Dyn::from_word(a), Dyn::from_word(b));
        at.note(feedback::of_operands(a, b));
        at.finish_slowly(at.allocator().operate(const { DynOp::ALL[OP as usize] }, a, b))
    }

    GetIndex(at) {
        let read = |(list, index): (List, usize)| Dyn::from_item(list.item_kind(), list.read(list.item_kind(), index));
        match at.list_item(1).and_then(read) {
            Some(value) => at.finish(Ok(value)),
            None => at.defer_to::<GetIndexSlowly>(),
        }
    }

    GetIndexSlowly(at) {
        let (container, key) = (at.get(at.op().regs[1]), at.get(at.op().regs[2]));
        at.note(feedback::of_access(container, key));
        at.finish_slowly(at.allocator().get_index(container, key))
    }

    SetIndex(at) {
        let Some((list, index)) = at.list_item(0) else { return at.defer_to::<SetIndexSlowly>() };
        let Some(item) = at.item_for(list, 2) else { return at.defer_to::<SetIndexSlowly>() };
        list.write(list.item_kind(), index, item);
        at.after_store(list.erased(), list.item_kind() == ItemKind::Reference)
    }

    SetIndexSlowly(at) {
        let [container, key, value] = [0, 1, 2].map(|position| at.get(at.op().regs[position]));
        at.note(feedback::of_access(container, key) & !feedback::LIST_KINDS);
        let before = list_kind_of(container);
        let outcome = at.allocator().set_index(container, key, value);
        at.note_stored(container, before, value);
        at.proceed(outcome)
    }

    NewList(at) {
        let kind = at.choose_list_kind().item_kind();
        let list = at.allocator().new_list(kind, at.args().len());
        at.finish(list.inspect(|list| {
            for (index, word) in at.args().enumerate() {
                list.write(kind, index, Dyn::from_word(word).as_item(kind).unwrap_or_default());
            }
            list.len.set(at.args().len());
        }))
    }

    Append(at) {
        let list = at.familiar_list(0, feedback::LIST_BEYOND).filter(|list| list.length() < list.capacity());
        let Some((list, item)) = list.and_then(|list| Some((list, at.item_for(list, 1)?))) else {
            return at.defer_to::<AppendSlowly>();
        };
        list.write(list.item_kind(), list.length(), item);
        list.len.update(|length| length + 1);
        at.after_store(list.erased(), list.item_kind() == ItemKind::Reference)
    }

    AppendSlowly(at) {
        let [list, value] = [0, 1].map(|position| at.get(at.op().regs[position]));
        let before = list_kind_of(list);
        at.note(if before.is_some() { feedback::LIST_BEYOND } else { feedback::OTHER });
        let outcome = at.allocator().append(list, value);
        at.note_stored(list, before, value);
        at.proceed(outcome)
    }

    GetProperty(at) {
        match at.cached_property(1) {
            Some(slot) => at.finish(Ok(slot.read())),
            None => at.defer_to::<AccessPropertySlowly<false>>(),
        }
    }

    SetProperty(at) {
        let Some(slot) = at.cached_property(0) else { return at.defer_to::<AccessPropertySlowly<true>>() };
        slot.write(at.get(at.op().regs[1]));
        at.after_store(at.get(at.op().regs[0]), true)
    }

    AccessPropertySlowly<WRITES: bool>(at) {
        Cursor::access_property(at.op, at.frame, at.machine, WRITES);
        at.proceed(at.runtime().outcome(()))
    }

    NewMap(at) {
        let map = at.allocator().new_record_map(&*(at.op().imm as *const Shape));
        at.finish(map.inspect(|map| at.store_args(map.to_word() as usize + MapObject::slot_offset(0))))
    }

    Count(at) {
        match at.get::<Dyn>(at.op().regs[1]).unbox(Type::DYN_LIST) {
            Some(list) if at.has_seen(feedback::of_class(Class::List)) => {
                at.finish(Ok(List::from_word(list).length() as u64))
            }
            _ => at.defer_to::<CountSlowly>(),
        }
    }

    CountSlowly(at) {
        let value = at.get::<Dyn>(at.op().regs[1]);
        at.note(feedback::of_class(value.class()));
        at.finish_slowly(at.runtime().count(value))
    }

    ClassOf(at) {
        let class = at.get::<Dyn>(at.op().regs[1]).class();
        at.note(feedback::of_class(class));
        at.finish_slowly(Ok(class as u64))
    }
}
