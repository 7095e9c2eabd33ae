//! Writes graphs, claims and evidence for other tools. Untrusted.

pub mod aut;
pub mod coq;
pub mod dot;
pub mod formula;
pub mod fsm;
mod graphviz;
pub mod latex;
pub mod laws;
pub mod metamath;
pub mod presentation;

use crate::cert::Evidence;
use crate::check::Context;
use crate::syntax::graph::Graph;

/// A certificate with its subjects. It is valid, or comes straight from our own prover.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub cx: Context<'a>,
    pub evidence: &'a Evidence,
    /// Leave nothing out, however routine or long.
    pub full: bool,
}

/// One file of an exported folder.
pub struct File {
    pub name: String,
    pub text: String,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// A graph's table may also have labels that no step carries.
pub fn has_steps_by(graph: &Graph, label: &str) -> bool {
    let label = graph.label_id(label);
    label.is_some() && graph.states().any(|state| !graph.steps_by(state, label).is_empty())
}
