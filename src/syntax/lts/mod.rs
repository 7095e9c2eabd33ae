//! mCRL2's binary `.lts`: a header, and then transitions, state labels and the initial state.
//!
//! Only a claim about such a file rests on this reader.

pub mod aterm;
mod bits;
pub mod label;

use std::io::{Cursor, Read};

use self::aterm::{Item, TermId, Terms};
use self::bits::Bits;
use super::builder::{Builder, Edges};
use super::graph::StateId;
use super::ids::HashMap;
use super::label::LabelId;
use super::source::{Source, Stream, inflate};
use crate::error::{Error, Result};
use crate::limits::Limits;

const PROBABILISTIC: &str = "there is a distribution; probabilistic systems are not supported";

pub fn read(
    name: &str,
    raw: impl Read + Send,
    start: Option<&str>,
    limits: &Limits,
) -> Result<Builder> {
    let mut terms = open(name, raw, limits)?;
    skip_header(&mut terms)?;
    let (mut edges, mut initial) = (Edges::default(), None);
    let (mut known, mut room) = (HashMap::<[TermId; 2], LabelId>::default(), limits.text_bytes);
    loop {
        let symbol = match terms.next()? {
            Item::Term(symbol) => symbol,
            Item::Integer(_) => return Err(terms.bits.error("expected a term, not an integer")),
            Item::End => break,
        };
        match (terms.table.name(symbol), terms.yielded.len()) {
            ("transition", 0) => {
                let source = state(&mut terms)?;
                let ("TimedMultAct", &[actions, time]) = term(&mut terms)? else {
                    return Err(terms.bits.error("expected a multi-action"));
                };
                let label = match known.get(&[actions, time]) {
                    Some(&label) => label,
                    None => {
                        let text = label::print(&terms.table, actions, time, &mut room);
                        let text = text.map_err(|cause| {
                            terms.bits.error(format_args!("a step of state {source}: {cause}"))
                        })?;
                        *known.entry([actions, time]).or_insert(edges.label(&text))
                    }
                };
                edges.push(source, label, state(&mut terms)?);
            }
            ("initial_state", 0) if initial.is_none() => match integer(&mut terms)? {
                1 => initial = Some(state(&mut terms)?),
                _ => return Err(terms.bits.error(PROBABILISTIC)),
            },
            ("initial_state", 0) => {
                return Err(terms.bits.error("there is a second initial state"));
            }
            ("probabilistic_transition", 0) => return Err(terms.bits.error(PROBABILISTIC)),
            // A state's label takes no part in equivalence.
            (label::CONS, 2) | (label::NIL, 0) => {}
            (other, _) => return Err(terms.bits.error(format_args!("unknown item `{other:.60}`"))),
        }
    }
    let mut first = initial.ok_or_else(|| terms.bits.error("there is no initial state"))?;
    terms.bits.finish()?;
    if let Some(start) = start {
        let last = edges.largest_state().unwrap_or(first).max(first);
        first =
            start.parse().ok().map(StateId).filter(|&state| state <= last).ok_or_else(|| {
                Error::input(format!("{name}: --start {start}: the states are 0 to {last}"))
            })?;
    }
    Ok(Builder { edges, start: first, ..Builder::default() })
}

pub fn open<'a>(name: &'a str, raw: impl Read + Send + 'a, limits: &Limits) -> Result<Terms<'a>> {
    Terms::open(Bits::new(name, bytes(name, raw, limits)?, limits))
}

/// A certificate holds only text, so there the file stands in hexadecimal.
fn bytes<'a>(name: &str, raw: impl Read + Send + 'a, limits: &Limits) -> Result<Stream<'a>> {
    let (head, rest) = inflate(name, raw)?;
    let (is_text, stream) = (head == b"008", Cursor::new(head).chain(rest));
    if !is_text {
        return Ok(Box::new(stream));
    }
    let source = Source::read(name, stream, limits)?;
    let digit = |offset: usize| {
        let found = source.text.as_bytes().get(offset).and_then(|&c| char::from(c).to_digit(16));
        found.ok_or_else(|| source.error(offset, "expected a hexadecimal digit"))
    };
    let pairs = (0..source.text.len()).step_by(2);
    let bytes = pairs.map(|offset| Ok((digit(offset)? << 4 | digit(offset + 1)?) as u8));
    Ok(Box::new(Cursor::new(bytes.collect::<Result<Vec<u8>>>()?)))
}

/// Labels are printed without the declarations that stand here.
fn skip_header(terms: &mut Terms) -> Result<()> {
    let (mark, arguments) = term(terms)?;
    if mark != "labelled_transition_system" || !arguments.is_empty() {
        let cause = format!("this mCRL2 file holds a `{mark:.60}`, not a transition system");
        return Err(terms.bits.error(cause));
    }
    // Sorts, aliases, constructors, mappings and equations.
    for _ in 0..5 {
        for _ in 0..integer(terms)? {
            term(terms)?;
        }
    }
    // Process parameters, and actions.
    for _ in 0..2 {
        if !matches!(term(terms)?, (label::CONS, [_, _]) | (label::NIL, [])) {
            return Err(terms.bits.error("expected a list of declarations"));
        }
    }
    Ok(())
}

#[inline]
fn term<'t>(terms: &'t mut Terms) -> Result<(&'t str, &'t [TermId])> {
    match terms.next()? {
        Item::Term(symbol) => Ok((terms.table.name(symbol), &terms.yielded)),
        Item::Integer(_) | Item::End => Err(terms.bits.error("expected a term")),
    }
}

#[inline]
fn integer(terms: &mut Terms) -> Result<u64> {
    match terms.next()? {
        Item::Integer(value) => Ok(value),
        Item::Term(_) | Item::End => Err(terms.bits.error("expected an integer")),
    }
}

#[inline]
fn state(terms: &mut Terms) -> Result<StateId> {
    let value = integer(terms)?;
    let too_large = |_| terms.bits.error(format_args!("state {value} is above 2^32 - 1"));
    u32::try_from(value).map(StateId).map_err(too_large)
}
