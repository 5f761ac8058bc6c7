//! Figures as words, and names made safe to show.

/// Three significant digits, or more for a thousand and up.
pub fn number(value: f64) -> String {
    let decimals = match value.abs() {
        99.95.. => 0,
        9.995.. => 1,
        0.0995.. => 2,
        _ => 3,
    };
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    match seconds {
        0.0 => "0".into(),
        ..0.999_5e-3 => format!("{} µs", number(seconds * 1e6)),
        ..0.999_5 => format!("{} ms", number(seconds * 1e3)),
        _ => format!("{} s", number(seconds)),
    }
}

pub fn memory(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

/// A ratio of 1.25 is `+25.0%`.
pub fn change(ratio: f64) -> String {
    format!("{:+.1}%", (ratio - 1.0) * 100.0)
}

/// Spells out the characters that would move the cursor, change colours or turn the text around.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// For the content of an HTML or SVG element, or of a quoted attribute.
pub fn markup(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Drops the middle, since both ends of a path or a command tell it from others.
pub fn shortened(text: &str, length: usize) -> String {
    let characters: Vec<_> = printable(text).chars().collect();
    if characters.len() <= length {
        return characters.iter().collect();
    }
    let (start, end) = (&characters[..(length - 1) / 2], &characters[characters.len() - length / 2..]);
    start.iter().chain(&['…']).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_keep_three_digits() {
        let times = [0.0, 4.2e-5, 0.99996e-3, 0.012345, 0.9999, 1234.0].map(time);
        assert_eq!(times, ["0", "42.0 µs", "1.00 ms", "12.3 ms", "1.00 s", "1234 s"]);
    }

    #[test]
    fn names_stay_text() {
        assert_eq!(markup("<a href=\"x\">&\u{1b}[0m\n"), r"&lt;a href=&quot;x&quot;&gt;&amp;\u{1b}[0m\n");
        assert_eq!([shortened("ñandú", 5), shortened("abcdefgh", 5)], ["ñandú", "ab…gh"]);
    }
}
