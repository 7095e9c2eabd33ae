//! Writes DOT, and has Graphviz draw it. Every name and value is quoted.

use std::fmt::Write as _;

use super::graphviz;
use crate::error::Result;
use crate::syntax::dialect::{OUTPUT, output_label};
use crate::syntax::graph::{Graph, StateId, Step};

pub type Attributes = Vec<(&'static str, String)>;

/// By these lines our own drawings are known, in which each label is just one action.
const DEFAULTS: &str = "  fontname=\"Helvetica\";
  node [shape=circle, fontname=\"Helvetica\", fontsize=11, margin=0.04, width=0.35];
  edge [fontname=\"Helvetica\", fontsize=12, arrowsize=0.7];
";

/// In our drawings, this marks a state whose label has an output.
pub const MOORE: &str = " class=\"moore\"";

pub fn is_ours(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).skip(2);
    DEFAULTS.lines().all(|line| lines.next() == Some(line.trim()))
}

/// A picture that is being built.
pub struct Drawing {
    text: String,
    clusters: usize,
    edges: usize,
}

impl Drawing {
    /// `direction` is Graphviz's `rankdir`: `LR` or `TB`.
    pub fn new(direction: &'static str) -> Self {
        let text = format!("digraph {{\n  rankdir={direction};\n{DEFAULTS}");
        Self { text, clusters: 0, edges: 0 }
    }

    /// A graph as our reader takes it back, with its states in the same order.
    pub fn of(graph: &Graph) -> Self {
        let mut drawing = Self::new("LR");
        drawing.graph("", graph, |_| Vec::new(), |_, _, _| Vec::new());
        drawing
    }

    pub fn node(&mut self, id: &str, attributes: &[(&str, impl AsRef<str>)]) {
        self.statement(&quote(id), attributes);
    }

    pub fn edge(&mut self, from: &str, to: &str, attributes: &[(&str, impl AsRef<str>)]) {
        self.edges += 1;
        self.statement(&format!("{} -> {}", quote(from), quote(to)), attributes);
    }

    /// Marks a start with an arrow from nowhere. Each start in a drawing has its own `prefix`.
    pub fn start(&mut self, prefix: &str, id: &str) {
        let marker = format!("{prefix}__start0");
        self.node(&marker, &[("shape", "none"), ("label", ""), ("width", "0"), ("height", "0")]);
        self.edge(&marker, id, &[] as &[(&str, &str)]);
    }

    /// Puts a frame with a title round whatever `fill` draws.
    pub fn cluster(&mut self, title: &str, fill: impl FnOnce(&mut Self)) {
        self.clusters += 1;
        let (number, title) = (self.clusters, quote(title));
        let _ = writeln!(self.text, "  subgraph cluster_{number} {{ label={title}; color=gray70;");
        fill(self);
        self.text += "  }\n";
    }

    /// Adds a graph. `on_step` is given the source, the step and its place among all steps.
    pub fn graph(
        &mut self,
        prefix: &str,
        graph: &Graph,
        on_state: impl Fn(StateId) -> Attributes,
        on_step: impl Fn(StateId, Step, usize) -> Attributes,
    ) {
        let id = |state: StateId| format!("{prefix}s{state}");
        // Where `moore_output` is more than an output, it stays on the edges.
        let is_moore = graph.labels.iter().any(|label| label.contains(OUTPUT))
            && graph.states().all(|state| {
                let shown = graph
                    .steps(state)
                    .iter()
                    .filter(|step| graph.labels[step.label].contains(OUTPUT));
                shown.count() == usize::from(output(graph, state).is_some())
            });
        let output = |graph, state| is_moore.then(|| output(graph, state)).flatten();
        for state in graph.states() {
            // Our reader takes these two for the output of a Moore machine.
            let name = graph.name(state).replace(['/', '|'], "_");
            let mut attributes = match output(graph, state) {
                Some((_, output)) => {
                    vec![("label", format!("{name} | {output}")), ("class", "moore".to_owned())]
                }
                None => vec![("label", name)],
            };
            attributes.extend(graph.accepting[state].then(|| ("shape", "doublecircle".to_owned())));
            attributes.extend(on_state(state));
            self.node(&id(state), &attributes);
        }
        self.start(prefix, &id(graph.start));
        for state in graph.states() {
            let shown = output(graph, state).map(|(step, _)| step);
            let steps = graph.steps(state).iter().zip(graph.rows.range(state));
            for (&step, index) in steps.filter(|(step, _)| Some(**step) != shown) {
                let mut attributes = vec![("label", graph.labels[step.label].clone())];
                attributes.extend(on_step(state, step, index));
                self.edge(&id(state), &id(step.target), &attributes);
            }
        }
    }

    fn statement(&mut self, head: &str, attributes: &[(&str, impl AsRef<str>)]) {
        // A later value replaces an earlier one.
        let is_last = |index: usize| {
            attributes[index + 1..].iter().all(|later| later.0 != attributes[index].0)
        };
        let attributes: Vec<_> = (0..attributes.len())
            .filter(|&index| is_last(index))
            .map(|index| &attributes[index])
            .collect();
        let pairs: Vec<String> = attributes
            .iter()
            .map(|(key, value)| format!("{key}={}", quote(value.as_ref())))
            .collect();
        let list =
            if pairs.is_empty() { String::new() } else { format!(" [{}]", pairs.join(", ")) };
        let _ = writeln!(self.text, "  {head}{list};");
    }

    pub fn dot(&self) -> String {
        format!("{}}}\n", self.text)
    }

    /// Has Graphviz draw it. `format` is one of its own, such as `svg`.
    pub fn render(&self, format: &str) -> Result<Vec<u8>> {
        // Only what `quote` found unprintable is written so, and SVG cannot hold it.
        graphviz::render(&self.dot().replace("&#x", "\\\\u"), self.edges, format)
    }
}

/// The loop that shows a state's output, and that output, if a node's label can hold it.
fn output(graph: &Graph, state: StateId) -> Option<(Step, &str)> {
    graph.steps(state).iter().filter(|step| step.target == state).find_map(|&step| {
        let text =
            graph.labels[step.label].strip_prefix(OUTPUT)?.strip_prefix('(')?.strip_suffix(')')?;
        (text.trim() == text && output_label(text).is_ok()).then_some((step, text))
    })
}

/// Graphviz reads backslash escapes and entities in a label, and our reader trims round a slash.
fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, c) in text.char_indices() {
        match c {
            '"' | '\\' | '\n' => quoted.extend(c.escape_default()),
            '&' => quoted += "&amp;",
            '/' if text[..index].ends_with(char::is_whitespace)
                || text[index + 1..].starts_with(char::is_whitespace) =>
            {
                quoted += "\\/"
            }
            '\t' => quoted.push(c),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                let _ = write!(quoted, "&#x{:04x};", u32::from(c));
            }
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// Colours that stay apart for people who are colour-blind (Okabe and Ito).
pub fn colour(number: usize) -> &'static str {
    const COLOURS: [&str; 6] = ["#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#D55E00"];
    COLOURS[number % COLOURS.len()]
}
