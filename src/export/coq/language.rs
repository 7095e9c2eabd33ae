//! Evidence for `LanguageCheck.v`: a word, or inclusions between languages of states.

use super::folder::Folder;
use super::quotient::Part;
use super::subject::Subject;
use crate::cert::Text;
use crate::check::bisimulation::closure::SilentCloser;
use crate::check::bisimulation::partition;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Union};

pub fn word(folder: &mut Folder, word: &[Text]) -> String {
    let letters: Vec<String> = word.iter().map(|letter| folder.evidence.label(&letter.0)).collect();
    folder.evidence.table("telling_word", "string", letters)
}

/// A proof that the listings have the same language. `blocks` is a strong bisimulation on both.
pub fn equivalent(
    folder: &mut Folder,
    sides: [&Subject; 2],
    blocks: &[StateId],
    limits: &Limits,
) -> Result<String> {
    let union = Union::new(&sides[0].graph, &sides[1].graph);
    let (graph, starts) =
        (partition::strong(&union.graph, blocks)?, union.starts.map(|s| blocks[s]));
    let common = folder.evidence.graph("common", &graph);
    let [(left, onto_left), (right, onto_right)] = Part::halves(sides, &union).map(|part| {
        let quotient = part.restart(folder, &common, blocks);
        let proof = part.onto(folder, &quotient, blocks);
        (quotient, proof)
    });
    let mut pairs = Vec::new();
    for (state, set) in inclusions(&graph, starts, limits)? {
        let set = folder.evidence.list(&format!("set{}", pairs.len()), "N", set);
        pairs.push(format!("({state}, {set})"));
    }
    let pairs = folder.evidence.table("included", "N * list N", pairs);
    let proof = folder.checked(
        "same_language",
        format!("language_equivalent {left} {right}"),
        "LanguageCheck.equivalent",
        &[&common, &starts[0].to_string(), &starts[1].to_string(), &pairs],
    );
    let arguments = ["LanguageCheck.language_respects", &onto_left, &onto_right, &proof];
    Ok(folder.apply("ProcessFacts.carry", &arguments))
}

/// Pairs of a state and a set that has all its words, closed under steps. A pair is left out if
/// one with a smaller set is there: the antichains of De Wulf, Doyen, Henzinger and Raskin.
fn inclusions(
    graph: &Graph,
    [left, right]: [StateId; 2],
    limits: &Limits,
) -> Result<Vec<(StateId, Vec<StateId>)>> {
    let (mut closer, mut budget) = (SilentCloser::new(graph), limits.step_budget());
    let mut sets: Vec<Vec<Vec<StateId>>> = vec![Vec::new(); graph.state_count()];
    let mut todo = std::collections::VecDeque::from([(left, vec![right]), (right, vec![left])]);
    while let Some((state, mut set)) = todo.pop_front() {
        set.sort_unstable();
        set.dedup();
        budget.spend(set.len() + sets[state].len())?;
        let has = |state: &StateId| set.binary_search(state).is_ok();
        if has(&state) || sets[state].iter().any(|smaller| smaller.iter().all(has)) {
            continue;
        }
        let closed = closer.close(set.clone());
        sets[state].push(set);
        for step in graph.steps(state) {
            let steps = closed.iter().flat_map(|&s| graph.steps_by(s, Some(step.label)));
            let next: Vec<StateId> = match Some(step.label) == closer.tau {
                true => closed.clone(),
                false => steps.map(|step| step.target).collect(),
            };
            budget.spend(closed.len() + next.len())?;
            todo.push_back((step.target, next));
        }
    }
    let pairs = graph.states().zip(sets);
    Ok(pairs.flat_map(|(state, sets)| sets.into_iter().map(move |set| (state, set))).collect())
}
