//! Strings: immutable UTF-8, indexed by character.
//!
//! A plain string has its bytes in its own cell. `views` has those that share another object's, and `drafts` the only
//! ones that change. Reading a string writes to it in one place, [`Str::hash`].
//!
//! The empty string and each string of one byte exist once, so they are equal only to themselves.

mod char_index;
mod drafts;
#[cfg(test)]
mod tests;
mod views;

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::Hasher;

pub(crate) use char_index::CharIndex;
pub use views::ViewObject;

use crate::copy::copy_bytes;
use crate::dict::cached_hash;
use crate::fault::quoted;
use crate::object::Kind;
use crate::slice::Slice;
use crate::{Failed, Fault, Gc, Header, Heap, Outcome, Runtime};

/// The bits of the header's `detail`. A plain string may have none.
mod form {
    pub const VIEW: u16 = 1;
    /// Of a view: its owner is a buffer, not a string.
    pub const IN_BUFFER: u16 = 1 << 1;
    /// Of an owner: its text was made by joining something to that end of a long string.
    pub const GROWN_AT_FRONT: u16 = 1 << 2;
    pub const GROWN_AT_BACK: u16 = 1 << 3;
    pub const DRAFT: u16 = 1 << 4;
    /// Of a draft: it holds code points.
    pub const WIDE: u16 = 1 << 5;
}

/// The header has the form, and caches the hash. The bytes follow in the same cell, unless this is a view.
#[repr(C)]
pub struct StrObject {
    header: Header,
    pub bytes: Cell<u32>,
    /// Equal to `bytes` exactly when the string is ASCII.
    pub chars: Cell<u32>,
    pub data: Cell<*const u8>,
}

pub type Str = Gc<StrObject>;

impl StrObject {
    /// The distance between the one-byte strings, which lie in the order of their codes.
    pub const CHARACTER_STRIDE: usize = size_of::<StrObject>() + 8;
    /// Up to this many bytes, strings are compared by their first word and their last.
    pub const LONGEST_SHORT: usize = 16;
    const HEADER: u64 = Header::new(Kind::Str, 0, 0).into_word();
}

impl Str {
    /// Sets the fields of a string whose bytes are at `data`.
    ///
    /// # Safety
    /// `address` is new memory that starts with a string's header.
    #[inline(always)]
    unsafe fn initialise(address: usize, bytes: usize, chars: usize, data: *const u8) -> Str {
        // SAFETY: the fields are plain data.
        let string = unsafe { Str::at(address) };
        string.bytes.set(bytes as u32);
        string.chars.set(chars as u32);
        string.data.set(data);
        string
    }

    /// # Safety
    /// `address` is permanent memory with room for the string and its bytes.
    unsafe fn permanent_at(address: usize, text: &str) -> Str {
        let data = (address + size_of::<StrObject>()) as *mut u8;
        // SAFETY: the caller vouches for the room.
        let string = unsafe {
            (address as *mut u64).write(StrObject::HEADER);
            data.copy_from_nonoverlapping(text.as_ptr(), text.len());
            Str::initialise(address, text.len(), text.chars().count(), data)
        };
        string.header.flags.set(Header::COLOURS);
        string
    }

