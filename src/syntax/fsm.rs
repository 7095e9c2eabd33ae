//! mCRL2's `.fsm`: parameters, states, transitions and an optional start, separated by `---`.

use super::aut::{PROBABILISTIC, unquote};
use super::builder::{Builder, Edges};
use super::graph::StateId;
use super::source::Source;
use crate::error::{Error, Result};

pub fn read(source: &Source, start: Option<&str>) -> Result<Builder> {
    let error = |part: &str, cause: &str| {
        source.error(part.as_ptr().addr() - source.text.as_ptr().addr(), cause)
    };
    let state = |word: &str| state(word).map_err(|cause| error(word, cause));
    let (mut edges, mut marked_start) = (Edges::default(), None);
    let (mut section, mut vectors) = (0, 0);
    for line in source.text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        // Parameters and state vectors take no part in equivalence. Their shape is checked all the
        // same, so that a stray separator cannot make transitions vanish.
        match section {
            _ if line == "---" && section < 3 => section += 1,
            0 if line.contains('(') && !line.starts_with(char::is_numeric) => {}
            0 => return Err(error(line, "expected a parameter `name(size) Sort ...`, or `---`")),
            1 if line.split_whitespace().all(|word| word.parse::<u64>().is_ok()) => vectors += 1,
            1 => return Err(error(line, "expected a state vector of numbers, or `---`")),
            2 => {
                let shape = || error(line, "expected `from to \"label\"`");
                let (from, rest) = line.split_once(char::is_whitespace).ok_or_else(shape)?;
                let (to, label) = rest.trim().split_once(char::is_whitespace).ok_or_else(shape)?;
                let (from, to) = (state(from)?, state(to)?);
                let name = unquote(label.as_bytes()).map_err(|(_, cause)| error(label, &cause))?;
                let label = edges.label(name);
                edges.push(from, label, to);
            }
            _ if marked_start.is_none() => marked_start = Some(state(line)?),
            _ => return Err(error(line, "nothing may follow the start state")),
        }
    }
    if section < 2 {
        let cause = "the file ends before its transitions, which follow the second `---`";
        return Err(source.error(source.text.len(), cause));
    }
    let mut first = marked_start.unwrap_or(StateId(1));
    if let Some(name) = start {
        let used = edges.largest_state().map(|state| state.0);
        let last = used.unwrap_or(1).max(vectors).max(first.0);
        first = self::state(name).ok().filter(|state| state.0 <= last).ok_or_else(|| {
            Error::input(format!("{}: --start {name}: the states are 1 to {last}", source.name))
        })?;
    }
    Ok(Builder { edges, start: first, ..Builder::default() })
}

fn state(word: &str) -> Result<StateId, &'static str> {
    match word.parse() {
        _ if word.starts_with('[') => Err(PROBABILISTIC),
        Ok(0) => Err("states count from 1 in an .fsm file"),
        Ok(number) => Ok(StateId(number)),
        Err(_) => Err("expected a state number below 2^32"),
    }
}
