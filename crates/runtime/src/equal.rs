//! Comparing collections by content.

use crate::object::Kind;
use crate::{Dict, Gc, Header, ItemKind, List, Str, Word};

/// Strings, lists and dictionaries are equal by content, records and functions by identity. So the recursion is no
/// deeper than the type.
///
/// # Safety
/// Both values have one type, of this kind.
pub(crate) unsafe fn equal(kind: ItemKind, a: u64, b: u64) -> bool {
    if kind == ItemKind::Float {
        return f64::from_bits(a) == f64::from_bits(b);
    }
    if kind != ItemKind::Reference || a == 0 || b == 0 {
        return a == b;
    }
    // SAFETY: the header tells the type of both, and their elements have one type in turn.
    unsafe {
        match Gc::<Header>::from_word(a).kind {
            Kind::Str => Str::from_word(a).equals(Str::from_word(b)),
            Kind::List => {
                let (a, b) = (List::from_word(a), List::from_word(b));
                a.length() == b.length() && a.iter().zip(b.iter()).all(|(x, y)| equal(a.item_kind(), x, y))
            }
            Kind::Dict => {
                let (a, b) = (Dict::from_word(a), Dict::from_word(b));
                a.length() == b.length()
                    && a.iter().all(|x| {
                        b.find(x.key.get()).is_some_and(|y| equal(a.value_kind(), x.value.get(), y.value.get()))
                    })
            }
            _ => a == b,
        }
    }
}
