//! Finite process graphs, in compressed rows.

use rayon::prelude::*;

use super::ids::{Id, id_type, ids};
use super::label::{self, LabelId, TAU};

id_type! {
    /// A state of a graph. `schemas/README.md` says how each kind of subject numbers its states.
    StateId
}

/// A transition, seen from its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub label: LabelId,
    pub target: StateId,
}

/// The steps of the states 0, 1, 2 and so on. Each row is sorted, and has no duplicate.
#[derive(Clone, Debug)]
pub struct Rows {
    pub(super) offsets: Vec<u32>,
    pub(super) steps: Vec<Step>,
}

impl Default for Rows {
    fn default() -> Self {
        Self { offsets: vec![0], steps: Vec::new() }
    }
}

/// How many states one thread takes at a time.
pub const BATCH: usize = 1 << 13;

fn par_ids(count: usize) -> impl IndexedParallelIterator<Item = StateId> {
    (0..count).into_par_iter().with_min_len(BATCH).map(StateId::new)
}

impl Rows {
    /// Builds `count` rows in parallel. `fill` may push a row's steps in any order, and twice.
    pub fn build(count: usize, fill: impl Fn(StateId, &mut Vec<Step>) + Sync) -> Self {
        let batch = |first: usize| {
            let (mut rows, mut row) = (Self::default(), Vec::new());
            for state in first..count.min(first + BATCH) {
                fill(StateId::new(state), &mut row);
                rows.push(&mut row);
            }
            rows
        };
        let mut all = Self::default();
        all.offsets.reserve_exact(count);
        // In waves, so that the batches reuse their memory and the rows are never held twice.
        let firsts: Vec<usize> = (0..count).step_by(BATCH).collect();
        for wave in firsts.chunks(4 * rayon::current_num_threads()) {
            for rows in wave.par_iter().copied().map(batch).collect::<Vec<Self>>() {
                let base = all.offsets[all.len()];
                all.offsets.extend(rows.offsets[1..].iter().map(|end| base + end));
                all.steps.extend(rows.steps);
            }
        }
        all
    }

    /// The same where a row's length is known beforehand. Then no step is ever held twice.
    pub fn collect<I: ExactSizeIterator<Item = Step>>(
        count: usize,
        steps: impl Fn(StateId) -> I + Sync,
    ) -> Self {
        let mut offsets = Vec::with_capacity(count + 1);
        offsets.push(0);
        offsets.par_extend(par_ids(count).map(|state| StateId::new(steps(state).len()).0));
        (0..count).for_each(|state| offsets[state + 1] += offsets[state]);
        let blank = rayon::iter::repeat_n(Step::default(), offsets[count] as usize);
        let mut rows = Self { offsets, steps: blank.with_min_len(BATCH).collect() };
        rows.rewrite(|state, row| {
            row.iter_mut().zip(steps(state)).for_each(|(to, step)| *to = step)
        });
        rows
    }

    /// Adds the next state's steps, and leaves `row` empty.
    pub fn push(&mut self, row: &mut Vec<Step>) {
        sort_steps(row);
        self.steps.append(row);
        self.offsets.push(StateId::new(self.steps.len()).0);
    }

    pub(super) fn relabel(&mut self, renamed: &[LabelId]) {
        self.rewrite(|_, row| row.iter_mut().for_each(|step| step.label = renamed[step.label]));
    }

    /// Changes each row and makes it a set again, in place and in parallel.
    fn rewrite(&mut self, change: impl Fn(StateId, &mut [Step]) + Sync) {
        let (states, mut steps, mut batches) = (self.len(), &mut self.steps[..], Vec::new());
        for first in (0..states).step_by(BATCH) {
            let offsets = &self.offsets[first..=states.min(first + BATCH)];
            let batch;
            (batch, steps) = steps.split_at_mut((offsets[offsets.len() - 1] - offsets[0]) as usize);
            batches.push((first, offsets, batch));
        }
        let sort = |(first, offsets, batch): (usize, &[u32], &mut [Step])| {
            let mut has_duplicates = false;
            for (ends, state) in offsets.windows(2).zip(first..) {
                let row =
                    &mut batch[(ends[0] - offsets[0]) as usize..(ends[1] - offsets[0]) as usize];
                change(StateId::new(state), row);
                row.sort_unstable_by_key(|step| step.key());
                has_duplicates |= row.windows(2).any(|pair| pair[0] == pair[1]);
            }
            has_duplicates
        };
        if batches.into_par_iter().map(sort).reduce(|| false, |left, right| left | right) {
            self.retain(|before, step| before != Some(step));
        }
    }

    /// Keeps the steps that `keeps` admits, in place. It is also told the row's last one so far.
    pub(super) fn retain(&mut self, keeps: impl Fn(Option<Step>, Step) -> bool) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.offsets[1..] {
            let mut before = None;
            for index in start..*end as usize {
                let step = self.steps[index];
                if keeps(before, step) {
                    (self.steps[kept], before) = (step, Some(step));
                    kept += 1;
                }
            }
            (start, *end) = (*end as usize, kept as u32);
        }
        self.steps.truncate(kept);
        self.steps.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub fn steps(&self, state: StateId) -> &[Step] {
        &self.steps[self.range(state)]
    }

    /// The state that has the step at this place among all steps.
    #[cfg(feature = "prover")]
    pub fn source(&self, step: usize) -> StateId {
        StateId::new(self.offsets.partition_point(|&offset| offset as usize <= step) - 1)
    }

    /// Where a state's steps lie among all steps.
    #[inline]
    pub fn range(&self, state: StateId) -> std::ops::Range<usize> {
        self.offsets[state] as usize..self.offsets[state.index() + 1] as usize
    }
}

