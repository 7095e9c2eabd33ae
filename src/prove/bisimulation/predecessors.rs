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

    pub fn len(&self) -> usize {
        self.arrivals.len()
    }

    /// Where the steps into a state lie among all arrivals.
    pub fn range(&self, state: StateId) -> std::ops::Range<usize> {
        self.offsets[state] as usize..self.offsets[state.index() + 1] as usize
    }

    /// The source and label of a step.
    pub fn get(&self, arrival: usize) -> (StateId, LabelId) {
        self.arrivals[arrival]
    }
}
