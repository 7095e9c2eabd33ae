//! Searches for an isomorphism between strongly bisimilar graphs.

use crate::check::bisimulation::isomorphism::Colouring;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::prove::deeply;
use crate::syntax::graph::{StateId, Step, Union};
use crate::syntax::ids::Id;

/// A bijection, or the choices that show there is none. `blocks` is strong bisimilarity.
pub fn search(
    union: &Union,
    blocks: &[StateId],
    limits: &Limits,
) -> Result<Result<Vec<StateId>, Vec<StateId>>> {
    if let Some(bijection) = guess(union, |state| blocks[state].0) {
        return Ok(Ok(bijection));
    }
    let mut choices = Vec::new();
    let found = branch(union, Colouring::new(union), &mut choices, &mut limits.step_budget())?;
    Ok(found.ok_or(choices))
}

fn branch(
    union: &Union,
    mut colouring: Colouring,
    choices: &mut Vec<StateId>,
    budget: &mut Budget,
) -> Result<Option<Vec<StateId>>> {
    if !colouring.refine(budget)? {
        return Ok(None);
    }
    if let Some(bijection) = guess(union, |state| colouring.colours[state].0) {
        return Ok(Some(bijection));
    }
    let mut counts = vec![0_u32; union.graph.state_count()];
    colouring.colours.iter().for_each(|&colour| counts[colour] += 1);
    let count = |state: &StateId| counts[colouring.colours[*state]];
    let ambiguous = union.graph.states().take(union.left_states).filter(|state| count(state) > 2);
    let state = ambiguous
        .min_by_key(count)
        .expect("stable colours that are all distinct are an isomorphism");
    choices.push(state);
    for other in colouring.candidates(state).into_iter().rev() {
        let found = deeply(|| branch(union, colouring.assuming([state, other]), choices, budget))?;
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Walks both graphs from their starts, and pairs new states of one colour in their order. That
/// settles minimal graphs, trees and most symmetric ones without any search.
fn guess(union: &Union, colour: impl Fn(StateId) -> u32) -> Option<Vec<StateId>> {
    let (graph, [left, right]) = (&union.graph, union.starts);
    if graph.state_count() != 2 * union.left_states {
        return None;
    }
    let mut partner: Vec<Option<StateId>> = vec![None; graph.state_count()];
    (partner[left], partner[right]) = (Some(right), Some(left));
    let mut todo = vec![[left, right]];
    while let Some(pair @ [left, right]) = todo.pop() {
        let [ours, theirs] = pair.map(|state| {
            let mut steps: Vec<Step> = graph.steps(state).to_vec();
            steps.retain(|step| partner[step.target].is_none());
            steps.sort_by_key(|step| (step.label, colour(step.target)));
            steps
        });
        for (ours, theirs) in ours.iter().zip(&theirs) {
            if partner[ours.target].is_none() && partner[theirs.target].is_none() {
                (partner[ours.target], partner[theirs.target]) =
                    (Some(theirs.target), Some(ours.target));
                todo.push([ours.target, theirs.target]);
            }
        }
        let (ours, theirs) = (graph.steps(left), graph.steps(right));
        let is_matched = |step: &Step| {
            partner[step.target]
                .is_some_and(|target| theirs.binary_search(&Step { target, ..*step }).is_ok())
        };
        if graph.accepting[left] != graph.accepting[right]
            || ours.len() != theirs.len()
            || !ours.iter().all(is_matched)
        {
            return None;
        }
    }
    let image = |other: &Option<StateId>| {
        other.map(|other| StateId::new(other.index() - union.left_states))
    };
    partner[..union.left_states].iter().map(image).collect()
}
