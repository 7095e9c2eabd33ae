//! Aldebaran files: `des (start, transitions, states)`, then a line `(from, label, to)` each.
//!
//! The file is read in blocks of whole lines, which are parsed in parallel and then dropped.

use std::io::Read;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::builder::{Builder, Edges};
use super::graph::StateId;
use super::ids::HashMap;
use super::label::LabelId;
use super::source::{NOT_UTF8, Stream, io_error, place, too_long, unify_line_ends};
use crate::error::{Error, Place, Result};
use crate::limits::Limits;

const BLOCK_BYTES: usize = 1 << 18;
pub const PROBABILISTIC: &str = "this is a distribution; probabilistic systems are not supported";

struct Header {
    start: StateId,
    transitions: u64,
    states: u64,
}

/// A cause, and the part of the line that it is about.
type Fault<'a> = (&'a [u8], String);

pub fn read(name: &str, stream: Stream, start: Option<&str>, limits: &Limits) -> Result<Builder> {
    let mut blocks = Blocks { name, stream, limits, carried: Vec::new(), bytes_read: 0 };
    let mut lines_before = 0;
    let (header, first_block) = loop {
        let Some(mut block) = blocks.next_block()? else {
            return Err(Error::input(format!("{name}: the file is empty; expected `des (...)`")));
        };
        let begin = block.len() - block.trim_ascii_start().len();
        if begin < block.len() {
            let end = begin + memchr::memchr(b'\n', &block[begin..]).unwrap_or(block.len() - begin);
            let header = parse_header(&block[begin..end]);
            let header = header.map_err(|fault| locate(name, &block, fault).after(lines_before))?;
            block.drain(begin..end);
            break (header, block);
        }
        lines_before += count_lines(&block);
    };

    let edges = Edges::expecting(header.transitions);
    let joined = Mutex::new(Joined { edges, lines_before, ..Joined::default() });
    let later = std::iter::from_fn(|| blocks.next_block().transpose());
    let numbered = std::iter::once(Ok(first_block)).chain(later).enumerate();
    numbered.par_bridge().try_for_each(|(index, block)| {
        let parsed = block.map(|block| parse_block(name, &block, header.states));
        joined.lock().unwrap_or_else(PoisonError::into_inner).add(index, parsed)
    })?;
    let edges = joined.into_inner().unwrap_or_else(PoisonError::into_inner).edges;

    let found = edges.steps.len();
    let mut builder =
        Builder { edges, start: header.start, declared: header.states, ..Builder::default() };
    if found as u64 != header.transitions {
        let is_short = (found as u64) < header.transitions;
        let hint = if is_short { "is it cut off?" } else { "correct the header, if all belong" };
        return Err(Error::input(format!(
            "{name}: the header announces {} transitions, but the file has {found}; {hint}",
            header.transitions
        )));
    }
    if let Some(start) = start {
        builder.start = state(start.as_bytes(), header.states)
            .map_err(|(_, cause)| Error::input(format!("{name}: --start {start}: {cause}")))?;
    }
    Ok(builder)
}

/// The blocks so far, in the order of the file. So the first fault is the one that is reported.
#[derive(Default)]
struct Joined {
    edges: Edges,
    blocks_before: usize,
    lines_before: usize,
    /// Those that were done before their turn.
    waiting: HashMap<usize, Result<ParsedBlock>>,
}

impl Joined {
    fn add(&mut self, index: usize, parsed: Result<ParsedBlock>) -> Result<()> {
        self.waiting.insert(index, parsed);
        while let Some(parsed) = self.waiting.remove(&self.blocks_before) {
            let (edges, lines) = parsed?.map_err(|fault| fault.after(self.lines_before))?;
            self.edges.append(&edges);
            self.blocks_before += 1;
            self.lines_before += lines;
        }
        Ok(())
    }
}

struct Blocks<'a> {
    name: &'a str,
    stream: Stream<'a>,
    limits: &'a Limits,
    /// The unfinished last line of the block before.
    carried: Vec<u8>,
    bytes_read: u64,
}

impl Blocks<'_> {
    fn next_block(&mut self) -> Result<Option<Vec<u8>>> {
        let mut block = std::mem::take(&mut self.carried);
        loop {
            let old = block.len();
            block.reserve(BLOCK_BYTES);
            let read = self.stream.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block);
            let read = read.map_err(|error| io_error(self.name, error))?;
            self.bytes_read += read as u64;
            if self.bytes_read > self.limits.aut_bytes {
                return Err(too_long(self.name, self.limits.aut_bytes, "max-aut-bytes"));
            }
            if read < BLOCK_BYTES {
                break;
            }
            // The last byte is left out: it may be the first half of a CRLF.
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', &block[old..block.len() - 1]) {
                let is_crlf = block[old + end..].starts_with(b"\r\n");
                self.carried = block.split_off(old + end + 1 + usize::from(is_crlf));
                break;
            }
            if block.len() as u64 > self.limits.text_bytes {
                let line = format!("a line of {}", self.name);
                return Err(too_long(&line, self.limits.text_bytes, "max-text-bytes"));
            }
        }
        unify_line_ends(&mut block);
        Ok((!block.is_empty()).then_some(block))
    }
}

/// A fault whose line number still counts from the start of its block.
struct BlockFault(Place, String);

impl BlockFault {
    fn after(self, lines_before: usize) -> Error {
        Error::input(self.1).at(Place { line: self.0.line + lines_before, ..self.0 })
    }
}

fn locate(name: &str, block: &[u8], (part, cause): Fault) -> BlockFault {
    BlockFault(place(name, block, part.as_ptr().addr() - block.as_ptr().addr()), cause)
}

