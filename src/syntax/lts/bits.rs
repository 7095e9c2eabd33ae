//! A stream of bits, the highest of each byte first. Nothing in it is aligned.

use std::fmt::Display;
use std::io::Read;

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::source::{Stream, io_error, too_long};

const BLOCK_BYTES: u64 = 1 << 16;

pub struct Bits<'a> {
    name: &'a str,
    stream: Stream<'a>,
    limit: u64,
    block: Vec<u8>,
    /// How many bytes of the file lie before `block`.
    passed: u64,
    /// How many bits of `block` have been taken.
    taken: usize,
}

impl<'a> Bits<'a> {
    pub fn new(name: &'a str, stream: Stream<'a>, limits: &Limits) -> Self {
        Self { name, stream, limit: limits.aut_bytes, block: Vec::new(), passed: 0, taken: 0 }
    }

    /// An error at the byte that was read last.
    #[cold]
    pub fn error(&self, cause: impl Display) -> Error {
        let byte = self.passed + self.taken.div_ceil(8) as u64;
        Error::input(format!("{}: at byte {byte}: {cause}", self.name))
    }

    /// The next `width` bits as a number. `width` is at most 32.
    #[inline]
    pub fn take(&mut self, width: u32) -> Result<u32> {
        let window = match self.block[self.taken / 8..].first_chunk() {
            Some(&bytes) => bytes,
            None => self.last_window(width)?,
        };
        let ahead = u64::from_be_bytes(window) << (self.taken % 8);
        self.taken += width as usize;
        Ok((ahead >> 32 >> (32 - width)) as u32)
    }

    #[cold]
    fn last_window(&mut self, width: u32) -> Result<[u8; 8]> {
        if !self.has(width)? {
            self.taken = 8 * self.block.len();
            return Err(self.error("the file ends too early; is it cut off?"));
        }
        Ok(std::array::from_fn(|index| self.block.get(index).copied().unwrap_or(0)))
    }

    /// Reads on, and tells whether `width` more bits follow. The block then starts with them.
    pub fn has(&mut self, width: u32) -> Result<bool> {
        self.passed += self.block.drain(..self.taken / 8).len() as u64;
        self.taken %= 8;
        let read = self.stream.by_ref().take(BLOCK_BYTES).read_to_end(&mut self.block);
        read.map_err(|error| io_error(self.name, error))?;
        if self.passed + self.block.len() as u64 > self.limit {
            return Err(too_long(self.name, self.limit, "max-aut-bytes"));
        }
        Ok(self.taken + width as usize <= 8 * self.block.len())
    }

    /// Groups of seven bits, the lowest first, each behind a bit that says whether more follow.
    #[inline]
    pub fn integer(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let group = u64::from(self.take(8)?);
            if shift == 63 && group > 1 {
                break;
            }
            value |= (group & 0x7f) << shift;
            if group < 0x80 {
                return Ok(value);
            }
        }
        Err(self.error("an integer has more than 64 bits"))
    }

    pub fn string(&mut self) -> Result<String> {
        let mut bytes = Vec::new();
        for _ in 0..self.integer()? {
            bytes.push(self.take(8)? as u8);
        }
        String::from_utf8(bytes).map_err(|_| self.error("a name is not UTF-8"))
    }

    /// Only padding may be left.
    pub fn finish(mut self) -> Result<()> {
        let mut is_padding = self.take((self.taken.wrapping_neg() % 8) as u32)? == 0;
        while is_padding && self.has(8)? {
            is_padding = self.block.iter().all(|&byte| byte == 0);
            self.taken = 8 * self.block.len() * usize::from(is_padding);
        }
        if is_padding { Ok(()) } else { Err(self.error("something follows the end of the system")) }
    }
}
