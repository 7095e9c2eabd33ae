//! Writes mCRL2's `.fsm` format. It counts from 1, so each state is written one higher.

use std::io::{self, BufWriter, Write};

use super::aut::refuse_unwritable;
use crate::error::Result;
use crate::syntax::graph::Graph;
use crate::syntax::ids::Id;

/// A graph that the format can hold.
pub struct Fsm<'a> {
    graph: &'a Graph,
    /// The label of a step from each accepting state to one further state.
    accept: &'a str,
}

impl<'a> Fsm<'a> {
    pub fn new(graph: &'a Graph, accept: Option<&'a str>) -> Result<Self> {
        // mCRL2 ends a label at its first quote.
        refuse_unwritable(graph, accept, ".fsm", &['\n', '\r', '\0', '"'])?;
        Ok(Self { graph, accept: accept.unwrap_or_default() })
    }

    /// There are no parameters, and so no state vectors.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let (graph, mut out) = (self.graph, BufWriter::with_capacity(1 << 16, out));
        let (mut from, mut to) = (itoa::Buffer::new(), itoa::Buffer::new());
        out.write_all(b"---\n---\n")?;
        for state in graph.states() {
            let from = from.format(state.index() + 1);
            let steps = graph.steps(state).iter();
            let steps = steps.map(|step| (step.target.index(), graph.labels[step.label].as_str()));
            let acceptance = graph.accepting[state].then_some((graph.state_count(), self.accept));
            for (target, label) in steps.chain(acceptance) {
                for part in [from, " ", to.format(target + 1), " \"", label, "\"\n"] {
                    out.write_all(part.as_bytes())?;
                }
            }
        }
        if graph.start.index() != 0 {
            writeln!(out, "---\n{}", graph.start.index() + 1)?;
        }
        out.flush()
    }
}