    /// Makes the one-byte strings, and after them the empty one. Gives the address of the first.
    pub(crate) fn character_table(heap: &mut Heap) -> usize {
        let table = heap.allocate_permanent(129 * StrObject::CHARACTER_STRIDE);
        // SAFETY: that is the size of the table. Generated code takes the empty string's padding for its first byte.
        unsafe { (table as *mut u8).write_bytes(0, 129 * StrObject::CHARACTER_STRIDE) };
        for code in 0..=128u8 {
            let mut bytes = [0; 4];
            let text = if code < 128 { &*char::from(code).encode_utf8(&mut bytes) } else { "" };
            // SAFETY: each has a stride of the table to itself.
            unsafe { Str::permanent_at(table + usize::from(code) * StrObject::CHARACTER_STRIDE, text) };
        }
        table
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: the bytes are valid UTF-8, and change only in a draft that nothing is reading.
        unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(self.data.get(), self.byte_length())) }
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.chars.get() as usize
    }

    #[inline(always)]
    pub fn byte_length(self) -> usize {
        self.bytes.get() as usize
    }

    #[inline(always)]
    pub fn is_ascii(self) -> bool {
        self.bytes == self.chars
    }

    #[inline(always)]
    fn has_form(self, flag: u16) -> bool {
        self.header.detail.get() & flag != 0
    }

    /// Never zero, which in the header means that it is not known yet.
    #[inline(always)]
    pub(crate) fn hash(self) -> u32 {
        if self.header.extra.get() == 0 {
            let mut hasher = rustc_hash::FxHasher::default();
            hasher.write(self.as_str().as_bytes());
            self.header.extra.set(cached_hash(hasher.finish()));
        }
        self.header.extra.get()
    }

    #[inline(always)]
    pub fn equals(self, other: Str) -> bool {
        self.address() == other.address() || self.bytes == other.bytes && self.same_bytes(other)
    }

    /// For strings of one length.
    #[inline(always)]
    fn same_bytes(self, other: Str) -> bool {
        let length = self.byte_length();
        if length > StrObject::LONGEST_SHORT {
            return self.as_str() == other.as_str();
        }
        // SAFETY: the bytes of every string are padded to a whole word, and the empty one is equal only to itself.
        let difference = |at: usize| unsafe {
            let word = |string: Str| u64::from_le(string.data.get().add(at).cast::<u64>().read_unaligned());
            word(self) ^ word(other)
        };
        match length {
            ..=8 => difference(0).unbounded_shl(64 - 8 * length as u32) == 0,
            _ => difference(0) | difference(length - 8) == 0,
        }
    }

    /// The bytes of a short string, the first lowest.
    #[inline(always)]
    fn short_bits(self) -> u128 {
        let length = self.byte_length();
        // SAFETY: the bytes of every string are padded to a whole word.
        let word = |at: usize| u64::from_le(unsafe { self.data.get().add(at).cast::<u64>().read_unaligned() });
        let bits = u128::from(word(0)) | u128::from(word(if length > 8 { 8 } else { 0 })) << 64;
        bits & u128::MAX.unbounded_shr(128 - 8 * length as u32)
    }

    /// By code point, which is also the order of the bytes.
    #[inline]
    pub fn order(self, other: Str) -> Ordering {
        let (a, b) = (self.as_str().as_bytes(), other.as_str().as_bytes());
        let shared = a.len().min(b.len());
        let head = |string: Str| {
            // SAFETY: the bytes of every string are padded to a whole word.
            let word = u64::from_be(unsafe { string.data.get().cast::<u64>().read_unaligned() });
            word.unbounded_shr(64 - 8 * shared.min(8) as u32)
        };
        head(self).cmp(&head(other)).then_with(|| if shared <= 8 { a.len().cmp(&b.len()) } else { a.cmp(b) })
    }
}

impl Runtime {
    /// The string of one ASCII character.
    #[inline(always)]
    pub fn ascii_character(&self, code: u8) -> Str {
        // SAFETY: the table has a string for each ASCII code.
        unsafe { Str::at(self.characters + usize::from(code & 0x7f) * StrObject::CHARACTER_STRIDE) }
    }

    #[inline(always)]
    pub fn empty_str(&self) -> Str {
        // SAFETY: the empty string is the last of the table.
        unsafe { Str::at(self.characters + 128 * StrObject::CHARACTER_STRIDE) }
    }

    #[inline(always)]
    fn shared_str(&self, text: &str) -> Option<Str> {
        match *text.as_bytes() {
            [] => Some(self.empty_str()),
            [code] => Some(self.ascii_character(code)),
            _ => None,
        }
    }

    pub(crate) fn permanent_str(&mut self, text: &str) -> Str {
        self.shared_str(text).unwrap_or_else(|| {
            let address = self.heap.allocate_permanent(size_of::<StrObject>() + text.len());
            // SAFETY: that is the room needed.
            unsafe { Str::permanent_at(address, text) }
        })
    }

    #[inline]
    pub fn new_str(&mut self, text: &str) -> Outcome<Str> {
        self.new_counted_str(text, if text.is_ascii() { text.len() } else { text.chars().count() })
    }

    /// For text that is known to have `chars` characters.
    #[inline]
    pub(crate) fn new_counted_str(&mut self, text: &str, chars: usize) -> Outcome<Str> {
        self.assemble(text.len(), chars, |write| write.put(text))
    }

    /// A string that `fill` writes in full, without allocating.
    #[inline(always)]
    pub(crate) fn assemble(&mut self, bytes: usize, chars: usize, fill: impl FnOnce(&mut Filler)) -> Outcome<Str> {
        if bytes <= 1 {
            let mut code = 0;
            Filler::run(&raw mut code, bytes, fill);
            return Ok(if bytes == 0 { self.empty_str() } else { self.ascii_character(code) });
        }
        self.check_str_size(bytes)?;
        let address = self.allocate(size_of::<StrObject>() + bytes.next_multiple_of(8), StrObject::HEADER)?;
        let data = (address + size_of::<StrObject>()) as *mut u8;
        Filler::run(data, bytes, fill);
        // SAFETY: the memory is new, and the bytes are written.
        Ok(unsafe { Str::initialise(address, bytes, chars, data) })
    }

