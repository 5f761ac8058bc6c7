//! The sizes that small objects are rounded up to.

/// Every multiple of 8 up to 128, then four steps to each doubling.
const CELL_SIZES: [u16; SizeClass::COUNT] = [
    16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 160, 192, 224, 256, 320, 384, 448, 512, 640, 768,
    896, 1024, 1280, 1536, 1792, 2048, 2560, 3072, 3584, 4096,
];

const CLASS_BY_WORDS: [u8; SizeClass::LARGEST / 8 + 1] = {
    let mut table = [0; SizeClass::LARGEST / 8 + 1];
    let (mut words, mut class) = (0, 0);
    while words < table.len() {
        if words * 8 > CELL_SIZES[class] as usize {
            class += 1;
        }
        table[words] = class as u8;
        words += 1;
    }
    table
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeClass(pub(super) u8);

impl SizeClass {
    pub(super) const COUNT: usize = 35;
    pub(super) const LARGEST: usize = 4096;
    /// Up to this size, each number of words has a class of its own.
    pub const LARGEST_EXACT: usize = 128;

    /// `None` for an object too large for a block.
    #[inline(always)]
    pub fn of(bytes: usize) -> Option<SizeClass> {
        SizeClass::with_cell_size(bytes).map(|(class, _)| class)
    }

    /// The commonest sizes need neither table, whose loads an allocation would have to wait for in turn.
    #[inline(always)]
    pub(super) fn with_cell_size(bytes: usize) -> Option<(SizeClass, usize)> {
        if bytes <= Self::LARGEST_EXACT {
            let words = bytes.div_ceil(8).max(2);
            return Some((SizeClass(words as u8 - 2), 8 * words));
        }
        let class = SizeClass(*CLASS_BY_WORDS.get(bytes.div_ceil(8))?);
        Some((class, class.cell_size()))
    }

    #[inline(always)]
    pub fn cell_size(self) -> usize {
        CELL_SIZES[self.index()].into()
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        // SAFETY: classes come only from the table above.
        unsafe { std::hint::assert_unchecked(usize::from(self.0) < Self::COUNT) };
        self.0.into()
    }

    /// How many bytes an allocation of this size really gets.
    #[inline(always)]
    pub(crate) fn round_up(bytes: usize) -> usize {
        SizeClass::with_cell_size(bytes).map_or(bytes, |(_, cell_size)| cell_size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_size_gets_the_smallest_cell_that_fits() {
        for bytes in 0..SizeClass::LARGEST + 16 {
            let found = SizeClass::with_cell_size(bytes).map(|(class, cell_size)| (class.index(), cell_size));
            let mut cells = CELL_SIZES.into_iter().map(usize::from).enumerate();
            assert_eq!(found, cells.find(|&(_, cell_size)| cell_size >= bytes));
        }
    }
}
