//! The subset automaton of a graph.

use super::moves::{Moves, reversed};
use crate::cert::claim::Preorder;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Rows, StateId, Step};
use crate::syntax::ids::{Id, Interner};

/// Its states are the sets that words lead to, breadth first, and none is empty but perhaps the
/// start. For `language`, a set has only the states from which acceptance can be reached.
///
/// So it is deterministic and has no sink. Two of its states then have the same words just if they
/// are strongly bisimilar, and its minimal quotient is the smallest such graph (Myhill and Nerode).
pub fn determinise(graph: &Graph, preorder: Preorder, limits: &Limits) -> Result<Graph> {
    let is_useful = (preorder == Preorder::Language).then(|| can_accept(graph));
    let mut moves = Moves::new(graph, preorder, limits);
    let close = |moves: &mut Moves, states: Vec<StateId>| -> Result<Vec<StateId>> {
        let mut set = moves.close(states)?;
        set.retain(|&state| is_useful.as_ref().is_none_or(|is_useful| is_useful[state]));
        Ok(set)
    };
    let mut sets: Interner<StateId, Vec<StateId>> = Interner::default();
    sets.intern(close(&mut moves, vec![graph.start])?);
    let (mut rows, mut row, mut accepting) = (Rows::default(), Vec::new(), Vec::new());
    while let Some(set) = sets.get(StateId::new(rows.len())) {
        accepting.push(set.iter().any(|&state| graph.accepting[state]));
        let mut steps: Vec<Step> = set.iter().flat_map(|&s| graph.steps(s)).copied().collect();
        moves.budget.spend(steps.len())?;
        steps.retain(|step| Some(step.label) != moves.silent);
        steps.sort_unstable();
        for steps in steps.chunk_by(|one, next| one.label == next.label) {
            let set = close(&mut moves, steps.iter().map(|step| step.target).collect())?;
            if !set.is_empty() {
                row.push(Step { label: steps[0].label, target: sets.intern(set) });
            }
        }
        // A graph that is deterministic already is no explosion, however large.
        limits.allow_states(sets.len().saturating_sub(graph.state_count()))?;
        rows.push(&mut row);
    }
    Ok(graph.with_rows(rows, accepting, StateId(0)))
}

fn can_accept(graph: &Graph) -> Vec<bool> {
    let (back, mut can) = (reversed(graph, |_| true), vec![false; graph.state_count()]);
    let mut todo: Vec<StateId> = graph.states().filter(|&state| graph.accepting[state]).collect();
    while let Some(state) = todo.pop() {
        if !std::mem::replace(&mut can[state], true) {
            todo.extend(back.steps(state).iter().map(|step| step.target));
        }
    }
    can
}
