//! Lists: flat arrays of untagged elements.

use std::cell::Cell;

use fourge_bytecode::Type;

use crate::object::Kind;
use crate::slice::Slice;
use crate::{Fault, Gc, Header, Outcome, Runtime, SizeClass, Word};

/// As much of an element's type as storing, tracing and comparing it need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ItemKind {
    /// One byte each.
    Bool,
    Int,
    Float,
    Reference,
}

impl ItemKind {
    pub fn of(ty: Type) -> ItemKind {
        match ty {
            Type::BOOL => ItemKind::Bool,
            Type::FLOAT => ItemKind::Float,
            _ if ty.is_reference() => ItemKind::Reference,
            _ => ItemKind::Int,
        }
    }

    #[inline(always)]
    pub fn from_bits(bits: u16) -> ItemKind {
        [ItemKind::Bool, ItemKind::Int, ItemKind::Float, ItemKind::Reference][usize::from(bits & 3)]
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        if self == ItemKind::Bool { 1 } else { 8 }
    }
}

/// The header holds the item kind, the capacity, and a clue to how much has been taken off the front. A short list's
/// elements follow it in the same cell; a list that is longer, or has grown, has them in a [`Buffer`].
#[repr(C)]
pub struct ListObject {
    header: Header,
    pub len: Cell<usize>,
    pub data: Cell<*mut u8>,
}

pub type List = Gc<ListObject>;

/// The storage of a list or dictionary, which follows these fields.
#[repr(C)]
pub(crate) struct Buffer {
    header: Header,
    /// Lets a pointer to the elements keep them all alive.
    pub owner: Gc<Header>,
}

impl ListObject {
    const LARGEST_INLINE: usize = 512;
    /// The room that an empty list starts with, as it is almost always about to be filled.
    const STARTING_BYTES: usize = 32;

    /// The size and header of a list whose cell has room for `capacity` elements, if so many fit in one.
    #[inline]
    pub fn inline_shape(kind: ItemKind, capacity: usize) -> Option<(usize, u64)> {
        let bytes = if capacity == 0 { Self::STARTING_BYTES } else { capacity.checked_mul(kind.size())? };
        (bytes <= Self::LARGEST_INLINE).then(|| {
            let size = SizeClass::round_up(size_of::<Self>() + bytes);
            (size, Header::new(Kind::List, kind as u16, ((size - size_of::<Self>()) / kind.size()) as u32).into_word())
        })
    }
}

impl List {
    #[inline(always)]
    pub fn length(self) -> usize {
        self.len.get()
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.header.extra.get() as usize
    }

    #[inline(always)]
    pub fn item_kind(self) -> ItemKind {
        ItemKind::from_bits(self.header.detail.get())
    }

    /// # Safety
    /// The elements are of that kind now, and its size is the same.
    #[inline(always)]
    pub(crate) unsafe fn set_item_kind(self, kind: ItemKind) {
        self.header.detail.update(|detail| detail & 0xff00 | kind as u16);
    }

    /// The bytes between the start of the storage and the first element. A number too large for the header is kept in
    /// the last word of those bytes.
    #[inline]
    fn vacated(self) -> usize {
        match usize::from(self.header.detail.get() >> 8) {
            few @ ..8 => few,
            // SAFETY: `set_vacated` has put it there.
            _ => unsafe { self.data.get().cast::<usize>().sub(1).read_unaligned() },
        }
    }

    /// Moves the start of the list within its storage, and not the elements.
    fn set_vacated(self, bytes: usize) {
        let (before, size) = (self.vacated(), self.item_kind().size());
        self.data.set(self.data.get().wrapping_sub(before).wrapping_add(bytes));
        self.header.extra.set((self.capacity() + before / size - bytes / size) as u32);
        self.header.detail.set(self.item_kind() as u16 | (bytes.min(8) as u16) << 8);
        if bytes >= 8 {
            // SAFETY: that word is in the storage, and holds no element.
            unsafe { self.data.get().cast::<usize>().sub(1).write_unaligned(bytes) };
        }
    }

    #[inline]
    pub(crate) fn buffer(self) -> Option<Gc<Buffer>> {
        let start = self.data.get().wrapping_sub(self.vacated());
        // SAFETY: storage that is not inline follows the fields of a buffer.
        (start != self.tail()).then(|| unsafe { Gc::at(start as usize - size_of::<Buffer>()) })
    }

    /// # Safety
    /// `kind` is the list's own, and the element at `index` has been written.
    #[inline(always)]
    pub unsafe fn read(self, kind: ItemKind, index: usize) -> u64 {
        // SAFETY: the caller vouches for the index and the size.
        unsafe {
            match kind {
                ItemKind::Bool => self.data.get().add(index).read().into(),
                _ => self.data.get().cast::<u64>().add(index).read(),
            }
        }
    }

