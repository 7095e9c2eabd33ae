//! Splits one block by the signatures of its states, and orders the parts.
//!
//! With silent steps, a state that has one into its own block is a *follower*, and any other a
//! *bottom*. A follower joins the part of a silent successor if that part can do all that it can.
//! These are the inductive signatures of Martens and Laveaux.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::partition::{BlockId, OrderedPartition, Part, Side, Splits};
use super::signatures::{INSIDE, Ranker, SignatureId, Signatures, signature};
use super::subject::Subject;
use crate::prove::progress::Progress;
use crate::syntax::graph::{BATCH, StateId, Step};
use crate::syntax::ids::ids;

/// Ends a list of differences. Gains lie above it, and losses below.
pub const UNCHANGED: u64 = 1 << 63;

/// What all threads share in a round.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub subject: &'a Subject<'a>,
    pub partition: &'a OrderedPartition,
    /// With silent steps: each state's part, plus 1, while its block is being split, and else 0.
    pub parts: &'a [AtomicU32],
    /// Counts the states whose whole signatures are read.
    pub progress: &'a Progress,
}

/// The rows of a smaller graph stay in the cache.
const CACHED_STEPS: usize = 1 << 17;
/// And the blocks of fewer states.
const CACHED_STATES: usize = 1 << 18;
const WARMED_STATES: usize = 64;
/// The states of a larger block are shared out among the threads.
const SHARED_STATES: usize = 2 * BATCH;

impl Round<'_> {
    pub fn is_follower(&self, state: StateId) -> bool {
        let (subject, ids) = (self.subject, &self.partition.ids);
        subject.silent.is_some() && subject.silent_steps(state).any(|t| ids[t] == ids[state])
    }

    /// Reads what the signatures of these states will need. No load of one pass waits for another,
    /// so their cache misses overlap.
    fn warm(&self, states: &[StateId]) {
        let mut rows: [&[Step]; WARMED_STATES] = [&[]; WARMED_STATES];
        rows.iter_mut().zip(states).for_each(|(row, &state)| *row = self.subject.steps(state));
        let ends = rows.iter().filter_map(|row| Some(row.first()?.target.0 ^ row.last()?.target.0));
        std::hint::black_box(ends.fold(0, |sum, end| sum ^ end));
        if self.partition.ids.len() > CACHED_STATES {
            let blocks =
                rows.iter().flat_map(|row| *row).map(|step| self.partition.ids[step.target].0);
            std::hint::black_box(blocks.fold(0, |sum, block| sum ^ block));
        }
    }
}

/// Splits these blocks by whole signatures, in parallel.
pub fn split_all(round: Round, blocks: &[BlockId]) -> Vec<Splits> {
    let (mut jobs, mut first, mut states) = (Vec::new(), 0, 0);
    for (index, &block) in blocks.iter().enumerate() {
        states += round.partition.members(block).len();
        if states >= BATCH / 4 || index + 1 == blocks.len() {
            jobs.push(&blocks[first..=index]);
            (first, states) = (index + 1, 0);
        }
    }
    let split = |splitter: &mut Splitter, job: &[BlockId]| {
        let mut splits = Splits::default();
        job.iter().for_each(|&block| splitter.split_whole(round, block, &mut splits));
        let sizes = job.iter().map(|&block| round.partition.members(block).len());
        round.progress.advance(sizes.filter(|&size| size <= SHARED_STATES).sum());
        splits
    };
    jobs.into_par_iter().map_init(Splitter::default, split).collect()
}

/// Space that one thread reuses from block to block.
#[derive(Default)]
pub struct Splitter {
    row: Vec<u64>,
    bottom: Signatures,
    /// The states to move, each with its part.
    members: Vec<(StateId, u32)>,
    /// By their heights.
    followers: Vec<u32>,
    /// The signatures of the parts that followers found. These come after the bottoms' parts.
    led: Signatures,
    sorted: Vec<(u64, SignatureId)>,
    /// By part: its place among the parts.
    ranks: Vec<u32>,
    ranker: Ranker,
    starts: Vec<u32>,
}

impl Splitter {
    /// Splits a block by the whole signatures of all its states.
    fn split_whole(&mut self, round: Round, block: BlockId, splits: &mut Splits) {
        let states = round.partition.members(block);
        self.clear();
        if states.len() <= SHARED_STATES {
            self.add_whole(round, states);
        } else {
            let batch = |states: &[StateId]| {
                let mut splitter = Self::default();
                splitter.add_whole(round, states);
                round.progress.advance(states.len());
                splitter
            };
            // In waves, so that the signatures are never held twice.
            let waves = states.chunks(2 * BATCH * rayon::current_num_threads());
            self.members.reserve(states.len());
            for other in
                waves.flat_map(|wave| wave.par_chunks(BATCH).map(batch).collect::<Vec<_>>())
            {
                let known =
                    ids(other.bottom.len()).map(|id| self.bottom.intern(other.bottom.get(id)));
                let known: Vec<SignatureId> = known.collect();
                self.members
                    .extend(other.members.iter().map(|&(s, part)| (s, known[part as usize].0)));
                self.followers.extend(other.followers);
            }
        }
        self.finish(round, block, false, splits);
    }

