//! From transitions in any order, as a file lists them, to the reachable part of a graph.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use super::ids::{Id, Interner};
use super::label::{self, LabelId};
use crate::error::{Error, Result};
use crate::limits::MAX_IDS;

/// Two graphs may be joined, and a transition may bring a state.
const MAX_TRANSITIONS: usize = MAX_IDS / 2;

/// Transitions in the order of a file, with their own table of labels.
#[derive(Default)]
pub struct Edges {
    pub labels: Interner<LabelId, String>,
    pub steps: Vec<Step>,
    /// A source, and how many of the next steps leave it. Most files list a state's steps together.
    runs: Vec<(StateId, u32)>,
}

impl Edges {
    /// Has room from the start for a file that announces many transitions. Memory that is never
    /// written costs nothing, and allocators grow a block of this size without copying it.
    pub fn expecting(transitions: u64) -> Self {
        let room = if transitions > 1 << 16 { 5 << 20 } else { 0 };
        Self { steps: Vec::with_capacity(room), runs: Vec::with_capacity(room), ..Self::default() }
    }

    pub fn label(&mut self, name: &str) -> LabelId {
        self.labels.find(name).unwrap_or_else(|| self.labels.intern(name.to_owned()))
    }

    #[inline]
    pub fn push(&mut self, source: StateId, label: LabelId, target: StateId) {
        match self.runs.last_mut() {
            Some((last, length)) if *last == source => *length += 1,
            _ => self.runs.push((source, 1)),
        }
        self.steps.push(Step { label, target });
    }

    /// Threads read apart, and their parts are joined in order.
    pub fn append(&mut self, part: &Self) {
        let shared: Vec<LabelId> = part.labels.iter().map(|name| self.label(name)).collect();
        self.steps
            .extend(part.steps.iter().map(|&step| Step { label: shared[step.label], ..step }));
        self.runs.extend(&part.runs);
    }

    pub fn largest_state(&self) -> Option<StateId> {
        let targets = self.steps.iter().map(|step| step.target);
        self.runs.iter().map(|run| run.0).max().max(targets.max())
    }
}

/// A graph as it was written. State numbers may have gaps, and transitions may repeat.
#[derive(Default)]
pub struct Builder {
    pub edges: Edges,
    pub accepting: Vec<StateId>,
    pub start: StateId,
    pub names: Names,
    /// How many states the file says that it has, or 0.
    pub declared: u64,
}

impl Builder {
    /// Keeps the states that the start reaches, in the order of their numbers. A step labelled
    /// `accept` is no transition, but makes its source accept.
    pub fn finish(mut self, accept: Option<&str>) -> Result<Graph> {
        if self.edges.steps.len() > MAX_TRANSITIONS {
            return Err(Error::input(format!("more than {MAX_TRANSITIONS} transitions")));
        }
        let states = self.close_gaps();
        let mut accepting = vec![false; states];
        self.accepting.iter().for_each(|&state| accepting[state] = true);
        let (labels, renamed) =
            sort_labels(self.edges.labels.iter().map(|name| label::normalise(name)).collect());
        let mut rows = group_by_source(self.edges, states);
        rows.relabel(&renamed);
        let mut graph = Graph { labels, rows, accepting, start: self.start, names: self.names };
        let sinks = accept.map_or(Ok(Vec::new()), |accept| read_acceptance(&mut graph, accept))?;
        Ok(reachable_part(graph, self.declared, &sinks))
    }

    /// Returns the number of states. Sparse numbers are replaced by their ranks, so that memory
    /// follows the size of the file and not the numbers in it.
    fn close_gaps(&mut self) -> usize {
        let others = self.accepting.iter().copied().chain([self.start]);
        let states = others.chain(self.edges.largest_state()).max().map_or(0, Id::index) + 1;
        let Edges { steps, runs, .. } = &mut self.edges;
        if states <= 2 * steps.len() + 1 || matches!(self.names, Names::Words(_)) {
            return states;
        }
        let ends = runs
            .iter_mut()
            .map(|run| &mut run.0)
            .chain(steps.iter_mut().map(|step| &mut step.target));
        let mentions: Vec<&mut StateId> =
            ends.chain(&mut self.accepting).chain([&mut self.start]).collect();
        let mut used: Vec<StateId> = mentions.iter().map(|state| **state).collect();
        used.par_sort_unstable();
        used.dedup();
        mentions
            .into_par_iter()
            .for_each(|state| *state = StateId::new(used.partition_point(|s| s < state)));
        self.names = Names::Numbers(used.iter().map(|state| state.0).collect());
        used.len()
    }
}

