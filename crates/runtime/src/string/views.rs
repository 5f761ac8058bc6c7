//! Strings that share their bytes, which keeps growing or eating a string at either end linear overall.
//!
//! A view is part of the bytes of its owner, which is a plain string or a [`TextBuffer`].
//!
//! - A slice is a view if it is at least half of its owner's text, and otherwise a copy. So no small string keeps a
//!   large one alive, and a string that is eaten is copied only each time that it halves.
//! - A buffer has room before and after its text. Joining something to a view that reaches the end of that text writes
//!   into the room and makes a longer view, which no older one can notice. The room goes to the first that asks.
//! - An owner remembers at which ends its text has grown. Only one that grows there again is copied to a buffer, of
//!   twice its size, so a string that is joined once takes no more memory than it needs.

use std::cell::Cell;
use std::mem::offset_of;
use std::ops::Range;

use super::{Filler, Str, StrObject, form};
use crate::object::Kind;
use crate::{Gc, Header, Outcome, Runtime, SizeClass};

/// Copying a string shorter than this costs less than sharing its bytes.
const SHORTEST_VIEW: usize = 64;

#[repr(C)]
pub struct ViewObject {
    string: StrObject,
    origin: Cell<Origin>,
}

/// What generated code needs to append a character as `concat_two` does.
impl ViewObject {
    /// The bit of the header's `detail` that says that a string is a view of a buffer, and the header of a new one.
    pub const IN_BUFFER: u16 = form::IN_BUFFER;
    pub const HEADER: u64 = view_header(BUFFER_VIEW);
    pub const ORIGIN_OFFSET: usize = offset_of!(ViewObject, origin);
    pub const ORIGIN_BYTE_OFFSET: usize = Self::ORIGIN_OFFSET + offset_of!(Origin, byte);
    /// From the start of a buffer.
    pub const BUFFER_END_OFFSET: usize = offset_of!(TextBuffer, end);
    pub const BUFFER_CAPACITY_OFFSET: usize = offset_of!(TextBuffer, capacity);
    pub const BUFFER_BYTES_OFFSET: usize = OWNER_FIELDS;
}

/// Where a string starts in its owner.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub(super) struct Origin {
    pub byte: u32,
    /// The number of its first character. A buffer counts each byte of the room that it had in front as one, so that
    /// what is put there renumbers nothing.
    pub character: u32,
}

/// Its bytes follow. Those from `start` to `end` are text, and never change.
#[repr(C)]
struct TextBuffer {
    header: Header,
    start: Cell<u32>,
    end: Cell<u32>,
    capacity: Cell<u32>,
}

/// How far the bytes are from the start of either kind of owner.
const OWNER_FIELDS: usize = size_of::<StrObject>();
const _: () = assert!(size_of::<TextBuffer>() == OWNER_FIELDS);

const BUFFER_VIEW: u16 = form::VIEW | form::IN_BUFFER;

#[inline(always)]
const fn view_header(form: u16) -> u64 {
    Header::new(Kind::Str, form, 0).into_word()
}

impl Gc<TextBuffer> {
    /// There must be room.
    #[inline(always)]
    fn append(self, bytes: usize, fill: impl FnOnce(&mut Filler)) {
        let end = self.end.replace(self.end.get() + bytes as u32);
        Filler::run(self.tail().wrapping_add(end as usize), bytes, fill);
    }
}

impl Str {
    /// # Safety
    /// `address` is new memory that starts with a view's header.
    #[inline(always)]
    unsafe fn initialise_view(address: usize, data: *const u8, origin: Origin, bytes: usize, chars: usize) -> Str {
        // SAFETY: the fields are plain data.
        unsafe {
            Gc::<ViewObject>::at(address).origin.set(origin);
            Str::initialise(address, bytes, chars, data)
        }
    }

    /// The object that has the bytes, unless that is the string itself.
    #[inline(always)]
    pub(crate) fn other_owner(self) -> Option<Gc<Header>> {
        self.has_form(form::VIEW).then(|| self.owner())
    }

    #[inline(always)]
    pub(super) fn owner(self) -> Gc<Header> {
        // SAFETY: the origin is the distance from the first of the owner's bytes.
        unsafe { Gc::at(self.data.get() as usize - self.origin().byte as usize - OWNER_FIELDS) }
    }

    #[inline(always)]
    pub(super) fn origin(self) -> Origin {
        if !self.has_form(form::VIEW) {
            return Origin::default();
        }
        // SAFETY: the flag says that this is a view.
        unsafe { Gc::<ViewObject>::at(self.address()) }.origin.get()
    }

