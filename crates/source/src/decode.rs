//! From bytes as editors save them to the text that lexers see.

use std::io;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const MAX_SOURCE_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub(crate) struct Decoded {
    /// Has no byte-order mark, and ends every line in `\n` alone.
    pub text: String,
    /// If the file was read as Windows-1252, where in `text` the first byte that is not UTF-8 went.
    pub first_guess: Option<usize>,
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> io::Result<Decoded> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("it is larger than {} MiB, the limit for a source file", MAX_SOURCE_BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    let (encoding, mark_len) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark_len);
    if encoding != UTF_8 {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes).ok_or_else(binary)?;
        bytes = text.into_owned().into_bytes();
    }
    if memchr::memchr(0, &bytes).is_some() {
        return Err(binary());
    }
    normalize_line_ends(&mut bytes);
    match String::from_utf8(bytes) {
        Ok(text) => Ok(Decoded { text, first_guess: None }),
        Err(error) => decode_windows_1252(error.as_bytes(), error.utf8_error().valid_up_to()),
    }
}

/// Whether the file holds nothing but white space.
pub fn is_blank(bytes: &[u8]) -> bool {
    !bytes.iter().any(u8::is_ascii_graphic) && decode(bytes.into()).is_ok_and(|file| file.text.trim_start().is_empty())
}

/// Source code is mostly ASCII, so in UTF-16 every other byte tends to be zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = bytes.chunks_exact(2).take(512);
    let mostly_zero = |half: usize| units.clone().filter(|unit| unit[half] == 0).count() * 2 > units.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

fn decode_windows_1252(bytes: &[u8], valid_up_to: usize) -> io::Result<Decoded> {
    // Any bytes at all are valid Windows-1252, so control characters are what gives data away.
    if bytes.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()) {
        return Err(binary());
    }
    let decode = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    Ok(Decoded { text: decode(bytes).into_owned(), first_guess: Some(decode(&bytes[..valid_up_to]).len()) })
}

fn normalize_line_ends(bytes: &mut Vec<u8>) {
    if memchr::memchr(b'\r', bytes).is_none() {
        return;
    }
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let completes_pair = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !completes_pair
    });
}

fn binary() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "it is a binary file, not text")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: impl Into<Vec<u8>>) -> String {
        let decoded = decode(bytes.into()).unwrap();
        assert_eq!(decoded.first_guess, None);
        decoded.text
    }

    #[test]
    fn every_line_end_becomes_a_line_feed() {
        assert_eq!(text("a\r\nb\rc\n\r\r\n\nd\r"), "a\nb\nc\n\n\n\nd\n");
    }

    #[test]
    fn only_a_leading_byte_order_mark_is_dropped() {
        assert_eq!(text("\u{feff}a\u{feff}"), "a\u{feff}");
        assert_eq!(text("\u{feff}"), "");
        assert_eq!(text(""), "");
    }

    #[test]
    fn utf_16_is_read_in_both_orders_with_or_without_a_mark() {
        for source in ["\u{feff}print 'é🦀'\r\n", "print 'é🦀'\r\n"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(text(source.encode_utf16().flat_map(order).collect::<Vec<_>>()), "print 'é🦀'\n");
            }
        }
    }

    #[test]
    fn other_text_is_read_as_windows_1252() {
        let decoded = decode(b"a\r\n\xe9 \x80".to_vec()).unwrap();
        assert_eq!((&*decoded.text, decoded.first_guess), ("a\né €", Some(2)));
    }

    #[test]
    fn binary_files_are_refused() {
        for bytes in [&b"\x7fELF\x02\x01\x01\0\0\0"[..], b"\x89PNG\r\n\x1a\n", b"\0\0\0\0", b"\xff\xfea\0b"] {
            assert_eq!(decode(bytes.to_vec()).unwrap_err().kind(), io::ErrorKind::InvalidData, "{bytes:?}");
        }
    }

    #[test]
    fn the_size_limit_is_exact() {
        assert_eq!(text(vec![b' '; MAX_SOURCE_BYTES]).len(), MAX_SOURCE_BYTES);
        assert_eq!(decode(vec![b' '; MAX_SOURCE_BYTES + 1]).unwrap_err().kind(), io::ErrorKind::FileTooLarge);
    }
}
