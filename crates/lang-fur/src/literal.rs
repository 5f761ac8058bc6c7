//! The values of number and string tokens.

use fourge_source::{Diagnostic, Span};
use fourge_syntax::read_int;

pub fn int(text: &str, negated: bool, span: Span) -> Result<i64, Diagnostic> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', _, ..] => (8, text),
        _ => (10, text),
    };
    if let Some(digit) = digits.chars().find(|digit| radix == 8 && matches!(digit, '8' | '9')) {
        return Err(Diagnostic::error(span, format!("an octal number cannot have the digit `{digit}`"))
            .with_hint("a number that starts with `0` is octal; leave the `0` out for a decimal one"));
    }
    read_int(digits, radix, negated, span)
}

/// `quoted` is the whole token. The escapes are Go's.
pub fn string(quoted: &str, span: Span) -> Result<Box<str>, Diagnostic> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let length = push_escape(escape, &mut bytes).ok_or_else(|| {
            let start = span.end - 2 - escape.len() as u32;
            let end = start + 1 + escape.ceil_char_boundary(1) as u32;
            Diagnostic::error(Span { start, end }, "this is not a valid escape")
                .with_hint(r#"escapes look like `\n`, `\t`, `\"`, `\x41` or `\u00e9`; write `\\` for a backslash"#)
        })?;
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes).map(Into::into).map_err(|_| {
        Diagnostic::error(span, "the bytes of this string are not valid UTF-8")
            .with_hint(r"write a character by its code point, as in `\u00e9`")
    })
}

/// Reads what follows a backslash, and gives its length.
fn push_escape(escape: &str, bytes: &mut Vec<u8>) -> Option<usize> {
    let number = |start: usize, end: usize, radix| {
        escape.get(start..end)?.chars().try_fold(0, |code, digit| Some(code * radix + digit.to_digit(radix)?))
    };
    let (byte, length) = match *escape.as_bytes().first()? {
        b'a' => (0x07, 1),
        b'b' => (0x08, 1),
        b'f' => (0x0c, 1),
        b'n' => (b'\n', 1),
        b'r' => (b'\r', 1),
        b't' => (b'\t', 1),
        b'v' => (0x0b, 1),
        itself @ (b'\\' | b'"' | b'\'') => (itself, 1),
        b'x' => (number(1, 3, 16)? as u8, 3),
        b'0'..=b'3' => (number(0, 3, 8)? as u8, 3),
        letter @ (b'u' | b'U') => {
            let length = if letter == b'u' { 5 } else { 9 };
            bytes.extend(char::from_u32(number(1, length, 16)?)?.encode_utf8(&mut [0; 4]).bytes());
            return Some(length);
        }
        _ => return None,
    };
    bytes.push(byte);
    Some(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPAN: Span = Span { start: 0, end: 100 };

    #[test]
    fn a_leading_zero_means_octal() {
        assert_eq!(["0", "032", "0o17", "0xff"].map(|text| int(text, false, SPAN)), [0, 26, 15, 255].map(Ok));
        assert!(int("09", false, SPAN).is_err());
    }

    #[test]
    fn escapes_are_those_of_go() {
        assert_eq!(string(r#""a\n\\n\x41\101\u00e9\xc3\xa9""#, SPAN).as_deref(), Ok("a\n\\nAAéé"));
        for wrong in [r#""\q""#, r#""\x4""#, r#""\xff""#, r#""\ud800""#, r#""\é""#] {
            assert!(string(wrong, SPAN).is_err(), "{wrong}");
        }
    }
}
