//! Transitions by their targets.

use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::Id;
use crate::syntax::label::LabelId;

pub struct Predecessors {
    offsets: Vec<u32>,
    arrivals: Vec<(StateId, LabelId)>,
}

impl Predecessors {
    /// Indexes the steps that `steps` gives for each state.
    pub fn new<I: Iterator<Item = Step>>(graph: &Graph, steps: impl Fn(StateId) -> I) -> Self {
        let mut offsets = vec![0_u32; graph.state_count() + 1];
        graph.states().for_each(|state| steps(state).for_each(|step| offsets[step.target] += 1));
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset;
            *offset = total;
        }
        let mut arrivals = vec![Default::default(); total as usize];
        for state in graph.states().rev() {
            steps(state).for_each(|step| {
                offsets[step.target] -= 1;
                arrivals[offsets[step.target] as usize] = (state, step.label);
            });
        }
        Self { offsets, arrivals }
    }

    /// The source and label of each step into a state.
    pub fn of(&self, state: StateId) -> &[(StateId, LabelId)] {
        &self.arrivals[self.offsets[state] as usize..self.offsets[state.index() + 1] as usize]
    }
}
