//! Weak bisimilarity, as strong bisimilarity of the weak steps of a branching quotient. The silent
//! steps of that all lead to smaller numbers.
//!
//! There can be quadratically many weak steps. They are listed only while their number is in
//! proportion to the graph, and otherwise searched for in each round. The result is the same.

use std::cmp::Reverse;

use super::partition::{OrderedPartition, Part, Side, Splits};
use super::refine::{self, Refined};
use super::subject::Subject;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::prove::progress::Progress;
use crate::syntax::graph::{Graph, Rows, StateId, Step, sort_steps, with_label};
use crate::syntax::ids::ids;
use crate::syntax::label::LabelId;

/// So many weak steps are listed for each state and transition, and so many in any case.
const LISTED_PER_ITEM: usize = 32;
const LISTED_ANYWAY: usize = 1 << 17;
/// A search stores nothing, so this many of its visits count as one step against the limit.
const VISITS_PER_STEP: usize = 128;

/// Refines until nothing splits, or until the states of `watched` are apart.
pub fn refine(
    graph: &Graph,
    watched: Option<[StateId; 2]>,
    limits: &Limits,
    progress: &Progress,
) -> Result<Refined> {
    let size = graph.state_count() + graph.transition_count();
    let most = (LISTED_ANYWAY + LISTED_PER_ITEM * size).min(limits.steps.min(1 << 30) as usize);
    match saturate(graph, most) {
        Some(saturated) => Ok(refine::refine(&Subject::strong(&saturated), watched, progress)),
        None => refine_by_search(graph, watched, limits, progress),
    }
}

/// The graph of the weak steps, unless there are more than `most`.
fn saturate(graph: &Graph, most: usize) -> Option<Graph> {
    let Some(tau) = graph.tau() else { return Some(graph.clone()) };
    let (mut silent, mut weak, mut row) = (Rows::default(), Rows::default(), Vec::new());
    let mut accepting = graph.accepting.clone();
    // A row is made a set whenever it has grown large.
    let fits = |rows: &Rows, row: &mut Vec<Step>| {
        if row.len() > 2 * most {
            sort_steps(row);
            if row.len() > most {
                return None;
            }
        }
        (rows.step_count() <= most).then_some(())
    };
    for state in graph.states() {
        row.push(Step { label: tau, target: state });
        for step in graph.steps_by(state, Some(tau)) {
            row.extend(silent.steps(step.target));
            accepting[state] |= accepting[step.target];
            fits(&silent, &mut row)?;
        }
        silent.push(&mut row);
    }
    for state in graph.states() {
        row.push(Step { label: tau, target: state });
        for &Step { label, target } in graph.steps(state) {
            if label == tau {
                row.extend(weak.steps(target));
            } else {
                row.extend(silent.steps(target).iter().map(|&step| Step { label, ..step }));
            }
            fits(&weak, &mut row)?;
        }
        weak.push(&mut row);
    }
    Some(graph.with_rows(weak, accepting, graph.start))
}

/// Closes sets of states under the silent steps of a graph.
pub struct Closer<'a> {
    graph: &'a Graph,
    tau: Option<LabelId>,
    /// All false between calls.
    seen: Vec<bool>,
    visits: usize,
}

impl<'a> Closer<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, tau: graph.tau(), seen: vec![false; graph.state_count()], visits: 0 }
    }

    /// Drops duplicates, and adds what silent steps reach through states that `admits`.
    fn close(&mut self, states: &mut Vec<StateId>, admits: impl Fn(StateId) -> bool) {
        self.visits += states.len();
        states.retain(|&state| !std::mem::replace(&mut self.seen[state], true));
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            for &Step { target, .. } in self.graph.silent_steps(state, self.tau) {
                self.visits += 1;
                if admits(target) && !std::mem::replace(&mut self.seen[target], true) {
                    states.push(target);
                }
            }
            next += 1;
        }
        states.iter().for_each(|&state| self.seen[state] = false);
    }

    /// Whether a state weakly accepts, and its weak steps.
    pub fn weak_steps(&mut self, state: StateId, budget: &mut Budget) -> Result<(bool, Vec<Step>)> {
        let (graph, mut states, mut weak) = (self.graph, vec![state], Vec::new());
        self.close(&mut states, |_| true);
        let accepts = states.iter().any(|&state| graph.accepting[state]);
        let mut steps: Vec<Step> = states.iter().flat_map(|&s| graph.steps(s)).copied().collect();
        steps.extend(self.tau.map(|label| Step { label, target: state }));
        sort_steps(&mut steps);
        for steps in steps.chunk_by(|a, b| a.label == b.label) {
            states.clear();
            states.extend(steps.iter().map(|step| step.target));
            self.close(&mut states, |_| true);
            budget.spend(std::mem::take(&mut self.visits))?;
            states.sort_unstable();
            weak.extend(states.iter().map(|&target| Step { label: steps[0].label, target }));
        }
        Ok((accepts, weak))
    }
}

/// The same steps, from their targets to their sources.
fn reverse(graph: &Graph) -> Graph {
    let backwards =
        |s: StateId| graph.steps(s).iter().map(move |step| (step.target, step.label, s));
    let mut steps: Vec<_> = graph.states().flat_map(backwards).collect();
    steps.sort_unstable();
    let rows = Rows::build(graph.state_count(), |state, row| {
        let own = steps[steps.partition_point(|step| step.0 < state)..].iter();
        let own = own.take_while(|step| step.0 == state);
        row.extend(own.map(|&(_, label, target)| Step { label, target }));
    });
    graph.with_rows(rows, graph.accepting.clone(), graph.start)
}

