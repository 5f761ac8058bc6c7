//! The space for small objects: which blocks to allocate from, and what becomes of them after a collection.

use std::collections::BTreeMap;

use super::address_space::AddressSpace;
use super::block::{BLOCK_SIZE, Block, CHUNK_SIZE};
use super::pages::{Pages, prefer_huge_pages};
use super::verify::{Verdict, require};
use super::{Run, SizeClass};
use crate::{Gc, Header};

#[derive(Default)]
struct ClassBlocks {
    current: Option<Block>,
    /// Blocks with survivors, and with room among them.
    partial: Vec<Block>,
}

pub(super) struct SmallSpace {
    chunks: BTreeMap<usize, Pages>,
    classes: [ClassBlocks; SizeClass::COUNT],
    /// The most recently used last, as its memory is likeliest to be in the cache.
    free: Vec<Block>,
    /// The blocks allocated from since the last collection.
    nursery: Vec<Block>,
    blocks_in_use: usize,
    /// Freed cells are overwritten, so that a dangling reference shows at once.
    poison: bool,
}

impl SmallSpace {
    pub fn new(poison: bool) -> Self {
        let classes = std::array::from_fn(|_| ClassBlocks::default());
        SmallSpace { chunks: BTreeMap::new(), classes, free: Vec::new(), nursery: Vec::new(), blocks_in_use: 0, poison }
    }

    pub fn bytes_in_use(&self) -> usize {
        self.blocks_in_use * BLOCK_SIZE
    }

    /// The next run of free cells. It takes a free block only if `may_grow`.
    pub fn take_run(&mut self, class: SizeClass, may_grow: bool, address_space: &mut AddressSpace) -> Option<Run> {
        loop {
            if let Some(run) = self.take_run_from_current(class) {
                return Some(run);
            }
            let block = match self.classes[class.index()].partial.pop() {
                Some(block) => block,
                None if may_grow => self.take_free_block(class, address_space)?,
                None => return None,
            };
            self.nursery.push(block);
            self.classes[class.index()].current = Some(block);
        }
    }

    /// As `take_run`, but only from the block that the last one was in.
    #[inline(always)]
    pub fn take_run_from_current(&mut self, class: SizeClass) -> Option<Run> {
        let cells = self.classes[class.index()].current?.take_run()?;
        Some(Run { cursor: cells.start, limit: cells.end })
    }

    /// Takes back the cells of the class's last run from `cursor` on, which is zero if it has none.
    pub fn give_back(&mut self, class: SizeClass, cursor: usize) {
        if let Some(block) = self.classes[class.index()].current.filter(|_| cursor != 0) {
            block.rewind_to(cursor);
        }
    }

    fn take_free_block(&mut self, class: SizeClass, address_space: &mut AddressSpace) -> Option<Block> {
        if self.free.is_empty() {
            let chunk = address_space.claim(CHUNK_SIZE).then(|| Pages::map_aligned(CHUNK_SIZE, CHUNK_SIZE))?.ok()?;
            // A small heap should not pay for memory that it never touches.
            if self.chunks.len() >= 2 {
                prefer_huge_pages(chunk.start(), CHUNK_SIZE);
            }
            self.free.extend(Block::all_in(chunk.start()).rev());
            self.chunks.insert(chunk.start(), chunk);
        }
        let block = self.free.pop()?;
        block.assign(Some(class));
        self.blocks_in_use += 1;
        Some(block)
    }

    fn block_containing(&self, address: usize) -> Option<Block> {
        // SAFETY: the chunk is mapped.
        self.chunks.contains_key(&(address & !(CHUNK_SIZE - 1))).then(|| unsafe { Block::containing(address) })
    }

    pub fn object_containing(&self, address: usize) -> Option<usize> {
        self.block_containing(address)?.object_containing(address)
    }

    /// `None` for an object of another space.
    pub fn is_marked(&self, object: usize) -> Option<bool> {
        Some(self.block_containing(object)?.is_marked(object % BLOCK_SIZE))
    }

