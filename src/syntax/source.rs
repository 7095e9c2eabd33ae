//! From bytes to text. This is the one place that knows about compression, encodings and line ends.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use crate::error::{Error, Place, Result};
use crate::limits::Limits;

pub type Stream<'a> = Box<dyn Read + Send + 'a>;

/// A text whose lines end in `\n`, and the name by which errors call it.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text }
    }

    pub fn read(name: &str, raw: impl Read + Send, limits: &Limits) -> Result<Self> {
        let mut bytes = read_text_bytes(name, decode(name, raw, limits)?, limits)?;
        unify_line_ends(&mut bytes);
        String::from_utf8(bytes).map(|text| Self::new(name, text)).map_err(|error| {
            let offset = error.utf8_error().valid_up_to();
            Self::new(name, String::from_utf8_lossy(error.as_bytes())).error(offset, NOT_UTF8)
        })
    }

    /// An input error at a byte offset.
    pub fn error(&self, offset: usize, message: impl std::fmt::Display) -> Error {
        Error::input(message).at(place(&self.name, self.text.as_bytes(), offset))
    }
}

pub const NOT_UTF8: &str = "this is not UTF-8, and we do not guess a code page; save it as UTF-8";

pub fn place(name: &str, text: &[u8], offset: usize) -> Place {
    let (before, after) = text.split_at(offset.min(text.len()));
    let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
    let end = before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len());
    Place {
        file: name.to_owned(),
        line: memchr::memchr_iter(b'\n', before).count() + 1,
        column: String::from_utf8_lossy(&before[start..]).chars().count() + 1,
        line_text: String::from_utf8_lossy(&text[start..end]).into_owned(),
    }
}

pub fn io_error(name: impl std::fmt::Display, error: io::Error) -> Error {
    Error::input(format!("{name}: {error}"))
}

/// Opens a regular file. A pipe or device could block for ever, or read differently twice.
pub fn open(path: &Path) -> Result<File> {
    let failed = |error: io::Error| io_error(path.display(), error);
    if !path.metadata().map_err(failed)?.is_file() {
        return Err(Error::input(format!("{}: not a regular file", path.display())));
    }
    File::open(path).map_err(failed)
}

/// Reads a whole stream, or refuses it in the name of `flag`.
pub fn read_bounded(name: &str, stream: impl Read, limit: u64, flag: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(|e| io_error(name, e))?;
    if bytes.len() as u64 > limit {
        return Err(too_long(name, limit, flag));
    }
    Ok(bytes)
}

fn read_text_bytes(name: &str, stream: impl Read, limits: &Limits) -> Result<Vec<u8>> {
    read_bounded(name, stream, limits.text_bytes, "max-text-bytes")
}

pub fn too_long(name: &str, limit: u64, flag: &str) -> Error {
    Error::input(format!("{name}: more than {limit} bytes; raise --{flag} to read it"))
}

/// Undoes gzip, UTF-16 and a byte-order mark, as far as the first bytes announce them.
pub fn decode<'a>(name: &str, raw: impl Read + Send + 'a, limits: &Limits) -> Result<Stream<'a>> {
    let (head, rest) = inflate(name, raw)?;
    let unit: fn([u8; 2]) -> u16 = match head[..] {
        [0xef, 0xbb, 0xbf] => return Ok(rest),
        [0xfd, b'7', b'z'] => return Err(compressed(name, "xz", "xz -dc")),
        [0x28, 0xb5, 0x2f] => return Err(compressed(name, "zstd", "zstd -dc")),
        [0x04, 0x22, 0x4d] => return Err(compressed(name, "lz4", "lz4 -dc")),
        [b'B', b'Z', b'h'] => return Err(compressed(name, "bzip2", "bzip2 -dc")),
        [b'P', b'K', 0x03] => return Err(compressed(name, "zip", "unzip -p")),
        [b'7', b'z', 0xbc] => return Err(compressed(name, "7-Zip", "7z e -so")),
        [0xff, 0xfe, ..] | [(1..), 0, _] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, (1..), _] => u16::from_be_bytes,
        _ => return Ok(Box::new(Cursor::new(head).chain(rest))),
    };
    let bytes = read_text_bytes(name, Cursor::new(head).chain(rest), limits)?;
    let (pairs, odd) = bytes.as_chunks();
    match char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>() {
        Ok(text) if odd.is_empty() && !text.contains('\0') => {
            Ok(Box::new(Cursor::new(text.trim_start_matches('\u{feff}').to_owned())))
        }
        _ => Err(Error::input(format!("{name}: neither UTF-8 nor UTF-16; save it as UTF-8"))),
    }
}

/// Undoes gzip. Gives the first three bytes, by which formats are told apart, and the rest.
pub fn inflate<'a>(name: &str, raw: impl Read + Send + 'a) -> Result<(Vec<u8>, Stream<'a>)> {
    let (head, rest) = split_head(name, Box::new(raw))?;
    if !head.starts_with(&[0x1f, 0x8b]) {
        return Ok((head, rest));
    }
    split_head(name, Box::new(flate2::read::MultiGzDecoder::new(Cursor::new(head).chain(rest))))
}

fn split_head<'a>(name: &str, mut stream: Stream<'a>) -> Result<(Vec<u8>, Stream<'a>)> {
    let mut head = Vec::new();
    stream.by_ref().take(3).read_to_end(&mut head).map_err(|error| io_error(name, error))?;
    Ok((head, stream))
}

fn compressed(name: &str, tool: &str, command: &str) -> Error {
    Error::input(format!(
        "{name}: this is compressed with {tool}, and we undo only gzip; unpack it, or pipe it in: \
         `{command} FILE | bisimcert ... -`"
    ))
}

/// Turns CRLF, and a lone CR, into LF.
pub fn unify_line_ends(bytes: &mut Vec<u8>) {
    if memchr::memchr(b'\r', bytes).is_none() {
        return;
    }
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let keep = !(after_return && *byte == b'\n');
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        keep
    });
}
