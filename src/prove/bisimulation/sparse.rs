//! A round that looks only at the predecessors of the states whose block id has changed.
//!
//! The bottoms of a block had one signature under the old ids, so they are told apart, and ordered,
//! by what they have gained and lost: the largest entry in which two signatures differ decides.

use rayon::prelude::*;

use super::hubs::{HUB_STEPS, Hubs};
use super::partition::{BlockId, OrderedPartition, Part, Renamed, Side, Splits};
use super::predecessors::{ByTarget, Predecessors};
use super::signatures::entry;
use super::split::{Round, Splitter, UNCHANGED, split_all};
use super::subject::Subject;
use crate::syntax::graph::{BATCH, StateId, Step};
use crate::syntax::label::LabelId;

/// A block is split by whole signatures if it has at most this many steps for each touch.
const STEPS_PER_TOUCH: usize = 8;
/// Fewer touches are not worth threads, nor a choice for each block.
const FEW: usize = 256;

/// A step into a renamed block. One without a change stands for a follower that must be looked at.
#[derive(Clone, Copy)]
struct Touch {
    block: BlockId,
    state: StateId,
    label: LabelId,
    /// Twice an index into the renamed blocks; plus 1 if a hub loses an entry by it.
    change: u32,
}

const NO_CHANGE: u32 = u32::MAX;

pub struct Sparse {
    all: Predecessors,
    /// The sources of the steps that were inert when this was built.
    silent: Option<ByTarget>,
    hubs: Hubs,
    touches: Vec<Touch>,
    /// By block. All are 0 between rounds.
    touch_counts: Vec<u32>,
    /// With silent steps: the last round in which each state was touched.
    touched_in: Vec<u32>,
    /// The steps into renamed blocks so far. There are O(m log n).
    pub arrived: usize,
    /// The other steps that silent ones have made it read. There can be O(mn).
    pub reread: usize,
}

impl Sparse {
    pub fn new(subject: &Subject, partition: &OrderedPartition) -> Self {
        let graph = subject.graph;
        let open =
            |s: StateId| if partition.is_open(partition.ids[s]) { subject.steps(s) } else { &[] };
        let inert = |s: StateId| {
            let targets = subject.silent_steps(s);
            targets.filter(move |&t| partition.ids[t] == partition.ids[s]).map(move |t| (t, s.0))
        };
        let count = graph.state_count();
        let (all, silent) = rayon::join(
            || Predecessors::new(count, graph.labels.len(), open),
            || subject.silent.map(|_| ByTarget::new(count, || graph.states().flat_map(inert))),
        );
        let touched_in = vec![0; if silent.is_some() { graph.state_count() } else { 0 }];
        let (hubs, touch_counts) = (Hubs::new(all.len()), vec![0; graph.state_count()]);
        Self {
            all,
            silent,
            hubs,
            touches: Vec::new(),
            touch_counts,
            touched_in,
            arrived: 0,
            reread: 0,
        }
    }

    /// How many steps lead into the renamed blocks.
    pub fn arrivals(&self, partition: &OrderedPartition) -> usize {
        let states = partition.renamed.iter().flat_map(|renamed| partition.members(renamed.new));
        states.map(|&state| self.all.range(state).len()).sum()
    }

    /// A round that does not go through here leaves the counts behind.
    pub fn forget_counts(&mut self) {
        if !self.hubs.is_empty() {
            self.hubs = Hubs::new(self.all.len());
        }
    }

    /// Finds the splits of a round. Few go to `few`, without the cost of threads.
    pub fn round(
        &mut self,
        round: Round,
        number: u32,
        splitter: &mut Splitter,
        few: &mut Splits,
    ) -> Vec<Splits> {
        self.touch(round.subject, round.partition, number);
        self.arrived += self.touches.len();
        let whole =
            if self.touches.len() < FEW { Vec::new() } else { self.take_crowded_blocks(round) };
        self.touch_followers(round, number);
        let key = |touch: &Touch| u64::from(touch.block.0) << 32 | u64::from(touch.state.0);
        let same_block = |a: &Touch, b: &Touch| a.block == b.block;
        if self.touches.len() < BATCH / 2 {
            self.touches.sort_unstable_by_key(key);
            self.touches
                .chunk_by(same_block)
                .for_each(|touches| split(round, touches, splitter, few));
            return if whole.is_empty() { Vec::new() } else { split_all(round, &whole) };
        }
        self.touches.par_sort_unstable_by_key(key);
        let split = |(mut splitter, mut splits): (Splitter, Splits), touches: &[Touch]| {
            split(round, touches, &mut splitter, &mut splits);
            (splitter, splits)
        };
        let blocks = self.touches.par_chunk_by(same_block);
        blocks
            .fold(Default::default, split)
            .map(|(_, splits)| splits)
            .chain(split_all(round, &whole))
            .collect()
    }

