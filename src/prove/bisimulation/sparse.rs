//! A round that looks only at the predecessors of the states whose block id has changed.
//!
//! The bottoms of a block had one signature under the old ids, so they are told apart, and ordered,
//! by what they have gained and lost: the largest entry in which two signatures differ decides.

use rayon::prelude::*;

use super::hubs::{HUB_STEPS, Hubs};
use super::line::{BlockId, Line, Renamed, Splits};
use super::predecessors::Predecessors;
use super::split::{Round, Splitter, Subject, UNCHANGED, entry, split_all};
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
    /// Twice an index into the line's renamed blocks; plus 1 if a hub loses an entry by it.
    change: u32,
}

const NO_CHANGE: u32 = u32::MAX;

pub struct Sparse {
    all: Predecessors,
    silent: Option<Predecessors>,
    hubs: Hubs,
    touches: Vec<Touch>,
    /// By block. All are 0 between rounds.
    touch_counts: Vec<u32>,
    /// With silent steps: the last round in which each state was touched.
    touched_in: Vec<u32>,
}

impl Sparse {
    pub fn new(subject: Subject, line: &Line) -> Self {
        let graph = subject.graph;
        let open = |s: StateId| if line.is_open(line.ids[s]) { subject.moves(s) } else { &[] };
        let inert = |label: LabelId| {
            Predecessors::new(graph, |s| {
                let inside = subject.silent_steps(s).filter(move |&t| line.ids[t] == line.ids[s]);
                inside.map(move |target| Step { label, target })
            })
        };
        let (all, silent) = rayon::join(
            || Predecessors::new(graph, |s| open(s).iter().copied()),
            || subject.silent.map(inert),
        );
        let touched_in = vec![0; if silent.is_some() { graph.state_count() } else { 0 }];
        let (hubs, touch_counts) = (Hubs::new(all.len()), vec![0; graph.state_count()]);
        Self { all, silent, hubs, touches: Vec::new(), touch_counts, touched_in }
    }

    /// How many steps lead into the renamed blocks.
    pub fn arrivals(&self, line: &Line) -> usize {
        let states = line.renamed.iter().flat_map(|renamed| line.members(renamed.new));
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
        self.touch(round.subject, round.line, number);
        let whole =
            if self.touches.len() < FEW { Vec::new() } else { self.take_crowded_blocks(round) };
        self.touch_followers(round.line, number);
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

    fn touch(&mut self, subject: Subject, line: &Line, number: u32) {
        self.touches.clear();
        for (&renamed, change) in line.renamed.iter().zip(0..) {
            self.hubs.visit_block();
            for arrival in
                line.members(renamed.new).iter().flat_map(|&target| self.all.range(target))
            {
                let step @ (state, label) = self.all.get(arrival);
                let block = line.ids[state];
                if !line.is_open(block) {
                    continue;
                }
                let is_hub = subject.graph.rows.range(state).len() > HUB_STEPS;
                let is_last = is_hub
                    && self.hubs.leaves_last((subject, line, number), arrival, step, renamed);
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
    fn take_crowded_blocks(&mut self, Round { subject, line, .. }: Round) -> Vec<BlockId> {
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
                line.members(block).iter().map(|&state| 1 + subject.graph.rows.range(state).len());
            steps.len() <= allowed && steps.try_fold(allowed, usize::checked_sub).is_some()
        });
        blocks.iter().for_each(|&block| self.touch_counts[block] = 1);
        self.touches.retain(|touch| self.touch_counts[touch.block] == 0);
        blocks.iter().for_each(|&block| self.touch_counts[block] = 0);
        blocks
    }

    /// Adds every state that reaches a touched one by silent steps within its block.
    fn touch_followers(&mut self, line: &Line, number: u32) {
        let Some(silent) = &self.silent else { return };
        let mut todo: Vec<StateId> = Vec::new();
        for touch in &self.touches {
            if std::mem::replace(&mut self.touched_in[touch.state], number) != number
                && !silent.range(touch.state).is_empty()
            {
                todo.push(touch.state);
            }
        }
        while let Some(target) = todo.pop() {
            let block = line.ids[target];
            for (state, label) in silent.range(target).map(|arrival| silent.get(arrival)) {
                if line.ids[state] == block
                    && std::mem::replace(&mut self.touched_in[state], number) != number
                {
                    self.touches.push(Touch { block, state, label, change: NO_CHANGE });
                    todo.push(state);
                }
            }
        }
    }
}

fn split(round: Round, touches: &[Touch], splitter: &mut Splitter, splits: &mut Splits) {
    splitter.clear();
    for touches in touches.chunk_by(|a, b| a.state == b.state) {
        splitter.add_changed(round, touches[0].state, |row| differences(round, touches, row));
    }
    splitter.finish(round, touches[0].block, true, splits);
}

/// Lists a bottom's gains and losses so that lists compare as the whole signatures do.
fn differences(Round { subject, line, .. }: Round, touches: &[Touch], row: &mut Vec<u64>) {
    let state = touches[0].state;
    let is_hub = subject.graph.rows.range(state).len() > HUB_STEPS;
    for &Touch { label, change, .. } in touches {
        let Renamed { old, new } = line.renamed[change as usize / 2];
        let remains = |step: &Step| step.label == label && line.ids[step.target] == old;
        let is_lost =
            if is_hub { change % 2 == 1 } else { !subject.moves(state).iter().any(remains) };
        row.push(UNCHANGED + entry(label, new));
        if is_lost {
            row.push(UNCHANGED - entry(label, old));
        }
    }
    row.sort_unstable_by_key(|&change| std::cmp::Reverse(change.abs_diff(UNCHANGED)));
    row.dedup();
    row.push(UNCHANGED);
}
