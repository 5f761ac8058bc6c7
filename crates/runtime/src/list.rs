//! Lists: flat arrays of untagged elements.

use std::cell::Cell;
use std::mem::MaybeUninit;

use fourge_bytecode::Type;

use crate::copy::{copy_bytes, fill_words};
use crate::dynamic::ListKind;
use crate::object::Kind;
use crate::slice::Slice;
use crate::{Fault, Gc, Header, Outcome, Runtime, SizeClass, Word};

/// As much of an element's type as storing, tracing and comparing it need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        match bits & 3 {
            0 => ItemKind::Bool,
            1 => ItemKind::Int,
            2 => ItemKind::Float,
            _ => ItemKind::Reference,
        }
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        if self == ItemKind::Bool { 1 } else { 8 }
    }

    /// How many items fit in so many bytes. Dividing by `size` would take a division instruction.
    #[inline(always)]
    fn count_in(self, bytes: usize) -> usize {
        if self == ItemKind::Bool { bytes } else { bytes / 8 }
    }

    /// A word full of copies of the item.
    #[inline(always)]
    pub fn word_of(self, item: u64) -> u64 {
        if self == ItemKind::Bool { u64::from_ne_bytes([item as u8; 8]) } else { item }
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
    /// Below this length, growing costs more than filling what it adds.
    const TRIPLED_BELOW: usize = 64;

    /// The size and header of a list whose cell has room for `capacity` elements, if so many fit in one.
    #[inline(always)]
    pub fn inline_shape(kind: ItemKind, capacity: usize) -> Option<(usize, u64)> {
        let bytes = if capacity == 0 { Self::STARTING_BYTES } else { capacity.min(u32::MAX as usize) * kind.size() };
        (bytes <= Self::LARGEST_INLINE).then(|| {
            let size = SizeClass::round_up(size_of::<Self>() + bytes);
            (size, Header::new(Kind::List, kind as u16, kind.count_in(size - size_of::<Self>()) as u32).into_word())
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

    /// Of a list that is a dynamic value.
    #[inline(always)]
    pub fn list_kind(self) -> ListKind {
        ListKind::from_bits(self.header.detail.get() as u8)
    }

    /// # Safety
    /// The list is a dynamic value, so nothing has been taken off its front, and its elements are as that kind has them.
    #[inline(always)]
    pub(crate) unsafe fn set_list_kind(self, kind: ListKind) {
        let room = self.capacity() * self.item_kind().size();
        self.header.detail.set(kind as u16);
        self.header.extra.set(kind.item_kind().count_in(room) as u32);
    }

    /// # Safety
    /// `data` is the start of so many bytes in a buffer of this list's, and has its elements.
    #[inline(always)]
    pub(crate) unsafe fn set_storage(self, data: *mut u8, bytes: usize) {
        self.data.set(data);
        self.header.extra.set(self.item_kind().count_in(bytes) as u32);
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
        let (before, kind) = (self.vacated(), self.item_kind());
        self.data.set(self.data.get().wrapping_sub(before).wrapping_add(bytes));
        self.header.extra.set((self.capacity() + kind.count_in(before) - kind.count_in(bytes)) as u32);
        self.header.detail.set(self.item_kind() as u16 | (bytes.min(8) as u16) << 8);
        if bytes >= 8 {
            // SAFETY: that word is in the storage, and holds no element.
            unsafe { self.data.get().cast::<usize>().sub(1).write_unaligned(bytes) };
        }
    }

    /// Moves the elements to the start of their storage, and gives the room that there then is for more.
    #[cold]
    fn move_to_front(self) -> usize {
        let elements = self.data.get();
        self.set_vacated(0);
        // SAFETY: the elements move down within their storage.
        unsafe { self.data.get().copy_from(elements, self.length() * self.item_kind().size()) };
        self.capacity() - self.length()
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
    #[inline]
    fn copy_from(self, source: List, start: usize, count: usize) {
        assert!(start + count <= source.length() && self.length() + count <= self.capacity());
        let size = self.item_kind().size();
        // SAFETY: both ranges were just checked, and the second is beyond the end of the elements.
        unsafe {
            let from = std::slice::from_raw_parts(source.data.get().add(start * size), count * size);
            copy_bytes(from, self.data.get().add(self.length() * size));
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
    #[inline(always)]
    pub fn new_list(&mut self, kind: ItemKind, capacity: usize) -> Outcome<List> {
        let Some((size, header)) = ListObject::inline_shape(kind, capacity) else {
            return self.new_long_list(kind, capacity);
        };
        self.new_list_cell(size, header)
    }

    #[inline(never)]
    fn new_long_list(&mut self, kind: ItemKind, capacity: usize) -> Outcome<List> {
        let list = self.new_list_cell(size_of::<ListObject>(), Header::new(Kind::List, kind as u16, 0).into_word())?;
        self.set_capacity(list, capacity)?;
        Ok(list)
    }

    #[inline(always)]
    fn new_list_cell(&mut self, size: usize, header: u64) -> Outcome<List> {
        // SAFETY: the fields are plain data, and are all set before anything else is allocated.
        let list = unsafe { List::at(self.allocate(size, header)?) };
        list.len.set(0);
        list.data.set(list.tail());
        Ok(list)
    }

    /// `[item] * count`
    #[inline(never)]
    pub fn filled_list(&mut self, kind: ItemKind, item: u64, count: i64) -> Outcome<List> {
        /// So many words are filled between two looks at the alarm.
        const PIECE: usize = 1 << 17;
        const WORDS_PER_PAGE: usize = 4096 / 8;
        let count = count.max(0) as usize;
        let list = self.new_list(kind, count)?;
        let word = kind.word_of(item);
        // SAFETY: the list has room for that many elements, in whole words that nothing else uses yet.
        let words: &mut [MaybeUninit<u64>] =
            unsafe { std::slice::from_raw_parts_mut(list.data.get().cast(), (count * kind.size()).div_ceil(8)) };
        if words.len() <= PIECE {
            fill_words(words, word);
        } else {
            let is_filled = word == 0 && list.buffer().is_some_and(|buffer| self.heap.came_zeroed(buffer.erased()));
            for piece in words.chunks_mut(PIECE) {
                self.outcome(())?;
                if is_filled {
                    // A fresh page that is read before it is written takes two faults, so each gets one write now.
                    piece.iter_mut().step_by(WORDS_PER_PAGE).for_each(|first| *first = MaybeUninit::new(0));
                } else {
                    fill_words(piece, word);
                }
            }
        }
        list.len.set(count);
        Ok(list)
    }

    /// Storage for `owner`, which is remembered, as it may be older than the storage and what will be put there.
    #[inline(always)]
    pub(crate) fn new_buffer(&mut self, owner: Gc<Header>, bytes: usize) -> Outcome<Gc<Buffer>> {
        let address = self.allocate(size_of::<Buffer>() + bytes, Header::new(Kind::Buffer, 0, 0).into_word())?;
        self.heap.note_store(owner);
        // SAFETY: the memory is new, and the owner is the one field left to set.
        unsafe {
            (&raw mut (*(address as *mut Buffer)).owner).write(owner);
            Ok(Gc::at(address))
        }
    }

    #[inline(never)]
    fn set_capacity(&mut self, list: List, wanted: usize) -> Outcome<()> {
        if wanted > u32::MAX as usize {
            return Err(self.fail(Fault::OutOfMemory));
        }
        let item_size = list.item_kind().size();
        let bytes =
            SizeClass::round_up(size_of::<Buffer>() + (wanted * item_size).next_multiple_of(8)) - size_of::<Buffer>();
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
                unsafe { copy_bytes(std::slice::from_raw_parts(list.data.get(), list.length() * item_size), data) };
                data
            }
        };
        list.data.set(data);
        list.header.extra.set(list.item_kind().count_in(bytes).min(u32::MAX as usize) as u32);
        Ok(())
    }

    /// Makes room in a full list.
    #[inline]
    pub fn grow_list(&mut self, list: List) -> Outcome<()> {
        // With less room than half its length, the elements would soon have to move again.
        if list.vacated() > 0 && 2 * list.move_to_front() >= list.length() {
            return Ok(());
        }
        // A short list that has met no collection yet is probably being filled in one go, and will soon be dead.
        let factor = if list.length() < ListObject::TRIPLED_BELOW && !list.header.has(Header::COLOURS) { 3 } else { 2 };
        self.set_capacity(list, (factor * list.length()).clamp(8, u32::MAX as usize).max(list.length() + 1))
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
        if let (1, Some(only)) = (source.length(), source.get(0)) {
            return self.filled_list(source.item_kind(), only, times);
        }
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

    #[inline(always)]
    pub(crate) fn list_part(&mut self, source: List, slice: Slice) -> Outcome<List> {
        if slice.step != 1 {
            return self.stepped_list_part(source, slice);
        }
        let list = self.new_list(source.item_kind(), slice.count)?;
        assert!(slice.start + slice.count <= source.length());
        let size = source.item_kind().size();
        // SAFETY: the source has those elements, and the new list has room for them.
        unsafe {
            let part = std::slice::from_raw_parts(source.data.get().add(slice.start * size), slice.count * size);
            copy_bytes(part, list.data.get());
        }
        list.len.set(slice.count);
        Ok(list)
    }

    #[inline(never)]
    fn stepped_list_part(&mut self, source: List, slice: Slice) -> Outcome<List> {
        self.list_of(source.item_kind(), slice.count, |_, nth| Ok(source.get(slice.index(nth)).unwrap_or_default()))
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
