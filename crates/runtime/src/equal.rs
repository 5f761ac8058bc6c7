//! Comparing collections by content.

use crate::dynamic::{Dyn, Unpacked};
use crate::object::Kind;
use crate::{Alarm, Dict, Gc, Header, ItemKind, List, Str, Word};

/// Strings, lists and dictionaries are equal by content, records and functions by identity, and dynamic numbers by
/// value. So the recursion is no deeper than the type. Shared parts can make it take exponential time, so it gives up
/// once the alarm is raised.
///
/// # Safety
/// Both values have one type, of this kind.
pub(crate) unsafe fn equal(kind: ItemKind, a: u64, b: u64, alarm: &Alarm) -> bool {
    if kind == ItemKind::Float {
        return f64::from_bits(a) == f64::from_bits(b);
    }
    if kind != ItemKind::Reference {
        return a == b;
    }
    // SAFETY: a reference, or null, reads as a dynamic value, as far as its kind goes.
    let [left, right] = [a, b].map(|word| unsafe { Dyn::from_word(word) });
    if [left, right].iter().any(|it| matches!(it.kind(), None | Some(Kind::BigInt))) {
        return same_number(left, right).unwrap_or(a == b);
    }
    // SAFETY: the header tells the type of both, and their elements have one type in turn.
    unsafe {
        match Gc::<Header>::from_word(a).kind {
            _ if alarm.is_raised() => false,
            Kind::Str => Str::from_word(a).equals(Str::from_word(b)),
            Kind::List => {
                let (a, b) = (List::from_word(a), List::from_word(b));
                a.length() == b.length() && a.iter().zip(b.iter()).all(|(x, y)| equal(a.item_kind(), x, y, alarm))
            }
            Kind::Dict => {
                let (a, b) = (Dict::from_word(a), Dict::from_word(b));
                a.length() == b.length()
                    && a.iter().all(|x| {
                        b.find(x.key.get()).is_some_and(|y| equal(a.value_kind(), x.value.get(), y.value.get(), alarm))
                    })
            }
            _ => a == b,
        }
    }
}

fn same_number(a: Dyn, b: Dyn) -> Option<bool> {
    let number = |value: Dyn| matches!(value.kind(), None | Some(Kind::BigInt)).then(|| value.unpack());
    match (number(a)?, number(b)?) {
        (Unpacked::Int(a), Unpacked::Int(b)) => Some(a == b),
        (Unpacked::Float(a), Unpacked::Float(b)) => Some(a == b),
        (Unpacked::Int(int), Unpacked::Float(float)) | (Unpacked::Float(float), Unpacked::Int(int)) => {
            Some(int as f64 == float)
        }
        _ => None,
    }
}
