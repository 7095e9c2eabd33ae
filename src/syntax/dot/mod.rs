//! Reads a DOT drawing as a process graph, by the conventions of LearnLib, AALpy and mCRL2.

mod lexer;
mod parser;

use self::lexer::unescape;
use self::parser::{Document, Edge, Value, ValueId};
use super::builder::{Builder, Edges};
use super::graph::{Graph, Names, StateId, Step};
use super::ids::{HashMap, HashSet, Id, ids};
use super::label;
use super::source::Source;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Ends the error about a drawing that does not say where it starts.
pub const ASK_FOR_START: &str = "name the start state with --start";

/// A graph with a level for each transition, in the order of its rows. Level 0 is a body step.
#[derive(Clone, Debug)]
pub struct Labelling {
    pub graph: Graph,
    pub levels: Vec<u32>,
}

pub fn read(source: &Source, start: Option<&str>, limits: &Limits) -> Result<Builder> {
    let drawing = Drawing::new(source, limits)?;
    drawing.builder(start, |edge| drawing.label(edge))
}

/// Reads levels too: `level=2`, or a label `a [2]`.
pub fn read_labelling(source: &Source, start: Option<&str>, limits: &Limits) -> Result<Labelling> {
    let drawing = Drawing::new(source, limits)?;
    let graph =
        drawing.builder(start, |edge| Ok(drawing.label_and_level(edge)?.0))?.finish(None)?;
    let mut state_of = vec![None; drawing.document.nodes.len()];
    for state in graph.states() {
        if let Some(node) = drawing.document.names.find(&graph.name(state)) {
            state_of[node] = Some(state);
        }
    }
    let mut given: HashMap<(StateId, Step), u32> = HashMap::default();
    for edge in drawing.transitions() {
        let (name, level) = drawing.label_and_level(edge)?;
        let label = graph.label_id(&label::normalise(&name));
        if let (Some(from), Some(label), Some(target)) =
            (state_of[edge.from], label, state_of[edge.to])
            && *given.entry((from, Step { label, target })).or_insert(level) != level
        {
            return Err(source.error(edge.offset, "this transition already has another level"));
        }
    }
    let steps = graph.states().flat_map(|s| graph.steps(s).iter().map(move |&step| (s, step)));
    let levels = steps.map(|transition| given[&transition]).collect();
    Ok(Labelling { graph, levels })
}

struct Drawing<'a> {
    source: &'a Source,
    document: Document<'a>,
    /// The nodes that are no states, but only hold an arrow to the start.
    is_marker: Vec<bool>,
}

impl<'a> Drawing<'a> {
    fn new(source: &'a Source, limits: &Limits) -> Result<Self> {
        let document = parser::parse(source, limits)?;
        let mut drawing = Self { source, document, is_marker: Vec::new() };
        let Document { nodes, edges, names, .. } = &drawing.document;
        let mut is_marker: Vec<bool> = ids::<StateId>(nodes.len())
            .map(|node| {
                let attributes = nodes[node].attributes;
                matches!(drawing.text(attributes.shape), "point" | "none" | "plaintext" | "plain")
                    || drawing.text(attributes.style).contains("invis")
            })
            .collect();
        for edge in edges {
            is_marker[edge.to] = false;
            is_marker[edge.from] &= drawing.text(edge.label).trim().is_empty();
        }
        for (is_marker, name) in is_marker.iter_mut().zip(names.iter()) {
            *is_marker |= name.starts_with("__start");
        }
        if let Some(edge) = edges.iter().find(|edge| is_marker[edge.to]) {
            return Err(source.error(edge.offset, "an edge leads into the start marker"));
        }
        drawing.is_marker = is_marker;
        Ok(drawing)
    }

    fn text(&self, value: Option<ValueId>) -> &str {
        value.map_or("", |value| &self.document.values[value].raw)
    }

    fn transitions(&self) -> impl Iterator<Item = &Edge> {
        self.document.edges.iter().filter(|edge| !self.is_marker[edge.from])
    }

