//! Dynamic values as text.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::{Class, Dyn, Unpacked};
use crate::text::{try_append, write_fixed};
use crate::{Fault, ItemKind, List, Outcome, Runtime, Str, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// Floats have two decimals, and functions cannot be printed.
    Printed,
    /// Floats drop one trailing zero, and functions give their kind.
    Converted,
}

/// Keeps its own stack, so that a long chain is no deep recursion. It allocates nothing in the collected heap.
struct Printer {
    style: Style,
    out: String,
    /// The values that are partly written, each with the position of its next part.
    open: Vec<(Dyn, usize)>,
    /// The lists and maps in `open`, to find one inside itself.
    enclosing: FxHashSet<u64>,
    /// An inner map with a function under this key is left out, and noted in `gaps` with its place in `out`.
    method: Option<Str>,
    gaps: Vec<(usize, Dyn)>,
    is_whole: bool,
}

impl Printer {
    fn new(value: Dyn, style: Style, method: Option<Str>, out: String) -> Printer {
        let mut printer =
            Printer { style, out, open: vec![], enclosing: FxHashSet::default(), method, gaps: vec![], is_whole: true };
        printer.begin(value);
        printer
    }

    /// Writes a simple value, or the start of one with parts.
    fn begin(&mut self, value: Dyn) {
        match value.unpack() {
            Unpacked::None => self.out.push_str("none"),
            Unpacked::Bool(value) => self.out.push_str(if value { "true" } else { "false" }),
            Unpacked::Int(value) => self.out.push_str(itoa::Buffer::new().format(value)),
            Unpacked::Float(value) => {
                write_hundredths(&mut self.out, value);
                if self.style == Style::Converted && self.out.ends_with('0') {
                    self.out.pop();
                }
            }
            Unpacked::Str(text) => self.is_whole &= try_append(&mut self.out, text.as_str()),
            Unpacked::List(_) | Unpacked::Map(_) if self.enclosing.contains(&value.to_word()) => {
                self.out.push_str("...")
            }
            Unpacked::Map(map) if self.is_left_out(map) => self.gaps.push((self.out.len(), value)),
            Unpacked::List(_) => self.begin_container(value, '['),
            Unpacked::Map(_) => self.begin_container(value, '{'),
            Unpacked::Function(_) if self.style == Style::Converted => {
                self.out.push_str(if value.class() == Class::Function { "Func" } else { "NFunc" });
            }
            Unpacked::Function(_) => self.write_unprintable(value),
            Unpacked::Opaque(object) => match object.class() {
                Class::Type => self.out.push_str(object.named_class().name()),
                Class::NullableType | Class::SumType => self.open.push((value, 0)),
                Class::Buffer => self.begin_container(value, '['),
                _ => self.write_unprintable(value),
            },
        }
    }

    fn is_left_out(&self, map: super::Map) -> bool {
        let method = self.method.filter(|_| !self.open.is_empty()).and_then(|name| map.get(Dyn::object(name)));
        method.is_some_and(|method| matches!(method.unpack(), Unpacked::Function(_)))
    }

    fn begin_container(&mut self, value: Dyn, bracket: char) {
        self.enclosing.insert(value.to_word());
        self.open.push((value, 0));
        self.out.push(bracket);
    }

    fn write_unprintable(&mut self, value: Dyn) {
        self.out.extend(["<", value.class().name(), " is unprintable>"]);
    }

    /// Writes the next part of the innermost open value, or its end. False when nothing is open.
    fn step(&mut self) -> bool {
        let Some((value, position)) = self.open.last_mut() else { return false };
        let (value, nth) = (*value, std::mem::replace(position, *position + 1));
        let comma = if nth == 0 { "" } else { ", " };
        let (part, end) = match value.unpack() {
            Unpacked::List(list) => match list.value(nth).transpose() {
                Ok(item) => (item.map(|item| (comma, item)), "]"),
                Err(int) => {
                    self.out.extend([comma, itoa::Buffer::new().format(int)]);
                    return true;
                }
            },
            Unpacked::Map(map) => {
                let entry = map.entry(nth).map(|(key, item)| {
                    self.out.push_str(comma);
                    self.begin(key);
                    (": ", item)
                });
                (entry, "}")
            }
            Unpacked::Opaque(buffer) if buffer.class() == Class::Buffer => {
                if let Some(byte) = buffer.bytes().get(nth) {
                    let _ = write!(self.out, "{comma}{:02X}", byte.get());
                    return true;
                }
                (None, "]")
            }
            Unpacked::Opaque(ty) => {
                let signs: &[&str] = if ty.class() == Class::SumType { &["", " | "] } else { &["?"] };
                (signs.get(nth).map(|&sign| (sign, ty.fields[nth].get())), "")
            }
            _ => (None, ""),
        };
        if let Some((before, part)) = part {
            self.out.push_str(before);
            self.begin(part);
        } else {
            self.out.push_str(end);
            self.enclosing.remove(&value.to_word());
            self.open.pop();
        }
        true
    }
}