    /// The runs must have been given back.
    pub fn objects(&self) -> impl Iterator<Item = Gc<Header>> {
        // SAFETY: each of these cells has been allocated, and not swept since.
        self.used_blocks().flat_map(Block::objects).map(|address| unsafe { Gc::at(address) })
    }

    pub fn verify_accounts(&self) -> Verdict {
        let blocks: usize = self.chunks.keys().map(|&chunk| Block::all_in(chunk).count()).sum();
        require(self.used_blocks().count() == self.blocks_in_use, "the blocks in use are miscounted")?;
        require(self.blocks_in_use + self.free.len() == blocks, "a block is neither in use nor on the free list")?;
        require(self.free.iter().all(|block| block.is_free()), "a block in use is on the free list")?;
        self.classes.iter().zip(0..).try_for_each(|(blocks, class)| {
            let fits = |block: &Block| block.cell_size() == SizeClass(class).cell_size();
            require(blocks.current.iter().chain(&blocks.partial).all(fits), "a size class has a block of another")
        })
    }

    fn used_blocks(&self) -> impl Iterator<Item = Block> {
        self.chunks.keys().flat_map(|&chunk| Block::all_in(chunk)).filter(|block| !block.is_free())
    }

    pub fn clear_marks(&self) {
        self.used_blocks().for_each(Block::clear_marks);
    }

    /// Frees the unmarked cells: those of the nursery, or all of them.
    pub fn sweep(&mut self, full: bool) {
        let mut blocks = std::mem::take(&mut self.nursery);
        if full {
            blocks.clear();
            blocks.extend(self.used_blocks());
        }
        for class in &mut self.classes {
            class.current = None;
            if full {
                class.partial.clear();
            }
        }
        for block in blocks.drain(..).rev() {
            self.sweep_block(block, full);
        }
        self.nursery = blocks;
    }

    fn sweep_block(&mut self, block: Block, full: bool) {
        if self.poison {
            block.poison_dead(full);
        }
        block.rewind();
        let survivors = block.count_marks();
        if survivors == 0 {
            block.assign(None);
            self.blocks_in_use -= 1;
            return self.free.push(block);
        }
        let gained = survivors > block.state().survivors.replace(survivors as u16).into();
        let room = BLOCK_SIZE / block.cell_size() - survivors;
        // Short runs make allocation slow. That is worth it while the gaps are filling up, but not for mere garbage.
        let worth_reusing = if full || gained || self.poison { 4 * room >= survivors } else { room >= 16 * survivors };
        if worth_reusing && let Some(class) = SizeClass::of(block.cell_size()) {
            self.classes[class.index()].partial.push(block);
        }
    }

    /// Returns empty chunks to the system, keeping about `headroom` bytes of free blocks.
    pub fn release_beyond(&mut self, headroom: usize) {
        let surplus = (self.free.len() * BLOCK_SIZE).saturating_sub(headroom) / CHUNK_SIZE;
        let is_empty = |chunk: &usize| Block::all_in(*chunk).all(Block::is_free);
        let doomed: Vec<usize> = self.chunks.keys().copied().filter(is_empty).take(surplus).collect();
        if doomed.is_empty() {
            return;
        }
        for chunk in doomed {
            self.chunks.remove(&chunk);
        }
        self.free = self.chunks.keys().flat_map(|&chunk| Block::all_in(chunk)).filter(|it| it.is_free()).collect();
    }

    /// Returns the pages of the free blocks beyond `headroom`, as one survivor is enough to keep a chunk mapped.
    pub fn discard_beyond(&mut self, headroom: usize) {
        let surplus = self.free.len().saturating_sub(headroom / BLOCK_SIZE);
        let surplus = &mut self.free[..surplus];
        surplus.sort_unstable();
        for adjacent in surplus.chunk_by(|a, b| a.memory().end == b.memory().start) {
            // SAFETY: the blocks are free, and their bookkeeping is elsewhere.
            unsafe { Pages::discard(adjacent[0].memory().start..adjacent[adjacent.len() - 1].memory().end) };
        }
    }
}
