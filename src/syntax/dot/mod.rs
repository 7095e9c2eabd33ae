//! Reads a DOT drawing as a process graph, or as a graph with loop levels.

pub mod drawing;
mod lexer;
pub mod parser;
mod text;

use self::drawing::Drawing;
use self::parser::Edge;
use super::builder::Builder;
use super::dialect::Dialect;
use super::graph::{Graph, StateId, Step};
use super::ids::HashMap;
use super::source::Source;
use crate::error::Result;
use crate::limits::{Budget, Limits};

/// A graph with a level for each transition, in the order of its rows. Level 0 is a body step.
#[derive(Clone, Debug)]
pub struct Labelling {
    pub graph: Graph,
    pub levels: Vec<u32>,
}

pub fn read(
    source: &Source,
    start: Option<&str>,
    dialect: Option<&Dialect>,
    limits: &Limits,
) -> Result<Builder> {
    let document = parser::parse(source, dialect.is_some(), limits)?;
    let drawing = Drawing::new(source, &document, dialect)?;
    drawing.builder(start, &mut limits.step_budget(), |edge, budget| {
        actions(drawing.edge_label(edge, budget)?, dialect, budget)
    })
}

fn actions(label: String, dialect: Option<&Dialect>, budget: &mut Budget) -> Result<Vec<String>> {
    match dialect {
        Some(dialect) => dialect.actions(&label, budget),
        None => Ok(vec![label]),
    }
}

/// Reads levels too: `level=2`, or a label `a [2]`. `finish` makes the graph, and `relabel` says
/// which label an action has in it, or that it has become acceptance.
pub fn read_labelling(
    source: &Source,
    (start, dialect): (Option<&str>, Option<&Dialect>),
    limits: &Limits,
    finish: impl FnOnce(Builder) -> Result<Graph>,
    relabel: impl Fn(&str) -> Option<String>,
) -> Result<Labelling> {
    let document = parser::parse(source, dialect.is_some(), limits)?;
    let drawing = Drawing::new(source, &document, dialect)?;
    let mut written = Vec::new();
    let graph = finish(drawing.builder(start, &mut limits.step_budget(), |edge, budget| {
        let (label, level) = label_and_level(&drawing, edge, budget)?;
        let actions = actions(label, dialect, budget)?;
        written
            .extend(actions.iter().map(|a| (edge.offset, edge.from, relabel(a), edge.to, level)));
        Ok(actions)
    })?)?;
    let mut state_of = vec![None; document.nodes.len()];
    for state in graph.states() {
        if let Some(node) = document.names.find(&graph.name(state)) {
            state_of[node] = Some(state);
        }
    }
    let mut given: HashMap<(StateId, Step), u32> = HashMap::default();
    for (offset, from, label, to, level) in written {
        if label.is_none() && level != 0 {
            return Err(source.error(offset, "this edge marks acceptance, so it has no level"));
        }
        let label = label.and_then(|label| graph.label_id(&label));
        if let (Some(from), Some(label), Some(target)) = (state_of[from], label, state_of[to])
            && *given.entry((from, Step { label, target })).or_insert(level) != level
        {
            return Err(source.error(offset, "this transition already has another level"));
        }
    }
    // A step that the reading adds, such as an output, is a body step.
    let steps = graph.states().flat_map(|s| graph.steps(s).iter().map(move |&step| (s, step)));
    let levels = steps.map(|transition| given.get(&transition).copied().unwrap_or(0)).collect();
    Ok(Labelling { graph, levels })
}

pub fn label_and_level(
    drawing: &Drawing,
    edge: &Edge,
    budget: &mut Budget,
) -> Result<(String, u32)> {
    let label = drawing.edge_label(edge, budget)?;
    let attribute = drawing.document.value(edge.attributes, "level");
    let (action, level) = match label.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        Some((action, level)) if attribute.is_none() => (action.trim_end(), level),
        _ => (label.as_str(), attribute.map_or("", |level| &level.raw)),
    };
    match level.trim() {
        "" | "br" => Ok((action.to_owned(), 0)),
        number => number.parse().map(|level| (action.to_owned(), level)).map_err(|_| {
            drawing.source.error(edge.offset, format!("the level `{number}` is not a whole number"))
        }),
    }
}
