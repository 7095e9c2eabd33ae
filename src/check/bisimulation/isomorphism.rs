//! Isomorphism of graphs: a bijection, or a search for one that comes to nothing.

use rayon::prelude::*;

use super::partition::first_error;
use crate::error::{Result, ensure, reject};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, StateId, Step, Union};
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::label::LabelId;

/// `image` is a bijection that keeps the start, acceptance and transitions  ⊢  left ≅ right
pub fn bijection(left: &Graph, right: &Graph, image: &[StateId]) -> Result<()> {
    let mut is_hit = vec![false; right.state_count()];
    let is_injective = image.iter().all(|state| {
        is_hit.get_mut(state.index()).is_some_and(|hit| !std::mem::replace(hit, true))
    });
    let is_total = image.len() == left.state_count() && image.len() == right.state_count();
    ensure!(is_injective && is_total, "bijection", "the states do not correspond one to one");
    homomorphism(left, right, image)
}

/// `image` is a functional bisimulation.
pub fn functional(left: &Graph, right: &Graph, image: &[StateId]) -> Result<()> {
    let is_map = image.len() == left.state_count()
        && image.iter().all(|state| state.index() < right.state_count());
    ensure!(is_map, "map-shape", "each state needs one image in the other graph");
    homomorphism(left, right, image)
}

/// As that, once `image` is known to have a state for each state.
fn homomorphism(left: &Graph, right: &Graph, image: &[StateId]) -> Result<()> {
    ensure!(image[left.start] == right.start, "map-start", "the starts do not correspond");
    let labels: Vec<Option<LabelId>> =
        left.labels.iter().map(|label| right.label_id(label)).collect();
    first_error(left.par_states().map_init(Vec::new, |row, state| {
        let other = image[state];
        let pair = || format!("states {} and {} correspond", left.name(state), right.name(other));
        let accept_alike = left.accepting[state] == right.accepting[other];
        ensure!(accept_alike, "map-acceptance", "{}, but only one accepts", pair());
        row.clear();
        row.extend(left.steps(state).iter().map(|step| (labels[step.label], image[step.target])));
        row.sort_unstable();
        row.dedup();
        let steps = right.steps(other).iter().map(|step| (Some(step.label), step.target));
        ensure!(steps.eq(row.iter().copied()), "map-moves", "{}, but move differently", pair());
        Ok(())
    }))
}

id_type!(Colour);

/// Colours the states of a union so that any isomorphism of its halves keeps the colours.
#[derive(Clone)]
pub struct Colouring<'a> {
    union: &'a Union,
    pub colours: Vec<Colour>,
}

impl<'a> Colouring<'a> {
    /// By acceptance, and by the distance from the start.
    pub fn new(union: &'a Union) -> Self {
        let graph = &union.graph;
        let mut distances: Vec<Option<u32>> = vec![None; graph.state_count()];
        let mut queue = std::collections::VecDeque::from(union.starts.map(|start| (start, 0)));
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(graph.steps(state).iter().map(|step| (step.target, distance + 1)));
            }
        }
        let mut palette = Interner::default();
        Self {
            union,
            colours: graph
                .states()
                .map(|s| palette.intern((distances[s], graph.accepting[s])))
                .collect(),
        }
    }

    /// Assumes that the isomorphism takes the one state to the other.
    pub fn assuming(&self, pair: [StateId; 2]) -> Self {
        let mut colouring = self.clone();
        pair.into_iter().for_each(|state| colouring.colours[state] = Colour(u32::MAX));
        colouring
    }

    /// Splits colours by the steps into and out of each state, until none splits. Says whether
    /// both halves then have each colour equally often, as an isomorphism needs.
    pub fn refine(&mut self, budget: &mut Budget) -> Result<bool> {
        let (graph, mut count) = (&self.union.graph, 0);
        loop {
            budget.spend(graph.state_count() + graph.transition_count())?;
            let mut around: Vec<Vec<(bool, LabelId, Colour)>> =
                vec![Vec::new(); graph.state_count()];
            for state in graph.states() {
                for &Step { label, target } in graph.steps(state) {
                    around[state].push((true, label, self.colours[target]));
                    around[target].push((false, label, self.colours[state]));
                }
            }
            let mut palette = Interner::default();
            for (colour, mut around) in self.colours.iter_mut().zip(around) {
                around.sort_unstable();
                *colour = palette.intern((*colour, around));
            }
            let mut colours = self.colours.clone();
            let (left, right) = colours.split_at_mut(self.union.left_states);
            left.sort_unstable();
            right.sort_unstable();
            let is_balanced = left == right;
            if !is_balanced || palette.len() == count {
                return Ok(is_balanced);
            }
            count = palette.len();
        }
    }

    /// The states of the second graph to which an isomorphism could take this one, last first.
    pub fn candidates(&self, state: StateId) -> Vec<StateId> {
        let right = self.union.graph.states().skip(self.union.left_states);
        right.rev().filter(|&other| self.colours[other] == self.colours[state]).collect()
    }
}

/// the colours of the halves differ, or every image of a chosen state is refuted  ⊢  left ≇ right
///
/// Wherever colours leave room for an isomorphism, the next choice names a state of the first
/// graph, and each of its candidates is refuted in turn.
pub fn refute(union: &Union, choices: &[StateId], limits: &Limits) -> Result<()> {
    let (mut choices, mut budget) = (choices.iter(), limits.step_budget());
    let mut open: Vec<(Colouring, StateId, Vec<StateId>)> = Vec::new();
    let mut next = Some(Colouring::new(union));
    while let Some(mut colouring) = next.take() {
        if colouring.refine(&mut budget)? {
            let Some(&state) = choices.next().filter(|state| state.index() < union.left_states)
            else {
                reject!("choices-complete", "a case is left in which the graphs may be isomorphic");
            };
            let candidates = colouring.candidates(state);
            open.push((colouring, state, candidates));
        }
        while let (None, Some((colouring, state, candidates))) = (&next, open.last_mut()) {
            match candidates.pop() {
                Some(other) => next = Some(colouring.assuming([*state, other])),
                None => drop(open.pop()),
            }
        }
    }
    ensure!(choices.next().is_none(), "choices-complete", "a choice is left over");
    Ok(())
}
