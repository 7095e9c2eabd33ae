//! From transitions in any order, as a file lists them, to the reachable part of a graph.

use rayon::prelude::*;

use super::graph::{BATCH, Graph, Names, Rows, StateId, Step, sort_labels};
use super::ids::{Id, Interner};
use super::label::{self, LabelId};
use crate::error::{Error, Result};
use crate::limits::MAX_IDS;

#[derive(Clone, Copy)]
pub struct Edge {
    pub source: StateId,
    pub step: Step,
}

/// Some transitions with their own table of labels, so that threads can read apart.
#[derive(Default)]
pub struct Edges {
    pub labels: Interner<LabelId, String>,
    pub edges: Vec<Edge>,
}

impl Edges {
    pub fn label(&mut self, name: &str) -> LabelId {
        self.labels.find(name).unwrap_or_else(|| self.labels.intern(name.to_owned()))
    }

    pub fn push(&mut self, source: StateId, label: LabelId, target: StateId) {
        self.edges.push(Edge { source, step: Step { label, target } });
    }
}

/// A graph as it was written. State numbers may have gaps, and transitions may repeat.
#[derive(Default)]
pub struct Builder {
    pub parts: Vec<Edges>,
    pub accepting: Vec<StateId>,
    pub start: StateId,
    pub names: Names,
}

impl Builder {
    /// Keeps the states that the start reaches, in the order of their numbers. A step labelled
    /// `accept` is no transition, but makes its source accept.
    pub fn finish(mut self, accept: Option<&str>) -> Result<Graph> {
        let count: usize = self.parts.iter().map(|part| part.edges.len()).sum();
        if count > MAX_IDS / 2 {
            return Err(Error::input(format!("more than {} transitions", MAX_IDS / 2)));
        }
        let labels = self.share_labels();
        let states = self.close_gaps(count);
        let mut accepting = vec![false; states];
        self.accepting.iter().for_each(|&state| accepting[state] = true);
        let rows = group_by_source(self.parts, states, count);
        let mut graph = Graph { labels, rows, accepting, start: self.start, names: self.names };
        if let Some(accept) = accept {
            read_acceptance(&mut graph, accept)?;
        }
        Ok(reachable_part(graph))
    }

    fn share_labels(&mut self) -> Vec<String> {
        let mut all: Interner<LabelId, &str> = Interner::default();
        let shared: Vec<Vec<LabelId>> = (self.parts.iter())
            .map(|part| part.labels.iter().map(|name| all.intern(name)).collect())
            .collect();
        let (labels, sorted) = sort_labels(all.iter().map(|name| label::normalise(name)).collect());
        self.parts.par_iter_mut().zip(shared).for_each(|(part, shared)| {
            for edge in &mut part.edges {
                edge.step.label = sorted[shared[edge.step.label]];
            }
        });
        labels
    }

    /// Returns the number of states. Sparse numbers are replaced by their ranks, so that memory
    /// follows the size of the file and not the numbers in it.
    fn close_gaps(&mut self, transitions: usize) -> usize {
        let edges = || self.parts.par_iter().flat_map_iter(|part| &part.edges);
        let others = self.accepting.iter().copied().chain([self.start]);
        let largest = edges().map(|edge| edge.source.max(edge.step.target)).max();
        let states = others.clone().chain(largest).max().map_or(0, Id::index) + 1;
        if states <= 2 * transitions + 1 || matches!(self.names, Names::Words(_)) {
            return states;
        }
        let mut used: Vec<StateId> = edges().flat_map_iter(|e| [e.source, e.step.target]).collect();
        used.extend(others);
        used.par_sort_unstable();
        used.dedup();
        let rank = |state: &mut StateId| *state = StateId::new(used.partition_point(|s| s < state));
        for edge in self.parts.iter_mut().flat_map(|part| &mut part.edges) {
            rank(&mut edge.source);
            rank(&mut edge.step.target);
        }
        self.accepting.iter_mut().chain([&mut self.start]).for_each(rank);
        self.names = Names::Numbers(used.iter().map(|state| state.0).collect());
        used.len()
    }
}

