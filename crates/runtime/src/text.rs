//! Values as text.

use std::fmt::Write;

use fourge_bytecode::{Type, TypeKind, Types};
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

/// A collection or record that is partly written.
struct Open {
    value: u64,
    ty: Type,
    /// The index of the next element or field, or a dictionary's cursor.
    position: u64,
}

/// Keeps its own stack, so that a long chain of records is no deep recursion.
struct Printer<'a> {
    types: &'a Types,
    layouts: &'a [Layout],
    out: &'a mut String,
    open: Vec<Open>,
    /// The values in `open`, to find one inside itself.
    enclosing: FxHashSet<u64>,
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
            TypeKind::Str => self.out.push_str(unsafe { Str::from_word(value) }.as_str()),
            TypeKind::Func { .. } => self.out.push_str(&self.types.name(ty)),
            TypeKind::Record(_) if value == 0 => self.out.extend([&self.types.name(ty), "!{<Uninitialized>}"]),
            _ if !self.enclosing.insert(value) => self.out.push_str("..."),
            kind => {
                match *kind {
                    TypeKind::List(_) => self.out.push('['),
                    TypeKind::Record(index) => self.out.extend([&self.types.records[index as usize].name, "!{"]),
                    _ => self.out.push('{'),
                }
                self.open.push(Open { value, ty, position: 0 });
            }
        }
    }

    /// Writes the next part of the innermost open value, or its end. False when nothing is open.
    fn step(&mut self) -> bool {
        let Some(Open { value, ty, position }) = self.open.pop() else { return false };
        let separator = if position == 0 { "" } else { ", " };
        // SAFETY: an open value has its type, and so each of its parts has the type given for it here.
        let next = unsafe {
            match *self.types.kind(ty) {
                TypeKind::List(item) => List::from_word(value).get(position as usize).map(|part| {
                    self.out.push_str(separator);
                    (position + 1, part, item)
                }),
                TypeKind::Dict { key, value: item } => {
                    let dict = Dict::from_word(value);
                    Some(dict.next_cursor(position)).filter(|&cursor| cursor != 0).map(|cursor| {
                        self.out.push_str(separator);
                        self.begin(dict.at_cursor(cursor).key.get(), key);
                        self.out.push_str(": ");
                        (cursor, dict.at_cursor(cursor).value.get(), item)
                    })
                }
                TypeKind::Record(index) => {
                    self.types.records[index as usize].fields.get(position as usize).map(|field| {
                        self.out.extend([separator, &field.name, ": "]);
                        let offset = self.layouts[index as usize].offsets[position as usize];
                        (position + 1, ((value + u64::from(offset)) as *const u64).read(), field.ty)
                    })
                }
                _ => None,
            }
        };
        if let Some((position, part, part_type)) = next {
            self.open.push(Open { value, ty, position });
            // SAFETY: as above.
            unsafe { self.begin(part, part_type) };
        } else {
            self.enclosing.remove(&value);
            self.out.push(if matches!(self.types.kind(ty), TypeKind::List(_)) { ']' } else { '}' });
        }
        true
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
        let mut printer = Printer { types, layouts, out: &mut out, open: Vec::new(), enclosing: FxHashSet::default() };
        // SAFETY: the caller vouches for the type.
        unsafe { printer.begin(value, ty) };
        while printer.step() {
            // Shared parts can make the text exponentially larger than the value.
            if !self.heap.has_room_for(4 * printer.out.len()) {
                return Err(self.fail(Fault::OutOfMemory));
            }
        }
        consume(self, &out)
    }
}
