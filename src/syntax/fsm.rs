//! mCRL2's `.fsm`: parameters, states, transitions and an optional start, separated by `---`.

use super::aut::{PROBABILISTIC, unquote};
use super::builder::{Builder, Edges};
use super::dialect::{Dialect, OUTPUT, output_label};
use super::graph::StateId;
use super::ids::HashSet;
use super::source::Source;
use crate::error::{Error, Result};

/// A name is repeated for each of its values.
const MAX_NAME: usize = 256;

pub fn read(source: &Source, start: Option<&str>, dialect: &Dialect) -> Result<Builder> {
    let error = |part: &str, cause: &str| {
        source.error(part.as_ptr().addr() - source.text.as_ptr().addr(), cause)
    };
    let state = |word: &str| state(word).map_err(|cause| error(word, cause));
    let (mut edges, mut marked_start) = (Edges::default(), None);
    let (mut section, mut vectors) = (0, 0);
    let (mut parameters, mut accepting) = (Vec::new(), Vec::new());
    let marks: HashSet<&str> = dialect.accepting.iter().map(String::as_str).collect();
    let reads_vectors = !marks.is_empty() || dialect.outputs.is_some();
    for line in source.text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        // The shape of a line is checked even where it takes no part in the graph, so that a stray
        // separator cannot make transitions vanish.
        match section {
            _ if line == "---" && section < 3 => section += 1,
            0 if line.contains('(') && !line.starts_with(char::is_numeric) => {
                let (name, values) = parameter(line);
                let meaning = |value: &str| {
                    let mark = format!("{name}={value}");
                    let output =
                        dialect.outputs.as_ref().and_then(|after| mark.strip_prefix(after));
                    let output =
                        output.map(output_label).transpose().map_err(|cause| error(line, cause))?;
                    Ok((marks.contains(&*mark), output.map(|label| edges.label(&label))))
                };
                if reads_vectors && name.len() > MAX_NAME {
                    return Err(error(line, "this parameter's name is too long"));
                }
                let values = values.into_iter().filter(|_| reads_vectors);
                parameters.push(values.map(meaning).collect::<Result<Vec<_>>>()?);
            }
            0 => return Err(error(line, "expected a parameter `name(size) Sort ...`, or `---`")),
            1 if line.split_whitespace().all(|word| word.parse::<u64>().is_ok()) => {
                vectors += 1;
                if reads_vectors && line.split_whitespace().count() != parameters.len() {
                    return Err(error(line, "expected a number for each parameter"));
                }
                // A parameter without values has a column all the same.
                for (word, values) in
                    line.split_whitespace().zip(&parameters).filter(|p| !p.1.is_empty())
                {
                    let value = word.parse().ok().and_then(|index: usize| values.get(index));
                    let &(accepts, output) =
                        value.ok_or_else(|| error(word, "the parameter has no such value"))?;
                    accepting.extend(accepts.then_some(StateId(vectors)));
                    output
                        .into_iter()
                        .for_each(|label| edges.push(StateId(vectors), label, StateId(vectors)));
                }
            }
            1 => return Err(error(line, "expected a state vector of numbers, or `---`")),
            2 => {
                let shape = || error(line, "expected `from to \"label\"`");
                let (from, rest) = line.split_once(char::is_whitespace).ok_or_else(shape)?;
                let (to, label) = rest.trim().split_once(char::is_whitespace).ok_or_else(shape)?;
                let (from, to) = (state(from)?, state(to)?);
                let name = unquote(label.as_bytes()).map_err(|(_, cause)| error(label, &cause))?;
                if reads_vectors && (from.0.max(to.0) > vectors || name.contains(OUTPUT)) {
                    let cause =
                        format!("each state needs a vector here, and `{OUTPUT}` is no action");
                    return Err(error(line, &cause));
                }
                let label = match dialect.columns.then(|| quoted_words(label)) {
                    None => edges.label(name),
                    Some(Some(sides)) if sides.len() == 2 => edges.label(&sides.join("/")),
                    Some(_) => return Err(error(label, "expected `\"input\" \"output\"`")),
                };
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
    Ok(Builder { edges, accepting, start: first, ..Builder::default() })
}

fn state(word: &str) -> Result<StateId, &'static str> {
    match word.parse() {
        _ if word.starts_with('[') => Err(PROBABILISTIC),
        Ok(0) => Err("states count from 1 in an .fsm file"),
        Ok(number) => Ok(StateId(number)),
        Err(_) => Err("expected a state number below 2^32"),
    }
}

/// The name and the values of `name(size) Sort "value" ...`.
pub fn parameter(line: &str) -> (&str, Vec<&str>) {
    let name = line.split('(').next().unwrap_or(line).trim();
    (name, line.split('"').skip(1).step_by(2).collect())
}

/// The parts of `"a" "b"`, if the text is nothing but quoted words with blanks between them.
pub fn quoted_words(text: &str) -> Option<Vec<&str>> {
    let parts: Vec<&str> = text.trim().strip_prefix('"')?.strip_suffix('"')?.split('"').collect();
    let is_gap = |gap: &&str| !gap.is_empty() && gap.trim().is_empty();
    let fits = parts.len() % 2 == 1 && parts.iter().skip(1).step_by(2).all(is_gap);
    fits.then(|| parts.into_iter().step_by(2).collect())
}