    /// # Safety
    /// `kind` is the list's own, `index` is below the capacity, and the caller sees to the write barrier.
    #[inline(always)]
    pub unsafe fn write(self, kind: ItemKind, index: usize, item: u64) {
        // SAFETY: the caller vouches for the index and the size.
        unsafe {
            match kind {
                ItemKind::Bool => self.data.get().add(index).write(item as u8),
                _ => self.data.get().cast::<u64>().add(index).write(item),
            }
        }
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u64> {
        // SAFETY: the index is in range.
        (index < self.length()).then(|| unsafe { self.read(self.item_kind(), index) })
    }

    pub fn iter(self) -> impl Iterator<Item = u64> + Clone {
        (0..).map_while(move |index| self.get(index))
    }

    /// The elements if they are references, or else nothing.
    ///
    /// # Safety
    /// The list is not changed while the slice is in use.
    #[inline]
    pub(crate) unsafe fn references(&self) -> &[u64] {
        let count = if self.item_kind() == ItemKind::Reference { self.length() } else { 0 };
        // SAFETY: that many words are initialised.
        unsafe { std::slice::from_raw_parts(self.data.get().cast(), count) }
    }

    /// # Safety
    /// The elements are `T`s, and while the slice is in use they change only through cells and do not move.
    pub(crate) unsafe fn items<'a, T>(self) -> &'a [T] {
        // SAFETY: that many are initialised.
        unsafe { std::slice::from_raw_parts(self.data.get().cast(), self.length()) }
    }

    /// # Safety
    /// The elements are `T`s, and nothing else uses the list while the slice is in use.
    pub(crate) unsafe fn items_mut<'a, T>(self) -> &'a mut [T] {
        // SAFETY: that many are initialised.
        unsafe { std::slice::from_raw_parts_mut(self.data.get().cast(), self.length()) }
    }

    /// Appends `count` elements of a list of the same type, which may be this one. There must be room.
    fn copy_from(self, source: List, start: usize, count: usize) {
        assert!(start + count <= source.length() && self.length() + count <= self.capacity());
        let size = self.item_kind().size();
        // SAFETY: both ranges were just checked, and the second is beyond the end of the elements.
        unsafe {
            let from = source.data.get().add(start * size);
            from.copy_to_nonoverlapping(self.data.get().add(self.length() * size), count * size);
        }
        self.len.update(|len| len + count);
    }

    /// Moves the elements from `from` on so that they start at `to`, and sets the length to match.
    fn shift(self, from: usize, to: usize) {
        let (size, count) = (self.item_kind().size(), self.length() - from);
        assert!(to + count <= self.capacity());
        // SAFETY: both ranges are within the capacity.
        unsafe { self.data.get().add(from * size).copy_to(self.data.get().add(to * size), count * size) };
        self.len.set(to + count);
    }
}

impl Runtime {
    /// An empty list with room for `capacity` elements.
    #[inline]
    pub fn new_list(&mut self, kind: ItemKind, capacity: usize) -> Outcome<List> {
        let inline = ListObject::inline_shape(kind, capacity);
        let (size, header) =
            inline.unwrap_or((size_of::<ListObject>(), Header::new(Kind::List, kind as u16, 0).into_word()));
        // SAFETY: the fields are plain data, and are all set before anything else is allocated.
        let list = unsafe { List::at(self.allocate(size, header)?) };
        list.len.set(0);
        list.data.set(list.tail());
        if inline.is_none() {
            self.set_capacity(list, capacity)?;
        }
        Ok(list)
    }

    /// Storage for `owner`, which is remembered, as it may be older than the storage and what will be put there.
    pub(crate) fn new_buffer(&mut self, owner: Gc<Header>, bytes: usize) -> Outcome<Gc<Buffer>> {
        let address = self.allocate(size_of::<Buffer>() + bytes, Header::new(Kind::Buffer, 0, 0).into_word())?;
        self.heap.note_store(owner);
        // SAFETY: the memory is new, and the owner is the one field left to set.
        unsafe {
            (&raw mut (*(address as *mut Buffer)).owner).write(owner);
            Ok(Gc::at(address))
        }
    }

    fn set_capacity(&mut self, list: List, wanted: usize) -> Outcome<()> {
        if wanted > u32::MAX as usize {
            return Err(self.fail(Fault::OutOfMemory));
        }
        let item_size = list.item_kind().size();
        let bytes = SizeClass::round_up(size_of::<Buffer>() + wanted * item_size) - size_of::<Buffer>();
        let data = match list.buffer().filter(|buffer| buffer.header.has(Header::LARGE)) {
            Some(buffer) => {
                let added = bytes - list.capacity() * item_size;
                // SAFETY: only its list refers to a buffer, and that is updated below.
                let grown = unsafe { self.heap.grow_large(buffer.erased(), added, size_of::<Buffer>() + bytes) };
                (grown.ok_or_else(|| self.fail(Fault::OutOfMemory))? + size_of::<Buffer>()) as *mut u8
            }
            None => {
                let data = self.new_buffer(list.erased(), bytes)?.tail();
                // SAFETY: the new buffer is larger than the old elements.
                unsafe { data.copy_from_nonoverlapping(list.data.get(), list.length() * item_size) };
                data
            }
        };
        list.data.set(data);
        list.header.extra.set((bytes / item_size) as u32);
        Ok(())
    }