/// A counting sort by source. Steps that are in order already stay where they are.
fn group_by_source(Edges { steps, runs, .. }: Edges, states: usize) -> Rows {
    let mut offsets = vec![0_u32; states + 1];
    runs.iter().for_each(|&(source, length)| offsets[source.index() + 1] += length);
    for state in 0..states {
        offsets[state + 1] += offsets[state];
    }
    if runs.is_sorted_by_key(|run| run.0) {
        return Rows { offsets, steps };
    }
    let (mut sorted, mut free) = (vec![Step::default(); steps.len()], offsets.clone());
    let sources =
        runs.into_iter().flat_map(|(source, length)| std::iter::repeat_n(source, length as usize));
    for (source, step) in sources.zip(steps) {
        sorted[free[source] as usize] = step;
        free[source] += 1;
    }
    Rows { offsets, steps: sorted }
}

/// Returns the targets of those steps that are no loops, sorted.
fn read_acceptance(graph: &mut Graph, accept: &str) -> Result<Vec<StateId>> {
    let mut sinks = Vec::new();
    let marker = graph.label_id(&label::normalise(accept));
    for state in graph.states() {
        for step in graph.steps_by(state, marker) {
            sinks.extend((step.target != state).then_some(step.target));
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
    graph.rows.retain(|_, step| Some(step.label) != marker);
    sinks.sort_unstable();
    Ok(sinks)
}

/// The `sinks` only served to mark acceptance, so they are not missed.
fn reachable_part(mut graph: Graph, declared: u64, sinks: &[StateId]) -> Graph {
    let mut seen = vec![false; graph.state_count()];
    seen[graph.start] = true;
    let (mut overtaken, mut reached) = (VecDeque::new(), 1);
    // Most files number their states as a search met them, and then one sweep finds them all.
    for swept in graph.states() {
        let mut next = seen[swept].then_some(swept);
        while let Some(state) = next.filter(|_| reached < seen.len()) {
            for &Step { target, .. } in graph.steps(state) {
                if !std::mem::replace(&mut seen[target], true) {
                    reached += 1;
                    if target < swept {
                        overtaken.push_back(target);
                    }
                }
            }
            next = overtaken.pop_front();
        }
    }
    let is_missed = |&state: &StateId| {
        let exists = || declared > 0 || graph.accepting[state] || !graph.steps(state).is_empty();
        !seen[state] && exists() && sinks.binary_search(&state).is_err()
    };
    let missed = match graph.states().find(is_missed) {
        Some(state) => Some(format!("state {}", graph.name(state))),
        None => {
            (declared > seen.len() as u64).then(|| "a state that only the header counts".to_owned())
        }
    };
    let with_missed = |names: Names| match missed {
        Some(state) => Names::Part(state, Box::new(names)),
        None => names,
    };
    if reached == seen.len() {
        graph.names = with_missed(graph.names);
        return graph;
    }
    let kept: Vec<StateId> = graph.states().filter(|&state| seen[state]).collect();
    let mut rank = vec![StateId(0); seen.len()];
    kept.iter().enumerate().for_each(|(index, &state)| rank[state] = StateId::new(index));
    let rows = Rows::collect(kept.len(), |state| {
        let steps = graph.steps(kept[state]).iter();
        steps.map(|&step| Step { target: rank[step.target], ..step })
    });
    let names = match &graph.names {
        Names::Ids | Names::Part(..) => Names::Numbers(kept.iter().map(|state| state.0).collect()),
        Names::Numbers(numbers) => Names::Numbers(kept.iter().map(|&s| numbers[s]).collect()),
        Names::Words(words) => Names::Words(kept.iter().map(|&s| words[s].clone()).collect()),
    };
    let accepting = kept.iter().map(|&state| graph.accepting[state]).collect();
    Graph {
        labels: graph.labels,
        rows,
        accepting,
        start: rank[graph.start],
        names: with_missed(names),
    }
}
