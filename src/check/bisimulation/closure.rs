//! The states that silent steps reach.

use crate::syntax::graph::{Graph, StateId};
use crate::syntax::label::LabelId;

/// Closes sets of states under silent steps.
pub struct SilentCloser<'a> {
    graph: &'a Graph,
    pub tau: Option<LabelId>,
    seen: Vec<bool>,
    /// The steps that have been followed, and not yet paid for.
    pub followed: usize,
}

impl<'a> SilentCloser<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, tau: graph.tau(), seen: vec![false; graph.state_count()], followed: 0 }
    }

    /// What closing has cost since this was last asked. A small set can have very many steps.
    pub fn take_cost(&mut self) -> usize {
        const FOLLOWED_PER_STEP: usize = 16;
        std::mem::take(&mut self.followed) / FOLLOWED_PER_STEP
    }

    /// The result is sorted, and has no duplicate.
    pub fn close(&mut self, mut states: Vec<StateId>) -> Vec<StateId> {
        self.followed += states.len();
        let mut is_new = |state: &StateId| !std::mem::replace(&mut self.seen[*state], true);
        states.retain(&mut is_new);
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            for step in self.graph.silent_steps(state, self.tau) {
                self.followed += 1;
                if is_new(&step.target) {
                    states.push(step.target);
                }
            }
            next += 1;
        }
        states.iter().for_each(|&state| self.seen[state] = false);
        // This sort is quick on runs, of which the result of a search has few.
        states.sort();
        states
    }
}
