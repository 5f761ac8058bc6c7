//! Characters that look like code but are not, as pasted from a web page or a word processor.

use fourge_source::{Diagnostic, Span};

/// What a character that starts no token was probably meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stray {
    Space,
    Invisible,
    Quote,
    Dash,
    Letter,
    Other,
}

pub fn classify_stray(character: char) -> Stray {
    match character {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}' => {
            Stray::Invisible
        }
        '\u{2018}'..='\u{201f}' | '«' | '»' => Stray::Quote,
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Stray::Dash,
        _ if character.is_whitespace() => Stray::Space,
        _ if character.is_control() => Stray::Invisible,
        _ if character.is_alphabetic() => Stray::Letter,
        _ => Stray::Other,
    }
}

impl Stray {
    pub fn diagnostic(self, character: char, span: Span) -> Diagnostic {
        let code = format!("U+{:04X}", character as u32);
        let (what, hint) = match self {
            Stray::Space if matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}') => {
                (format!("non-breaking space ({code})"), "replace it with an ordinary space")
            }
            Stray::Space => (format!("kind of space ({code})"), "replace it with an ordinary space"),
            Stray::Invisible => (format!("invisible character ({code})"), "delete it"),
            Stray::Quote => (format!("typographic quote `{character}` ({code})"), "write a straight quote, `\"`"),
            Stray::Dash => (format!("typographic dash `{character}` ({code})"), "write a plain minus sign, `-`"),
            Stray::Letter => {
                (format!("character `{character}` ({code})"), "names are made of ASCII letters, digits and `_`")
            }
            Stray::Other => return Diagnostic::error(span, format!("unexpected character `{character}`")),
        };
        Diagnostic::error(span, format!("unexpected {what}")).with_hint(hint)
    }
}
