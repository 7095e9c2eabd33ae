//! What a preorder sees of a graph: where a letter takes a set of states, and what a state may not
//! do where its specification has come to such a set.

use rayon::prelude::*;

use crate::cert::claim::Preorder;
use crate::check::bisimulation::closure::SilentCloser;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Rows, StateId, Step};
use crate::syntax::label::LabelId;

/// What a state does, and a set of states forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// To be there at all: the set is empty.
    Trace,
    Acceptance,
    Divergence,
    Refusal,
}

pub struct Moves<'a> {
    pub graph: &'a Graph,
    pub preorder: Preorder,
    /// `tau`, unless that is a letter like any other.
    pub silent: Option<LabelId>,
    pub budget: Budget,
    closer: SilentCloser<'a>,
    /// Only failures-divergence sees this.
    diverges: Option<Vec<bool>>,
}

impl<'a> Moves<'a> {
    pub fn new(graph: &'a Graph, preorder: Preorder, limits: &Limits) -> Self {
        let silent = graph.tau().filter(|_| preorder.is_weak());
        let diverges = (preorder == Preorder::FailuresDivergence).then(|| divergent(graph));
        let mut closer = SilentCloser::new(graph);
        closer.tau = silent;
        Self { graph, preorder, silent, budget: limits.step_budget(), closer, diverges }
    }

    /// The states that silent steps lead to, sorted. All sets below are closed in this way.
    pub fn close(&mut self, states: Vec<StateId>) -> Result<Vec<StateId>> {
        let closed = self.closer.close(states);
        self.budget.spend(1 + closed.len() + self.closer.take_cost())?;
        Ok(closed)
    }

    /// Where a step by this label takes a set. A silent one leaves it as it is.
    pub fn after(&mut self, set: &[StateId], label: LabelId) -> Result<Vec<StateId>> {
        self.budget.spend(set.len())?;
        if Some(label) == self.silent {
            return Ok(set.to_vec());
        }
        let steps = set.iter().flat_map(|&state| self.graph.steps_by(state, Some(label)));
        self.close(steps.map(|step| step.target).collect())
    }

    fn diverges(&self, state: StateId) -> bool {
        self.diverges.as_ref().is_some_and(|diverges| diverges[state])
    }

    /// In failures-divergence, a specification that can diverge allows everything from there on.
    pub fn allows_all(&self, set: &[StateId]) -> bool {
        self.diverges.is_some() && set.iter().any(|&state| self.diverges(state))
    }

    /// The one condition of every preorder. What has no fault beside a set has none beside a
    /// larger one, unless that allows all.
    pub fn fault(&mut self, state: StateId, set: &[StateId]) -> Result<Option<Fault>> {
        use Preorder::{Failures, FailuresDivergence, Language, ReadySimulation, WeakFailures};
        self.budget.spend(1 + set.len() / 8)?;
        let (graph, preorder) = (self.graph, self.preorder);
        let sees_refusals =
            matches!(preorder, ReadySimulation | Failures | WeakFailures | FailuresDivergence);
        Ok(if set.is_empty() && preorder != Language {
            Some(Fault::Trace)
        } else if graph.accepting[state] && !set.iter().any(|&other| graph.accepting[other]) {
            Some(Fault::Acceptance)
        } else if self.diverges(state) {
            Some(Fault::Divergence)
        } else if sees_refusals && self.is_stable(state) && !self.refuses_as_much(set, state)? {
            Some(Fault::Refusal)
        } else {
            None
        })
    }

    pub fn is_stable(&self, state: StateId) -> bool {
        self.graph.steps_by(state, self.silent).is_empty()
    }

    /// Whether a state of the set offers only what this stable one does, and so is stable too.
    fn refuses_as_much(&mut self, set: &[StateId], state: StateId) -> Result<bool> {
        let graph = self.graph;
        for &other in set {
            let mut offers = offers(graph, other).inspect(|_| drop(self.budget.spend(1)));
            let is_within = offers.all(|label| !graph.steps_by(state, Some(label)).is_empty());
            if is_within && (graph.accepting[state] || !graph.accepting[other]) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The labels of a state's steps, each once.
pub fn offers(graph: &Graph, state: StateId) -> impl Iterator<Item = LabelId> {
    let mut steps = graph.steps(state);
    std::iter::from_fn(move || {
        let label = steps.last()?.label;
        steps = &steps[..steps.partition_point(|step| step.label < label)];
        Some(label)
    })
}

/// The graph with the chosen steps turned round, and without the others.
pub fn reversed(graph: &Graph, is_chosen: impl Fn(LabelId) -> bool) -> Graph {
    let mut edges: Vec<(StateId, Step)> = Vec::new();
    for state in graph.states() {
        let steps = graph.steps(state).iter().filter(|step| is_chosen(step.label));
        edges.extend(steps.map(|&step| (step.target, Step { target: state, ..step })));
    }
    edges.par_sort_unstable();
    let (mut rows, mut row, mut edges) = (Rows::default(), Vec::new(), edges.iter().peekable());
    for state in graph.states() {
        row.extend(std::iter::from_fn(|| edges.next_if(|edge| edge.0 == state)).map(|edge| edge.1));
        rows.push(&mut row);
    }
    graph.with_rows(rows, graph.accepting.clone(), graph.start)
}

/// Which states have an endless silent path: all but those whose silent successors all have none.
pub fn divergent(graph: &Graph) -> Vec<bool> {
    let tau = graph.tau();
    let back = reversed(graph, |label| Some(label) == tau);
    let mut open: Vec<usize> = graph.states().map(|s| graph.steps_by(s, tau).len()).collect();
    let mut todo: Vec<StateId> = graph.states().filter(|&state| open[state] == 0).collect();
    while let Some(state) = todo.pop() {
        for step in back.steps(state) {
            open[step.target] -= 1;
            todo.extend((open[step.target] == 0).then_some(step.target));
        }
    }
    open.into_iter().map(|count| count > 0).collect()
}
