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
    const LARGEST: usize = 4096;

    /// `None` for an object too large for a block.
    #[inline(always)]
    pub fn of(bytes: usize) -> Option<SizeClass> {
        (bytes <= Self::LARGEST).then(|| SizeClass(CLASS_BY_WORDS[bytes.div_ceil(8)]))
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
    #[inline]
    pub(crate) fn round_up(bytes: usize) -> usize {
        SizeClass::of(bytes).map_or(bytes, SizeClass::cell_size)
    }
}