fn count_lines(block: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', block).count()
}

/// A block's transitions and its number of lines.
type ParsedBlock = Result<(Edges, usize), BlockFault>;

fn parse_block(name: &str, block: &[u8], states: u64) -> ParsedBlock {
    let lines = count_lines(block);
    let mut edges = Edges::default();
    edges.steps.reserve(lines);
    let mut known: HashMap<&[u8], LabelId> = HashMap::default();
    let mut begin = 0;
    for end in memchr::memchr_iter(b'\n', block).chain([block.len()]) {
        let line = &block[begin..end];
        begin = end + 1;
        if let Some((source, label, target)) = plain_fields(line)
            && u64::from(source.max(target)) < states
            && let Some(&label) = known.get(label)
        {
            edges.push(StateId(source), label, StateId(target));
            continue;
        }
        let line = line.trim_ascii();
        if line.is_empty() {
            continue;
        }
        let located = |fault: Fault| locate(name, block, fault);
        let [from, label, to] = fields(line, "`(from, label, to)`").map_err(located)?;
        let source = state(from, states).map_err(located)?;
        let label = match known.get(label) {
            Some(&id) => id,
            None => *known.entry(label).or_insert(edges.label(unquote(label).map_err(located)?)),
        };
        edges.push(source, label, state(to, states).map_err(located)?);
    }
    Ok((edges, lines))
}

/// A quick way through nearly every line: `(digits,label,digits)`, with at most eight digits each,
/// and perhaps a space before the second number. `fields` and `number` would give the same.
#[inline]
fn plain_fields(line: &[u8]) -> Option<(u32, &[u8], u32)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let [b'(', inner @ .., b')'] = line else { return None };
    // Eight bytes at once, with the first in the lowest place, and each digit as its value.
    let word = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes) ^ (ONES * u64::from(b'0'));
    let above_nine = |word: u64| (((word & (ONES * 0x7f)) + ONES * 0x76) | word) & (ONES * 0x80);
    let value = |digits: u64| {
        let pairs = (digits.wrapping_mul(10).wrapping_add(digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(100).wrapping_add(pairs >> 16)) & 0x0000_ffff_0000_ffff;
        fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32
    };
    let (head, tail) = (word(inner.first_chunk()?), word(inner.last_chunk()?));
    let (first, last) =
        (above_nine(head).trailing_zeros() / 8, above_nine(tail).leading_zeros() / 8);
    let source = value(head.checked_shl(64 - 8 * first)?);
    let target = value(tail & u64::MAX.checked_shl(64 - 8 * last)?);
    match inner.get(first as usize..inner.len() - last as usize)? {
        [b',', label @ .., b','] | [b',', label @ .., b',', b' '] => Some((source, label, target)),
        _ => None,
    }
}

fn parse_header(line: &[u8]) -> Result<Header, Fault<'_>> {
    const SHAPE: &str = "`des (start, transitions, states)`";
    let rest = line.strip_prefix(b"des").ok_or_else(|| (line, format!("expected {SHAPE}")))?;
    let [start, transitions, states] = fields(rest.trim_ascii(), SHAPE)?;
    let (transitions, states) = (number(transitions)?, number(states)?);
    Ok(Header { start: state(start, states)?, transitions, states })
}

/// Splits `(x, y, z)` at its first and its last comma.
#[inline]
fn fields<'a>(line: &'a [u8], shape: &str) -> Result<[&'a [u8]; 3], Fault<'a>> {
    if let [b'(', inner @ .., b')'] = line
        && let Some(first) = inner.iter().position(|&byte| byte == b',')
        && let Some(last) = inner.iter().rposition(|&byte| byte == b',')
        && first < last
    {
        return Ok([&inner[..first], &inner[first + 1..last], &inner[last + 1..]]);
    }
    Err((line, format!("expected {shape}")))
}

pub fn unquote(label: &[u8]) -> Result<&str, Fault<'_>> {
    let inner = match label.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner,
        [b'"', ..] => return Err((label, "the label's quote is not closed".to_owned())),
        [] => return Err((label, "the label is missing".to_owned())),
        bare => bare,
    };
    str::from_utf8(inner).map_err(|error| (&inner[error.valid_up_to()..], NOT_UTF8.to_owned()))
}

#[inline]
fn number(field: &[u8]) -> Result<u64, Fault<'_>> {
    let digits = field.trim_ascii();
    // Nineteen digits cannot overflow.
    let (mut value, mut is_number) = (0_u64, (1..=19).contains(&digits.len()));
    for byte in digits {
        is_number &= byte.is_ascii_digit();
        value = value.wrapping_mul(10).wrapping_add(u64::from(byte & 0xf));
    }
    if is_number { Ok(value) } else { Err(not_a_number(digits)) }
}

#[cold]
fn not_a_number(field: &[u8]) -> Fault<'_> {
    let is_distribution = field.contains(&b'/') && field[0].is_ascii_digit();
    let cause =
        if is_distribution { PROBABILISTIC } else { "expected a number of up to 19 digits" };
    (field, cause.to_owned())
}

#[inline]
fn state(field: &[u8], states: u64) -> Result<StateId, Fault<'_>> {
    let value = number(field)?;
    if value >= states {
        let cause = format!("state {value} is out of range: the header announces {states} states");
        return Err((field, cause));
    }
    let id =
        u32::try_from(value).map_err(|_| (field, format!("state {value} is above 2^32 - 1")))?;
    Ok(StateId(id))
}