    /// Joins strings whose `bytes` come to at least two and fit in two words. They are put together in registers, which
    /// takes no branch on their lengths, and stored as the whole words that comparing will load.
    #[inline(always)]
    fn concat_short(&mut self, parts: &[Str], bytes: usize, chars: usize) -> Outcome<Str> {
        let mut bits = 0u128;
        for part in parts.iter().rev() {
            bits = bits.unbounded_shl(8 * part.bytes.get()) | part.short_bits();
        }
        let last_word = usize::from(bytes > 8);
        let address = self.allocate(size_of::<StrObject>() + 8 + 8 * last_word, StrObject::HEADER)?;
        let data = (address + size_of::<StrObject>()) as *mut u64;
        // SAFETY: the memory is new, and has room for those words. If there is one, the second write replaces the first.
        unsafe {
            data.add(last_word).write(((bits >> 64) as u64).to_le());
            data.write((bits as u64).to_le());
            Ok(Str::initialise(address, bytes, chars, data.cast()))
        }
    }

    #[inline(always)]
    fn check_str_size(&mut self, bytes: usize) -> Outcome<()> {
        if bytes > u32::MAX as usize { Err(self.fail(Fault::OutOfMemory)) } else { Ok(()) }
    }

    pub fn char_at(&mut self, string: Str, index: i64) -> Outcome<Str> {
        let index = self.check_str_index(string, index)?;
        if string.is_ascii() {
            return Ok(self.ascii_character(string.as_str().as_bytes()[index]));
        }
        self.str_part(string, Slice::between(index, index + 1))
    }

    /// The code point at `index`, which is in range.
    #[inline]
    pub(crate) fn char_code(&mut self, string: Str, index: usize) -> u32 {
        if string.has_form(form::WIDE) {
            return string.code_points()[index].get().into();
        }
        string.as_str()[self.byte_offset(string, index)..].chars().next().map_or(0, u32::from)
    }

    #[inline]
    pub fn ord(&mut self, string: Str) -> Outcome<i64> {
        match string.as_str().chars().next() {
            Some(character) if string.length() == 1 => Ok(u32::from(character).into()),
            _ => Err(self.fail_not_one_character(string)),
        }
    }

    #[cold]
    pub(crate) fn fail_not_one_character(&mut self, string: Str) -> Failed {
        self.complain(format!("`ord` needs exactly one character, not {}", quoted(string.as_str())))
    }

    #[inline(never)]
    pub fn chr(&mut self, code: i64) -> Outcome<Str> {
        match u32::try_from(code).ok().and_then(char::from_u32) {
            Some(character) => self.character(character),
            None => Err(self.fail(Fault::NoSuchCharacter(code))),
        }
    }

    #[inline]
    pub(crate) fn character(&mut self, character: char) -> Outcome<Str> {
        self.new_counted_str(character.encode_utf8(&mut [0; 4]), 1)
    }

    #[inline]
    fn check_str_index(&mut self, string: Str, index: i64) -> Outcome<usize> {
        match index as usize {
            index if index < string.length() => Ok(index),
            _ => Err(self.fail(Fault::StrIndex { index, length: string.length() as u64 })),
        }
    }

    #[inline(always)]
    pub(crate) fn str_part(&mut self, string: Str, slice: Slice) -> Outcome<Str> {
        if string.is_ascii() && slice.step == 1 {
            let range = slice.start..slice.start + slice.count;
            return self.str_between(string, range.clone(), range);
        }
        self.any_str_part(string, slice)
    }

    #[inline(never)]
    fn any_str_part(&mut self, string: Str, slice: Slice) -> Outcome<Str> {
        if string.has_form(form::WIDE) {
            return self.wide_part(string, slice);
        }
        if slice.step != 1 && slice.count > 1 {
            return self.stepped_str_part(string, slice);
        }
        let chars = slice.start..slice.start + slice.count;
        let bytes = self.byte_offset(string, chars.start)..self.byte_offset(string, chars.end);
        self.str_between(string, bytes, chars)
    }