    #[inline(always)]
    fn buffer(self) -> Option<Gc<TextBuffer>> {
        // SAFETY: the flag says that this is a view, and that its owner is a buffer.
        self.has_form(form::IN_BUFFER).then(|| unsafe {
            std::hint::assert_unchecked(self.has_form(form::VIEW));
            Gc::at(self.owner().address())
        })
    }

    /// The string's buffer, if so many bytes can go straight after the string.
    #[inline(always)]
    fn buffer_with_room_for(self, added: usize) -> Option<Gc<TextBuffer>> {
        let buffer = self.buffer()?;
        let end = self.origin().byte + self.bytes.get();
        (end == buffer.end.get() && end as usize + added <= buffer.capacity.get() as usize).then_some(buffer)
    }

    /// Which of the owner's bytes are text.
    pub(super) fn owner_range(self) -> Range<usize> {
        match self.buffer() {
            Some(buffer) => buffer.start.get() as usize..buffer.end.get() as usize,
            // SAFETY: an owner that is no buffer is a string.
            None => 0..unsafe { Str::at(self.owner().address()) }.byte_length(),
        }
    }

    pub(super) fn owner_text(&self) -> &[u8] {
        let range = self.owner_range();
        // SAFETY: those bytes are written, and the string keeps its owner alive.
        unsafe {
            std::slice::from_raw_parts(self.data.get().sub(self.origin().byte as usize - range.start), range.len())
        }
    }

    /// The ends at which the string reaches as far as its owner's text, and at which that has grown before.
    fn growing_ends(self) -> u16 {
        let text = self.owner_range();
        let start = self.origin().byte as usize;
        self.owner().detail.get() & ends(start == text.start, start + self.byte_length() == text.end)
    }
}

fn ends(front: bool, back: bool) -> u16 {
    (u16::from(front) * form::GROWN_AT_FRONT) | (u16::from(back) * form::GROWN_AT_BACK)
}

#[inline(always)]
fn total(parts: &[Str], size: fn(Str) -> usize) -> usize {
    parts.iter().map(|&part| size(part)).sum()
}

impl Runtime {
    /// Joins one or more strings.
    #[inline(always)]
    pub fn concat(&mut self, parts: &[Str]) -> Outcome<Str> {
        let bytes = total(parts, Str::byte_length);
        let chars = total(parts, Str::length);
        if (2..=StrObject::LONGEST_SHORT).contains(&bytes) {
            return self.concat_short(parts, bytes, chars);
        }
        if bytes < SHORTEST_VIEW {
            return self.assemble(bytes, chars, |write| write.put_all(parts));
        }
        // The commonest case of `extend`, inline.
        let first = parts[0];
        let added = bytes - first.byte_length();
        let Some(buffer) = first.buffer_with_room_for(added) else { return self.extend_longest(parts) };
        buffer.append(added, |write| write.put_all(&parts[1..]));
        self.new_view(BUFFER_VIEW, first.data.get(), first.origin(), bytes, chars)
    }

    /// As `concat`. Appending one ASCII character, as loops so often do, makes no call and saves no register.
    #[inline(always)]
    pub fn concat_two(&mut self, first: Str, second: Str) -> Outcome<Str> {
        if let &[code] = second.as_str().as_bytes()
            && let Some(buffer) = first.buffer_with_room_for(1)
            && let Some(address) = self.heap.allocate_from_run(size_of::<ViewObject>(), view_header(BUFFER_VIEW))
        {
            let end = buffer.end.replace(buffer.end.get() + 1);
            // SAFETY: the buffer has room for the byte, and the view's memory is new.
            return Ok(unsafe {
                buffer.tail().add(end as usize).write(code);
                Str::initialise_view(
                    address,
                    first.data.get(),
                    first.origin(),
                    first.byte_length() + 1,
                    first.length() + 1,
                )
            });
        }
        self.concat_any_two(first, second)
    }

    #[inline(never)]
    fn concat_any_two(&mut self, first: Str, second: Str) -> Outcome<Str> {
        self.concat(&[first, second])
    }

    #[inline(never)]
    fn extend_longest(&mut self, parts: &[Str]) -> Outcome<Str> {
        let longest = (0..parts.len()).rev().max_by_key(|&index| parts[index].byte_length()).unwrap_or(0);
        self.extend(&parts[..longest], parts[longest], &parts[longest + 1..])
    }

