//! What the nodes and edges of a DOT file stand for, under a reading or under that of format 1.

use super::parser::{Attributes, Document, Edge};
use super::text;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::syntax::builder::{Builder, Edges};
use crate::syntax::dialect::{self, Dialect, Root};
use crate::syntax::graph::{Names, StateId};
use crate::syntax::ids::{HashSet, Id, ids};
use crate::syntax::label::TAU;
use crate::syntax::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    State,
    /// It only holds an arrow to a start.
    Entry,
    /// It only holds an arrow from an accepting state.
    Exit,
    Legend,
}

pub struct Drawing<'a> {
    pub source: &'a Source,
    pub document: &'a Document<'a>,
    dialect: Option<&'a Dialect>,
    pub roles: Vec<Role>,
}

impl<'a> Drawing<'a> {
    pub fn new(
        source: &'a Source,
        document: &'a Document,
        dialect: Option<&'a Dialect>,
    ) -> Result<Self> {
        let mut drawing = Self { source, document, dialect, roles: Vec::new() };
        let count = document.nodes.len();
        let (mut entered, mut left, mut labelled) =
            (vec![false; count], vec![false; count], vec![false; count]);
        for edge in drawing.edges() {
            (left[edge.from], entered[edge.to]) = (true, true);
            let label = document.raw(edge.attributes, "label").trim();
            let says_start = dialect.is_some()
                && label.eq_ignore_ascii_case("start")
                && drawing.is_blank(edge.from);
            labelled[edge.from] |= !label.is_empty() && !says_start;
            labelled[edge.to] |= !label.is_empty();
        }
        let role = |node: StateId| match dialect {
            _ if document.names[node].starts_with("__start") => Role::Entry,
            _ if labelled[node] => Role::State,
            _ if !entered[node] && drawing.is_bodiless(node) => Role::Entry,
            Some(_) if !entered[node] && left[node] && drawing.is_blank(node) => Role::Entry,
            Some(Dialect { exits: true, .. }) if !left[node] && drawing.is_bodiless(node) => {
                Role::Exit
            }
            _ => Role::State,
        };
        drawing.roles = ids(count).map(role).collect();
        for node in dialect.iter().flat_map(|d| &d.legend).flat_map(|name| document.members(name)) {
            drawing.roles[node] = Role::Legend;
        }
        for edge in drawing.edges() {
            let cause = match (drawing.roles[edge.from], drawing.roles[edge.to]) {
                _ if !matches!(document.raw(edge.attributes, "dir"), "" | "forward") => {
                    "`dir` redraws this edge; write each transition as `from -> to`"
                }
                (_, Role::Entry) => "an edge leads into the start marker",
                (Role::State, Role::State | Role::Exit) | (Role::Entry, Role::State) => continue,
                _ => "this edge does not touch states only",
            };
            return Err(source.error(edge.offset, cause));
        }
        Ok(drawing)
    }

    /// Whether a node has a mark `key=value`. Case does not count, and a style is a list.
    pub fn has(&self, node: StateId, mark: &str) -> bool {
        let (key, wanted) = mark.split_once('=').unwrap_or((mark, ""));
        let value = self.document.value(self.document.nodes[node].attributes, key);
        match (value, self.dialect) {
            (None, _) => false,
            (Some(value), None) => value.raw == wanted,
            (Some(value), _) => value.raw.split(',').any(|v| v.trim().eq_ignore_ascii_case(wanted)),
        }
    }

    fn is_invisible(&self, attributes: Attributes) -> bool {
        self.document.raw(attributes, "style").contains("invis")
    }

    fn is_bodiless(&self, node: StateId) -> bool {
        let shapes = ["shape=point", "shape=none", "shape=plaintext", "shape=plain"];
        shapes.iter().any(|shape| self.has(node, shape))
            || self.is_invisible(self.document.nodes[node].attributes)
    }

    /// Whether a node shows nothing of a state: it has no body, no text, or only the word `start`.
    fn is_blank(&self, node: StateId) -> bool {
        let label = self.document.value(self.document.nodes[node].attributes, "label");
        let shown = label.map_or(self.document.names[node].as_str(), |label| &label.raw);
        let is_silent =
            matches!(shown.trim().to_lowercase().as_str(), "" | "start" | "init" | "initial");
        self.is_bodiless(node) || is_silent && !self.is_double(node)
    }

    pub fn is_double(&self, node: StateId) -> bool {
        self.has(node, "shape=doublecircle") || self.has(node, "shape=doubleoctagon")
    }

