//! Values as text.

use std::fmt::Write;
use std::mem;

use fourge_bytecode::{Notation, Type, TypeKind, Types};
use rustc_hash::FxHashSet;

use crate::dynamic::{Dyn, Unpacked};
use crate::{Dict, Fault, Layout, List, Outcome, Runtime, Str, Word};

/// As C's `%.*f`, but NaN never has a sign.
pub(crate) fn write_fixed(out: &mut String, value: f64, digits: usize) {
    if value.is_nan() {
        return out.push_str("nan");
    }
    // A double has no nonzero digit beyond this place.
    const EXACT_DIGITS: usize = 1100;
    let _ = write!(out, "{value:.*}", digits.min(EXACT_DIGITS));
    if value.is_finite() {
        out.extend(std::iter::repeat_n('0', digits.saturating_sub(EXACT_DIGITS)));
    }
}

/// Appends a string of the program's, which may be too large for the system. Gives whether it could.
pub(crate) fn try_append(out: &mut String, text: &str) -> bool {
    let has_room = out.capacity() - out.len() >= text.len();
    (has_room || crate::heap::fallibly(|| out.try_reserve(text.len())).is_ok()) && {
        out.push_str(text);
        true
    }
}

/// A collection or record that is partly written.
struct Open {
    value: u64,
    ty: Type,
    /// The index of the next element or field, or a dictionary's cursor.
    position: u64,
    /// Empty for a linked record, which has no brackets of its own.
    closing: &'static str,
}

/// Keeps its own stack, so that a long chain of records is no deep recursion.
struct Printer<'a> {
    types: &'a Types,
    layouts: &'a [Layout],
    out: &'a mut String,
    open: Vec<Open>,
    /// The values in `open`, to find one inside itself.
    enclosing: FxHashSet<u64>,
    is_whole: bool,
    is_at_first_part: bool,
}

