//! That no star expression is bisimilar to a subject.

use super::folder::{Fact, Folder};
use super::quotient;
use super::script::Script;
use super::subject::Subject;
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::Equivalence::Strong;
use crate::check::Context;
use crate::check::loops::peeling::{self, Layer, Move};
use crate::check::loops::table;
use crate::error::Result;
use crate::syntax::graph::{Graph, StateId, Step};

/// In Coq, a state that accepts after a cut is known by a move that it had: the key.
pub fn unpeeled(
    folder: &mut Folder,
    cx: &Context,
    collapse: &Quotient,
    state: StateId,
) -> Result<Fact> {
    refuted(folder, cx, collapse, "PeelingCheck.inexpressible", |data, graph| {
        let layers = peeling::check(graph, state, cx.limits)?;
        let (mut key, mut lost, mut inner): (Move, Vec<Move>, _) = (None, Vec::new(), Vec::new());
        for (index, (outer, Layer { states, .. })) in layers.iter().zip(&layers[1..]).enumerate() {
            if !outer.head.contains(&None) {
                (key, lost) = (outer.exits[0].1, Vec::new());
            }
            lost.extend(&outer.head);
            let moves: Vec<String> = lost.iter().map(|&own| written(data, graph, own)).collect();
            let moves = data.list(&format!("lost{index}"), "move", moves);
            let members = data.list(&format!("members{index}"), "N", states);
            inner.push(format!("Build_layer {members} ({}) {moves}", written(data, graph, key)));
        }
        let exits =
            telling_exits(&layers[layers.len() - 1]).map(|own| written(data, graph, own.or(key)));
        Ok(vec![
            data.table("outermost", "N", &layers[0].states),
            data.table("layers", "layer", inner),
            data.table("exits", "move", exits),
            state.to_string(),
        ])
    })
}

/// An exit that is not in the head, and one of a state that lacks it. Or else any exit, twice.
fn telling_exits(Layer { exits, head, .. }: &Layer) -> [Move; 2] {
    let stray = exits.iter().find(|(_, own)| head.binary_search(own).is_err()).unwrap_or(&exits[0]);
    let other = exits.iter().find(|&&(state, _)| exits.binary_search(&(state, stray.1)).is_err());
    [stray.1, other.unwrap_or(stray).1]
}

pub fn tabled(
    folder: &mut Folder,
    cx: &Context,
    collapse: &Quotient,
    part: &[StateId],
    rows: &[Vec<StateId>],
) -> Result<Fact> {
    refuted(folder, cx, collapse, "PlacesCheck.inexpressible", |data, graph| {
        let (table, mut places) = (table::check(graph, part, rows, cx.limits)?.0, Vec::new());
        for (index, (place, row)) in table.places.iter().zip(rows).enumerate().skip(1) {
            let step = |step: &Step| pair(data, graph, Step { target: part[step.target], ..*step });
            let steps: Vec<String> = place.iter().map(step).collect();
            let steps = data.list(&format!("place{index}"), "string * N", steps);
            places.push(format!("({steps}, {})", data.list(&format!("row{index}"), "N", row)));
        }
        Ok(vec![
            data.table("part", "N", part),
            data.table("first_row", "N", &rows[0]),
            data.table("places", "list (string * N) * list N", places),
        ])
    })
}

/// `evidence` writes the theorem's further arguments, given the collapse.
fn refuted(
    folder: &mut Folder,
    cx: &Context,
    collapse: &Quotient,
    theorem: &'static str,
    evidence: impl FnOnce(&mut Script, &Graph) -> Result<Vec<String>>,
) -> Result<Fact> {
    let subject = Subject::numbered(folder, cx, 0)?;
    let (q, [onto, minimal]) = quotient::collapse(folder, cx, &subject, Strong, collapse)?;
    folder.import("Expression");
    folder.require("Expressible");
    let data = evidence(&mut folder.evidence, &q.graph)?;
    let arguments: Vec<&str> =
        [&onto.proof, &minimal.proof].into_iter().chain(&data).map(String::as_str).collect();
    let statement = format!("forall r, ~ bisimilar {} (interpretation r)", subject.link.process);
    Ok(folder.fact("inexpressible", statement, theorem, &arguments))
}

fn pair(data: &mut Script, graph: &Graph, step: Step) -> String {
    format!("({}, {})", data.label(&graph.labels[step.label]), step.target)
}

fn written(data: &mut Script, graph: &Graph, own: Move) -> String {
    own.map_or("None".to_owned(), |step| format!("Some {}", pair(data, graph, step)))
}
