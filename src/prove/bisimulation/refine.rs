//! Partition refinement in synchronous rounds, so that the depth of a boundary is its round.
//!
//! There are three ways to do a round, and all give the same blocks in the same order. A dense
//! round reads every state that may still split. A sparse one follows the changes backwards. Where
//! silent steps make that read the same states again and again, lockstep rounds take over.

use std::sync::atomic::AtomicU32;

use super::lockstep::Lockstep;
use super::partition::{OrderedPartition, Splits};
use super::sparse::Sparse;
use super::split::{Round, Splitter, split_all};
use super::subject::Subject;
use crate::prove::progress::Progress;
use crate::syntax::graph::{BATCH, Graph, Rows, StateId, Step};

/// How much more a transition costs in a sparse round than in a dense one.
const SPARSE_COST: usize = 3;
/// Sparse rounds may reread so many steps for each state, transition and arrival. That is about
/// what lockstep rounds would cost.
const REREAD_PER_ITEM: usize = 4;

/// Blocks numbered from left to right, and the depth of the boundary after each but the last.
#[derive(Debug, PartialEq)]
pub struct Refined {
    pub blocks: Vec<StateId>,
    pub depths: Vec<u32>,
}

impl Refined {
    /// The graph of the blocks. Refinement must have run to its end.
    pub fn quotient(&self, subject: &Subject) -> Graph {
        let Self { blocks, depths } = self;
        // A block's lowest state has no inert step, and so shows all that the block does.
        let mut lowest = vec![StateId(0); depths.len() + 1];
        subject.by_height().rev().for_each(|state| lowest[blocks[state]] = state);
        let rows = Rows::collect(lowest.len(), |block| {
            let (steps, diverges) = (subject.steps(lowest[block]), subject.diverges(lowest[block]));
            let label = subject.silent.unwrap_or_default();
            (0..steps.len() + usize::from(diverges)).map(move |index| match steps.get(index) {
                Some(&step) => Step { target: blocks[step.target], ..step },
                None => Step { label, target: block },
            })
        });
        let accepting = lowest.iter().map(|&state| subject.accepts(state)).collect();
        subject.graph.with_rows(rows, accepting, blocks[subject.graph.start])
    }
}

/// Refines until nothing splits, or until the states of `watched` are apart.
pub fn refine(subject: &Subject, watched: Option<[StateId; 2]>, progress: &Progress) -> Refined {
    let size = subject.graph.state_count() + subject.graph.transition_count();
    let is_stuck = |_, sparse: Option<&Sparse>| {
        sparse.is_some_and(|sparse| sparse.reread > REREAD_PER_ITEM * (size + sparse.arrived))
    };
    refine_with(subject, watched, progress, is_stuck)
}

/// `needs_lockstep` is asked before each round, with its number.
fn refine_with(
    subject: &Subject,
    watched: Option<[StateId; 2]>,
    progress: &Progress,
    needs_lockstep: impl Fn(u32, Option<&Sparse>) -> bool,
) -> Refined {
    let mut partition = OrderedPartition::new(subject);
    let (states, size) = (subject.graph.state_count(), partition.open_size);
    let mut parts: Vec<AtomicU32> = Vec::new();
    parts.resize_with(if subject.silent.is_some() { states } else { 0 }, AtomicU32::default);
    let (mut splitter, mut few) = (Splitter::default(), Splits::default());
    let (mut sparse, mut lockstep): (Option<Sparse>, Option<Lockstep>) = (None, None);
    // The index of predecessors is built once dense rounds have wasted about as much as it costs.
    let (mut changed, mut wasted) = (states, 0);
    let unseen = Progress::default();
    for number in 1.. {
        if lockstep.is_none() && needs_lockstep(number, sparse.as_ref()) {
            (sparse, splitter, parts) = Default::default();
            lockstep = Some(Lockstep::new(subject, &partition));
        }
        let arrivals = sparse.as_ref().map(|sparse| changed + sparse.arrivals(&partition));
        let sparse_cost = SPARSE_COST * arrivals.unwrap_or(changed * size.div_ceil(states));
        wasted += partition.open_size.saturating_sub(sparse_cost);
        let many = if let Some(lockstep) = &mut lockstep {
            lockstep.round(subject, &partition, &mut few);
            Vec::new()
        } else if number == 1 || sparse_cost > partition.open_size || 4 * wasted < 3 * size {
            sparse.iter_mut().for_each(Sparse::forget_counts);
            let blocks = partition.list_open_blocks();
            let open = blocks.iter().map(|&block| partition.members(block).len());
            progress.stage(format!("round {number}"), open.sum());
            split_all(Round { subject, partition: &partition, parts: &parts, progress }, &blocks)
        } else {
            let sparse = sparse.get_or_insert_with(|| Sparse::new(subject, &partition));
            let round = Round { subject, partition: &partition, parts: &parts, progress: &unseen };
            sparse.round(round, number, &mut splitter, &mut few)
        };
        partition.renamed.clear();
        many.iter().chain([&few]).for_each(|splits| partition.apply(subject, splits, number));
        few.parts.clear();
        few.states.clear();
        changed = partition.renamed.iter().map(|block| partition.members(block.new).len()).sum();
        let is_apart = watched.is_some_and(|[s, t]| partition.ids[s] != partition.ids[t]);
        if changed == 0 || partition.open_size == 0 || is_apart {
            break;
        }
        if changed > BATCH || number % 1024 == 0 {
            progress.stage(format!("round {}", number + 1), size);
            progress.reach(size - partition.open_size);
        }
    }
    drop((sparse, lockstep, splitter, parts));
    let (blocks, depths) = partition.finish();
    Refined { blocks, depths }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::syntax::builder::Builder;

    /// Chains, with steps to near and far states, hubs, and now and then a cycle.
    pub fn random_graph(rng: &mut fastrand::Rng) -> Graph {
        let most = rng.choice([5, 12, 40, 150]).unwrap();
        let (states, silence) = (rng.u32(2..most), rng.u8(1..10));
        let mut builder = Builder::default();
        let labels = ["tau", "a", "b"].map(|name| builder.edges.label(name));
        let mut add = |rng: &mut fastrand::Rng, source: u32, target: u32| {
            let label = if rng.u8(..10) < silence { 0 } else { 1 + rng.usize(..5) / 4 };
            builder.edges.push(StateId(source), labels[label], StateId(target));
        };
        (1..states).for_each(|state| add(rng, state - 1, state));
        for _ in 0..rng.u32(..2 * states) {
            let (source, reach) = (rng.u32(..states), rng.choice([2, 4, states]).unwrap());
            let first = if rng.u8(..30) == 0 { 0 } else { (source + 1).min(states - 1) };
            for _ in 0..if rng.u8(..40) == 0 { 120 } else { 1 } {
                let target = rng.u32(first..states.min(first + reach));
                add(rng, source, target);
            }
        }
        builder.accepting.extend((0..rng.u32(..3)).map(|_| StateId(rng.u32(..states))));
        builder.finish(None).unwrap()
    }

    // Small graphs never need lockstep rounds, so those are started from the inside.
    #[test]
    fn lockstep_rounds_give_the_blocks_and_depths_of_the_others() {
        for seed in 0..3000 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (graph, first, progress) = (random_graph(rng), rng.u32(1..5), Progress::default());
            let subject = Subject::branching(&graph, rng.bool());
            assert_eq!(
                refine_with(&subject, None, &progress, |round, _| round >= first),
                refine_with(&subject, None, &progress, |_, _| false),
                "seed {seed}"
            );
        }
    }
}
