//! Making strings, buffers and lists of keys from dynamic values.

use std::cell::Cell;
use std::ops::Range;

use fourge_bytecode::Instr;

use super::{Class, Dyn, Unpacked};
use crate::slice::Slice;
use crate::{ItemKind, List, Outcome, Runtime, Str};

/// # Safety
/// Nothing else reads or writes the bytes while the slice is in use.
#[allow(clippy::mut_from_ref)]
pub(super) unsafe fn plain_bytes(bytes: &[Cell<u8>]) -> &mut [u8] {
    // SAFETY: a cell has the layout of its contents, and allows writing.
    unsafe { std::slice::from_raw_parts_mut(bytes.as_ptr().cast_mut().cast(), bytes.len()) }
}

impl Runtime {
    #[inline]
    pub(super) fn int_or(&mut self, value: Dyn, default: i64) -> Outcome<i64> {
        match value.unpack() {
            Unpacked::None => Ok(default),
            Unpacked::Int(int) => Ok(int),
            _ => Err(self.fail_class(value, Class::Int)),
        }
    }

    #[inline]
    fn range_within(&mut self, what: &str, size: usize, start: i64, length: i64) -> Outcome<Range<usize>> {
        if start as usize > size || length as usize > size - start as usize {
            let slice = format!("a slice of length {length} from index {start}");
            return Err(self.complain(format!("{slice} is out of range for a {what} of length {size}")));
        }
        Ok(start as usize..(start + length) as usize)
    }

    /// A map's keys, the indexes of a list, string or buffer, and none for anything else.
    pub(crate) fn keys_of(&mut self, value: Dyn) -> Outcome<Dyn> {
        let keys = match value.unpack() {
            Unpacked::List(list) => self.indexes(list.length()),
            Unpacked::Str(text) => self.indexes(text.length()),
            Unpacked::Opaque(buffer) if buffer.class() == Class::Buffer => self.indexes(buffer.bytes().len()),
            Unpacked::Map(map) => self.list_of(ItemKind::Reference, map.length(), |_, nth| {
                Ok(map.entry(nth).map_or(Dyn::NONE, |(key, _)| key))
            }),
            _ => return Ok(Dyn::NONE),
        };
        keys.map(Dyn::object)
    }

    fn indexes(&mut self, count: usize) -> Outcome<List> {
        self.range(0, count as i64, false)
    }

    /// Joins values that must be strings.
    #[inline]
    pub(crate) fn cat(&mut self, parts: List) -> Outcome<Str> {
        let (mut batch, mut count) = ([self.empty_str(); Instr::MAX_CONCAT], 0);
        for part in parts.values_or_zeros() {
            let Unpacked::Str(text) = part.unpack() else { return Err(self.fail_class(part, Class::Str)) };
            if count == batch.len() {
                (batch[0], count) = (self.concat(&batch)?, 1);
            }
            batch[count] = text;
            count += 1;
        }
        if count <= 1 { Ok(batch[0]) } else { self.concat(&batch[..count]) }
    }

    #[inline]
    pub(crate) fn substring(&mut self, text: Str, start: Dyn, length: Dyn) -> Outcome<Str> {
        let start = self.int_or(start, 0)?;
        let length = self.int_or(length, text.length().saturating_sub(start as usize) as i64)?;
        let range = self.range_within("string", text.length(), start, length)?;
        self.str_part(text, Slice::between(range.start, range.end))
    }

    /// A buffer of `size` bytes, which are `start` and then zeros.
    pub(crate) fn new_byte_buffer(&mut self, start: &[u8], size: usize) -> Outcome<Dyn> {
        assert!(start.len() <= size);
        let list = self.new_list(ItemKind::Bool, size)?;
        // SAFETY: the list has room for `size` bytes.
        unsafe {
            list.data.get().copy_from_nonoverlapping(start.as_ptr(), start.len());
            list.data.get().add(start.len()).write_bytes(0, size - start.len());
        }
        list.len.set(size);
        self.buffer_over(Dyn::object(list), 0, size)
    }

    fn buffer_over(&mut self, list: Dyn, start: usize, length: usize) -> Outcome<Dyn> {
        let fields = [list, self.box_int(start as i64)?, self.box_int(length as i64)?];
        self.new_opaque(Class::Buffer, fields)
    }

    /// Shares its bytes with the whole.
    pub(crate) fn buffer_part(&mut self, buffer: Dyn, start: i64, length: i64) -> Outcome<Dyn> {
        let buffer = self.expect_opaque(buffer, Class::Buffer)?;
        let range = self.range_within("buffer", buffer.bytes().len(), start, length)?;
        self.buffer_over(buffer.fields[0].get(), buffer.number(1) + range.start, range.len())
    }

    /// None unless the bytes are UTF-8.
    pub(crate) fn buffer_text(&mut self, buffer: Dyn) -> Outcome<Dyn> {
        let buffer = self.expect_opaque(buffer, Class::Buffer)?;
        // SAFETY: making a string touches no buffer.
        let text = str::from_utf8(unsafe { plain_bytes(buffer.bytes()) });
        text.map_or(Ok(Dyn::NONE), |text| self.new_str(text).map(Dyn::object))
    }
}
