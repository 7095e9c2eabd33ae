//! A round that looks only at the predecessors of the states whose block id has changed.
//!
//! The bottoms of a block had one signature under the old ids, so they are told apart, and ordered,
//! by what they have gained and lost: the largest entry in which two signatures differ decides.

use rayon::prelude::*;

use super::line::{BlockId, Line, Renamed, Splits};
use super::predecessors::Predecessors;
use super::split::{Round, Splitter, Subject, UNCHANGED, entry};
use crate::syntax::graph::{BATCH, StateId, Step};
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::label::LabelId;

/// A state with more steps has them counted, since it may be revisited in very many rounds.
const HUB_STEPS: usize = 48;

/// A step into a renamed block. One without a change stands for a follower that must be looked at.
#[derive(Clone, Copy)]
struct Touch {
    block: BlockId,
    state: StateId,
    label: LabelId,
    /// An index into the line's renamed blocks.
    change: u32,
}

const NO_CHANGE: u32 = u32::MAX;

/// How many steps a hub has for each entry of its signature.
struct Hub {
    counts: HashMap<u64, u32>,
    counted_in_round: u32,
}

pub struct Sparse {
    all: Predecessors,
    silent: Option<Predecessors>,
    hubs: HashMap<StateId, Hub>,
    touches: Vec<Touch>,
    /// With silent steps: the last round in which each state was touched.
    touched_in: Vec<u32>,
}

impl Sparse {
    pub fn new(subject: Subject, line: &Line) -> Self {
        let graph = subject.graph;
        let open = |s: StateId| if line.is_open(line.ids[s]) { graph.steps(s) } else { &[] };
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
        Self { all, silent, hubs: HashMap::default(), touches: Vec::new(), touched_in }
    }

    /// A round that does not go through here leaves the counts behind.
    pub fn forget_counts(&mut self) {
        self.hubs = HashMap::default();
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
        self.touch_followers(round.line, number);
        let key = |touch: &Touch| u64::from(touch.block.0) << 32 | u64::from(touch.state.0);
        let same_block = |a: &Touch, b: &Touch| a.block == b.block;
        if self.touches.len() < BATCH / 2 {
            self.touches.sort_unstable_by_key(key);
            self.touches
                .chunk_by(same_block)
                .for_each(|touches| self.split(round, touches, splitter, few));
            return Vec::new();
        }
        self.touches.par_sort_unstable_by_key(key);
        let split = |(mut splitter, mut splits): (Splitter, Splits), touches: &[Touch]| {
            self.split(round, touches, &mut splitter, &mut splits);
            (splitter, splits)
        };
        let blocks = self.touches.par_chunk_by(same_block);
        blocks.fold(Default::default, split).map(|(_, splits)| splits).collect()
    }

    fn touch(&mut self, subject: Subject, line: &Line, number: u32) {
        self.touches.clear();
        for (&Renamed { old, new }, change) in line.renamed.iter().zip(0..) {
            for &(state, label) in line.members(new).iter().flat_map(|&target| self.all.of(target))
            {
                let block = line.ids[state];
                if !line.is_open(block) {
                    continue;
                }
                let steps = subject.graph.steps(state);
                if steps.len() > HUB_STEPS {
                    let hub =
                        self.hubs.entry(state).or_insert_with(|| Hub::new(steps, line, number));
                    if hub.counted_in_round < number {
                        *hub.counts.entry(entry(label, old)).or_default() -= 1;
                        *hub.counts.entry(entry(label, new)).or_default() += 1;
                    }
                }
                if Some(label) != subject.silent || block != new {
                    self.touches.push(Touch { block, state, label, change });
                }
            }
        }
    }

    /// Adds every state that reaches a touched one by silent steps within its block.
    fn touch_followers(&mut self, line: &Line, number: u32) {
        let Some(silent) = &self.silent else { return };
        let mut todo: Vec<StateId> = Vec::new();
        for touch in &self.touches {
            if std::mem::replace(&mut self.touched_in[touch.state], number) != number {
                todo.push(touch.state);
            }
        }
        while let Some(target) = todo.pop() {
            let block = line.ids[target];
            for &(state, label) in silent.of(target) {
                if line.ids[state] == block
                    && std::mem::replace(&mut self.touched_in[state], number) != number
                {
                    self.touches.push(Touch { block, state, label, change: NO_CHANGE });
                    todo.push(state);
                }
            }
        }
    }

    fn split(&self, round: Round, touches: &[Touch], splitter: &mut Splitter, splits: &mut Splits) {
        splitter.clear();
        for touches in touches.chunk_by(|a, b| a.state == b.state) {
            splitter
                .add_changed(round, touches[0].state, |row| self.differences(round, touches, row));
        }
        splitter.finish(round, touches[0].block, true, splits);
    }

    /// Lists a bottom's gains and losses so that lists compare as the whole signatures do.
    fn differences(&self, round: Round, touches: &[Touch], row: &mut Vec<u64>) {
        let state = touches[0].state;
        let steps = round.subject.graph.steps(state);
        let hub = (steps.len() > HUB_STEPS).then(|| &self.hubs[&state]);
        for &Touch { label, change, .. } in touches {
            let Renamed { old, new } = round.line.renamed[change as usize];
            // A loop marks divergence, and is no move.
            let is_move =
                |step: &&Step| Some(label) != round.subject.silent || step.target != state;
            let remains = match hub {
                Some(hub) => {
                    let is_loop = Some(label) == round.subject.silent
                        && round.line.ids[state] == old
                        && steps.last() == Some(&Step { label, target: state });
                    hub.counts
                        .get(&entry(label, old))
                        .is_some_and(|&count| count > u32::from(is_loop))
                }
                None => (steps.iter().filter(|step| step.label == label).filter(is_move))
                    .any(|step| round.line.ids[step.target] == old),
            };
            row.push(UNCHANGED + entry(label, new));
            row.extend((!remains).then(|| UNCHANGED - entry(label, old)));
        }
        row.sort_unstable_by_key(|&change| std::cmp::Reverse(change.abs_diff(UNCHANGED)));
        row.dedup();
        row.push(UNCHANGED);
    }
}

impl Hub {
    fn new(steps: &[Step], line: &Line, number: u32) -> Self {
        let mut counts: HashMap<u64, u32> = HashMap::default();
        for step in steps {
            *counts.entry(entry(step.label, line.ids[step.target.index()])).or_default() += 1;
        }
        Self { counts, counted_in_round: number }
    }
}
