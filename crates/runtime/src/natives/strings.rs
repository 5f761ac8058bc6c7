//! Native functions on strings as text.

use memchr::memmem;

use super::{Native, natives};
use crate::fault::quoted;
use crate::{ItemKind, List, Outcome, Runtime, Str, Word};

pub(super) const ALL: &[Native] = natives! {
    fn split(runtime, text: Str, separator: Str) {
        let (text, separator) = (text.as_str(), separator.as_str());
        match separator.parse::<char>() {
            Ok(separator) => runtime.list_of_strs(text.split(separator)),
            Err(_) if separator.is_empty() => runtime.list_of_strs(text.split_inclusive(|_| true)),
            Err(_) => runtime.list_of_strs(text.split(separator)),
        }
    }

    fn words(runtime, text: Str) { runtime.list_of_strs(text.as_str().split_whitespace()) }

    fn join(runtime, parts: List, separator: Str) {
        // SAFETY: the elements are strings, and only read.
        let parts: &[Str] = unsafe { parts.items() };
        let gaps = parts.len().saturating_sub(1);
        let total = |size: fn(Str) -> usize| {
            parts.iter().fold(gaps * size(separator), |sum, &part| sum.saturating_add(size(part)))
        };
        runtime.assemble(total(Str::byte_length), total(Str::length), |write| {
            for (index, part) in parts.iter().enumerate() {
                write.put(if index > 0 { separator.as_str() } else { "" });
                write.put(part.as_str());
            }
        })
    }

    fn trim(runtime, text: Str) { runtime.str_trim(text, char::is_whitespace) }
    fn trim_spaces(runtime, text: Str) { runtime.str_trim(text, |character| character == ' ') }
    fn upper(runtime, text: Str) { runtime.change_case(text, str::to_uppercase) }
    fn lower(runtime, text: Str) { runtime.change_case(text, str::to_lowercase) }

    fn replace(runtime, text: Str, old: Str, new: Str) {
        let count = text.as_str().matches(old.as_str()).count();
        let total = |size: fn(Str) -> usize| {
            (size(text) - count * size(old)).saturating_add(count.saturating_mul(size(new)))
        };
        runtime.assemble(total(Str::byte_length), total(Str::length), |write| {
            for (index, piece) in text.as_str().split(old.as_str()).enumerate() {
                write.put(if index > 0 { new.as_str() } else { "" });
                write.put(piece);
            }
        })
    }

    fn find(_, text: Str, part: Str) {
        let found = memmem::find(text.as_str().as_bytes(), part.as_str().as_bytes());
        Ok(found.map_or(-1, |at| if text.is_ascii() { at } else { text.as_str()[..at].chars().count() } as i64))
    }

    fn first_code(runtime, text: Str) {
        let first = text.as_str().chars().next();
        first.map(u64::from).ok_or_else(|| runtime.complain("an empty string has no first character"))
    }
    fn first_digit(runtime, text: Str) {
        let digit = text.as_str().chars().next().and_then(|first| first.to_digit(10)).map(u64::from);
        digit.ok_or_else(|| runtime.complain(format!("{} does not start with a digit", quoted(text.as_str()))))
    }
    fn folder_of(runtime, path: Str) { runtime.new_str(path.as_str().trim_end_matches(|last| last != '/')) }

    fn starts_with(_, text: Str, start: Str) { Ok(text.as_str().starts_with(start.as_str())) }
    fn ends_with(_, text: Str, end: Str) { Ok(text.as_str().ends_with(end.as_str())) }
};

impl Runtime {
    fn change_case(&mut self, text: Str, change: fn(&str) -> String) -> Outcome<Str> {
        // Outside ASCII, a letter of the other case may be three times as long.
        self.make_room_for(text.byte_length() * if text.is_ascii() { 2 } else { 4 })?;
        self.new_str(&change(text.as_str()))
    }

    pub(crate) fn list_of_strs<'a>(&mut self, texts: impl Iterator<Item = &'a str>) -> Outcome<List> {
        let list = self.new_list(ItemKind::Reference, 0)?;
        for text in texts {
            self.outcome(())?;
            let string = self.new_str(text)?;
            self.push(list, string.to_word())?;
        }
        Ok(list)
    }
}
