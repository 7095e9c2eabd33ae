//! The words that all sentences share. Trusted: a person reads them as what was checked.

/// A longer term is cut short in a sentence.
pub const SHOWN_CHARACTERS: usize = 200;

/// A term or a path, on one line, and marked off so that it cannot pass for our own words.
pub fn mention(text: &str) -> String {
    let shown: String = text.chars().take(SHOWN_CHARACTERS).collect();
    let rest = if shown.len() < text.len() { " (cut short)" } else { "" };
    let (shown, note) = if shown.split(['\n', '\r']).any(feigns_a_line_end) {
        (shown.replace('\\', "\\\\"), " (backslashes doubled)")
    } else {
        (shown, "")
    };
    format!("`{}`{note}{rest}", shown.replace('`', "\\u{60}"))
}

/// A line end prints as `\n`. Those two characters inside a comment would seem to end it.
fn feigns_a_line_end(line: &str) -> bool {
    let mut comments = ["#", "%", "//", "--"].into_iter().filter_map(|sign| line.split_once(sign));
    comments.any(|(_, comment)| comment.contains("\\n") || comment.contains("\\r"))
}

/// A number and its noun.
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number: u64 = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