    fn label(&self, edge: &Edge) -> Result<String> {
        let cause = match edge.label.map(|label| &self.document.values[label]) {
            Some(Value { is_html: true, .. }) => "an HTML label is no action; put it in quotes",
            Some(Value { raw, .. }) if !raw.is_empty() => return Ok(unescape(raw, true)),
            _ => "this edge has no label; a silent step is `label=tau`",
        };
        Err(self.source.error(edge.offset, cause))
    }

    fn label_and_level(&self, edge: &Edge) -> Result<(String, u32)> {
        let label = self.label(edge)?;
        let (action, level) = match label.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
            Some((action, level)) if edge.level.is_none() => (action.trim_end(), level),
            _ => (label.as_str(), self.text(edge.level)),
        };
        match level.trim() {
            "" | "br" => Ok((action.to_owned(), 0)),
            number => number.parse().map(|level| (action.to_owned(), level)).map_err(|_| {
                self.source
                    .error(edge.offset, format!("the level `{number}` is not a whole number"))
            }),
        }
    }

    fn builder(
        &self,
        start: Option<&str>,
        label: impl Fn(&Edge) -> Result<String>,
    ) -> Result<Builder> {
        let (mut edges, mut joined) = (Edges::default(), HashSet::default());
        for edge in self.transitions() {
            if self.document.strict && !joined.insert((edge.from, edge.to)) {
                let cause = "`strict` merges this edge with an earlier one; remove either";
                return Err(self.source.error(edge.offset, cause));
            }
            let label = edges.labels.intern(label(edge)?);
            edges.push(edge.from, label, edge.to);
        }
        let (mut accepting, mut ringed) = (Vec::new(), Vec::new());
        for state in ids::<StateId>(self.is_marker.len()).filter(|&node| !self.is_marker[node]) {
            self.refuse_output(state)?;
            let attributes = self.document.nodes[state].attributes;
            if matches!(self.text(attributes.shape), "doublecircle" | "doubleoctagon") {
                accepting.push(state);
            } else if self.text(attributes.peripheries) == "2" {
                ringed.push(state);
            }
        }
        let arrows = self.document.edges.iter().filter(|edge| self.is_marker[edge.from]);
        let mut marked: Vec<StateId> = arrows.map(|edge| edge.to).collect();
        marked.sort_unstable();
        marked.dedup();
        // mCRL2 rings the start, and others ring accepting states.
        match ringed[..] {
            [] => {}
            [_] if marked.is_empty() && accepting.is_empty() => marked = ringed,
            [state, ..] => {
                let cause = "`peripheries=2` may mean start or acceptance here; \
                             mark acceptance with `shape=doublecircle`";
                return Err(self.source.error(self.document.nodes[state].offset, cause));
            }
        }
        let start = self.start(start, &marked)?;
        let names = Names::Words(self.document.names.iter().cloned().collect());
        Ok(Builder { edges, accepting, start, names })
    }

    fn start(&self, given: Option<&str>, marked: &[StateId]) -> Result<StateId> {
        let cause = match (given, marked) {
            (Some(name), _) => match self.document.names.find(name) {
                Some(node) if !self.is_marker[node.index()] => return Ok(node),
                _ => format!("--start {name}: there is no such state"),
            },
            (None, &[state]) => return Ok(state),
            (None, []) => format!("no edge from `__start0` marks the start; {ASK_FOR_START}"),
            (None, _) => format!("{} states are marked as start; {ASK_FOR_START}", marked.len()),
        };
        Err(Error::input(format!("{}: {cause}", self.source.name)))
    }

    /// Ignoring a Moore machine's outputs would call different machines equal.
    fn refuse_output(&self, state: StateId) -> Result<()> {
        let node = &self.document.nodes[state];
        let Some(label) = node.attributes.label else { return Ok(()) };
        let Value { raw, is_html } = &self.document.values[label];
        let text =
            if *is_html { raw.to_lowercase().replace("</sub>", "") } else { raw.to_string() };
        if text.contains(['/', '|']) && text != self.document.names[state] {
            let cause = "this node's label has an output, as in a Moore machine; \
                         move outputs to the edges, as `in/out`";
            return Err(self.source.error(node.offset, cause));
        }
        Ok(())
    }
}