    fn add_whole(&mut self, round: Round, states: &[StateId]) {
        let is_large = round.subject.graph.transition_count() > CACHED_STEPS;
        for states in states.chunks(WARMED_STATES) {
            if is_large {
                round.warm(states);
            }
            for &state in states {
                if round.is_follower(state) {
                    self.followers.push(round.subject.height(state));
                } else {
                    signature(round.subject, round.partition, state, &mut self.row, |_| 0);
                    self.members.push((state, self.bottom.intern(&self.row).0));
                }
            }
        }
    }

    pub fn clear(&mut self) {
        self.bottom.clear();
        self.members.clear();
        self.followers.clear();
    }

    /// Adds a state of which only the change since the last round is known, or can be found.
    pub fn add_changed(
        &mut self,
        round: Round,
        state: StateId,
        differences: impl FnOnce(&mut Vec<u64>),
    ) {
        if round.is_follower(state) {
            self.followers.push(round.subject.height(state));
        } else {
            self.row.clear();
            differences(&mut self.row);
            self.members.push((state, self.bottom.intern(&self.row).0));
        }
    }

    /// Lists the parts of the added states. With `partial`, bottoms were added by their changes.
    pub fn finish(&mut self, round: Round, block: BlockId, partial: bool, splits: &mut Splits) {
        self.bottom.sort(&mut self.sorted);
        // The states that were left out form a part too, between the losers and the gainers.
        let bottoms = self.bottom.len();
        let lefts =
            if partial { self.sorted.partition_point(|&(first, _)| first < UNCHANGED) } else { 0 };
        self.ranks.clear();
        self.ranks.resize(bottoms + 1, lefts as u32);
        for (rank, &(_, id)) in self.sorted.iter().enumerate() {
            self.ranks[id] = (rank + usize::from(rank >= lefts)) as u32;
        }
        if !self.followers.is_empty() {
            self.place_followers(round, partial);
        }
        let is_whole = self.members.len() == round.partition.members(block).len();
        if is_whole && self.ranks.len() == 2 {
            return;
        }
        self.starts.clear();
        self.starts.resize(self.ranks.len(), 0);
        self.members
            .iter()
            .for_each(|&(_, part)| self.starts[self.ranks[part as usize] as usize] += 1);
        let mut end = splits.states.len() as u32;
        for (rank, start) in self.starts.iter_mut().enumerate() {
            let length = std::mem::replace(start, end);
            end += length;
            let side = if rank < lefts { Side::Left } else { Side::Right };
            splits.parts.extend((length > 0).then_some(Part { block, side, length }));
        }
        splits.states.resize(end as usize, StateId(0));
        for &(state, part) in &self.members {
            let start = &mut self.starts[self.ranks[part as usize] as usize];
            splits.states[*start as usize] = state;
            *start += 1;
        }
    }

    /// Parts are numbered: the bottoms', then that of the states left out, then the followers'.
    fn place_followers(&mut self, round: Round, partial: bool) {
        let Round { subject, partition, parts, .. } = round;
        let left_out = self.bottom.len() as u32;
        let part_of =
            |state: StateId| parts[state].load(Relaxed).checked_sub(1).unwrap_or(left_out);
        self.members.iter().for_each(|&(state, part)| parts[state].store(part + 1, Relaxed));
        // Changes alone do not say what a part can do, so its signature is found when needed.
        let mut whole: Vec<(StateId, Vec<u64>)> = Vec::new();
        if partial {
            whole.resize(self.bottom.len(), Default::default());
            self.members.iter().for_each(|&(state, part)| whole[part as usize].0 = state);
        }
        self.led.clear();
        self.followers.sort_unstable();
        for state in self.followers.iter().map(|&height| subject.at_height(height)) {
            signature(subject, partition, state, &mut self.row, part_of);
            // Only the newest of its successors' parts can have moves to all the others.
            let (newest, rest) = ((self.row[0] - INSIDE) as u32, &self.row[1..]);
            let offered = match newest.cmp(&left_out) {
                std::cmp::Ordering::Greater => {
                    Some(self.led.get(SignatureId(newest - left_out - 1)))
                }
                // A state is only added if it has something new, which those left out lack.
                std::cmp::Ordering::Equal => None,
                std::cmp::Ordering::Less if partial => {
                    let (member, row) = &mut whole[newest as usize];
                    if row.is_empty() {
                        signature(subject, partition, *member, row, |_| 0);
                    }
                    Some(&row[..])
                }
                std::cmp::Ordering::Less => Some(self.bottom.get(SignatureId(newest))),
            };
            let has =
                |offered: &[u64], entry: &u64| offered.binary_search_by(|e| entry.cmp(e)).is_ok();
            let joins = offered.is_some_and(|offered| rest.iter().all(|entry| has(offered, entry)));
            let part = if joins { newest } else { left_out + 1 + self.led.intern(&self.row).0 };
            parts[state].store(part + 1, Relaxed);
            self.members.push((state, part));
        }
        self.members.iter().for_each(|&(state, _)| parts[state].store(0, Relaxed));
        self.ranker.rank(&self.led, &mut self.ranks);
    }
}
