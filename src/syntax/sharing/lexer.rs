//! The tokens of letrec terms. As in `maxsharing`, a word may mix letters, digits and symbols.

use crate::error::{Result, is_printable};
use crate::syntax::scanner::is_word_character;
use crate::syntax::source::Source;

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Lambda,
    /// `.` or `->`
    Dot,
    Open,
    Close,
    Let,
    Equals,
    Semicolon,
    In,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
    pub column: usize,
    pub begins_line: bool,
}

/// The last token is `End`.
pub fn tokens(source: &Source) -> Result<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), source.text.as_str());
    let (mut column, mut begins_line) = (0, true);
    loop {
        let offset = source.text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::End, text: rest, offset, column, begins_line });
            return Ok(tokens);
        };
        let length = if first.is_whitespace() {
            first.len_utf8()
        } else if rest.starts_with("--") {
            rest.find('\n').unwrap_or(rest.len())
        } else if rest.starts_with("{-") {
            comment_length(rest)
                .ok_or_else(|| source.error(offset, "this comment is not closed"))?
        } else {
            let unexpected = || source.error(offset, format!("`{first}` cannot stand in a term"));
            let (kind, length) = token(rest, first).ok_or_else(unexpected)?;
            tokens.push(Token { kind, text: &rest[..length], offset, column, begins_line });
            begins_line = false;
            length
        };
        for c in rest[..length].chars() {
            match c {
                '\n' => (column, begins_line) = (0, true),
                '\t' => column += TAB_STOP - column % TAB_STOP,
                _ => column += 1,
            }
        }
        rest = &rest[length..];
    }
}

/// Comments in braces nest.
fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (0_usize, 0);
    loop {
        match text.as_bytes().get(length..length + 2)? {
            b"{-" => (depth, length) = (depth + 1, length + 2),
            b"-}" if depth == 1 => return Some(length + 2),
            b"-}" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
}

fn punctuation(c: char) -> Option<Kind> {
    match c {
        '\\' | 'λ' | '𝜆' => Some(Kind::Lambda),
        '.' | '→' => Some(Kind::Dot),
        '(' => Some(Kind::Open),
        ')' => Some(Kind::Close),
        ';' => Some(Kind::Semicolon),
        _ => None,
    }
}

fn is_letter(c: char) -> bool {
    is_word_character(c) && punctuation(c).is_none()
}

/// Characters without width are none: they would make two words that look alike differ.
fn is_symbol(c: char) -> bool {
    let is_invisible = matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    let is_other = c.is_whitespace() || is_word_character(c) || "{}\"`".contains(c);
    is_printable(c) && !is_invisible && !is_other && punctuation(c).is_none()
}

fn token(text: &str, first: char) -> Option<(Kind, usize)> {
    if let Some(kind) = punctuation(first) {
        return Some((kind, first.len_utf8()));
    }
    let mut length = 0;
    loop {
        let rest = &text[length..];
        let class = if rest.starts_with(is_letter) { is_letter } else { is_symbol };
        match &rest[..rest.find(|c| !class(c)).unwrap_or(rest.len())] {
            "=" if length == 0 => return Some((Kind::Equals, 1)),
            "->" if length == 0 => return Some((Kind::Dot, 2)),
            "" | "=" | "->" => break,
            run if run.starts_with("--") => break,
            run => length += run.len(),
        }
    }
    match &text[..length] {
        "" => None,
        "let" | "letrec" => Some((Kind::Let, length)),
        "in" => Some((Kind::In, length)),
        _ => Some((Kind::Word, length)),
    }
}
