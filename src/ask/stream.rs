//! Reads a subject that cannot be read twice, or that is to be embedded.

use std::io::{Cursor, Read};

use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::lts::aterm::MAGIC;
use crate::syntax::source::{Source, inflate, read_bounded};

/// The text of a stream, and whether that spells mCRL2's binary format in hexadecimal.
pub fn read(name: &str, raw: impl Read + Send, limits: &Limits) -> Result<(Source, bool)> {
    let (head, rest) = inflate(name, raw)?;
    let (is_binary, stream) = (head == MAGIC, Cursor::new(head).chain(rest));
    if !is_binary {
        return Ok((Source::read(name, stream, limits)?, false));
    }
    let bytes = read_bounded(name, stream, limits.text_bytes / 2, "max-text-bytes")?;
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    let text = digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)]));
    Ok((Source::new(name, String::from_iter(text)), true))
}
