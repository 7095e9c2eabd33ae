//! Writes Aldebaran's `.aut` format, so that our reader takes it back with the same numbers.

use std::io::{self, Write};

use rayon::prelude::*;

use super::has_steps_by;
use crate::error::{Error, Result};
use crate::syntax::graph::{BATCH, Graph, StateId};
use crate::syntax::ids::Id;
use crate::syntax::label::{ActionNames, TAU, normalise};
use crate::syntax::scanner::quote;

/// A graph that the format can hold.
pub struct Aut<'a> {
    graph: &'a Graph,
    /// The label of a step from each accepting state to one further state.
    accept: &'a str,
    /// What is written for `tau`.
    silent: &'a str,
}

impl<'a> Aut<'a> {
    pub fn new(graph: &'a Graph, accept: Option<&'a str>, silent: &'a str) -> Result<Self> {
        refuse_unwritable(graph, accept, ".aut", &['\n', '\r', '\0'])?;
        let names = [silent.to_owned()];
        let names = ActionNames::new(&names);
        let is_lost = |label: &&str| silent != TAU && names.hide(label) != *label;
        let used = graph
            .labels
            .iter()
            .map(String::as_str)
            .filter(is_lost)
            .filter(|label| has_steps_by(graph, label));
        if let Some(label) = used.chain(accept.filter(is_lost)).next() {
            return Err(Error::input(format!(
                "the visible {} would be taken for a silent step",
                quote(label)
            )));
        }
        Ok(Self { graph, accept: accept.unwrap_or_default(), silent })
    }

    pub fn write(&self, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let graph = self.graph;
        let accepting = graph.accepting.iter().filter(|&&accepts| accepts).count();
        let (transitions, states) = (graph.transition_count() + accepting, graph.state_count());
        writeln!(
            out,
            "des ({},{transitions},{})",
            graph.start,
            states + usize::from(accepting > 0)
        )?;
        let middles: Vec<String> = graph
            .labels
            .iter()
            .map(|label| format!(",\"{}\",", if label == TAU { self.silent } else { label }))
            .collect();
        let firsts: Vec<usize> = (0..graph.transition_count().max(1)).step_by(BATCH).collect();
        // One wave is written while the next is formatted.
        let mut ready: Vec<Vec<u8>> = Vec::new();
        for wave in firsts.chunks(2 * rayon::current_num_threads()).chain([&[][..]]) {
            let format = |&first: &usize| self.lines(first..first + BATCH, &middles);
            let written;
            (written, ready) = rayon::join(
                || ready.iter().try_for_each(|bytes| out.write_all(bytes)),
                || wave.par_iter().map(format).collect(),
            );
            written?;
        }
        Ok(())
    }

    /// Some of the steps, and the acceptance of the states whose steps end with those.
    fn lines(&self, steps: std::ops::Range<usize>, middles: &[String]) -> Vec<u8> {
        let (graph, mut bytes) = (self.graph, Vec::with_capacity(32 * steps.len()));
        let (mut source, mut target) = (itoa::Buffer::new(), itoa::Buffer::new());
        let first = if steps.start == 0 { 0 } else { graph.rows.source(steps.start).index() };
        for state in (first..graph.state_count()).map(StateId::new) {
            let (source, row) = (source.format(state.0).as_bytes(), graph.rows.range(state));
            let own = steps.start.saturating_sub(row.start)..row.len().min(steps.end - row.start);
            for step in &graph.steps(state)[own] {
                bytes.push(b'(');
                bytes.extend_from_slice(source);
                bytes.extend_from_slice(middles[step.label].as_bytes());
                bytes.extend_from_slice(target.format(step.target.0).as_bytes());
                bytes.extend_from_slice(b")\n");
            }
            if row.end > steps.end {
                break;
            }
            if graph.accepting[state] {
                bytes.extend(
                    format!("({state},\"{}\",{})\n", self.accept, graph.state_count()).bytes(),
                );
            }
        }
        bytes
    }
}

/// Refuses what a list of transitions cannot hold, if its labels cannot have the `barred` characters.
pub fn refuse_unwritable(
    graph: &Graph,
    accept: Option<&str>,
    format: &str,
    barred: &[char],
) -> Result<()> {
    let mut labels = graph.labels.iter().map(String::as_str).chain(accept);
    if let Some(label) = labels.find(|label| label.contains(barred)) {
        return Err(Error::input(format!(
            "an {format} file cannot hold the label {}",
            quote(label)
        )));
    }
    if accept.is_none() && graph.accepting.contains(&true) {
        return Err(Error::input(format!(
            "an {format} file has no accepting states: pass `--accept Terminate` to write them as \
                 steps, or write a .dot file",
        )));
    }
    if accept.is_some_and(|accept| has_steps_by(graph, &normalise(accept))) {
        return Err(Error::input(
            "the label of --accept is an action of this graph; choose another",
        ));
    }
    Ok(())
}