/// Takes the entries that signatures can have from the largest down. For each it finds the states
/// that have it, and moves those to the right of their blocks. That sorts the signatures.
fn refine_by_search(
    graph: &Graph,
    watched: Option<[StateId; 2]>,
    limits: &Limits,
    progress: &Progress,
) -> Result<Refined> {
    let (subject, reversed, count) = (Subject::strong(graph), reverse(graph), graph.state_count());
    let (mut forwards, mut backwards) = (Closer::new(graph), Closer::new(&reversed));
    let mut sorter = Sorter {
        partition: OrderedPartition::new(&subject),
        subject: &subject,
        counts: vec![0; count],
        splits: Splits::default(),
    };
    let mut targets = vec![Vec::new(); graph.labels.len()];
    for (state, label) in
        graph.states().flat_map(|s| reversed.steps(s).iter().map(move |step| (s, step.label)))
    {
        targets[label].push(state);
    }
    graph.tau().into_iter().for_each(|tau| targets[tau] = graph.states().collect());
    targets.iter_mut().for_each(Vec::dedup);

    let (size, mut budget) = (sorter.partition.open_size, limits.step_budget());
    progress.stage("weak steps", size);
    // The classes that are new, by their ids. Any other entry splits nothing.
    let mut classes: Vec<Option<u32>> = vec![Some(0); count];
    let (mut is_after, mut after, mut states) = (vec![false; count], Vec::new(), Vec::new());
    for round in 1.. {
        for label in ids::<LabelId>(targets.len()).rev() {
            // Where a weak step with this label can end.
            after.clone_from(&targets[label]);
            forwards.close(&mut after, |_| true);
            after.iter().for_each(|&state| is_after[state] = true);
            let classed = after.iter().filter_map(|&state| Some((classes[state]?, state)));
            let mut ends: Vec<(u32, StateId)> = classed.collect();
            ends.sort_by_key(|end| Reverse(end.0));
            for ends in ends.chunk_by(|a, b| a.0 == b.0) {
                if sorter.partition.open_size == 0 {
                    break;
                }
                states.clear();
                states.extend(ends.iter().map(|end| end.1));
                backwards.close(&mut states, |state| is_after[state]);
                if Some(label) != graph.tau() {
                    let steps = states.iter().flat_map(|&s| with_label(reversed.steps(s), label));
                    states = steps.map(|step| step.target).collect();
                    backwards.close(&mut states, |_| true);
                }
                sorter.move_right(&states, round);
                budget.spend(backwards.visits / VISITS_PER_STEP)?;
                backwards.visits %= VISITS_PER_STEP;
            }
            after.iter().for_each(|&state| is_after[state] = false);
            backwards.visits += std::mem::take(&mut forwards.visits);
            progress.reach(size - sorter.partition.open_size);
        }
        if round == 1 {
            states = graph.states().filter(|&state| graph.accepting[state]).collect();
            backwards.close(&mut states, |_| true);
            sorter.move_right(&states, round);
        }
        let partition = &mut sorter.partition;
        let is_apart = watched.is_some_and(|[s, t]| partition.ids[s] != partition.ids[t]);
        if partition.renamed.is_empty() || partition.open_size == 0 || is_apart {
            break;
        }
        classes.fill(None);
        for block in std::mem::take(&mut partition.renamed).iter().flat_map(|r| [r.old, r.new]) {
            let members = partition.members(block);
            if classes[members[0]].is_none() {
                members.iter().for_each(|&state| classes[state] = Some(block.0));
            }
        }
        backwards.visits += count;
    }
    let (blocks, depths) = sorter.partition.finish();
    Ok(Refined { blocks, depths })
}

struct Sorter<'a> {
    subject: &'a Subject<'a>,
    partition: OrderedPartition,
    /// By block. All are 0 between calls.
    counts: Vec<u32>,
    splits: Splits,
}

impl Sorter<'_> {
    /// Splits each block that has some of these states, and not only those.
    fn move_right(&mut self, states: &[StateId], round: u32) {
        let Self { subject, partition, counts, splits } = self;
        let block = |state: StateId| partition.ids[state];
        states.iter().for_each(|&state| counts[block(state)] += 1);
        let is_split =
            |&s: &StateId| (counts[block(s)] as usize) < partition.members(block(s)).len();
        splits.states.clear();
        splits.states.extend(states.iter().copied().filter(is_split));
        states.iter().for_each(|&state| counts[block(state)] = 0);
        splits.states.sort_unstable_by_key(|&state| block(state));
        splits.parts.clear();
        for part in splits.states.chunk_by(|&s, &t| block(s) == block(t)) {
            let (block, length) = (block(part[0]), part.len() as u32);
            splits.parts.push(Part { block, side: Side::Right, length });
        }
        partition.apply(subject, splits, round);
    }
}

#[cfg(test)]
mod tests {
    use super::super::refine::tests::random_graph;
    use super::*;

    // Small graphs are always saturated, so the search is tried from the inside.
    #[test]
    fn the_search_gives_the_classes_and_depths_of_the_saturation() {
        let (limits, progress) = (Limits::default(), Progress::default());
        for seed in 0..500 {
            let graph = random_graph(&mut fastrand::Rng::with_seed(seed));
            let subject = Subject::branching(&graph, false);
            let graph = refine::refine(&subject, None, &progress).quotient(&subject);
            let saturated = saturate(&graph, 1 << 30).unwrap();
            assert_eq!(
                refine_by_search(&graph, None, &limits, &progress).unwrap(),
                refine::refine(&Subject::strong(&saturated), None, &progress),
                "seed {seed}"
            );
        }
    }
}
