//! Content lines, escaped and folded as RFC 5545 asks (3.1 and 3.3.11).

use jiff::civil::DateTime;

const MOST_OCTETS: usize = 75;

/// Adds one line, folded without splitting a character.
pub(super) fn push_line(file: &mut String, mut line: &str) {
    let mut room = MOST_OCTETS;
    while line.len() > room {
        let (head, rest) = line.split_at((1..=room).rfind(|&at| line.is_char_boundary(at)).unwrap_or(room));
        file.extend([head, "\r\n "]);
        (line, room) = (rest, MOST_OCTETS - 1);
    }
    file.extend([line, "\r\n"]);
}

/// Adds a property whose value is the user's text.
pub(super) fn push_text(file: &mut String, property: &str, text: &str) {
    let mut line = format!("{property}:");
    for letter in text.replace("\r\n", "\n").chars() {
        match letter {
            '\\' | ';' | ',' => line.extend(['\\', letter]),
            // Some readers also end a line at the separators of Unicode.
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => line.push_str("\\n"),
            _ => line.push(if letter.is_control() { ' ' } else { letter }),
        }
    }
    push_line(file, &line);
}

/// `20261211T193000`.
pub(super) fn stamp(at: DateTime) -> String {
    format!("{:04}{:02}{:02}T{:02}{:02}{:02}", at.year(), at.month(), at.day(), at.hour(), at.minute(), at.second())
}
