//! Weak steps. There can be quadratically many, so they are found for one state at a time.
//!
//! `s ⇒ t` is any number of silent steps. The weak step `s =tau=> t` is `s ⇒ t`, and `s =a=> t` is
//! `s ⇒ -a-> ⇒ t`. A state accepts weakly if `⇒` leads to acceptance. Weak bisimilarity is strong
//! bisimilarity of these.

use std::rc::Rc;

use super::closure::SilentCloser;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Rows, StateId, Step, sort_steps, with_label};
use crate::syntax::ids::HashMap;

/// So many weak steps are remembered for each state and transition.
const REMEMBERED_PER_ITEM: usize = 8;
/// A search keeps nothing for long, so this many of its visits count as one step against the limit.
const VISITS_PER_STEP: usize = 64;

/// What one state does weakly.
pub struct Behaviour {
    pub accepts: bool,
    /// Sorted. In a graph without a silent label, `s =tau=> s` is left out: it tells nothing.
    pub steps: Vec<Step>,
}

pub struct WeakSteps<'a> {
    graph: &'a Graph,
    limits: &'a Limits,
    closer: SilentCloser<'a>,
    budget: Budget,
    /// One state may be compared with many.
    remembered: HashMap<StateId, Rc<Behaviour>>,
    remembered_steps: usize,
}

impl<'a> WeakSteps<'a> {
    pub fn new(graph: &'a Graph, limits: &'a Limits) -> Self {
        let (closer, budget) = (SilentCloser::new(graph), limits.step_budget());
        Self { graph, limits, closer, budget, remembered: HashMap::default(), remembered_steps: 0 }
    }

    pub fn of(&mut self, state: StateId) -> Result<Rc<Behaviour>> {
        if let Some(behaviour) = self.remembered.get(&state) {
            return Ok(behaviour.clone());
        }
        let (graph, tau) = (self.graph, self.closer.tau);
        let before = self.close(vec![state])?;
        let mut visible = self.steps_from(&before, |step| Some(step.label) != tau);
        sort_steps(&mut visible);
        let mut steps = Vec::new();
        for alike in visible.chunk_by(|a, b| a.label == b.label) {
            let after = self.close(alike.iter().map(|step| step.target).collect())?;
            steps.extend(after.into_iter().map(|target| Step { label: alike[0].label, target }));
            self.limits.step_budget().spend(steps.len())?;
        }
        if let Some(label) = tau {
            steps.extend(before.iter().map(|&target| Step { label, target }));
        }
        let size = graph.state_count() + graph.transition_count();
        if self.remembered_steps > REMEMBERED_PER_ITEM * size {
            (self.remembered, self.remembered_steps) = Default::default();
        }
        self.remembered_steps += steps.len();
        let accepts = before.iter().any(|&state| graph.accepting[state]);
        Ok(self.remembered.entry(state).or_insert(Rc::new(Behaviour { accepts, steps })).clone())
    }

    fn close(&mut self, states: Vec<StateId>) -> Result<Vec<StateId>> {
        let closed = self.closer.close(states);
        self.budget.spend(self.closer.followed / VISITS_PER_STEP)?;
        self.closer.followed %= VISITS_PER_STEP;
        Ok(closed)
    }

    fn steps_from(&mut self, states: &[StateId], is_wanted: impl Fn(&Step) -> bool) -> Vec<Step> {
        let mut wanted = Vec::new();
        for steps in states.iter().map(|&state| self.graph.steps(state)) {
            self.closer.followed += steps.len();
            wanted.extend(steps.iter().copied().filter(&is_wanted));
        }
        wanted
    }
}

/// Drops each step `s -a-> t` for which there is a longer way: `s -tau-> ⇒ -a-> ⇒ t`, or
/// `s -a-> -tau-> ⇒ t`. The graph must have no silent cycle. Then a longest way consists of steps
/// that stay, and so the weak steps are the same.
pub fn without_spare_steps(graph: &Graph, limits: &Limits) -> Result<Graph> {
    let (mut weak, mut rows, mut row) =
        (WeakSteps::new(graph, limits), Rows::default(), Vec::new());
    let tau = graph.tau();
    let silent = |state: StateId| graph.silent_steps(state, tau).map(|step| step.target);
    for state in graph.states() {
        let (own, later) = (graph.steps(state), weak.close(silent(state).collect())?);
        let mut delayed = weak.steps_from(&later, |step| !with_label(own, step.label).is_empty());
        sort_steps(&mut delayed);
        for steps in own.chunk_by(|a, b| a.label == b.label) {
            let delayed = with_label(&delayed, steps[0].label).iter().map(|step| step.target);
            let continued = steps.iter().flat_map(|step| silent(step.target));
            let longer = weak.close(delayed.chain(continued).collect())?;
            row.extend(steps.iter().filter(|step| longer.binary_search(&step.target).is_err()));
        }
        rows.push(&mut row);
    }
    Ok(graph.with_rows(rows, graph.accepting.clone(), graph.start))
}
