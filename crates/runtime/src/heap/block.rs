//! Blocks of equal cells, and the chunks that they are cut from.
//!
//! A chunk is aligned to its size and starts with the bookkeeping of its blocks, so an object's address leads to its
//! mark bit by arithmetic alone.

use std::cell::Cell;
use std::ops::Range;

use super::SizeClass;

pub(super) const CHUNK_SIZE: usize = 4 << 20;
pub(super) const BLOCK_SIZE: usize = 32 << 10;
/// One mark bit for each word, set for the first word of each marked cell.
const MARK_WORDS: usize = BLOCK_SIZE / 8 / 64;

#[repr(C)]
struct ChunkHeader {
    blocks: [BlockState; CHUNK_SIZE / BLOCK_SIZE],
    marks: [[Cell<u64>; MARK_WORDS]; CHUNK_SIZE / BLOCK_SIZE],
}

/// All zeros is a free block.
pub(super) struct BlockState {
    /// Zero while the block is free.
    cell_size: Cell<u16>,
    /// How far the allocator has come since the last collection. A cell is an object if it is below this or marked.
    passed: Cell<u16>,
    /// The marked cells at the last count.
    pub survivors: Cell<u16>,
}

/// The address of a block in a mapped chunk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block(usize);

impl Block {
    /// The blocks of a chunk that are left for objects.
    pub fn all_in(chunk: usize) -> impl DoubleEndedIterator<Item = Block> + Clone {
        let first = size_of::<ChunkHeader>().div_ceil(BLOCK_SIZE);
        (first..CHUNK_SIZE / BLOCK_SIZE).map(move |index| Block(chunk + index * BLOCK_SIZE))
    }

    /// # Safety
    /// `address` is in a mapped chunk.
    #[inline(always)]
    pub unsafe fn containing(address: usize) -> Block {
        Block(address & !(BLOCK_SIZE - 1))
    }

    #[inline(always)]
    fn chunk(&self) -> (&ChunkHeader, usize) {
        // SAFETY: chunks start with their header, and outlive every `Block` in them.
        (unsafe { &*((self.0 & !(CHUNK_SIZE - 1)) as *const ChunkHeader) }, self.0 % CHUNK_SIZE / BLOCK_SIZE)
    }

    #[inline(always)]
    pub fn state(&self) -> &BlockState {
        let (chunk, index) = self.chunk();
        &chunk.blocks[index]
    }

    #[inline(always)]
    fn marks(&self) -> &[Cell<u64>; MARK_WORDS] {
        let (chunk, index) = self.chunk();
        &chunk.marks[index]
    }

    pub fn memory(self) -> Range<usize> {
        self.0..self.0 + BLOCK_SIZE
    }

    pub fn cell_size(self) -> usize {
        self.state().cell_size.get().into()
    }

    pub fn is_free(self) -> bool {
        self.cell_size() == 0
    }

    /// Gives a block without objects to a size class, or frees it.
    pub fn assign(self, class: Option<SizeClass>) {
        self.state().cell_size.set(class.map_or(0, SizeClass::cell_size) as u16);
        self.state().survivors.set(0);
    }

    #[inline(always)]
    pub fn mark(self, cell: usize) {
        let bit = cell % BLOCK_SIZE / 8;
        self.marks()[bit / 64].update(|word| word | 1 << (bit % 64));
    }

    #[inline]
    pub fn is_marked(self, offset: usize) -> bool {
        self.marks()[offset / 8 / 64].get() >> (offset / 8 % 64) & 1 != 0
    }

    pub fn count_marks(self) -> usize {
        // Neither loop has a branch in it, so both are vectorised. Most blocks need only the first.
        let words = self.marks().iter().map(Cell::get);
        if words.clone().fold(0, |all, word| all | word) == 0 {
            return 0;
        }
        words.map(|word| word.count_ones() as usize).sum()
    }

    pub fn clear_marks(self) {
        self.marks().iter().for_each(|word| word.set(0));
    }

    /// The offset of the first marked cell at or after `offset`.
    #[inline]
    fn next_mark(self, offset: usize) -> Option<usize> {
        let mut index = offset / 8 / 64;
        let mut word = self.marks()[index].get() & u64::MAX << (offset / 8 % 64);
        while word == 0 {
            index += 1;
            word = self.marks().get(index)?.get();
        }
        Some((index * 64 + word.trailing_zeros() as usize) * 8)
    }

    /// Hands the next run of free cells to the allocator.
    #[inline]
    pub fn take_run(self) -> Option<Range<usize>> {
        let size = self.cell_size();
        let mut start = usize::from(self.state().passed.get());
        while start + size <= BLOCK_SIZE && self.is_marked(start) {
            start += size;
        }
        if start + size > BLOCK_SIZE {
            return None;
        }
        let next_survivor = if self.state().survivors.get() == 0 { None } else { self.next_mark(start) };
        let end = next_survivor.unwrap_or_else(|| BLOCK_SIZE - BLOCK_SIZE % size);
        self.state().passed.set(end as u16);
        Some(self.0 + start..self.0 + end)
    }

    /// Takes back every cell from `address` on that is not marked.
    pub fn rewind_to(self, address: usize) {
        self.state().passed.set((address - self.0) as u16);
    }

    /// Frees every cell that is not marked.
    pub fn rewind(self) {
        self.rewind_to(self.0);
    }

    /// The object that `address` points into, if there is one.
    pub fn object_containing(self, address: usize) -> Option<usize> {
        let offset = address - self.0;
        let cell = offset - offset.checked_rem(self.cell_size())?;
        (cell < self.state().passed.get().into() || self.is_marked(cell)).then_some(self.0 + cell)
    }

    /// The addresses of the objects in a block that is not free.
    pub fn objects(self) -> impl Iterator<Item = usize> {
        let passed = usize::from(self.state().passed.get());
        let mark_from = move |offset| if offset < BLOCK_SIZE { self.next_mark(offset) } else { None };
        let marked = std::iter::successors(mark_from(passed), move |offset| mark_from(offset + 8));
        (0..passed).step_by(self.cell_size()).chain(marked).map(move |offset| self.0 + offset)
    }

    /// Overwrites the objects that were allocated since the last collection, or all if `old_too`, and are not marked.
    pub fn poison_dead(self, old_too: bool) {
        let size = self.cell_size();
        let end = if old_too { BLOCK_SIZE - size + 1 } else { self.state().passed.get().into() };
        for offset in (0..end).step_by(size).filter(|&offset| !self.is_marked(offset)) {
            // SAFETY: the cell is in this block, and nothing refers to it.
            unsafe { ((self.0 + offset) as *mut u8).write_bytes(0xd0, size) };
        }
    }
}
