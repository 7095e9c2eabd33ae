//! Writes data as Coq source, so that a user's text stays data and large tables load quickly.

use std::fmt::{Display, Write as _};

use crate::error::{is_printable, printable};
pub(super) use crate::export::wrap;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::HashMap;

/// Coq recurses on the length of a literal, so longer lists and strings come in parts.
const PART: usize = 400;
/// Coq reads a name far faster than a string. Past this many bytes of labels, they get names.
const SPELLED_BYTES: usize = 4000;
const WIDTH: usize = 100;

/// The body of one Coq file. In it, numerals are of type `N`.
#[derive(Default)]
pub struct Script {
    text: String,
    /// The module's name and a dot, if its definitions are used from another file.
    qualifier: String,
    /// The comments alone, which stay with the theorem if the data go to a file apart.
    comments: String,
    spelled: usize,
    labels: HashMap<String, String>,
}

impl Script {
    pub fn qualified(qualifier: String) -> Self {
        Self { qualifier, ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn comments(&self) -> &str {
        &self.comments
    }

    /// Adds Coq source as it is.
    pub fn line(&mut self, line: impl Display) {
        let _ = writeln!(self.text, "{line}");
    }

    /// Starts a paragraph with a comment. Any text is safe.
    pub fn comment(&mut self, text: &str) {
        // Coq pairs quotes even inside a comment.
        let text = printable(text).replace('"', "''").replace("(*", "( *").replace("*)", "* )");
        let text = wrap(text.split(' '), "", "    ");
        let comment = format!("\n(** {text} *)\n");
        self.text += &comment;
        self.comments += &comment;
    }

    /// Adds a definition, and returns the name that `Claim.v` knows it by.
    pub fn define(&mut self, name: &str, sort: &str, body: impl Display) -> String {
        let (head, body) = (format!("Definition {name} : {sort} :="), body.to_string());
        let gap = if head.len() + body.len() + 2 > WIDTH { "\n  " } else { " " };
        self.line(format_args!("{head}{gap}{body}."));
        format!("{}{name}", self.qualifier)
    }

    /// Defines a `list sort` of any length, and returns the name that `Claim.v` knows it by.
    pub fn table(
        &mut self,
        name: &str,
        sort: &str,
        items: impl IntoIterator<Item = impl Display>,
    ) -> String {
        let body = self.list(name, sort, items);
        self.define(name, &format!("list ({sort})"), body)
    }

    /// A term of type `list sort` for this file. If it is long, its parts are named after `name`.
    pub fn list(
        &mut self,
        name: &str,
        sort: &str,
        items: impl IntoIterator<Item = impl Display>,
    ) -> String {
        let literal =
            |items: &[String]| format!("[{}]", wrap(items.iter().map(String::as_str), ";", "   "));
        let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
        let (mut join, mut parts) = ("", 0);
        while items.len() > PART {
            let mut define = |chunk: &[String]| {
                parts += 1;
                let part = format!("{name}_{parts}");
                self.define(&part, &format!("list ({sort})"), format!("{join}{}", literal(chunk)));
                part
            };
            items = items.chunks(PART).map(&mut define).collect();
            join = "List.concat ";
        }
        if join.is_empty() { literal(&items) } else { format!("({join}{})", literal(&items)) }
    }

    /// A term of type `string` for this file, which needs no brackets. It may add a definition.
    pub fn label(&mut self, label: &str) -> String {
        if let Some(name) = self.labels.get(label) {
            return name.clone();
        }
        self.spelled += label.len() + 1;
        let mut pieces = pieces(label);
        if let [piece] = &pieces[..]
            && piece.starts_with('"')
            && self.spelled <= SPELLED_BYTES
        {
            return pieces.swap_remove(0);
        }
        let name = format!("label{}", self.labels.len());
        let body = match pieces.len() {
            1 => pieces.swap_remove(0),
            _ => format!("String.concat \"\" {}", self.list(&name, "string", pieces)),
        };
        self.define(&name, "string", body);
        self.labels.insert(label.to_owned(), name.clone());
        name
    }

    /// Defines a `graph` with the same numbers, and returns the name that `Claim.v` knows it by.
    pub fn graph(&mut self, name: &str, graph: &Graph) -> String {
        self.numbered_graph(name, graph, |state| state.0.into())
    }

    /// The same with other numbers.
    pub fn numbered_graph(
        &mut self,
        name: &str,
        graph: &Graph,
        number: impl Fn(StateId) -> u64,
    ) -> String {
        let steps = graph.states().flat_map(|s| graph.steps(s).iter().map(move |step| (s, step)));
        let triples: Vec<String> = steps
            .map(|(s, step)| {
                let label = self.label(&graph.labels[step.label]);
                format!("({}, {label}, {})", number(s), number(step.target))
            })
            .collect();
        let transitions = self.list(&format!("{name}_steps"), "N * string * N", triples);
        let accepting = graph.states().filter(|&state| graph.accepting[state]).map(&number);
        let accepting = self.list(&format!("{name}_accepting"), "N", accepting);
        let start = number(graph.start);
        let body = format!(
            "{{| initial := {start}; accepting := {accepting}; transitions :=\n  {transitions} |}}"
        );
        self.define(name, "graph", body)
    }
}

/// Literals and bytes that together spell a text.
fn pieces(text: &str) -> Vec<String> {
    let (mut pieces, mut run, mut previous) = (Vec::new(), String::new(), ' ');
    let flush = |run: &mut String, pieces: &mut Vec<String>| {
        if !run.is_empty() {
            pieces.push(format!("\"{}\"", std::mem::take(run).replace('"', "\"\"")));
        }
    };
    for c in text.chars() {
        // coqdep looks for comments and for the ends of sentences even inside strings.
        if matches!((previous, c), ('(', '*') | ('*', ')') | ('.', ' ')) || run.len() >= PART {
            flush(&mut run, &mut pieces);
        }
        if is_printable(c) {
            run.push(c);
        } else {
            flush(&mut run, &mut pieces);
            pieces.extend(c.encode_utf8(&mut [0; 4]).bytes().map(|code| format!("byte {code}")));
        }
        previous = c;
    }
    flush(&mut run, &mut pieces);
    if pieces.is_empty() { vec!["\"\"".to_owned()] } else { pieces }
}