/// A counting sort by source, and then a sort of each row.
fn group_by_source(parts: Vec<Edges>, states: usize, count: usize) -> Rows {
    let mut offsets = vec![0_u32; states + 1];
    for edge in parts.iter().flat_map(|part| &part.edges) {
        offsets[edge.source] += 1;
    }
    for state in 0..states {
        offsets[state + 1] += offsets[state];
    }
    let mut steps = Vec::new();
    steps.par_extend(rayon::iter::repeat_n(Step::default(), count).with_min_len(BATCH));
    for edge in parts.into_iter().rev().flat_map(|part| part.edges.into_iter().rev()) {
        offsets[edge.source] -= 1;
        steps[offsets[edge.source] as usize] = edge.step;
    }
    let has_duplicates = sort_rows(&offsets, &mut steps);
    let rows = Rows { offsets, steps };
    if !has_duplicates {
        return rows;
    }
    Rows::build(states, |state, row| row.extend(&rows.steps[rows.range(state)]))
}

/// Sorts each row in place, and says whether any has a duplicate.
fn sort_rows(offsets: &[u32], mut steps: &mut [Step]) -> bool {
    let mut batches = Vec::new();
    for first in (0..offsets.len() - 1).step_by(BATCH) {
        let offsets = &offsets[first..offsets.len().min(first + BATCH + 1)];
        let batch;
        (batch, steps) = steps.split_at_mut((offsets[offsets.len() - 1] - offsets[0]) as usize);
        batches.push((offsets, batch));
    }
    let sort = |(offsets, batch): (&[u32], &mut [Step])| {
        let mut has_duplicates = false;
        for ends in offsets.windows(2) {
            let row = &mut batch[(ends[0] - offsets[0]) as usize..(ends[1] - offsets[0]) as usize];
            row.sort_unstable_by_key(|step| step.key());
            has_duplicates |= row.windows(2).any(|pair| pair[0] == pair[1]);
        }
        has_duplicates
    };
    batches.into_par_iter().map(sort).reduce(|| false, |left, right| left | right)
}

fn read_acceptance(graph: &mut Graph, accept: &str) -> Result<()> {
    let marker = graph.label_id(&label::normalise(accept));
    for state in graph.states() {
        for step in graph.steps_by(state, marker) {
            // Dropping the step must not drop behaviour.
            let goes_on = graph.steps(step.target).iter().any(|next| Some(next.label) != marker);
            if goes_on && step.target != state {
                let (from, to) = (graph.name(state), graph.name(step.target));
                return Err(Error::input(format!(
                    "--accept {accept} cannot mean acceptance: it leads from state {from} to {to}, \
                     which has further steps"
                )));
            }
        }
        graph.accepting[state] |= !graph.steps_by(state, marker).is_empty();
    }
    graph.rows = Rows::build(graph.state_count(), |state, row| {
        row.extend(graph.steps(state).iter().filter(|step| Some(step.label) != marker));
    });
    Ok(())
}

fn reachable_part(graph: Graph) -> Graph {
    let mut seen = vec![false; graph.state_count()];
    seen[graph.start] = true;
    let mut reached = vec![graph.start];
    let mut next = 0;
    while next < reached.len() && reached.len() < seen.len() {
        for step in graph.steps(reached[next]) {
            if !std::mem::replace(&mut seen[step.target], true) {
                reached.push(step.target);
            }
        }
        next += 1;
    }
    if reached.len() == seen.len() {
        return graph;
    }
    let kept: Vec<StateId> = graph.states().filter(|&state| seen[state]).collect();
    let mut rank = vec![StateId(0); seen.len()];
    kept.iter().enumerate().for_each(|(index, &state)| rank[state] = StateId::new(index));
    let rows = Rows::build(kept.len(), |state, row| {
        let steps = graph.steps(kept[state]).iter();
        row.extend(steps.map(|&step| Step { target: rank[step.target], ..step }));
    });
    let names = match &graph.names {
        Names::Ids => Names::Numbers(kept.iter().map(|state| state.0).collect()),
        Names::Numbers(numbers) => Names::Numbers(kept.iter().map(|&s| numbers[s]).collect()),
        Names::Words(words) => Names::Words(kept.iter().map(|&s| words[s].clone()).collect()),
    };
    let accepting = kept.iter().map(|&state| graph.accepting[state]).collect();
    Graph { labels: graph.labels, rows, accepting, start: rank[graph.start], names }
}
