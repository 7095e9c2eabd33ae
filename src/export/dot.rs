//! Writes DOT, and has Graphviz draw it. Every name and value is quoted.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::syntax::graph::{Graph, StateId, Step};

pub type Attributes = Vec<(&'static str, String)>;

/// A picture that is being built.
pub struct Drawing {
    text: String,
    clusters: usize,
    edges: usize,
}

impl Drawing {
    /// `direction` is Graphviz's `rankdir`: `LR` or `TB`.
    pub fn new(direction: &'static str) -> Self {
        let text = format!(
            "digraph {{\n  rankdir={direction};\n  fontname=\"Helvetica\";\n  \
             node [shape=circle, fontname=\"Helvetica\", fontsize=11, margin=0.04, width=0.35];\n  \
             edge [fontname=\"Helvetica\", fontsize=12, arrowsize=0.7];\n"
        );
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
        for state in graph.states() {
            // Our reader takes these two for the output of a Moore machine.
            let mut attributes = vec![("label", graph.name(state).replace(['/', '|'], "_"))];
            attributes.extend(graph.accepting[state].then(|| ("shape", "doublecircle".to_owned())));
            attributes.extend(on_state(state));
            self.node(&id(state), &attributes);
        }
        self.start(prefix, &id(graph.start));
        for state in graph.states() {
            for (&step, index) in graph.steps(state).iter().zip(graph.rows.range(state)) {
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

    pub fn edges(&self) -> usize {
        self.edges
    }

    pub fn dot(&self) -> String {
        format!("{}}}\n", self.text)
    }

    /// Runs Graphviz. `format` is one of its own, such as `svg`.
    pub fn render(&self, format: &str) -> Result<Vec<u8>> {
        let failed = |error: std::io::Error| {
            Error::input(format!(
                "cannot run `dot`: {error}; install Graphviz, or write a .dot file"
            ))
        };
        let mut command = Command::new("dot");
        command.arg(format!("-T{format}")).stdin(Stdio::piped());
        let mut child =
            command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(failed)?;
        let (input, text) = (child.stdin.take(), self.dot());
        let output = std::thread::scope(|scope| {
            // If Graphviz stops reading, its exit status tells why.
            scope.spawn(|| input.map(|mut input| input.write_all(text.as_bytes())));
            child.wait_with_output().map_err(failed)
        })?;
        if !output.status.success() {
            let cause = String::from_utf8_lossy(&output.stderr);
            return Err(Error::input(format!("Graphviz failed: {}", cause.trim())));
        }
        Ok(output.stdout)
    }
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
