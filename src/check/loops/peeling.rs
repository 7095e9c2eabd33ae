//! Confirms that no star expression is bisimilar to a collapse, since a component does not peel.
//! `coq/proofs/PeelingCheck.v` has the proof.
//!
//! The *exits* of a strongly connected component are its acceptance, and its steps to normed states
//! outside. Its *head* is the set of moves that all states with an exit share. It *passes* if the
//! head has every exit, and a step into the component. To *cut* the head, those states lose it and
//! accept. In the collapse of an expression each normed component passes, and so on after the cut.

use crate::error::{Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::HashSet;

/// A step, or else acceptance.
pub type Move = Option<Step>;

/// A component, in the graph that the earlier cuts have left. All lists are sorted.
#[cfg_attr(
    not(feature = "prover"),
    allow(dead_code, reason = "it is for explaining and exporting")
)]
pub struct Layer {
    pub states: Vec<StateId>,
    pub exits: Vec<(StateId, Move)>,
    pub head: Vec<Move>,
}

/// Returns the components round the state, each inside the one before. Only the last does not pass.
pub fn check(graph: &Graph, state: StateId, limits: &Limits) -> Result<Vec<Layer>> {
    let own = |state: StateId| -> Vec<Move> {
        let steps = graph.steps(state).iter().copied().map(Some);
        graph.accepting[state].then_some(None).into_iter().chain(steps).collect()
    };
    let mut moves: Vec<Vec<Move>> = graph.states().map(own).collect();
    let arrivals = graph.states().flat_map(|s| graph.steps(s).iter().map(move |t| (t.target, s)));
    let normed = reaching(arrivals.collect(), graph.states().filter(|&s| graph.accepting[s]));
    ensure!(normed.contains(&state), "peel-normed", "state {state} does not reach acceptance");

    let (mut layers, mut budget) = (Vec::new(), limits.step_budget());
    loop {
        let (mut todo, mut seen, mut arrivals) = (vec![state], HashSet::default(), Vec::new());
        while let Some(source) = todo.pop() {
            if normed.contains(&source) && seen.insert(source) {
                budget.spend(STEPS_PER_MOVE * moves[source].len())?;
                todo.extend(moves[source].iter().flatten().map(|step| step.target));
                arrivals.extend(moves[source].iter().flatten().map(|step| (step.target, source)));
            }
        }
        let component = reaching(arrivals, [state]);
        let is_inner = |own: &Move| own.is_some_and(|step| component.contains(&step.target));
        ensure!(moves[state].iter().any(is_inner), "peel-cycle", "all round state {state} peels");

        let mut states = Vec::from_iter(component.iter().copied());
        states.sort_unstable();
        let is_exit = |own: &Move| !is_inner(own) && own.is_none_or(|s| normed.contains(&s.target));
        let all = states.iter().flat_map(|&s| moves[s].iter().map(move |&own| (s, own)));
        let exits: Vec<(StateId, Move)> = all.filter(|(_, own)| is_exit(own)).collect();
        let mut holders: Vec<StateId> = exits.iter().map(|exit| exit.0).collect();
        holders.dedup();
        // A cut leaves every state normed, so there is an exit.
        let mut head = moves[holders[0]].clone();
        holders.iter().for_each(|&s| head.retain(|own| moves[s].binary_search(own).is_ok()));

        let is_in_head = |own: &Move| head.binary_search(own).is_ok();
        let passes = head.iter().any(is_inner) && exits.iter().all(|(_, own)| is_in_head(own));
        for &holder in &holders {
            moves[holder].retain(|own| !is_in_head(own));
            moves[holder].insert(0, None);
        }
        layers.push(Layer { states, exits, head });
        if !passes {
            return Ok(layers);
        }
    }
}

/// Each layer hashes, sorts and keeps its moves.
const STEPS_PER_MOVE: usize = 4;

/// The states that reach a goal, by steps that are given as their target and their source.
fn reaching(
    mut arrivals: Vec<(StateId, StateId)>,
    goals: impl IntoIterator<Item = StateId>,
) -> HashSet<StateId> {
    arrivals.sort_unstable();
    let (mut todo, mut found) = (Vec::from_iter(goals), HashSet::default());
    while let Some(state) = todo.pop() {
        if found.insert(state) {
            let later = &arrivals[arrivals.partition_point(|arrival| arrival.0 < state)..];
            todo.extend(
                later.iter().take_while(|arrival| arrival.0 == state).map(|arrival| arrival.1),
            );
        }
    }
    found
}
