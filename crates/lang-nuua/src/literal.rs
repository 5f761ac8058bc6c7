//! The values of number and string tokens.

use std::borrow::Cow;
use std::num::IntErrorKind;

use fourge_source::{Diagnostic, Span};

/// The sign comes with the digits because the smallest int has no positive counterpart.
pub fn int(text: &str, negated: bool, span: Span) -> Result<i64, Diagnostic> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let largest = if radix == 10 { i64::MAX as u64 + u64::from(negated) } else { u64::MAX };
    let digits = without_separators(digits, radix).ok_or_else(|| malformed(span))?;
    match u64::from_str_radix(&digits, radix) {
        Ok(bits) if bits <= largest => Ok(if negated { (bits as i64).wrapping_neg() } else { bits as i64 }),
        Err(error) if *error.kind() != IntErrorKind::PosOverflow => Err(malformed(span)),
        _ => Err(Diagnostic::error(span, "this number is too large for an `int`, which has 64 bits")
            .with_hint(format!("an `int` goes from {} to {}; a `float` goes further", i64::MIN, i64::MAX))),
    }
}

pub fn float(text: &str, span: Span) -> Result<f64, Diagnostic> {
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

/// `quoted` is the whole token.
pub fn string(quoted: &str, span: Span) -> Result<Box<str>, Diagnostic> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes() {
            [b'n', ..] => ('\n', 1),
            [b't', ..] => ('\t', 1),
            [b'r', ..] => ('\r', 1),
            [itself @ (b'\\' | b'"' | b'\''), ..] => (char::from(*itself), 1),
            [b'u', b'{', ..] => unicode_escape(escape).ok_or_else(|| {
                let start = span.end - 1 - (rest.len() - plain.len()) as u32;
                Diagnostic::error(Span { start, end: start + 3 }, "this escape names no Unicode character")
                    .with_hint("write a code point in hexadecimal, such as `\\u{e9}`: at most 10ffff, and no surrogate")
            })?,
            _ => ('\\', 0),
        };
        value.push_str(plain);
        value.push(character);
        rest = &escape[length..];
    }
    value.push_str(rest);
    Ok(value.into())
}

/// Reads `u{…}`, giving the character and the length read.
fn unicode_escape(escape: &str) -> Option<(char, usize)> {
    let (digits, _) = escape["u{".len()..].split_once('}')?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, "u{}".len() + digits.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPAN: Span = Span { start: 0, end: 100 };

    #[test]
    fn ints_fill_64_bits() {
        assert_eq!(int("9223372036854775808", true, SPAN), Ok(i64::MIN));
        assert_eq!(int("0xffff_ffff_ffff_ffff", false, SPAN), Ok(-1));
        assert_eq!(int("0b101", true, SPAN), Ok(-5));
        assert_eq!(int("010", false, SPAN), Ok(10));
        for wrong in ["9223372036854775808", "0x10000000000000000", "0x", "0b2", "1_", "1__0", "12ab"] {
            assert!(int(wrong, false, SPAN).is_err(), "{wrong}");
        }
    }

    #[test]
    fn unknown_escapes_stay_as_typed() {
        assert_eq!(string(r#""a\n\\n\'\u{e9}\users\q""#, SPAN).as_deref(), Ok("a\n\\n'é\\users\\q"));
        assert!(string(r#""\u{d800}""#, SPAN).is_err());
    }
}
