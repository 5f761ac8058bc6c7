//! Lists that are dynamic values. One is flat, with raw ints or raw floats, for as long as its elements agree.
//!
//! An empty list starts as one of ints, and takes the kind of its first element. When an element of another kind is
//! stored, all are boxed where they lie. A boxed list keeps its kind, which compiled code relies on.

use fourge_bytecode::{Type, dynamic};

use super::{Class, Dyn, Unpacked};
use crate::{ItemKind, List, Outcome, Runtime, Word};

/// The byte in the header, whose low bits are the [`ItemKind`]. It only ever increases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum ListKind {
    Ints = ItemKind::Int as u8,
    Floats = ItemKind::Float as u8,
    Values = ItemKind::Reference as u8,
    /// As `Values`, for a flat list that a number of the other kind was stored in. It is seldom given anything but
    /// numbers, so the JIT gains by knowing that such a row is not the list of rows.
    Mixed = ItemKind::Reference as u8 | 4,
}

impl ListKind {
    pub const ALL: [ListKind; 4] = [ListKind::Values, ListKind::Mixed, ListKind::Floats, ListKind::Ints];

    #[inline(always)]
    pub fn from_bits(bits: u8) -> ListKind {
        ListKind::ALL.into_iter().find(|&kind| kind as u8 == bits).unwrap_or(ListKind::Values)
    }

    #[inline(always)]
    pub fn item_kind(self) -> ItemKind {
        ItemKind::from_bits(self as u16)
    }
}

impl Dyn {
    /// The kind of a list that holds only such values.
    #[inline(always)]
    pub fn list_kind(self) -> ListKind {
        match self.unpack() {
            Unpacked::Int(_) => ListKind::Ints,
            Unpacked::Float(_) => ListKind::Floats,
            _ => ListKind::Values,
        }
    }

    /// The value as a list of that kind holds it, if one can.
    #[inline(always)]
    pub fn as_item(self, kind: ItemKind) -> Option<u64> {
        match kind {
            ItemKind::Int => self.unbox(Type::INT),
            ItemKind::Float => self.unbox(Type::FLOAT),
            _ => Some(self.to_word()),
        }
    }

    /// `None` for an int that needs an object.
    ///
    /// # Safety
    /// `item` is an element of a list of that kind, which is a dynamic value.
    #[inline(always)]
    pub unsafe fn from_item(kind: ItemKind, item: u64) -> Option<Dyn> {
        let word = match kind {
            ItemKind::Int => dynamic::from_int(item as i64)?,
            ItemKind::Float => dynamic::from_float(item),
            _ => item,
        };
        // SAFETY: the caller vouches for a boxed element.
        Some(unsafe { Dyn::from_word(word) })
    }
}

impl List {
    /// An element, or if that is an int that would need an object, the int itself.
    #[inline]
    pub(super) fn value(self, index: usize) -> Option<Result<Dyn, i64>> {
        // SAFETY: only such lists are ever unpacked from a dynamic value.
        self.get(index).map(|item| unsafe { Dyn::from_item(self.item_kind(), item) }.ok_or(item as i64))
    }

    /// As `value`, for a caller to which all ints are alike: zero stands in for one that would need an object.
    #[inline]
    pub(super) fn value_or_zero(self, index: usize) -> Option<Dyn> {
        Some(self.value(index)?.unwrap_or(Dyn::ZERO))
    }

    /// Each element, as `value_or_zero` gives it.
    pub(crate) fn values_or_zeros(self) -> impl Iterator<Item = Dyn> + Clone {
        (0..).map_while(move |index| self.value_or_zero(index))
    }

    pub(super) fn unpacked(self) -> impl Iterator<Item = Unpacked> {
        (0..).map_while(move |index| Some(self.value(index)?.map_or_else(Unpacked::Int, Dyn::unpack)))
    }

    /// The elements of a list that was made boxed.
    pub fn values(self) -> impl Iterator<Item = Dyn> + Clone {
        assert!(self.item_kind() == ItemKind::Reference);
        self.values_or_zeros()
    }
}

impl Runtime {
    #[inline]
    pub(super) fn list_value(&mut self, list: List, index: usize) -> Outcome<Option<Dyn>> {
        list.value(index).map(|value| value.or_else(|int| self.box_int(int))).transpose()
    }

    /// Storing just past the end appends.
    #[inline]
    pub(super) fn set_list_value(&mut self, list: List, index: i64, value: Dyn) -> Outcome<()> {
        if index as usize > list.length() {
            return Err(self.fail_list_index(list, index));
        }
        let item = self.admit(list, value)?;
        if index as usize == list.length() {
            return self.push(list, item);
        }
        // SAFETY: the index is in range, and the item is of the list's kind.
        unsafe { list.write(list.item_kind(), index as usize, item) };
        if list.item_kind() == ItemKind::Reference {
            self.heap.note_store(list.erased());
        }
        Ok(())
    }

    pub fn append(&mut self, list: Dyn, value: Dyn) -> Outcome<()> {
        let Unpacked::List(list) = list.unpack() else { return Err(self.fail_class(list, Class::List)) };
        let item = self.admit(list, value)?;
        self.push(list, item)
    }

    /// Makes the list able to hold the value, and gives that as an element.
    #[inline]
    fn admit(&mut self, list: List, value: Dyn) -> Outcome<u64> {
        if let Some(item) = value.as_item(list.item_kind()) {
            return Ok(item);
        }
        match value.list_kind() {
            // SAFETY: it has no elements.
            ListKind::Floats if list.length() == 0 => unsafe { list.set_list_kind(ListKind::Floats) },
            ListKind::Values => self.box_items(list, ListKind::Values)?,
            _ => self.box_items(list, ListKind::Mixed)?,
        }
        Ok(value.as_item(list.item_kind()).expect("the list has changed to suit the value"))
    }

    /// Makes a flat list a boxed one, without moving its elements. If memory runs out, it is unchanged.
    pub(crate) fn box_items(&mut self, list: List, kind: ListKind) -> Outcome<()> {
        assert!(kind.item_kind() == ItemKind::Reference);
        // The collector must never meet a list that is partly boxed, so the objects are made first.
        let mut objects = None;
        for int in (0..).map_while(|index| list.value(index)).filter_map(Result::err) {
            let holder = objects.map_or_else(|| self.new_list(ItemKind::Reference, 0), Ok)?;
            objects = Some(holder);
            let object = self.box_int(int)?;
            self.push(holder, object.to_word())?;
        }
        let mut objects = objects.into_iter().flat_map(List::values);
        for (index, value) in (0..).map_while(|index| list.value(index)).enumerate() {
            let value = value.ok().or_else(|| objects.next()).expect("each large int has its object");
            // SAFETY: the index is in range, and the write barrier follows.
            unsafe { list.write(ItemKind::Reference, index, value.to_word()) };
        }
        // SAFETY: every element has been boxed.
        unsafe { list.set_list_kind(kind) };
        self.heap.note_store(list.erased());
        Ok(())
    }
}
