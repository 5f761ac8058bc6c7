//! The values of string tokens.

use fourge_source::{Diagnostic, Span};

/// `quoted` is the whole token.
pub fn string(quoted: &str, span: Span) -> Result<String, Diagnostic> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        value.push(match escape.chars().next() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(itself @ ('\\' | '"' | '\'')) => itself,
            other => {
                let after_backslash = span.end - 1 - escape.len() as u32;
                let end = after_backslash + other.map_or(0, char::len_utf8) as u32;
                return Err(Diagnostic::error(Span { start: after_backslash - 1, end }, "unknown escape in a string")
                    .with_hint(r#"the escapes are `\n`, `\t`, `\r`, `\\`, `\'` and `\"`"#));
            }
        });
        rest = &escape[1..];
    }
    value.push_str(rest);
    Ok(value)
}
