//! Sorting by the elements' own order. Where equal elements cannot be told apart, an unstable sort is as good.

use std::cmp::Ordering;

use crate::{Alarm, ItemKind, List, Str};

/// So many elements are sorted in a few milliseconds.
const LARGEST_UNWATCHED: usize = 1 << 18;

/// Leaves the list in some other order if the alarm is raised.
///
/// # Safety
/// If the elements are references, they are strings.
pub(crate) unsafe fn sort(list: List, alarm: Option<&Alarm>) {
    // SAFETY: each arm has the type of the list's elements, and nothing else runs meanwhile.
    unsafe {
        match list.item_kind() {
            ItemKind::Bool => sort_by(list.items_mut(), u8::cmp, alarm),
            ItemKind::Int => sort_by(list.items_mut(), i64::cmp, alarm),
            ItemKind::Float => sort_floats(list.items_mut(), alarm),
            ItemKind::Reference => sort_by(list.items_mut::<Str>(), |a, b| a.order(*b), alarm),
        }
    }
}

fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Copy, alarm: Option<&Alarm>) {
    match alarm {
        Some(alarm) if alarm.is_raised() => {}
        Some(_) if items.len() > LARGEST_UNWATCHED => {
            let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, order);
            sort_by(lower, order, alarm);
            sort_by(upper, order, alarm);
        }
        _ => items.sort_unstable_by(order),
    }
}

/// NaN goes last. The two zeros are equal but print differently, so they keep their order.
fn sort_floats(floats: &mut [f64], alarm: Option<&Alarm>) {
    let key = |float: &f64| {
        let bits = if float.is_nan() { i64::MAX } else { (float + 0.0).to_bits() as i64 };
        bits ^ ((bits >> 63) & i64::MAX)
    };
    let signs: Vec<bool> = floats.iter().filter(|&&float| float == 0.0).map(|zero| zero.is_sign_negative()).collect();
    sort_by(floats, |a, b| key(a).cmp(&key(b)), alarm);
    for (is_negative, zero) in signs.into_iter().zip(floats.iter_mut().filter(|float| **float == 0.0)) {
        *zero = if is_negative { -0.0 } else { 0.0 };
    }
}