    /// Joins the strings. The result is `middle` itself, a view of its buffer, or shares with nothing.
    #[inline]
    pub(super) fn extend(&mut self, before: &[Str], middle: Str, after: &[Str]) -> Outcome<Str> {
        let front = total(before, Str::byte_length);
        let back = total(after, Str::byte_length);
        let bytes = front + middle.byte_length() + back;
        let chars = total(before, Str::length) + middle.length() + total(after, Str::length);
        let write_all = |write: &mut Filler| [before, &[middle], after].iter().for_each(|parts| write.put_all(parts));
        if middle.byte_length() < SHORTEST_VIEW {
            return self.assemble(bytes, chars, write_all);
        }
        let growing = ends(front > 0, back > 0);
        if growing == 0 {
            return Ok(middle);
        }
        let grown = growing | middle.owner().detail.get() & ends(true, true);
        if growing & !middle.growing_ends() != 0 {
            return self.assemble(bytes, chars, write_all).inspect(|string| string.header.detail.set(grown));
        }
        let Origin { byte, character } = middle.origin();
        let end = byte as usize + middle.byte_length();
        let has_room = |buffer: &Gc<TextBuffer>| front <= byte as usize && end + back <= buffer.capacity.get() as usize;
        let Some(buffer) = middle.buffer().filter(has_room) else {
            return self.assemble_with_room(grown, bytes, chars, write_all);
        };
        let origin = Origin { byte: byte - front as u32, character: character - total(before, Str::length) as u32 };
        let data = buffer.tail().wrapping_add(origin.byte as usize);
        Filler::run(data, front, |write| write.put_all(before));
        buffer.start.update(|start| start - front as u32);
        buffer.append(back, |write| write.put_all(after));
        self.new_view(BUFFER_VIEW, data, origin, bytes, chars)
    }

    /// As `assemble`, in a buffer that has as many bytes again to share between the ends in `grown`.
    #[inline(never)]
    fn assemble_with_room(
        &mut self,
        grown: u16,
        bytes: usize,
        chars: usize,
        fill: impl FnOnce(&mut Filler),
    ) -> Outcome<Str> {
        self.check_str_size(bytes)?;
        let size = SizeClass::round_up(OWNER_FIELDS + (2 * bytes).min(u32::MAX as usize));
        let address = self.allocate(size, Header::new(Kind::TextBuffer, grown, 0).into_word())?;
        let capacity = size - OWNER_FIELDS;
        let start = match grown {
            form::GROWN_AT_BACK => 0,
            form::GROWN_AT_FRONT => capacity - bytes,
            _ => (capacity - bytes) / 2,
        };
        // SAFETY: the fields are plain data.
        let buffer = unsafe { Gc::<TextBuffer>::at(address) };
        buffer.start.set(start as u32);
        buffer.end.set((start + bytes) as u32);
        buffer.capacity.set(capacity as u32);
        let data = buffer.tail().wrapping_add(start);
        Filler::run(data, bytes, fill);
        let origin = Origin { byte: start as u32, character: start as u32 };
        self.new_view(BUFFER_VIEW, data, origin, bytes, chars)
    }

    /// The part of `string` that has these bytes and these characters.
    #[inline(always)]
    pub(super) fn str_between(&mut self, string: Str, bytes: Range<usize>, chars: Range<usize>) -> Outcome<Str> {
        if bytes.len() < SHORTEST_VIEW {
            self.new_counted_str(&string.as_str()[bytes], chars.len())
        } else {
            self.share_or_copy(string, bytes, chars)
        }
    }

    #[inline(never)]
    fn share_or_copy(&mut self, string: Str, bytes: Range<usize>, chars: Range<usize>) -> Outcome<Str> {
        let text = &string.as_str()[bytes.clone()];
        if string.has_form(form::DRAFT) || 2 * text.len() < string.owner_range().len() {
            return self.new_counted_str(text, chars.len());
        }
        let Origin { byte, character } = string.origin();
        let origin = Origin { byte: byte + bytes.start as u32, character: character + chars.start as u32 };
        let form = form::VIEW | string.header.detail.get() & form::IN_BUFFER;
        self.new_view(form, text.as_ptr(), origin, text.len(), chars.len())
    }

    /// `data` is what keeps the owner alive while the view is allocated.
    #[inline(always)]
    fn new_view(&mut self, form: u16, data: *const u8, origin: Origin, bytes: usize, chars: usize) -> Outcome<Str> {
        let address = self.allocate(size_of::<ViewObject>(), view_header(form))?;
        // SAFETY: the memory is new, and has that header.
        Ok(unsafe { Str::initialise_view(address, data, origin, bytes, chars) })
    }
}
