//! Lists that are dynamic values. One is flat, with raw bools, ints or floats, for as long as its elements agree.
//!
//! An empty list starts as one of ints, and takes the kind of its first element. When an element of another kind is
//! stored, all are boxed. A boxed list keeps its kind, which compiled code relies on.

use fourge_bytecode::{Type, dynamic};

use super::{Class, Dyn, Unpacked};
use crate::{Header, ItemKind, Kind, List, Outcome, Runtime, Word};

/// The byte in the header, whose low bits are the [`ItemKind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum ListKind {
    Bools = ItemKind::Bool as u8,
    Ints = ItemKind::Int as u8,
    Floats = ItemKind::Float as u8,
    Values = ItemKind::Reference as u8,
    /// As `Values`, for a flat list that a number of the other kind was stored in. It is seldom given anything but
    /// numbers, so the JIT gains by knowing that such a row is not the list of rows.
    Mixed = ItemKind::Reference as u8 | 4,
}

impl ListKind {
    pub const ALL: [ListKind; 5] =
        [ListKind::Values, ListKind::Mixed, ListKind::Floats, ListKind::Bools, ListKind::Ints];

    /// The bits of a header that tell a list of some kind from any other object.
    pub const HEADER_MASK: u32 = 0xff | 0xff << (8 * Header::DETAIL_OFFSET);

    /// What those bits are for a list whose header has this byte.
    pub fn header_bits(byte: u8) -> u32 {
        Kind::List as u32 | u32::from(byte) << (8 * Header::DETAIL_OFFSET)
    }

    #[inline(always)]
    pub fn from_bits(bits: u8) -> ListKind {
        ListKind::ALL.into_iter().find(|&kind| kind as u8 == bits).unwrap_or(ListKind::Values)
    }

    #[inline(always)]
    pub fn item_kind(self) -> ItemKind {
        ItemKind::from_bits(self as u16)
    }

    pub fn item_type(self) -> Type {
        match self {
            ListKind::Bools => Type::BOOL,
            ListKind::Ints => Type::INT,
            ListKind::Floats => Type::FLOAT,
            ListKind::Values | ListKind::Mixed => Type::DYN,
        }
    }
}

impl Dyn {
    /// The kind of a list that holds only such values.
    #[inline(always)]
    pub fn list_kind(self) -> ListKind {
        match self.unpack() {
            Unpacked::Bool(_) => ListKind::Bools,
            Unpacked::Int(_) => ListKind::Ints,
            Unpacked::Float(_) => ListKind::Floats,
            _ => ListKind::Values,
        }
    }

    /// The value as a list of that kind holds it, if one can.
    #[inline(always)]
    pub fn as_item(self, kind: ItemKind) -> Option<u64> {
        match kind {
            ItemKind::Bool => self.unbox(Type::BOOL),
            ItemKind::Int => self.unbox(Type::INT),
            ItemKind::Float => self.unbox(Type::FLOAT),
            ItemKind::Reference => Some(self.to_word()),
        }
    }

    /// `None` for an int that needs an object.
    ///
    /// # Safety
    /// `item` is an element of a list of that kind, which is a dynamic value.
    #[inline(always)]
    pub unsafe fn from_item(kind: ItemKind, item: u64) -> Option<Dyn> {
        let word = match kind {
            ItemKind::Bool => dynamic::from_bool(item != 0),
            ItemKind::Int => dynamic::from_int(item as i64)?,
            ItemKind::Float => dynamic::from_float(item),
            ItemKind::Reference => item,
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
        let kind = match (list.list_kind(), value.list_kind()) {
            (ListKind::Ints, kind) if list.length() == 0 => kind,
            (ListKind::Ints, ListKind::Floats) | (ListKind::Floats, ListKind::Ints) => ListKind::Mixed,
            _ => ListKind::Values,
        };
        self.change_list_kind(list, kind)?;
        Ok(value.as_item(list.item_kind()).expect("the list has changed to suit the value"))
    }

    /// Does nothing if the list cannot become of that kind. If memory runs out, it is unchanged.
    pub(crate) fn change_list_kind(&mut self, list: List, kind: ListKind) -> Outcome<()> {
        match list.item_kind() {
            // SAFETY: it has no elements.
            ItemKind::Int if list.length() == 0 => unsafe { list.set_list_kind(kind) },
            before if before == ItemKind::Reference || kind.item_kind() != ItemKind::Reference => {}
            ItemKind::Bool => self.box_bools(list, kind)?,
            _ => self.box_numbers(list, kind)?,
        }
        Ok(())
    }

    /// They move to new storage, as each needs a word.
    fn box_bools(&mut self, list: List, kind: ListKind) -> Outcome<()> {
        let bytes = size_of::<Dyn>() * list.length().max(1);
        let words = self.new_buffer(list.erased(), bytes)?.tail();
        for (index, value) in list.values_or_zeros().enumerate() {
            // SAFETY: the buffer has a word for each.
            unsafe { words.cast::<Dyn>().add(index).write(value) };
        }
        // SAFETY: the buffer is the list's own, and has its elements boxed.
        unsafe {
            list.set_list_kind(kind);
            list.set_storage(words, bytes);
        }
        Ok(())
    }

    /// They stay where they are.
    fn box_numbers(&mut self, list: List, kind: ListKind) -> Outcome<()> {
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
