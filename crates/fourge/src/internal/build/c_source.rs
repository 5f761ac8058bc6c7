//! Writing constants and tables as C.

use std::collections::HashMap;
use std::fmt::{Display, Write};

/// Keeps all text in one array, `TEXT`, which has each distinct piece once.
#[derive(Default)]
pub(super) struct CSource {
    declarations: String,
    text: String,
    starts: HashMap<String, usize>,
}

impl CSource {
    pub fn define(&mut self, name: &str, value: impl Display) {
        let _ = writeln!(self.declarations, "#define {name} {value}");
    }

    /// Ends in a row of zeros, as C has no empty arrays.
    pub fn array(&mut self, ty: &str, name: &str, rows: impl IntoIterator<Item = impl Display>) {
        let _ = writeln!(self.declarations, "static const {ty} {name}[] = {{");
        for row in rows {
            let _ = writeln!(self.declarations, "    {row},");
        }
        let zero = if ty.starts_with("uint") { "0" } else { "{0}" };
        let _ = writeln!(self.declarations, "    {zero}\n}};");
    }

    /// The initialiser of a `Text`.
    pub fn text(&mut self, piece: &str) -> String {
        let start = *self.starts.entry(piece.to_owned()).or_insert_with(|| {
            self.text += piece;
            self.text.len() - piece.len()
        });
        format!("{{{start}, {}}}", piece.len())
    }

    pub fn finish(self) -> String {
        format!("{}static const char TEXT[] = {};\n", self.declarations, string_literal(&self.text))
    }
}

/// Whatever could mean something to C, such as the `?` of a trigraph, is escaped, with all three octal digits so that
/// the next character cannot join them.
fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for byte in text.bytes() {
        match byte {
            b'\n' => literal += "\\n\"\n\"",
            b' '..=b'~' if !b"\"\\?".contains(&byte) => literal.push(byte.into()),
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(string_literal("a\"\\??/\u{0}1é%s"), r#""a\042\134\077\077/\0001\303\251%s""#);
        assert_eq!(string_literal("a\n#b"), "\"a\\n\"\n\"#b\"");
    }

    #[test]
    fn a_piece_is_kept_once() {
        let mut source = CSource::default();
        assert_eq!(["ab", "c", "ab"].map(|piece| source.text(piece)), ["{0, 2}", "{2, 1}", "{0, 2}"]);
        assert_eq!(source.finish(), "static const char TEXT[] = \"abc\";\n");
    }
}