    /// The string without the characters at either end that `is_blank` picks.
    #[inline]
    pub(crate) fn str_trim(&mut self, string: Str, is_blank: impl Fn(char) -> bool) -> Outcome<Str> {
        let text = string.as_str();
        let start = text.len() - text.trim_start_matches(&is_blank).len();
        let end = start + text[start..].trim_end_matches(&is_blank).len();
        let count = |blanks: &str| if string.is_ascii() { blanks.len() } else { blanks.chars().count() };
        self.str_between(string, start..end, count(&text[..start])..string.length() - count(&text[end..]))
    }

    #[inline(never)]
    fn stepped_str_part(&mut self, string: Str, slice: Slice) -> Outcome<Str> {
        self.make_room_for(2 * (slice.count * if string.is_ascii() { 1 } else { 4 }).min(string.byte_length()))?;
        let stride = slice.step.unsigned_abs() as usize;
        let text: String = if slice.step > 0 {
            string.as_str()[self.byte_offset(string, slice.start)..].chars().step_by(stride).take(slice.count).collect()
        } else {
            let end = self.byte_offset(string, slice.start + 1);
            string.as_str()[..end].chars().rev().step_by(stride).take(slice.count).collect()
        };
        self.new_counted_str(&text, slice.count)
    }

    pub(crate) fn str_repeat(&mut self, string: Str, times: i64) -> Outcome<Str> {
        let times = if string.length() == 0 { 0 } else { times.max(0) as usize };
        let (bytes, chars) = (string.byte_length().saturating_mul(times), string.length().saturating_mul(times));
        self.assemble(bytes, chars, |write| write.fill_with(string.as_str()))
    }

    pub(crate) fn str_with(&mut self, string: Str, index: i64, character: Str) -> Outcome<Str> {
        let index = self.check_store(string, index, character)?;
        self.splice(string, index, character)
    }

    #[inline]
    fn check_store(&mut self, string: Str, index: i64, character: Str) -> Outcome<usize> {
        let index = self.check_str_index(string, index)?;
        if character.length() != 1 {
            let message = format!("only one character can be stored in a string, not {}", quoted(character.as_str()));
            return Err(self.complain(message));
        }
        Ok(index)
    }

    pub(crate) fn str_without(&mut self, string: Str, index: i64) -> Outcome<Str> {
        let last = string.length().saturating_sub(1);
        match self.check_str_index(string, index)? {
            0 => self.str_part(string, Slice::between(1, string.length())),
            index if index == last => self.str_part(string, Slice::between(0, last)),
            index => self.splice(string, index, self.empty_str()),
        }
    }

    /// A copy of `string` with `replacement` in place of the character at `index`, which is in range.
    fn splice(&mut self, string: Str, index: usize, replacement: Str) -> Outcome<Str> {
        let (start, end) = (self.byte_offset(string, index), self.byte_offset(string, index + 1));
        let parts = [&string.as_str()[..start], replacement.as_str(), &string.as_str()[end..]];
        let (bytes, chars) = (parts.iter().map(|part| part.len()).sum(), string.length() - 1 + replacement.length());
        self.assemble(bytes, chars, |write| parts.iter().for_each(|part| write.put(part)))
    }
}

/// Writes the bytes of a new string, and makes sure that they are exactly as many as were promised.
pub(crate) struct Filler {
    next: *mut u8,
    left: usize,
}

impl Filler {
    #[inline(always)]
    fn run(start: *mut u8, bytes: usize, fill: impl FnOnce(&mut Filler)) {
        let mut filler = Filler { next: start, left: bytes };
        fill(&mut filler);
        assert!(filler.left == 0);
    }

    /// Repeats `text` to the end: doubling at first, and then in pieces that stay in the cache.
    fn fill_with(&mut self, text: &str) {
        let (start, mut piece) = (self.next, text);
        while self.left > 0 {
            self.put(&piece[..piece.len().min(self.left)]);
            if piece.len() < 4096 {
                // SAFETY: those bytes have been written, and are whole copies of `text`.
                piece = unsafe {
                    str::from_utf8_unchecked(std::slice::from_raw_parts(start, self.next.offset_from_unsigned(start)))
                };
            }
        }
    }

    #[inline(always)]
    fn put_all(&mut self, parts: &[Str]) {
        parts.iter().for_each(|part| self.put(part.as_str()));
    }

    #[inline(always)]
    pub fn put(&mut self, text: &str) {
        assert!(text.len() <= self.left);
        // SAFETY: there is room, and no string but a draft can see it yet.
        unsafe { copy_bytes(text.as_bytes(), self.next) };
        self.next = self.next.wrapping_add(text.len());
        self.left -= text.len();
    }
}