impl Step {
    /// One number that orders steps as `Ord` does, and is quicker to compare.
    pub fn key(self) -> u64 {
        u64::from(self.label.0) << 32 | u64::from(self.target.0)
    }
}

/// Makes a set of a list of steps.
pub fn sort_steps(row: &mut Vec<Step>) {
    row.sort_unstable_by_key(|step| step.key());
    row.dedup();
}

/// Makes room for more steps. A long list that would have to grow is first made a set, since a
/// large part of a graph may have few distinct steps.
pub fn compact_steps(row: &mut Vec<Step>, more: usize) {
    if row.len() > BATCH && row.len() + more > row.capacity() {
        sort_steps(row);
        row.reserve(row.len() + more);
    }
}

/// The steps of a sorted row that carry one label.
pub fn with_label(steps: &[Step], label: LabelId) -> &[Step] {
    let rest = &steps[steps.partition_point(|step| step.label < label)..];
    &rest[..rest.partition_point(|step| step.label == label)]
}

/// What a file calls its states.
#[derive(Clone, Debug, Default)]
pub enum Names {
    #[default]
    Ids,
    Numbers(Vec<u32>),
    Words(Vec<String>),
    /// The file has more states than its start reaches: the words for one, and the others' names.
    Part(String, Box<Names>),
}

impl Names {
    fn of(&self, state: StateId) -> String {
        match self {
            Self::Ids => state.to_string(),
            Self::Numbers(numbers) => numbers[state].to_string(),
            Self::Words(words) => words[state].clone(),
            Self::Part(_, names) => names.of(state),
        }
    }
}

/// A start state, labelled transitions and accepting states.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Distinct, and in the order of [`label::compare`].
    pub labels: Vec<String>,
    pub rows: Rows,
    pub accepting: Vec<bool>,
    pub start: StateId,
    pub names: Names,
}

impl Graph {
    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    pub fn transition_count(&self) -> usize {
        self.rows.step_count()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        ids(self.state_count())
    }

    pub fn par_states(&self) -> impl IndexedParallelIterator<Item = StateId> + use<> {
        par_ids(self.state_count())
    }

    pub fn steps(&self, state: StateId) -> &[Step] {
        self.rows.steps(state)
    }

    /// The steps of a state that carry one label. A label that the graph lacks has none.
    pub fn steps_by(&self, state: StateId, label: Option<LabelId>) -> &[Step] {
        label.map_or(&[], |label| with_label(self.steps(state), label))
    }

    /// A state's steps by `tau`, from the last to the first. That label is the graph's, or none.
    pub fn silent_steps(
        &self,
        state: StateId,
        tau: Option<LabelId>,
    ) -> impl Iterator<Item = &Step> {
        self.steps(state).iter().rev().take_while(move |step| Some(step.label) == tau)
    }

    pub fn label_id(&self, name: &str) -> Option<LabelId> {
        self.labels.binary_search_by(|label| label::compare(label, name)).ok().map(LabelId::new)
    }

    pub fn tau(&self) -> Option<LabelId> {
        self.label_id(TAU)
    }

    pub fn name(&self, state: StateId) -> String {
        self.names.of(state)
    }

    /// Words for a state of the file that the start does not reach.
    pub fn unreached(&self) -> Option<&str> {
        if let Names::Part(state, _) = &self.names { Some(state) } else { None }
    }

    /// A graph over the same labels.
    pub fn with_rows(&self, rows: Rows, accepting: Vec<bool>, start: StateId) -> Self {
        Self { labels: self.labels.clone(), rows, accepting, start, names: Names::Ids }
    }

    /// Gives each step another label. States keep their numbers.
    pub fn map_labels(mut self, new: impl Fn(&str) -> String) -> Self {
        let renamed;
        (self.labels, renamed) = sort_labels(self.labels.iter().map(|label| new(label)).collect());
        self.rows.relabel(&renamed);
        self
    }
}

/// A graph's table of labels for these names, and the id that each name has in it.
pub fn sort_labels(names: Vec<String>) -> (Vec<String>, Vec<LabelId>) {
    let mut named: Vec<(String, usize)> = names.into_iter().zip(0..).collect();
    named.sort_unstable_by(|left, right| label::compare(&left.0, &right.0));
    let (mut labels, mut renamed) = (Vec::new(), vec![LabelId(0); named.len()]);
    for (name, index) in named {
        if labels.last() != Some(&name) {
            labels.push(name);
        }
        renamed[index] = LabelId::new(labels.len() - 1);
    }
    (labels, renamed)
}

/// Two graphs side by side. The states of the right one are numbered after those of the left one.
pub struct Union {
    pub graph: Graph,
    pub starts: [StateId; 2],
    pub left_states: usize,
}

impl Union {
    pub fn new(left: &Graph, right: &Graph) -> Self {
        let (labels, renamed) = sort_labels([&left.labels[..], &right.labels].concat());
        let (left_ids, right_ids) = renamed.split_at(left.labels.len());
        let shift = StateId::new(left.state_count()).0;
        let rows = Rows::collect(left.state_count() + right.state_count(), |state| {
            let (side, label_ids, shift) =
                if state.0 < shift { (left, left_ids, 0) } else { (right, right_ids, shift) };
            side.steps(StateId(state.0 - shift)).iter().map(move |step| Step {
                label: label_ids[step.label],
                target: StateId(step.target.0 + shift),
            })
        });
        let accepting = [&left.accepting[..], &right.accepting].concat();
        Self {
            graph: Graph { labels, rows, accepting, start: left.start, names: Names::Ids },
            starts: [left.start, StateId(right.start.0 + shift)],
            left_states: left.state_count(),
        }
    }
}
