//! Sets of registers, one bit each.

use crate::Reg;

/// A set of one function's registers, borrowed from a [`RegSets`].
pub(crate) type RegSet = [u64];

/// A set of one function's registers that stands alone.
#[derive(Clone, Debug)]
pub struct RegMask(pub(crate) Vec<u64>);

impl RegMask {
    pub fn of(registers: usize, is_member: impl Fn(Reg) -> bool) -> RegMask {
        let mut words = RegSets::new(0, registers).scratch();
        let members = (0..registers).map(|index| Reg(index as u16)).filter(|&reg| is_member(reg));
        members.for_each(|reg| insert(&mut words, reg));
        RegMask(words)
    }

    pub fn contains(&self, reg: Reg) -> bool {
        contains(&self.0, reg)
    }
}

/// Many sets of one function's registers, in one allocation.
#[derive(Clone, Debug)]
pub(crate) struct RegSets {
    width: usize,
    words: Vec<u64>,
}

impl RegSets {
    /// `count` empty sets, with room for `registers` in each.
    pub fn new(count: usize, registers: usize) -> RegSets {
        let width = registers.div_ceil(64).max(1);
        RegSets { width, words: vec![0; count * width] }
    }

    /// An empty set of the same width as these.
    pub fn scratch(&self) -> Vec<u64> {
        vec![0; self.width]
    }

    /// Adds an empty set and gives its index.
    pub fn push(&mut self) -> usize {
        self.words.resize(self.words.len() + self.width, 0);
        self.words.len() / self.width - 1
    }

    pub fn get(&self, index: usize) -> &RegSet {
        &self.words[index * self.width..][..self.width]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut RegSet {
        &mut self.words[index * self.width..][..self.width]
    }
}

#[inline]
pub(crate) fn contains(set: &RegSet, reg: Reg) -> bool {
    set[reg.index() / 64] >> (reg.0 % 64) & 1 != 0
}

#[inline]
pub(crate) fn insert(set: &mut RegSet, reg: Reg) {
    set[reg.index() / 64] |= 1 << (reg.0 % 64);
}

#[inline]
pub(crate) fn remove(set: &mut RegSet, reg: Reg) {
    set[reg.index() / 64] &= !(1 << (reg.0 % 64));
}

pub(crate) fn unite(set: &mut RegSet, other: &RegSet) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

pub(crate) fn intersect(set: &mut RegSet, other: &RegSet) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

/// The members, in ascending order.
pub(crate) fn members(set: &RegSet) -> impl Iterator<Item = Reg> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let without_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
        let rests = std::iter::successors(Some(word), without_lowest).take_while(|&rest| rest != 0);
        rests.map(move |rest| Reg((index * 64) as u16 + rest.trailing_zeros() as u16))
    })
}