    fn touch(&mut self, subject: &Subject, partition: &OrderedPartition, number: u32) {
        self.touches.clear();
        for (&renamed, change) in partition.renamed.iter().zip(0..) {
            self.hubs.visit_block();
            for arrival in
                partition.members(renamed.new).iter().flat_map(|&target| self.all.range(target))
            {
                let step @ (state, label) = self.all.get(arrival);
                let block = partition.ids[state];
                if !partition.is_open(block) {
                    continue;
                }
                let is_hub = subject.steps(state).len() > HUB_STEPS;
                let is_last = is_hub
                    && self.hubs.leaves_last((subject, partition, number), arrival, step, renamed);
                if Some(label) != subject.silent || block != renamed.new {
                    self.touches.push(Touch {
                        block,
                        state,
                        label,
                        change: 2 * change + u32::from(is_last),
                    });
                }
            }
        }
    }

    /// The blocks with so many touches that sorting those costs more than reading every step.
    fn take_crowded_blocks(&mut self, Round { subject, partition, .. }: Round) -> Vec<BlockId> {
        let mut blocks: Vec<BlockId> = Vec::new();
        for touch in &self.touches {
            if self.touch_counts[touch.block] == 0 {
                blocks.push(touch.block);
            }
            self.touch_counts[touch.block] += 1;
        }
        blocks.retain(|&block| {
            let allowed = STEPS_PER_TOUCH * std::mem::take(&mut self.touch_counts[block]) as usize;
            let mut steps =
                partition.members(block).iter().map(|&state| 1 + subject.steps(state).len());
            steps.len() <= allowed && steps.try_fold(allowed, usize::checked_sub).is_some()
        });
        blocks.iter().for_each(|&block| self.touch_counts[block] = 1);
        self.touches.retain(|touch| self.touch_counts[touch.block] == 0);
        blocks.iter().for_each(|&block| self.touch_counts[block] = 0);
        blocks
    }

    /// Adds every state that reaches a touched one by silent steps within its block.
    fn touch_followers(&mut self, Round { subject, partition, .. }: Round, number: u32) {
        let (Some(silent), Some(label)) = (&self.silent, subject.silent) else { return };
        let mut todo: Vec<StateId> = Vec::new();
        for &Touch { state, .. } in &self.touches {
            if std::mem::replace(&mut self.touched_in[state], number) != number {
                // A hub is read through if it is a follower, or has one.
                let steps = subject.steps(state);
                let has_followers = !silent.range(state).is_empty();
                if has_followers || steps.last().is_some_and(|step| step.label == label) {
                    self.reread += steps.len().saturating_sub(HUB_STEPS);
                }
                todo.extend(has_followers.then_some(state));
            }
        }
        while let Some(target) = todo.pop() {
            let block = partition.ids[target];
            self.reread += silent.range(target).len();
            for state in silent.of::<StateId>(target) {
                if partition.ids[state] == block
                    && std::mem::replace(&mut self.touched_in[state], number) != number
                {
                    self.reread += subject.steps(state).len();
                    self.touches.push(Touch { block, state, label, change: NO_CHANGE });
                    todo.push(state);
                }
            }
        }
    }
}

fn split(round: Round, touches: &[Touch], splitter: &mut Splitter, splits: &mut Splits) {
    // Each round of a long chain takes just one state from a block.
    if let [Touch { block, state, .. }] = *touches
        && !round.is_follower(state)
    {
        let is_gain = changes(round, &touches[0]).max_by_key(magnitude) > Some(UNCHANGED);
        let side = if is_gain { Side::Right } else { Side::Left };
        splits.parts.push(Part { block, side, length: 1 });
        return splits.states.push(state);
    }
    splitter.clear();
    for touches in touches.chunk_by(|a, b| a.state == b.state) {
        splitter.add_changed(round, touches[0].state, |row| differences(round, touches, row));
    }
    splitter.finish(round, touches[0].block, true, splits);
}

/// What a bottom gains by a step into a renamed block, and what it may lose.
fn changes(Round { subject, partition, .. }: Round, touch: &Touch) -> impl Iterator<Item = u64> {
    let Touch { state, label, change, .. } = *touch;
    let (Renamed { old, new }, steps) =
        (partition.renamed[change as usize / 2], subject.steps(state));
    let remains = |step: &Step| step.label == label && partition.ids[step.target] == old;
    let is_lost =
        if steps.len() > HUB_STEPS { change % 2 == 1 } else { !steps.iter().any(remains) };
    let loss = is_lost.then(|| UNCHANGED - entry(label, old));
    std::iter::once(UNCHANGED + entry(label, new)).chain(loss)
}

fn magnitude(change: &u64) -> u64 {
    change.abs_diff(UNCHANGED)
}

/// Lists a bottom's gains and losses so that lists compare as the whole signatures do.
fn differences(round: Round, touches: &[Touch], row: &mut Vec<u64>) {
    touches.iter().for_each(|touch| changes(round, touch).for_each(|change| row.push(change)));
    row.sort_unstable_by_key(|change| std::cmp::Reverse(magnitude(change)));
    row.dedup();
    row.push(UNCHANGED);
}
