//! The cursor that the parsers of process terms share: blanks, comments, words and quoted labels.

use super::source::Source;
use crate::error::{Error, Result};

/// Always rests at the start of a token. `#`, `%` and `//` start a comment to the end of the line.
#[derive(Clone)]
pub struct Scanner<'a> {
    pub source: &'a Source,
    rest: &'a str,
    /// The offset at which `rest` ends.
    end: usize,
}

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self::over(source, 0..source.text.len())
    }

    /// Scans only a part of the text, such as one line.
    pub fn over(source: &'a Source, part: std::ops::Range<usize>) -> Self {
        let mut scanner = Self { source, end: part.end, rest: &source.text[part] };
        scanner.skip(0);
        scanner
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Moves over `length` bytes, and then over blanks and comments.
    pub fn skip(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
        while self.rest.starts_with(['#', '%']) || self.rest.starts_with("//") {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
    }

    /// Moves over the symbol, if it is next.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.skip(symbol.len());
        }
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// The word that is next, which is empty if none is.
    pub fn peek_word(&self) -> &'a str {
        &self.rest[..self.rest.find(|c| !is_word_character(c)).unwrap_or(self.rest.len())]
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_word() == word;
        if found {
            self.skip(word.len());
        }
        found
    }

    /// Reads `"any label"`, if one is next. Its escapes are `\"`, `\\`, `\n` and `\u{hex}`.
    pub fn quoted(&mut self) -> Result<Option<String>> {
        let Some(mut rest) = self.rest.strip_prefix('"') else { return Ok(None) };
        let mut label = String::new();
        while let Some(special) = rest.find(['"', '\\', '\n']) {
            label.push_str(&rest[..special]);
            rest = &rest[special..];
            if let Some(after) = rest.strip_prefix('"') {
                self.skip(self.rest.len() - after.len());
                return Ok(Some(label));
            }
            let Some(escaped) = rest.strip_prefix('\\') else { break };
            let offset = self.end - rest.len();
            let unknown = || self.source.error(offset, "unknown escape; a backslash is `\\\\`");
            let meant;
            (meant, rest) = escape(escaped).ok_or_else(unknown)?;
            label.push(meant);
        }
        Err(self.error("the quote is not closed"))
    }

    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.source.error(self.offset(), message)
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.peek() {
            Some(found) => self.error(format!("expected {what}, found `{found}`")),
            None => self.error(format!("expected {what}, but the text ends")),
        }
    }
}

fn escape(text: &str) -> Option<(char, &str)> {
    match text.split_at_checked(1)? {
        ("\"", rest) => Some(('"', rest)),
        ("\\", rest) => Some(('\\', rest)),
        ("n", rest) => Some(('\n', rest)),
        ("u", rest) => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        }
        _ => None,
    }
}

/// Writes a label so that [`Scanner::quoted`] reads it back, and so that it prints safely.
pub fn quote(label: &str) -> String {
    let mut quoted = String::from('"');
    for c in label.chars() {
        match c {
            '"' | '\\' | '\n' => quoted.extend(c.escape_default()),
            _ if crate::error::is_printable(c) => quoted.push(c),
            _ => quoted.extend(c.escape_unicode()),
        }
    }
    quoted + "\""
}
