//! Transitions by their targets.

use std::ops::Range;

use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{Id, ids};
use crate::syntax::label::LabelId;

/// For each state, some numbers that stand for the steps into it.
pub struct ByTarget {
    offsets: Vec<u32>,
    pub numbers: Vec<u32>,
}

impl ByTarget {
    /// `pairs` gives targets with their numbers, and the same ones each time.
    pub fn new<I: Iterator<Item = (StateId, u32)>>(states: usize, pairs: impl Fn() -> I) -> Self {
        let mut offsets = vec![0_u32; states + 1];
        pairs().for_each(|(target, _)| offsets[target.index() + 1] += 1);
        let mut total = 0;
        offsets.iter_mut().for_each(|offset| total += std::mem::replace(offset, total));
        let mut numbers = vec![0; total as usize];
        pairs().for_each(|(target, number)| {
            let free = &mut offsets[target.index() + 1];
            numbers[*free as usize] = number;
            *free += 1;
        });
        Self { offsets, numbers }
    }

    /// Where a state's numbers lie among all.
    pub fn range(&self, state: StateId) -> Range<usize> {
        self.offsets[state] as usize..self.offsets[state.index() + 1] as usize
    }

    pub fn of<I: Id>(&self, state: StateId) -> impl ExactSizeIterator<Item = I> {
        self.numbers[self.range(state)].iter().map(|&number| I::new(number as usize))
    }
}

/// The source and label of the steps into each state, in four bytes if they fit.
pub struct Predecessors {
    sources: ByTarget,
    /// The low bits of a source that hold the label, unless `labels` does.
    label_bits: u32,
    labels: Vec<u32>,
}

impl Predecessors {
    /// Indexes the steps that `steps` gives for each state.
    pub fn new<'a>(states: usize, labels: usize, steps: impl Fn(StateId) -> &'a [Step]) -> Self {
        let index = |number: &dyn Fn(StateId, LabelId) -> u32| {
            let numbered =
                |s| steps(s).iter().map(move |step| (step.target, number(s, step.label)));
            ByTarget::new(states, || ids(states).flat_map(numbered))
        };
        let label_bits = labels.next_power_of_two().ilog2();
        if (states as u64) << label_bits < 1 << u32::BITS {
            let sources = index(&|source, label| source.0 << label_bits | label.0);
            return Self { sources, label_bits, labels: Vec::new() };
        }
        let labels = index(&|_, label| label.0).numbers;
        Self { sources: index(&|source, _| source.0), label_bits: 0, labels }
    }

    pub fn len(&self) -> usize {
        self.sources.numbers.len()
    }

    /// Where the steps into a state lie among all arrivals.
    pub fn range(&self, state: StateId) -> Range<usize> {
        self.sources.range(state)
    }

    /// The source and label of a step.
    pub fn get(&self, arrival: usize) -> (StateId, LabelId) {
        let number = self.sources.numbers[arrival];
        let packed = number & !(u32::MAX << self.label_bits);
        let label = self.labels.get(arrival).copied().unwrap_or(packed);
        (StateId(number >> self.label_bits), LabelId(label))
    }
}
