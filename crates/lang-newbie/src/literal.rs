//! The values of string and char tokens.

pub const DOUBLE_QUOTES: [char; 3] = ['"', '“', '”'];
pub const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];

/// The text between a literal's quotes, or else the character after a backslash that starts no escape.
pub fn unescape(literal: &str) -> Result<String, char> {
    let mut inner = literal.chars();
    inner.next();
    inner.next_back();
    let (mut inner, mut text) = (inner.peekable(), String::new());
    while let Some(character) = inner.next() {
        let Some(escape) = inner.next_if(|_| character == '\\') else {
            text.push(character);
            continue;
        };
        let mut code = |mut value: Option<u32>, radix: u32, most: usize| {
            for digit in std::iter::from_fn(|| inner.next_if(|next| next.is_digit(radix))?.to_digit(radix)).take(most) {
                value = Some(value.unwrap_or(0) * radix + digit);
            }
            value.and_then(char::from_u32).ok_or(escape)
        };
        text.push(match escape {
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'v' => '\x0b',
            '0'..='7' => code(escape.to_digit(8), 8, 2)?,
            'x' => code(None, 16, 2)?,
            'u' => code(None, 16, 4)?,
            'U' => code(None, 16, 8)?,
            '\\' | '?' => escape,
            _ if DOUBLE_QUOTES.contains(&escape) || SINGLE_QUOTES.contains(&escape) => escape,
            _ => return Err(escape),
        });
    }
    Ok(text)
}
