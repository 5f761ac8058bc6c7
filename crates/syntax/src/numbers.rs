//! The values of number tokens.

use std::borrow::Cow;
use std::num::IntErrorKind;

use fourge_source::{Diagnostic, Span};

/// The sign comes with the digits because the smallest int has no positive counterpart. Only decimal numbers must
/// leave the sign bit alone.
pub fn read_int(digits: &str, radix: u32, negated: bool, span: Span) -> Result<i64, Diagnostic> {
    let largest = if radix == 10 { i64::MAX as u64 + u64::from(negated) } else { u64::MAX };
    let digits = without_separators(digits, radix).ok_or_else(|| malformed(span))?;
    match u64::from_str_radix(&digits, radix) {
        Ok(bits) if bits <= largest => Ok(if negated { (bits as i64).wrapping_neg() } else { bits as i64 }),
        Err(error) if *error.kind() != IntErrorKind::PosOverflow => Err(malformed(span)),
        _ => Err(Diagnostic::error(span, "this number is too large for an `int`, which has 64 bits")
            .with_hint(format!("an `int` goes from {} to {}; a `float` goes further", i64::MIN, i64::MAX))),
    }
}

pub fn read_float(text: &str, span: Span) -> Result<f64, Diagnostic> {
    match without_separators(text, 10).and_then(|digits| digits.parse::<f64>().ok()) {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => {
            Err(Diagnostic::error(span, "this number is too large for a `float`")
                .with_hint("the largest is about 1.8e308"))
        }
        None => Err(malformed(span)),
    }
}

/// Fails unless each `_` stands between digits.
fn without_separators(text: &str, radix: u32) -> Option<Cow<'_, str>> {
    if !text.bytes().any(|byte| byte == b'_') {
        return Some(Cow::Borrowed(text));
    }
    let is_digit = |c: char| c.is_digit(radix);
    let well_placed = text.split('_').all(|group| group.starts_with(is_digit) && group.ends_with(is_digit));
    well_placed.then(|| text.replace('_', "").into())
}

fn malformed(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is not a valid number")
        .with_hint("numbers look like `42`, `1_000`, `0xff`, `0b101`, `2.5` or `1e9`; names cannot start with a digit")
}
