//! Equality by content, however deep or cyclic.

use rustc_hash::FxHashSet;

use super::{Class, Dyn, Unpacked};
use crate::{Alarm, ItemKind, Word};

/// So many pairs of containers are compared before any note is kept of them.
const UNRECORDED_PAIRS: usize = 64;

fn are_equal_scalars(a: Unpacked, b: Unpacked) -> bool {
    match (a, b) {
        (Unpacked::Bool(a), Unpacked::Bool(b)) => a == b,
        (Unpacked::Int(a), Unpacked::Int(b)) => a == b,
        (Unpacked::Float(a), Unpacked::Float(b)) => a == b,
        _ => false,
    }
}

impl Dyn {
    /// Strings, lists, maps in any order, and buffers by content; the other objects by identity. It gives up once the
    /// alarm is raised.
    #[inline]
    pub fn equals(self, other: Dyn, alarm: &Alarm) -> bool {
        let (mut pending, mut compared, mut count) = (Vec::new(), FxHashSet::default(), 0);
        let mut next = Some((self, other));
        while let Some((a, b)) = next {
            let before = pending.len();
            if !a.equals_but_for_parts(b, &mut pending) || alarm.is_raised() {
                return false;
            }
            // A pair that comes up again is equal unless something else is not.
            count += usize::from(pending.len() > before);
            if pending.len() > before && count > UNRECORDED_PAIRS && !compared.insert((a.to_word(), b.to_word())) {
                pending.truncate(before);
            }
            next = pending.pop();
        }
        true
    }

    #[inline]
    fn equals_but_for_parts(self, other: Dyn, parts: &mut Vec<(Dyn, Dyn)>) -> bool {
        match (self.unpack(), other.unpack()) {
            (a @ (Unpacked::Int(_) | Unpacked::Float(_)), b) => are_equal_scalars(a, b),
            (Unpacked::Str(a), Unpacked::Str(b)) => a.equals(b),
            (Unpacked::List(a), Unpacked::List(b)) if [a, b].iter().any(|it| it.item_kind() != ItemKind::Reference) => {
                a.length() == b.length() && a.unpacked().zip(b.unpacked()).all(|(x, y)| are_equal_scalars(x, y))
            }
            (Unpacked::List(a), Unpacked::List(b)) => {
                a.length() == b.length() && {
                    parts.extend(a.values().zip(b.values()));
                    true
                }
            }
            (Unpacked::Map(a), Unpacked::Map(b)) => {
                a.length() == b.length() && a.entries().all(|(key, x)| b.get(key).map(|y| parts.push((x, y))).is_some())
            }
            (Unpacked::Opaque(a), Unpacked::Opaque(b)) if [a.class(), b.class()] == [Class::Buffer; 2] => {
                a.bytes().iter().eq(b.bytes())
            }
            _ => self == other,
        }
    }
}