impl Printer<'_> {
    /// Writes a simple value, or the start of one with parts.
    ///
    /// # Safety
    /// `value` has the type `ty`.
    unsafe fn begin(&mut self, value: u64, ty: Type) {
        match self.types.kind(ty) {
            TypeKind::Unit | TypeKind::Array { .. } | TypeKind::Struct(_) => {}
            // SAFETY: each arm has the type that it unpacked.
            TypeKind::Dyn => unsafe {
                match Dyn::from_word(value).unpack() {
                    Unpacked::Int(int) => self.begin(int as u64, Type::INT),
                    Unpacked::Float(float) => self.begin(float.to_bits(), Type::FLOAT),
                    Unpacked::Str(_) => self.begin(value, Type::STR),
                    _ => self.out.push_str("null"),
                }
            },
            TypeKind::Bool => self.out.push_str(if value != 0 { "true" } else { "false" }),
            TypeKind::Int => self.out.push_str(itoa::Buffer::new().format(value as i64)),
            TypeKind::Float => write_fixed(self.out, f64::from_bits(value), 6),
            // SAFETY: the caller vouches for the type.
            TypeKind::Str => self.is_whole &= try_append(self.out, unsafe { Str::from_word(value) }.as_str()),
            TypeKind::Func { .. } => self.out.push_str(&self.types.name(ty)),
            TypeKind::Record(_) if value == 0 => match self.notation(ty) {
                Some(Notation::Labelled) => self.out.extend([&self.types.name(ty), "!{<Uninitialized>}"]),
                _ => self.out.push_str("null"),
            },
            _ if !self.enclosing.insert(value) => self.out.push_str("..."),
            kind => {
                let (name, opening, closing) = match (kind, self.notation(ty)) {
                    (TypeKind::List(_), _) | (_, Some(Notation::Elements { .. })) => ("", "[", "]"),
                    (&TypeKind::Record(index), notation) => {
                        let name = &*self.types.records[index as usize].name;
                        if notation == Some(Notation::Labelled) { (name, "!{", "}") } else { (name, "(", ")") }
                    }
                    _ => ("", "{", "}"),
                };
                self.out.extend([name, opening]);
                self.open.push(Open { value, ty, position: 0, closing });
                self.is_at_first_part = true;
            }
        }
    }

    fn notation(&self, ty: Type) -> Option<Notation> {
        let TypeKind::Record(index) = *self.types.kind(ty) else { return None };
        Some(self.types.records[index as usize].notation)
    }

    fn separate(&mut self) {
        if !mem::take(&mut self.is_at_first_part) {
            self.out.push_str(", ");
        }
    }

    /// Writes the next part of the innermost open value, or its end. False when nothing is open.
    fn step(&mut self) -> bool {
        let Some(open) = self.open.last_mut() else { return false };
        let Open { value, ty, position, closing } = *open;
        open.position += 1;
        // SAFETY: an open value has its type, and so each of its parts has the type given for it here.
        let wrote = unsafe {
            match *self.types.kind(ty) {
                TypeKind::List(item) => List::from_word(value).get(position as usize).map(|part| {
                    self.separate();
                    self.begin(part, item);
                }),
                TypeKind::Dict { key, value: item } => {
                    let dict = Dict::from_word(value);
                    open.position = dict.next_cursor(position);
                    Some(open.position).filter(|&cursor| cursor != 0).map(|cursor| {
                        let entry = dict.at_cursor(cursor);
                        self.separate();
                        self.begin(entry.key.get(), key);
                        self.out.push_str(": ");
                        self.begin(entry.value.get(), item);
                    })
                }
                TypeKind::Record(index) => self.record_part(value, index as usize, position as usize),
                _ => None,
            }
        };
        if wrote.is_none() {
            self.open.pop();
            self.enclosing.remove(&value);
            self.out.push_str(closing);
            self.is_at_first_part &= closing.is_empty();
        }
        true
    }

    /// Writes the start of a record's part. `None` when `position` is past the last.
    ///
    /// # Safety
    /// `value` is a record of the type at `index`.
    unsafe fn record_part(&mut self, value: u64, index: usize, position: usize) -> Option<()> {
        let record = &self.types.records[index];
        let (shown, is_link) = match record.notation {
            Notation::Labelled | Notation::Positional => (position, false),
            Notation::Brief(field) => ((position == 0).then_some(field)?, false),
            Notation::Elements { before, own, after } => match *[before, own, after].get(position)? {
                Some(field) => (field, position != 1),
                None => return Some(()),
            },
        };
        let field = record.fields.get(shown)?;
        // SAFETY: the caller vouches for the record, so the field is at its offset.
        let part = unsafe { ((value + u64::from(self.layouts[index].offsets[shown])) as *const u64).read() };
        if is_link {
            self.follow(part, field.ty);
            return Some(());
        }
        self.separate();
        if matches!(record.notation, Notation::Labelled | Notation::Brief(_)) {
            self.out.extend([&field.name, ": "]);
        }
        // SAFETY: a field holds a value of its type.
        unsafe { self.begin(part, field.ty) };
        Some(())
    }

    /// Opens a linked record, whose elements join those being written. A link that is only ever null has another type.
    fn follow(&mut self, value: u64, ty: Type) {
        if value == 0 || self.notation(ty).is_none() {
            return;
        }
        if self.enclosing.insert(value) {
            self.open.push(Open { value, ty, position: 0, closing: "" });
        } else {
            self.separate();
            self.out.push_str("...");
        }
    }
}

impl Runtime {
    /// Gives the value's text to `consume`.
    ///
    /// # Safety
    /// `value` has the type `ty`.
    pub(crate) unsafe fn with_text<T>(
        &mut self,
        value: u64,
        ty: Type,
        consume: impl FnOnce(&mut Runtime, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        match ty {
            Type::INT => return consume(self, itoa::Buffer::new().format(value as i64)),
            // SAFETY: the caller vouches for the type.
            Type::STR => return consume(self, unsafe { Str::from_word(value) }.as_str()),
            _ => {}
        }
        let mut out = String::with_capacity(32);
        let (types, layouts) = (&self.linkage.program.types, &self.linkage.layouts[..]);
        let (open, enclosing) = Default::default();
        let mut printer =
            Printer { types, layouts, out: &mut out, open, enclosing, is_whole: true, is_at_first_part: false };
        // SAFETY: the caller vouches for the type.
        unsafe { printer.begin(value, ty) };
        while printer.step() {
            // Shared parts can make the text exponentially larger than the value.
            if !printer.is_whole || !self.heap.make_room_for(3 * printer.out.len()) {
                return Err(self.fail(Fault::OutOfMemory));
            }
            self.outcome(())?;
        }
        // The collector sees the open parts only through this.
        std::hint::black_box(value);
        consume(self, &out)
    }
}
