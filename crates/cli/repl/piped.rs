//! Input that nobody is typing.

use std::io;

use fourge::internal::Session;

use super::commands::Input;
use super::lines::Lines;

/// The next input. The last one may be cut short.
pub fn read(lines: &Lines, session: &Session) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    while let Some(line) = lines.next()? {
        bytes.extend(line);
        let text = String::from_utf8_lossy(&bytes);
        if !Input::of(&text).is_cut_short(session) && !else_follows(&text, lines)? {
            break;
        }
    }
    Ok(Some(bytes).filter(|bytes| !bytes.is_empty()))
}

/// An `if` is whole without it, but its `else` may start a line.
fn else_follows(text: &str, lines: &Lines) -> io::Result<bool> {
    if !matches!(first_word(text), "if" | "while" | "for" | "fun") || !words(text).any(|word| word == "if") {
        return Ok(false);
    }
    let (mut ahead, mut follows) = (Vec::new(), false);
    while let Some(line) = lines.next()? {
        ahead.extend(&line);
        let line = String::from_utf8_lossy(&line);
        let code = line.trim_start();
        if !(code.is_empty() || code.starts_with("//") || code.starts_with('#')) {
            follows = matches!(first_word(code), "else" | "elif");
            break;
        }
    }
    lines.put_back(&ahead);
    Ok(follows)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start().split(|character: char| !character.is_alphanumeric() && character != '_')
}

fn first_word(text: &str) -> &str {
    words(text).next().unwrap_or_default()
}
