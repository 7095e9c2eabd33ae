//! Why no star expression is bisimilar to a graph, for a person.

use super::{STUCK, named_collapse};
use crate::cert::loops::Evidence;
use crate::check::loops::peeling::{self, Layer, Move};
use crate::check::loops::table;
use crate::error::Result;
use crate::explain::listing;
use crate::export::View;
use crate::export::dot::{Attributes, Drawing};
use crate::export::formula::readable;
use crate::syntax::graph::{Graph, StateId, Step};

/// How many moves a sentence names.
const NAMED_MOVES: usize = 8;

pub struct Told {
    pub reason: String,
    pub text: String,
    /// The collapse.
    pub graph: Graph,
    /// The states that the reason is about, sorted.
    states: Vec<StateId>,
}

/// Nothing, for evidence of another kind.
pub fn told(view: &View, evidence: &Evidence) -> Result<Option<Told>> {
    let cx = &view.cx;
    Ok(Some(match evidence {
        Evidence::Unpeeled { collapse, state } => {
            let graph = named_collapse(cx, collapse)?;
            let mut layers = peeling::check(&graph, *state, cx.limits)?;
            let last = layers.pop().expect("one layer does not pass");
            let cut = |Layer { states, head, .. }: &Layer| {
                format!("from states {}, cut {}", names(&graph, states), moves(&graph, head))
            };
            let (mut reason, mut text) = (fault(&graph, &last), String::new());
            if !layers.is_empty() {
                reason = format!("once the outer loops are cut, {reason}");
                text = format!(
                    "The outer loops are cut first. A state that has all the cut moves loses them, and accepts:\n{}",
                    listing(view.full, layers.iter().map(cut))
                );
            }
            let exit = |&(state, own): &(StateId, Move)| {
                format!("{}: {}", graph.name(state), moves(&graph, &[own]))
            };
            text += &format!(
                "States {} of the collapse are strongly connected. A star would give each of them \
                 that has an exit\nall the exits, and a common step back. Their exits are:\n{}",
                names(&graph, &last.states),
                listing(view.full, last.exits.iter().map(exit)),
            );
            Told { reason, text, graph, states: last.states }
        }
        Evidence::Table { collapse, part, rows } => {
            let graph = named_collapse(cx, collapse)?;
            let (table, missing) = table::check(&graph, part, rows, cx.limits)?;
            let line = |(place, row): (&Vec<Step>, &Vec<StateId>)| {
                let step = |step: &Step| Some(Step { target: part[step.target], ..*step });
                let place: Vec<Move> = place.iter().map(step).collect();
                let row = if row.is_empty() { "no state".into() } else { names(&graph, row) };
                format!("{{{}}}: {row}", moves(&graph, &place))
            };
            let (states, missing) = (names(&graph, part), graph.name(missing));
            let text = format!(
                "Take only the steps among states {states} of the collapse. For each set of them,\n\
                 these are all the states that can be an expression followed by that set:\n{}\
                 The empty set lacks {missing}, so that is no expression.\n",
                listing(view.full, table.places.iter().zip(rows).map(line)),
            );
            let reason = format!("no nesting of stars gives the cycles among states {states}");
            Told { reason, text, graph, states: part.clone() }
        }
        _ => return Ok(None),
    }))
}

/// The numbers of a collapse mean nothing to a reader, so these go by their names.
fn names(graph: &Graph, states: &[StateId]) -> String {
    let mut states = states.to_vec();
    states.sort_by_cached_key(|&state| {
        let name = graph.name(state);
        (name.len(), name)
    });
    super::names(graph, &states)
}

fn fault(graph: &Graph, Layer { states, exits, head }: &Layer) -> String {
    let mut leavers: Vec<StateId> = exits.iter().map(|exit| exit.0).collect();
    leavers.dedup();
    let (states, leavers) = (names(graph, states), names(graph, &leavers));
    match exits.iter().find(|(_, own)| head.binary_search(own).is_err()) {
        Some(&(_, own)) => format!(
            "the cycles among states {states} can be left at {leavers}, but only some of these have the exit {}",
            moves(graph, &[own])
        ),
        None => format!(
            "the cycles among states {states} can be left at {leavers}, which share no step back into them"
        ),
    }
}

fn moves(graph: &Graph, moves: &[Move]) -> String {
    let words = |own: &Move| match own {
        Some(step) => {
            format!("-{}-> {}", readable(&graph.labels[step.label]), graph.name(step.target))
        }
        None => "acceptance".to_owned(),
    };
    let rest =
        (moves.len() > NAMED_MOVES).then(|| format!("and {} more", moves.len() - NAMED_MOVES));
    Vec::from_iter(moves.iter().take(NAMED_MOVES).map(words).chain(rest)).join(", ")
}

impl Told {
    /// The states of the reason and the steps among them stand out, and the rest is grey.
    pub fn draw(&self) -> Drawing {
        let is_shown = |state: StateId| self.states.binary_search(&state).is_ok();
        let paint = |is_shown: bool| -> Attributes {
            let (colour, width) = if is_shown { (STUCK, "2.2") } else { ("gray55", "1") };
            vec![("color", colour.into()), ("fontcolor", colour.into()), ("penwidth", width.into())]
        };
        let on_step =
            |state: StateId, step: Step, _| paint(is_shown(state) && is_shown(step.target));
        let mut drawing = Drawing::new("LR");
        drawing.graph("", &self.graph, |state| paint(is_shown(state)), on_step);
        drawing
    }
}