/// As C's `%.2f`. Ordinary magnitudes are rounded exactly in integers, which is far quicker than the general way.
fn write_hundredths(out: &mut String, value: f64) {
    const FRACTION_BITS: u64 = 52;
    let bits = value.abs().to_bits();
    // The value is its significand divided by two to this power.
    let shift = (1023 + FRACTION_BITS).wrapping_sub(bits >> FRACTION_BITS);
    if !(1..64).contains(&shift) {
        return write_fixed(out, value, 2);
    }
    let scaled = (bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS) * 100;
    let is_odd = scaled >> shift & 1;
    let hundredths = (scaled + (1 << (shift - 1)) - 1 + is_odd) >> shift;
    out.extend([if value < 0.0 { "-" } else { "" }, itoa::Buffer::new().format(hundredths / 100), "."]);
    out.extend([hundredths / 10 % 10, hundredths % 10].map(|digit| char::from(b'0' + digit as u8)));
}

impl Dyn {
    /// The start of the value's text, for a message.
    pub(super) fn abridged(self) -> String {
        const MOST_BYTES: usize = 120;
        let mut printer = Printer::new(self, Style::Printed, None, String::new());
        while printer.out.len() <= MOST_BYTES && printer.step() {}
        match printer.out.char_indices().find(|&(at, _)| at >= MOST_BYTES) {
            Some((end, _)) => format!("{}...", &printer.out[..end]),
            None => printer.out,
        }
    }
}

impl Runtime {
    fn print_in_full(&mut self, value: Dyn, style: Style, method: Option<Str>) -> Outcome<Printer> {
        let mut printer = Printer::new(value, style, method, std::mem::take(&mut self.spare_text));
        while printer.step() {
            // Shared parts can make the text exponentially larger than the value.
            if !printer.is_whole || !self.heap.make_room_for(3 * printer.out.len()) {
                return Err(self.fail(Fault::OutOfMemory));
            }
            self.outcome(())?;
        }
        // The collector sees the open parts only through this.
        std::hint::black_box(value);
        Ok(printer)
    }

    /// Gives the value's text to `consume`.
    #[inline]
    pub(crate) fn with_value_text<T>(
        &mut self,
        value: Dyn,
        style: Style,
        consume: impl FnOnce(&mut Runtime, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        const MOST_SPARE_BYTES: usize = 1024;
        match value.unpack() {
            Unpacked::Int(int) => return consume(self, itoa::Buffer::new().format(int)),
            Unpacked::Str(text) => return consume(self, text.as_str()),
            _ => {}
        }
        let mut text = self.print_in_full(value, style, None)?.out;
        let result = consume(self, &text);
        text.clear();
        text.shrink_to(MOST_SPARE_BYTES);
        self.spare_text = text;
        result
    }

    /// The value's text as strings, with each inner map that has a function under `method` between two of them.
    pub(crate) fn text_pieces(&mut self, value: Dyn, method: Str) -> Outcome<List> {
        let Printer { out, gaps, .. } = self.print_in_full(value, Style::Converted, Some(method))?;
        let pieces = self.list_of(ItemKind::Reference, 2 * gaps.len() + 1, |runtime, index| {
            let nth = index / 2;
            if index % 2 == 1 {
                return Ok(gaps[nth].1);
            }
            let start = nth.checked_sub(1).map_or(0, |previous| gaps[previous].0);
            runtime.new_str(&out[start..gaps.get(nth).map_or(out.len(), |gap| gap.0)]).map(Dyn::object)
        });
        // The collector sees the maps in `gaps` only through this.
        std::hint::black_box(value);
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::write_hundredths;

    #[test]
    fn hundredths_are_rounded_as_the_general_way_does() {
        let eighths = (-2000..2000).flat_map(|n| [f64::from(n) / 8.0, f64::from(n) / 1000.0]);
        let magnitudes = (-70..70).flat_map(|power| [1.0, 1.005, 2f64.next_down()].map(|x| x * 2f64.powi(power)));
        for value in eighths.chain(magnitudes).chain([-0.0, f64::INFINITY]) {
            let mut text = String::new();
            write_hundredths(&mut text, value);
            assert_eq!(text, format!("{value:.2}"));
        }
    }
}
