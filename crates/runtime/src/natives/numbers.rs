//! Native functions between numbers and text, and random numbers.

use fourge_bytecode::Type;

use super::{Native, natives};
use crate::fault::quoted;
use crate::random::Random;
use crate::text::write_fixed;
use crate::{Fault, Runtime, Str};

pub(super) const ALL: &[Native] = natives! {
    fn text(runtime, value: u64, ty: Type) {
        // SAFETY: the compiler passes the value's own type.
        unsafe { runtime.with_text(value, ty, Runtime::new_str) }
    }

    fn fixed(runtime, value: f64, digits: i64) {
        if digits < 0 {
            return Err(runtime.complain(format!("`fixed` needs 0 or more digits, not {digits}")));
        }
        if digits > u32::MAX.into() || !runtime.heap.make_room_for(2 * digits as usize) {
            return Err(runtime.fail(Fault::OutOfMemory));
        }
        let mut text = String::new();
        write_fixed(&mut text, value, digits as usize);
        runtime.new_str(&text)
    }

    fn repr(runtime, value: f64) { runtime.new_str(&if value.is_nan() { "nan".into() } else { format!("{value:?}") }) }

    fn checked_int(runtime, value: f64) {
        if !(i64::MIN as f64..-(i64::MIN as f64)).contains(&value) {
            let value = format!("{value:?}").to_lowercase();
            return Err(runtime.complain(format!("{value} does not fit in a 64-bit whole number")));
        }
        Ok(value as i64)
    }

    fn is_digits(_, text: Str) { Ok(text.length() > 0 && text.as_str().bytes().all(|byte| byte.is_ascii_digit())) }
    fn is_int(_, text: Str) { Ok(text.as_str().parse::<i64>().is_ok()) }
    fn is_float(_, text: Str) { Ok(float_in(text.as_str()).is_some()) }

    fn parse_int(runtime, text: Str) {
        text.as_str().parse::<i64>().map_err(|error| {
            use std::num::IntErrorKind::{NegOverflow, PosOverflow};
            let overflows = matches!(error.kind(), PosOverflow | NegOverflow);
            let cause = if overflows { "it does not fit in 64 bits" } else { "it is not a whole number" };
            runtime.complain(format!("cannot read {} as an int: {cause}", quoted(text.as_str())))
        })
    }

    fn parse_float(runtime, text: Str) {
        let text = text.as_str();
        float_in(text)
            .ok_or_else(|| runtime.complain(format!("cannot read {} as a float: it is not a number", quoted(text))))
    }

    fn seed(runtime, seed: u64) {
        runtime.random = Some(Random::seeded(seed));
        Ok(())
    }

    fn random(runtime) { Ok(runtime.generator().fraction()) }

    fn random_below(runtime, low: i64, high: i64) {
        if low > high {
            return Err(runtime.complain(format!("there is no number from {low} up to {high} to choose")));
        }
        let most = high.abs_diff(low).saturating_sub(1);
        Ok(low.wrapping_add_unsigned(runtime.generator().up_to(most)))
    }

    fn random_int(runtime, low: i64, high: i64) {
        if low > high {
            return Err(runtime.complain(format!("`random_int` has no number from {low} up to {high}")));
        }
        Ok(low.wrapping_add_unsigned(runtime.generator().up_to(high.abs_diff(low))))
    }
};

impl Runtime {
    fn generator(&mut self) -> &mut Random {
        self.random.get_or_insert_with(Random::unpredictable)
    }
}

/// Of the words that Rust takes for floats, only those that `repr` writes count.
fn float_in(text: &str) -> Option<f64> {
    let is_numeral = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
    text.parse().ok().filter(|_| is_numeral || matches!(text, "inf" | "-inf" | "nan"))
}
