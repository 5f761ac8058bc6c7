//! Copying and filling memory, quickly at every length.

use std::mem::MaybeUninit;

/// A `memcpy` that makes no call for the short pieces that most strings and lists are built from.
///
/// # Safety
/// As for `copy_nonoverlapping`.
#[inline(always)]
pub(crate) unsafe fn copy_bytes(from: &[u8], to: *mut u8) {
    /// Covers any length from one `T` to two with a copy from each end.
    #[inline(always)]
    unsafe fn both_ends<T>(from: &[u8], to: *mut u8) {
        for at in [0, from.len() - size_of::<T>()] {
            // SAFETY: both copies are within the length.
            unsafe { to.add(at).cast::<T>().write_unaligned(from.as_ptr().add(at).cast::<T>().read_unaligned()) };
        }
    }
    // SAFETY: each arm's type fits its lengths, and the caller vouches for the room.
    unsafe {
        match from.len() {
            0 => {}
            1 => to.write(from[0]),
            2..4 => both_ends::<u16>(from, to),
            4..8 => both_ends::<u32>(from, to),
            8..16 => both_ends::<u64>(from, to),
            16..=32 => both_ends::<u128>(from, to),
            33..=64 => both_ends::<[u128; 2]>(from, to),
            _ => to.copy_from_nonoverlapping(from.as_ptr(), from.len()),
        }
    }
}

#[inline(always)]
pub(crate) fn fill_words(words: &mut [MaybeUninit<u64>], word: u64) {
    /// From this many words on, `memset` gains more by its wider stores than its call costs.
    const WORTH_A_CALL: usize = 32;
    let byte = word as u8;
    if words.len() >= WORTH_A_CALL && word == u64::from_ne_bytes([byte; 8]) {
        // SAFETY: that is the slice.
        unsafe { words.as_mut_ptr().write_bytes(byte, words.len()) };
    } else {
        words.fill(MaybeUninit::new(word));
    }
}
