//! Drafts: strings that one local variable holds alone, so that storing a character need not copy them.
//!
//! The first store to a variable copies its string to a draft, and later ones change that in place. The compiler
//! publishes the draft before any read that could keep it, after which it is a string like any other.
//!
//! A character of another width does not fit in place, so a draft that keeps getting those turns wide: it holds code
//! points in place of UTF-8. Its `bytes` is then zero, so it is not ASCII, and both tiers ask the runtime for its
//! characters. It can be measured, indexed and sliced, and is narrowed before anything else reads it.
//!
//! A draft is never hashed. In that place its header counts its copies, or has the capacity of a wide one.

use std::cell::Cell;

use super::{Filler, Str, StrObject, form};
use crate::object::Kind;
use crate::slice::Slice;
use crate::{Header, Outcome, Runtime};

/// Widening a draft and narrowing it again costs about as much as so many copies.
const COPIES_BEFORE_WIDENING: u32 = 16;

impl Str {
    /// The string is new, so nothing else refers to it or to its bytes. Those of one character may be shared.
    fn into_draft(self, copies: u32) -> Str {
        if self.length() > 1 {
            self.header.detail.update(|detail| detail | form::DRAFT);
            self.header.extra.set(copies);
        }
        self
    }

    /// Those of a wide draft, and none of another string.
    #[inline]
    pub(super) fn code_points(&self) -> &[Cell<char>] {
        let length = if self.has_form(form::WIDE) { self.length() } else { 0 };
        // SAFETY: that many follow the fields.
        unsafe { std::slice::from_raw_parts(self.tail().cast(), length) }
    }

    /// Adds to the end of a wide draft. There must be room.
    fn push_code_points(self, characters: impl Iterator<Item = char>) {
        let mut length = self.chars.get();
        for character in characters {
            assert!(length < self.header.extra.get());
            // SAFETY: the position is below the capacity.
            unsafe { self.tail().cast::<char>().add(length as usize).write(character) };
            length += 1;
        }
        self.chars.set(length);
    }
}

impl Runtime {
    /// `string[index] = character`. The result takes the place of `string`, which is not to be read again.
    #[inline]
    pub(crate) fn draft_store(&mut self, string: Str, index: i64, character: Str) -> Outcome<Str> {
        let at = self.check_store(string, index, character)?;
        if !string.has_form(form::DRAFT) {
            return Ok(self.splice(string, at, character)?.into_draft(1));
        }
        if string.has_form(form::WIDE) {
            string.code_points()[at].set(character.as_str().chars().next().unwrap_or_default());
            return Ok(string);
        }
        let start = self.byte_offset(string, at);
        if string.is_ascii() && character.is_ascii()
            || self.byte_offset(string, at + 1) - start == character.byte_length()
        {
            let old = string.data.get().cast_mut().wrapping_add(start);
            Filler::run(old, character.byte_length(), |write| write.put(character.as_str()));
            return Ok(string);
        }
        self.store_of_other_width(string, at, character)
    }

    #[inline(never)]
    fn store_of_other_width(&mut self, draft: Str, at: usize, character: Str) -> Outcome<Str> {
        let copies = draft.header.extra.get();
        if copies < COPIES_BEFORE_WIDENING {
            return Ok(self.splice(draft, at, character)?.into_draft(copies + 1));
        }
        let wide = self.new_wide_draft(draft.length(), draft.length())?;
        wide.push_code_points(draft.as_str().chars());
        self.draft_store(wide, at as i64, character)
    }

    /// `string += tail`, which leaves a draft a draft. The result takes the place of `string`.
    #[inline]
    pub(crate) fn draft_append(&mut self, string: Str, tail: Str) -> Outcome<Str> {
        if !string.has_form(form::DRAFT) {
            return self.concat(&[string, tail]);
        }
        if !string.has_form(form::WIDE) {
            return Ok(self.extend(&[], string, &[tail])?.into_draft(string.header.extra.get()));
        }
        let length = string.length() + tail.length();
        let mut wide = string;
        if length > string.header.extra.get() as usize {
            wide = self.new_wide_draft(length, 2 * length)?;
            wide.push_code_points(string.code_points().iter().map(Cell::get));
        }
        wide.push_code_points(tail.as_str().chars());
        Ok(wide)
    }

    /// The same text as UTF-8, for a reader that does not keep it.
    #[inline]
    pub(crate) fn draft_narrow(&mut self, string: Str) -> Outcome<Str> {
        if !string.has_form(form::WIDE) {
            return Ok(string);
        }
        Ok(self.wide_part(string, Slice::between(0, string.length()))?.into_draft(1))
    }

    /// The same text as a string that never changes again.
    #[inline]
    pub(crate) fn draft_publish(&mut self, string: Str) -> Outcome<Str> {
        if !string.has_form(form::DRAFT) {
            return Ok(string);
        }
        let narrow = self.draft_narrow(string)?;
        narrow.header.detail.update(|detail| detail & !form::DRAFT);
        narrow.header.extra.set(0);
        Ok(narrow)
    }

    #[inline(never)]
    pub(super) fn wide_part(&mut self, wide: Str, slice: Slice) -> Outcome<Str> {
        let code_points = wide.code_points();
        let characters = (0..slice.count).map(|nth| code_points[slice.index(nth)].get());
        let bytes = characters.clone().map(char::len_utf8).sum();
        self.assemble(bytes, slice.count, |write| characters.for_each(|it| write.put(it.encode_utf8(&mut [0; 4]))))
    }

    /// An empty one, with room for `wanted` characters, or at least for those `needed`.
    fn new_wide_draft(&mut self, needed: usize, wanted: usize) -> Outcome<Str> {
        self.check_str_size(needed)?;
        let capacity = wanted.min(u32::MAX as usize);
        let header = Header::new(Kind::Str, form::DRAFT | form::WIDE, capacity as u32);
        let address = self.allocate(size_of::<StrObject>() + capacity * size_of::<char>(), header.into_word())?;
        // SAFETY: the memory is new, and the string has no bytes.
        Ok(unsafe { Str::initialise(address, 0, 0, (address + size_of::<StrObject>()) as *const u8) })
    }
}
