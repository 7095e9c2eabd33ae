//! What a DOT file shows, before anything is decided, and which tool wrote it.

use super::ReadAs;
use crate::error::{Error, Result};
use crate::export::dot::is_ours;
use crate::limits::Limits;
use crate::syntax::dialect::Dialect;
use crate::syntax::dot::drawing::Drawing;
use crate::syntax::dot::label_and_level;
use crate::syntax::dot::parser::{Document, Edge};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Bisimcert,
    Mcrl2,
    Tlc,
    Other,
}

impl Tool {
    pub fn of(source: &Source, document: &Document) -> Self {
        let labels = || document.nodes.iter().map(|node| document.raw(node.attributes, "label"));
        let is_numbered = |name: &String| {
            name.strip_prefix('S').is_some_and(|number| number.parse::<u64>().is_ok())
        };
        let ringed =
            |node: usize| document.raw(document.nodes[node].attributes, "peripheries") == "2";
        let sets =
            |key| document.settings.iter().any(|&(_, set)| document.value(set, key).is_some());
        // It rings the start, and declares that first.
        let has_one_ring = (0..document.nodes.len()).filter(|&node| ringed(node)).count() == 1;
        let starts_at_ring = document.edges.first().is_none_or(|edge| ringed(edge.from.index()));
        if is_ours(&source.text) {
            Self::Bisimcert
        } else if document.name == "DiskGraph" || labels().any(|label| label.starts_with("/\\")) {
            Self::Tlc
        } else if has_one_ring
            && (sets("mclimit") && sets("center")
                || starts_at_ring && document.names.iter().all(is_numbered))
        {
            Self::Mcrl2
        } else {
            Self::Other
        }
    }

    /// The reading that tells which nodes are states.
    pub fn base(self, document: &Document) -> Dialect {
        const LEGEND: &str = "cluster_legend";
        let has_legend = self == Self::Tlc && document.members(LEGEND).next().is_some();
        Dialect { exits: true, legend: has_legend.then(|| LEGEND.to_owned()), ..Dialect::default() }
    }
}

pub struct Survey<'a> {
    pub drawing: Drawing<'a>,
    pub tool: Tool,
    pub hints: &'a [ReadAs],
    /// Each state, and the text that it shows.
    pub states: Vec<(StateId, String)>,
    pub labels: Interner<LabelId, String>,
    /// Where each label is first used.
    offsets: Vec<usize>,
    pub steps: Vec<(&'a Edge, LabelId)>,
}

impl<'a> Survey<'a> {
    pub fn new(
        drawing: Drawing<'a>,
        tool: Tool,
        has_levels: bool,
        hints: &'a [ReadAs],
        limits: &Limits,
    ) -> Result<Self> {
        let (document, mut budget) = (drawing.document, limits.step_budget());
        let (mut labels, mut offsets, mut steps) = (Interner::default(), Vec::new(), Vec::new());
        for edge in drawing.transitions() {
            // The reader reports these, once `strict` has had its say.
            if document.raw(edge.attributes, "label").is_empty() {
                continue;
            }
            let label = match has_levels {
                true => label_and_level(&drawing, edge, &mut budget)?.0,
                false => drawing.edge_label(edge, &mut budget)?,
            };
            let label: LabelId = labels.intern(label);
            offsets.extend((label.index() == offsets.len()).then_some(edge.offset));
            steps.push((edge, label));
        }
        // Markup that we cannot read is harmless in a name.
        let shown = |state: StateId| {
            let raw = || document.raw(document.nodes[state].attributes, "label").replace('/', "");
            (state, drawing.node_label(state, &mut budget).unwrap_or_else(|_| raw()))
        };
        let states = drawing.states().map(shown).collect();
        Ok(Self { drawing, tool, hints, states, labels, offsets, steps })
    }

    pub fn is_told(&self, hint: ReadAs) -> bool {
        self.hints.contains(&hint)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.labels.iter().map(String::as_str)
    }

    /// An error at the first edge with this label.
    pub fn at_label(&self, label: &str, cause: impl std::fmt::Display) -> Error {
        self.drawing.source.error(self.labels.find(label).map_or(0, |id| self.offsets[id]), cause)
    }

    pub fn at_node(&self, node: StateId, cause: impl std::fmt::Display) -> Error {
        self.drawing.source.error(self.drawing.document.nodes[node].offset, cause)
    }
}