    /// An invisible edge without a label only arranges the picture.
    fn edges(&self) -> impl Iterator<Item = &'a Edge> {
        self.document.edges.iter().filter(|&&Edge { from, attributes, .. }| {
            self.dialect.is_none()
                || !self.is_invisible(attributes)
                || !self.document.raw(attributes, "label").is_empty()
                || self.document.names[from].starts_with("__start")
                || self.is_bodiless(from)
        })
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone {
        ids::<StateId>(self.roles.len()).filter(|&node| self.roles[node] == Role::State)
    }

    pub fn transitions(&self) -> impl Iterator<Item = &'a Edge> {
        self.edges().filter(|edge| [self.roles[edge.from], self.roles[edge.to]] == [Role::State; 2])
    }

    /// The states at which an arrow from nowhere points, or that have one of these marks.
    pub fn starts(&self, marks: &[String]) -> Vec<StateId> {
        let arrows = self.edges().filter(|edge| self.roles[edge.from] == Role::Entry);
        let marked = self.states().filter(|&state| marks.iter().any(|mark| self.has(state, mark)));
        let mut starts: Vec<StateId> = arrows.map(|edge| edge.to).chain(marked).collect();
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    /// A label as it is drawn, without a last line end. Each backslash may bring in a name.
    fn drawn(
        &self,
        (offset, attributes): (usize, Attributes),
        names: &[(char, &str)],
        budget: &mut Budget,
    ) -> Result<Option<String>> {
        let Some(label) = self.document.value(attributes, "label") else { return Ok(None) };
        let bytes = |&(letter, name): &(char, &str)| {
            let uses = label.raw.split('\\').skip(1).filter(|rest| rest.starts_with(letter));
            uses.count().saturating_mul(name.len())
        };
        budget.spend_bytes(names.iter().map(bytes).fold(0, usize::saturating_add))?;
        text::drawn(label, names).map(Some).map_err(|cause| self.source.error(offset, cause))
    }

    /// What a node shows. The braces of a record only turn it.
    pub fn node_label(&self, state: StateId, budget: &mut Budget) -> Result<String> {
        let (node, name) = (&self.document.nodes[state], &self.document.names[state]);
        let names = [('N', &**name), ('G', &self.document.name)];
        let text = self.drawn((node.offset, node.attributes), &names, budget)?;
        let text = text.as_deref().unwrap_or(name).trim();
        let is_record = self.has(state, "shape=record") || self.has(state, "shape=Mrecord");
        let turned = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        Ok(turned.filter(|_| is_record).unwrap_or(text).trim().to_owned())
    }

    pub fn edge_label(&self, edge: &Edge, budget: &mut Budget) -> Result<String> {
        let Document { names, name, .. } = self.document;
        let label = match self.document.value(edge.attributes, "label") {
            None => None,
            Some(label) if self.dialect.is_none() && label.is_html => {
                return Err(self
                    .source
                    .error(edge.offset, "an HTML label is no action; put it in quotes"));
            }
            Some(label) if self.dialect.is_none() => Some(text::plain(&label.raw, true)),
            Some(label) => {
                let (tail, head) = (&*names[edge.from], &*names[edge.to]);
                let both = if label.raw.contains("\\E") {
                    format!("{tail}->{head}")
                } else {
                    String::new()
                };
                let names = [('T', tail), ('H', head), ('E', &both), ('G', name)];
                self.drawn((edge.offset, edge.attributes), &names, budget)?
            }
        };
        label.filter(|label| !label.is_empty()).ok_or_else(|| {
            self.source.error(edge.offset, "this edge has no label; a silent step is `label=tau`")
        })
    }

    /// `actions` gives those on an edge.
    pub fn builder(
        &self,
        start: Option<&str>,
        budget: &mut Budget,
        mut actions: impl FnMut(&Edge, &mut Budget) -> Result<Vec<String>>,
    ) -> Result<Builder> {
        let (mut steps, mut joined) = (Vec::new(), HashSet::default());
        let mut edges = Edges::default();
        let merges = self.document.strict && !self.dialect.is_some_and(|dialect| dialect.parallel);
        for edge in self.transitions() {
            if merges && !joined.insert((edge.from, edge.to)) {
                let cause = "`strict` merges this edge with an earlier one; remove either";
                return Err(self.source.error(edge.offset, cause));
            }
            for action in actions(edge, budget)? {
                steps.push((edge.from, edges.labels.intern(action), edge.to));
            }
        }
        let (mut accepting, marked) = match self.dialect {
            Some(dialect) => self.marks(dialect, budget)?,
            None => self.plain_marks()?,
        };
        if let Some(after) = self.dialect.and_then(|dialect| dialect.outputs.as_deref()) {
            if edges.labels.iter().any(|label| label.contains(dialect::OUTPUT)) {
                return Err(
                    self.fault(format!("`{}` is both an action and an output", dialect::OUTPUT))
                );
            }
            for state in self.states() {
                if let Some((_, output)) = self.node_label(state, budget)?.split_once(after) {
                    let at = |cause| self.source.error(self.document.nodes[state].offset, cause);
                    let label = dialect::output_label(output.trim()).map_err(at)?;
                    steps.push((state, edges.labels.intern(label), state));
                }
            }
        }
        let mut names: Vec<String> = self.document.names.iter().cloned().collect();
        let start = match (start, self.dialect.and_then(|dialect| dialect.root)) {
            (Some(_), Some(_)) => return Err(self.fault("--start leaves no starts to join")),
            (None, Some(kind)) if !marked.is_empty() => {
                let (root, is_start) =
                    (StateId::new(names.len()), |s: &StateId| marked.binary_search(s).is_ok());
                let mut name = "(start)".to_owned();
                while self.document.names.find(&name).is_some() {
                    name.push('\'');
                }
                names.push(name);
                if kind == Root::Silent {
                    let tau = edges.label(TAU);
                    steps.extend(marked.iter().map(|&state| (root, tau, state)));
                } else {
                    let first = steps.iter().filter(|step| is_start(&step.0));
                    steps
                        .extend(first.map(|&(_, label, to)| (root, label, to)).collect::<Vec<_>>());
                    accepting.extend(accepting.iter().any(is_start).then_some(root));
                }
                root
            }
            _ => self.start(start, &marked)?,
        };
        steps.into_iter().for_each(|(from, label, to)| edges.push(from, label, to));
        Ok(Builder { edges, accepting, start, names: Names::Words(names), declared: 0 })
    }

    /// The accepting states and the starts.
    fn marks(
        &self,
        dialect: &Dialect,
        budget: &mut Budget,
    ) -> Result<(Vec<StateId>, Vec<StateId>)> {
        let marks = dialect.starts.len() + dialect.accepting.len();
        budget.spend(marks.saturating_sub(1).saturating_mul(self.roles.len()))?;
        let accepts = |&state: &StateId| {
            self.is_double(state) || dialect.accepting.iter().any(|mark| self.has(state, mark))
        };
        let exits = self.edges().filter(|edge| self.roles[edge.to] == Role::Exit);
        let accepting = self.states().filter(accepts).chain(exits.map(|edge| edge.from));
        Ok((accepting.collect(), self.starts(&dialect.starts)))
    }

    /// The same in format 1. mCRL2 rings the start, and others ring accepting states.
    fn plain_marks(&self) -> Result<(Vec<StateId>, Vec<StateId>)> {
        self.states().try_for_each(|state| self.refuse_output(state))?;
        let (accepting, others): (Vec<_>, Vec<_>) = self.states().partition(|&s| self.is_double(s));
        let ringed: Vec<StateId> =
            others.into_iter().filter(|&s| self.has(s, "peripheries=2")).collect();
        let starts = self.starts(&[]);
        match ringed[..] {
            [] => Ok((accepting, starts)),
            [_] if starts.is_empty() && accepting.is_empty() => Ok((accepting, ringed)),
            [state, ..] => {
                let cause = "`peripheries=2` may mean start or acceptance here; \
                             mark acceptance with `shape=doublecircle`";
                Err(self.source.error(self.document.nodes[state].offset, cause))
            }
        }
    }

    /// Ignoring a Moore machine's outputs would call different machines equal.
    fn refuse_output(&self, state: StateId) -> Result<()> {
        let node = &self.document.nodes[state];
        let Some(label) = self.document.value(node.attributes, "label") else { return Ok(()) };
        let text = if label.is_html {
            label.raw.to_lowercase().replace("</sub>", "")
        } else {
            label.raw.to_string()
        };
        if text.contains(['/', '|']) && text != self.document.names[state] {
            let cause = "this node's label has an output, as in a Moore machine, \
                         which the plain reading would lose";
            return Err(self.source.error(node.offset, cause));
        }
        Ok(())
    }

    fn start(&self, given: Option<&str>, marked: &[StateId]) -> Result<StateId> {
        const ASK: &str = "name the start state with --start";
        Err(self.fault(match (given, marked) {
            (Some(name), _) => match self.document.names.find(name) {
                Some(node) if self.roles[node] == Role::State => return Ok(node),
                _ => format!("--start {name}: there is no such state"),
            },
            (None, &[state]) => return Ok(state),
            (None, []) => format!("no edge from `__start0` marks the start; {ASK}"),
            (None, _) => format!("{} states are marked as start; {ASK}", marked.len()),
        }))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(format!("{}: {cause}", self.source.name))
    }
}
