//! Partition refinement in synchronous rounds, so that the depth of a boundary is its round.

use std::sync::atomic::AtomicU32;

use super::line::{Line, Splits};
use super::sparse::Sparse;
use super::split::{Round, Splitter, Subject, split_all};
use crate::prove::progress::Progress;
use crate::syntax::graph::{BATCH, StateId};

/// How much more a transition costs in a sparse round than in a dense one.
const SPARSE_COST: usize = 3;

/// Blocks numbered from left to right, and the depth of the boundary after each but the last.
pub struct Refined {
    pub blocks: Vec<StateId>,
    pub depths: Vec<u32>,
}

/// Refines until nothing splits, or until the states of `watched` are apart.
pub fn refine(subject: Subject, watched: Option<[StateId; 2]>, progress: &Progress) -> Refined {
    let graph = subject.graph;
    let size = graph.state_count() + graph.transition_count();
    progress.stage("refining", size);
    let mut line = Line::new(graph);
    let mut parts: Vec<AtomicU32> = Vec::new();
    parts.resize_with(
        if subject.silent.is_some() { graph.state_count() } else { 0 },
        AtomicU32::default,
    );
    let (mut splitter, mut few) = (Splitter::default(), Splits::default());
    let mut sparse: Option<Sparse> = None;
    // The index of predecessors is built once dense rounds have wasted as much as it costs.
    let (mut changed, mut wasted) = (graph.state_count(), 0);
    let degree = size.div_ceil(graph.state_count());
    for number in 1.. {
        let guess = changed * degree;
        let sparse_cost =
            SPARSE_COST * sparse.as_ref().map_or(guess, |sparse| changed + sparse.arrivals(&line));
        wasted += line.open_size.saturating_sub(sparse_cost);
        let many = if number == 1 || sparse_cost > line.open_size || wasted < size {
            sparse.iter_mut().for_each(Sparse::forget_counts);
            let blocks = line.open_blocks();
            split_all(Round { subject, line: &line, parts: &parts }, &blocks)
        } else {
            let sparse = sparse.get_or_insert_with(|| Sparse::new(subject, &line));
            sparse.round(
                Round { subject, line: &line, parts: &parts },
                number,
                &mut splitter,
                &mut few,
            )
        };
        line.renamed.clear();
        many.iter().chain([&few]).for_each(|splits| line.apply(graph, splits, number));
        few.parts.clear();
        few.states.clear();
        changed = line.renamed.iter().map(|renamed| line.members(renamed.new).len()).sum();
        let is_apart = watched.is_some_and(|[left, right]| line.ids[left] != line.ids[right]);
        if changed == 0 || line.open_size == 0 || is_apart {
            break;
        }
        if changed > BATCH || number % 1024 == 0 {
            progress.reach(size - line.open_size);
        }
    }
    let (blocks, depths) = line.finish();
    Refined { blocks, depths }
}