    /// Makes room in a full list.
    #[cold]
    pub fn grow_list(&mut self, list: List) -> Outcome<()> {
        let (elements, bytes, vacated) = (list.data.get(), list.length() * list.item_kind().size(), list.vacated());
        if vacated > 0 {
            list.set_vacated(0);
            // SAFETY: the elements move down within their storage.
            unsafe { list.data.get().copy_from(elements, bytes) };
            // Otherwise they would soon have to move again.
            if 2 * vacated >= bytes {
                return Ok(());
            }
        }
        self.set_capacity(list, (2 * list.length()).clamp(8, u32::MAX as usize).max(list.length() + 1))
    }

    #[inline]
    pub fn push(&mut self, list: List, item: u64) -> Outcome<()> {
        if list.length() == list.capacity() {
            self.grow_list(list)?;
        }
        // SAFETY: there is room now.
        unsafe { list.write(list.item_kind(), list.length(), item) };
        list.len.update(|len| len + 1);
        if list.item_kind() == ItemKind::Reference {
            self.heap.note_store(list.erased());
        }
        Ok(())
    }

    /// A list of `count` values that are made one at a time, and may allocate.
    pub(crate) fn list_of<T: Word>(
        &mut self,
        kind: ItemKind,
        count: usize,
        mut item: impl FnMut(&mut Runtime, usize) -> Outcome<T>,
    ) -> Outcome<List> {
        let list = self.new_list(kind, count)?;
        for index in 0..count {
            self.outcome(())?;
            let item = item(self, index)?;
            self.push(list, item.to_word())?;
        }
        Ok(list)
    }

    pub(crate) fn range(&mut self, start: i64, end: i64, inclusive: bool) -> Outcome<List> {
        let count = (i128::from(end) + i128::from(inclusive) - i128::from(start)).clamp(0, i64::MAX.into());
        self.list_of(ItemKind::Int, count as usize, |_, index| Ok(start + index as i64))
    }

    pub(crate) fn list_join(&mut self, first: List, second: List) -> Outcome<List> {
        let list = self.new_list(first.item_kind(), first.length() + second.length())?;
        list.copy_from(first, 0, first.length());
        list.copy_from(second, 0, second.length());
        Ok(list)
    }

    pub(crate) fn list_repeat(&mut self, source: List, times: i64) -> Outcome<List> {
        let total = source.length().saturating_mul(times.max(0) as usize);
        let list = self.new_list(source.item_kind(), total)?;
        list.copy_from(source, 0, source.length().min(total));
        // Doubling at first, and then in pieces that stay in the cache.
        let largest_piece = (4096usize).next_multiple_of(source.length().max(1));
        while list.length() < total {
            self.outcome(())?;
            list.copy_from(list, 0, list.length().min(largest_piece).min(total - list.length()));
        }
        Ok(list)
    }

    pub(crate) fn list_part(&mut self, source: List, slice: Slice) -> Outcome<List> {
        if slice.step != 1 {
            let item = |_: &mut Runtime, nth| Ok(source.get(slice.index(nth)).unwrap_or_default());
            return self.list_of(source.item_kind(), slice.count, item);
        }
        let list = self.new_list(source.item_kind(), slice.count)?;
        list.copy_from(source, slice.start, slice.count);
        Ok(list)
    }

    pub(crate) fn list_remove(&mut self, list: List, index: i64) -> Outcome<u64> {
        let item = list.get(index as usize).ok_or_else(|| self.fail_list_index(list, index))?;
        if index == 0 {
            list.set_vacated(list.vacated() + list.item_kind().size());
            list.len.update(|len| len - 1);
        } else {
            list.shift(index as usize + 1, index as usize);
        }
        Ok(item)
    }

    pub(crate) fn list_insert(&mut self, list: List, index: i64, item: u64) -> Outcome<()> {
        let length = list.length();
        if index as usize > length {
            return Err(
                self.complain(format!("cannot insert at index {index}: out of range for a list of length {length}"))
            );
        }
        // For the room and the write barrier.
        self.push(list, item)?;
        list.len.set(length);
        list.shift(index as usize, index as usize + 1);
        // SAFETY: the index is within the list.
        unsafe { list.write(list.item_kind(), index as usize, item) };
        Ok(())
    }

    #[cold]
    pub fn fail_list_index(&mut self, list: List, index: i64) -> crate::Failed {
        self.fail(Fault::ListIndex { index, length: list.length() as u64 })
    }
}
