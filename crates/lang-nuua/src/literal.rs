//! The values of number and string tokens.

use fourge_source::{Diagnostic, Span};
use fourge_syntax::read_int;

pub fn int(text: &str, negated: bool, span: Span) -> Result<i64, Diagnostic> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    read_int(digits, radix, negated, span)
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
