//! Which items a slice, or one piece of a division, takes from a list or a string.

use crate::{Fault, ItemKind, List, Outcome, Runtime, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub start: usize,
    pub step: i64,
    pub count: usize,
}

impl Slice {
    pub fn between(start: usize, end: usize) -> Slice {
        Slice { start, step: 1, count: end - start }
    }

    /// The index of the slice's `nth` item.
    pub fn index(self, nth: usize) -> usize {
        (self.start as i64 + self.step * nth as i64) as usize
    }
}

impl Runtime {
    /// Python's rules. Bit 0 of `given` says that there is a start, and bit 1 an end.
    #[inline(always)]
    pub(crate) fn slice(&mut self, length: usize, start: i64, end: i64, step: i64, given: i64) -> Outcome<Slice> {
        let first = if given & 1 != 0 { start as usize } else { 0 };
        let last = if given & 2 != 0 { end as usize } else { length };
        if step == 1 && first <= last && last <= length {
            return Ok(Slice::between(first, last));
        }
        self.any_slice(length, start, end, step, given)
    }

    #[inline(never)]
    fn any_slice(&mut self, length: usize, start: i64, end: i64, step: i64, given: i64) -> Outcome<Slice> {
        if step == 0 {
            return Err(self.complain("the step of a slice cannot be zero"));
        }
        let length = length as i64;
        let (low, high) = if step > 0 { (0, length) } else { (-1, length - 1) };
        let bound = |value: i64| (if value < 0 { value + length } else { value }).clamp(low, high);
        let (first, last) = if step > 0 { (low, high) } else { (high, low) };
        let start = if given & 1 != 0 { bound(start) } else { first };
        let end = if given & 2 != 0 { bound(end) } else { last };
        let distance = ((end - start) * step.signum()).max(0) as u64;
        let count = if step == 1 { distance } else { distance.div_ceil(step.unsigned_abs()) };
        Ok(Slice { start: start.max(0) as usize, step, count: count as usize })
    }

    /// Cuts `length` items into exactly `count` pieces.
    pub(crate) fn pieces<T: Word>(
        &mut self,
        length: usize,
        count: i64,
        part: impl Fn(&mut Runtime, Slice) -> Outcome<T>,
    ) -> Outcome<List> {
        let count = match count {
            0 => return Err(self.fail(Fault::DivisionByZero)),
            ..0 => return Err(self.complain(format!("cannot divide into {count} pieces"))),
            _ => count as usize,
        };
        let edge = |nth: usize| (nth * length.div_ceil(count)).min(length);
        self.list_of(ItemKind::Reference, count, |runtime, nth| part(runtime, Slice::between(edge(nth), edge(nth + 1))))
    }
}
