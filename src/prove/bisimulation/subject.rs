//! The graph as refinement sees it: without silent cycles, if silent steps are special.
//!
//! The graph is not copied. One state of each cycle gets the steps of them all, and the others
//! get just a silent step to that one. This changes no state's class.

use super::silent::Components;
use crate::syntax::graph::{Graph, Rows, StateId, Step, compact_steps};
use crate::syntax::ids::{Id, ids};
use crate::syntax::label::LabelId;

pub struct Subject<'a> {
    pub graph: &'a Graph,
    pub silent: Option<LabelId>,
    /// Empty unless there is a silent label.
    pub components: Components,
    /// Whether it matters that a state lies on a silent cycle.
    sees_divergence: bool,
    /// By state, if there is a cycle: 0, or which of `rows` stands in for its own. A cycle has an
    /// odd row for its first state, and the next for the others.
    row_of: Vec<u32>,
    rows: Rows,
    /// By row.
    accepting: Vec<bool>,
}

impl<'a> Subject<'a> {
    /// `tau` is a label like any other.
    pub fn strong(graph: &'a Graph) -> Self {
        let (components, row_of, rows, accepting) = Default::default();
        Self { graph, silent: None, components, sees_divergence: false, row_of, rows, accepting }
    }

    pub fn branching(graph: &'a Graph, sees_divergence: bool) -> Self {
        let Some(tau) = graph.tau() else { return Self::strong(graph) };
        let components = Components::new(graph);
        let (mut rows, mut row, mut accepting) = (Rows::default(), Vec::new(), vec![false]);
        let mut row_of =
            vec![0; if components.cycles.is_empty() { 0 } else { graph.state_count() }];
        rows.push(&mut row);
        for members in components.cycles() {
            let (first, others) = (rows.len() as u32, rows.len() as u32 + 1);
            members.iter().for_each(|&state| row_of[state] = others);
            for steps in members.iter().map(|&state| graph.steps(state)) {
                compact_steps(&mut row, steps.len());
                row.extend(steps.iter().filter(|s| s.label != tau || row_of[s.target] != others));
            }
            row_of[members[0]] = first;
            rows.push(&mut row);
            row.push(Step { label: tau, target: members[0] });
            rows.push(&mut row);
            accepting.extend([members.iter().any(|&state| graph.accepting[state]), false]);
        }
        Self { graph, silent: Some(tau), components, sees_divergence, row_of, rows, accepting }
    }

    fn row(&self, state: StateId) -> StateId {
        StateId(self.row_of.get(state.index()).copied().unwrap_or(0))
    }

    #[inline]
    pub fn steps(&self, state: StateId) -> &[Step] {
        match self.row(state) {
            StateId(0) => self.graph.steps(state),
            row => self.rows.steps(row),
        }
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.graph.accepting[state] || self.accepting.get(self.row(state).index()) == Some(&true)
    }

    pub fn diverges(&self, state: StateId) -> bool {
        self.sees_divergence && self.row(state).0 % 2 == 1
    }

    /// The targets of a state's silent steps.
    pub fn silent_steps(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let steps = self.steps(state).iter().rev();
        steps.take_while(|step| Some(step.label) == self.silent).map(|step| step.target)
    }

    /// A state's place in an order in which silent steps lead backwards.
    pub fn height(&self, state: StateId) -> u32 {
        self.components.heights.get(state.index()).copied().unwrap_or(state.0)
    }

    /// The states in that order.
    pub fn by_height(&self) -> impl DoubleEndedIterator<Item = StateId> {
        ids::<StateId>(self.graph.state_count()).map(|place| self.at_height(place.0))
    }

    pub fn at_height(&self, height: u32) -> StateId {
        self.components.states.get(height as usize).copied().unwrap_or(StateId(height))
    }
}
