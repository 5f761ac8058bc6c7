//! Sorting by the elements' own order. Where equal elements cannot be told apart, an unstable sort is as good.

use crate::{ItemKind, List, Str};

/// # Safety
/// If the elements are references, they are strings.
pub(crate) unsafe fn sort(list: List) {
    // SAFETY: each arm has the type of the list's elements, and nothing else runs meanwhile.
    unsafe {
        match list.item_kind() {
            ItemKind::Bool => list.items_mut::<u8>().sort_unstable(),
            ItemKind::Int => list.items_mut::<i64>().sort_unstable(),
            ItemKind::Float => sort_floats(list.items_mut()),
            ItemKind::Reference => list.items_mut::<Str>().sort_unstable_by(|a, b| a.order(*b)),
        }
    }
}

/// NaN goes last. The two zeros are equal but print differently, so they keep their order.
fn sort_floats(floats: &mut [f64]) {
    let key = |float: &f64| {
        let bits = if float.is_nan() { i64::MAX } else { (float + 0.0).to_bits() as i64 };
        bits ^ ((bits >> 63) & i64::MAX)
    };
    if floats.iter().any(|float| float.to_bits() == (-0.0f64).to_bits()) {
        floats.sort_by_key(key);
    } else {
        floats.sort_unstable_by_key(key);
    }
}
