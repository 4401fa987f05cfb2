//! Names come from the model and may hold anything. These make them harmless text for each kind of output.

/// Whether a terminal or an XML reader would treat the character as something other than text.
pub fn is_active(c: char) -> bool {
    let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || reorders || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// The name with its control characters spelt out, as in `\u{1b}`.
pub fn printable(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for c in name.chars() {
        if is_active(c) { text.extend(c.escape_default()) } else { text.push(c) }
    }
    text
}

/// The name as one word of printable ASCII that starts no comment.
pub fn word(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            ' ' | ';' => text.push('_'),
            '!'..='~' => text.push(c),
            _ => text.push_str(&format!("_u{:x}_", u32::from(c))),
        }
    }
    text
}
