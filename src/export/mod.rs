//! Writes graphs, claims and evidence for other tools. Untrusted.

pub mod aut;
pub mod coq;
pub mod dot;
pub mod formula;
pub mod fsm;
mod graphviz;
pub mod latex;
pub mod laws;
pub mod lean;
pub mod lts;
mod mcrl2;
pub mod metamath;
mod original;
pub mod presentation;
pub mod project;

use std::path::{Path, PathBuf};

use self::project::File;
use crate::cert::Evidence;
use crate::cert::subject::Subject;
use crate::check::{Context, subject};
use crate::error::Result;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::term::{Language, Term};

/// A certificate with its subjects. It is valid, or comes straight from our own prover.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub cx: Context<'a>,
    pub evidence: &'a Evidence,
    /// Leave nothing out, however routine or long.
    pub full: bool,
    pub place: Place<'a>,
}

/// Where the files of a claim are, and what the user called them.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// That of the certificate.
    pub directory: &'a Path,
    pub moved: &'a [PathBuf],
    /// For the first subjects, if the user has just named them.
    pub words: &'a [String],
}

impl View<'_> {
    /// The checker's sentence, with files named as the user did and not as the certificate does.
    pub fn sentence(&self) -> Result<String> {
        let mut claim = self.cx.claim.clone();
        for (subject, word) in claim.subjects.iter_mut().zip(self.place.words) {
            if let Subject::File(file) = subject
                && file.text.is_none()
            {
                file.path.clone_from(word);
            }
        }
        Context { claim: &claim, ..self.cx }.sentence(self.evidence)
    }

    /// The subjects' graphs before renaming and hiding. Empty if there is none of that, or if they
    /// cannot be read again.
    pub fn plain_graphs(&self) -> Vec<Graph> {
        let (Place { directory, moved, .. }, limits) = (self.place, self.cx.limits);
        let read = || -> Result<Vec<Graph>> {
            let claim = self.cx.claim.without_relabelling();
            let graph = |input: Input| match input {
                Input::Graph(graph) => Ok(graph),
                Input::Labelling(labelling) => Ok(labelling.graph),
                Input::Term(term) => self.cx.graph_of(&term),
            };
            let is_process =
                |input: &Input| !matches!(input, Input::Term(Term { language: Language::Mcf, .. }));
            subject::load(&claim, directory, moved, limits)?
                .into_iter()
                .filter(is_process)
                .map(graph)
                .collect()
        };
        if self.cx.claim.relabelling().is_identity() {
            Vec::new()
        } else {
            read().unwrap_or_default()
        }
    }
}

/// A graph's table may also have labels that no step carries.
pub fn has_steps_by(graph: &Graph, label: &str) -> bool {
    let label = graph.label_id(label);
    label.is_some() && graph.states().any(|state| !graph.steps_by(state, label).is_empty())
}

/// Joins items by a separator and a space, in lines of about 100 bytes.
pub(crate) fn wrap<'a>(
    items: impl Iterator<Item = &'a str>,
    separator: &str,
    indent: &str,
) -> String {
    let (mut text, mut column) = (String::new(), indent.len());
    for (index, item) in items.enumerate() {
        if index > 0 {
            text += separator;
            if column + item.len() + 4 > 100 {
                text.extend(["\n", indent]);
                column = indent.len();
            } else {
                text.push(' ');
            }
        }
        text += item;
        column += item.len() + separator.len() + 1;
    }
    text
}
