//! Attaches the states of a collapse as for LEE, but with empty steps.
//!
//! Where all that d does is a strict part of what u does, u may hand that part over to d. The search
//! is greedy and may fail. It comes before peeling, since handing over also shortens derivations.

use std::cmp::Reverse;

use crate::check::forest::Forest;
use crate::error::Result;
use crate::limits::Budget;
use crate::prove::loops::attach::exit_and_dead;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::label::LabelId;

/// A step, or with no label an empty one. Acceptance is an empty step to `exit`.
pub type Move = (Option<LabelId>, StateId);

/// Handing over fewer moves than this does not shorten a proof.
const WORTHWHILE: usize = 4;

pub struct Attachment {
    pub state: StateId,
    pub parent: StateId,
    /// Each with the root that it leads to: the state itself, its parent, or `dead`.
    pub moves: Vec<(Move, StateId)>,
}

pub struct Search {
    /// Sorted.
    moves: Vec<Vec<Move>>,
    /// The states by their first move.
    by_first: HashMap<Move, Vec<StateId>>,
    /// For each state, those that it may hand over to, largest first, once they are needed.
    parts: Vec<Option<Vec<StateId>>>,
    tops: [StateId; 2],
    forest: Forest,
    budget: Budget,
}

impl Search {
    pub fn new(graph: &Graph, budget: Budget) -> Self {
        let tops = exit_and_dead(graph);
        let moves = |state: StateId| -> Vec<Move> {
            let steps = graph.steps(state).iter().map(|step| (Some(step.label), step.target));
            graph.accepting[state].then_some((None, tops[0])).into_iter().chain(steps).collect()
        };
        let moves: Vec<Vec<Move>> = graph.states().map(moves).collect();
        let mut by_first: HashMap<Move, Vec<StateId>> = HashMap::default();
        for state in graph.states().filter(|&state| !moves[state].is_empty()) {
            by_first.entry(moves[state][0]).or_default().push(state);
        }
        Self {
            parts: vec![None; moves.len()],
            moves,
            by_first,
            tops,
            forest: Forest::new(graph.state_count() + 2),
            budget,
        }
    }

    /// Tries the roots in the given order, until all that are `needed` lie under `exit` or `dead`.
    pub fn run(
        mut self,
        mut roots: Vec<StateId>,
        mut needed: Vec<StateId>,
    ) -> Result<Option<Vec<Attachment>>> {
        let (mut done, mut is_stuck) = (Vec::new(), false);
        loop {
            needed.retain(|&state| !self.tops.contains(&self.forest.root(state)));
            if needed.is_empty() {
                return Ok(Some(done));
            }
            self.budget.spend(needed.len())?;
            let before = done.len();
            for &state in &roots {
                if let Some(parent) = self.parent(state, is_stuck)? {
                    done.push(self.attach(state, parent)?);
                    // An empty step is a last resort, so plain attachments go on first.
                    if is_stuck {
                        break;
                    }
                }
            }
            if is_stuck && done.len() == before {
                return Ok(None);
            }
            is_stuck = done.len() == before;
            roots.retain(|&state| self.forest.root(state) == state);
        }
    }

    fn parts(&mut self, state: StateId) -> Result<Vec<StateId>> {
        if self.parts[state].is_none() {
            let (all, own) = (&self.moves, &self.moves[state]);
            let mut parts: Vec<StateId> = own
                .iter()
                .filter_map(|first| self.by_first.get(first))
                .flatten()
                .copied()
                .collect();
            self.budget.spend(parts.len())?;
            parts.retain(|&d| all[d].len() < own.len() && is_subset(&all[d], own));
            parts.sort_by_key(|&d| (Reverse(all[d].len()), d));
            self.parts[state] = Some(parts);
        }
        Ok(self.parts[state].clone().unwrap_or_default())
    }

    fn is_within(&mut self, target: StateId, state: StateId, parent: StateId) -> bool {
        [state, parent, self.tops[1]].contains(&self.forest.root(target))
    }

    /// The moves that lead outside the trees of the state, of the parent and of `dead`.
    fn strays(&mut self, state: StateId, parent: StateId, helpers: &[StateId]) -> Vec<Move> {
        let mut strays = self.moves[state].clone();
        strays.retain(|&(_, target)| !self.is_within(target, state, parent));
        for &helper in helpers {
            if self.is_within(helper, state, parent) {
                strays.retain(|stray| self.moves[helper].binary_search(stray).is_err());
            }
        }
        strays
    }

    fn parent(&mut self, state: StateId, may_hand_over: bool) -> Result<Option<StateId>> {
        self.budget.spend(1 + self.moves[state].len() / 16)?;
        let helpers = if may_hand_over { self.parts(state)? } else { Vec::new() };
        let Some(&stray) = self.strays(state, self.tops[1], &helpers).first() else {
            return Ok(Some(self.tops[1]));
        };
        let able = helpers
            .iter()
            .copied()
            .filter(|&helper| self.moves[helper].binary_search(&stray).is_ok());
        let mut candidates: Vec<StateId> =
            [stray.1].into_iter().chain(able).map(|near| self.forest.root(near)).collect();
        candidates.dedup();
        self.budget.spend(candidates.len() * helpers.len())?;
        Ok(candidates.into_iter().find(|&parent| self.strays(state, parent, &helpers).is_empty()))
    }

    fn attach(&mut self, state: StateId, parent: StateId) -> Result<Attachment> {
        let (mut kept, mut strays) = (self.moves[state].clone(), self.strays(state, parent, &[]));
        let mut handed: Vec<Move> = Vec::new();
        let may_pay = kept.len() > WORTHWHILE || !strays.is_empty();
        for helper in if may_pay { self.parts(state)? } else { Vec::new() } {
            let is_taken = |own: &Move| self.moves[helper].binary_search(own).is_ok();
            let pays = strays.iter().any(is_taken)
                || kept.iter().copied().filter(is_taken).count() >= WORTHWHILE;
            if pays && self.is_within(helper, state, parent) {
                for moves in [&mut kept, &mut strays] {
                    moves.retain(|own| self.moves[helper].binary_search(own).is_err());
                }
                handed.push((None, helper));
            }
        }
        let moves =
            kept.into_iter().chain(handed).map(|step| (step, self.forest.root(step.1))).collect();
        self.forest.attach(state, parent);
        debug_assert!(state.index() < self.moves.len() && strays.is_empty());
        Ok(Attachment { state, parent, moves })
    }
}

fn is_subset(part: &[Move], whole: &[Move]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|own| rest.find(|other| *other >= own) == Some(own))
}
