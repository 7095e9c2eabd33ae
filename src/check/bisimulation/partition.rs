//! Confirms that a partition is a bisimulation, and builds its quotient on the way.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::cert::bisimulation::Partition;
use crate::cert::claim::Equivalence;
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Rows, StateId, Step, sort_steps};
use crate::syntax::ids::Id;
use crate::syntax::label::{LabelId, TAU};

/// The quotient. For weak bisimilarity, also the graph of its weak steps.
pub fn quotient(
    graph: &Graph,
    equivalence: Equivalence,
    partition: &Partition,
    limits: &Limits,
) -> Result<(Graph, Option<Graph>)> {
    let Partition { blocks, ranks, classes } = partition;
    let is_weak = equivalence == Equivalence::Weak;
    ensure!(is_weak || classes.is_empty(), "partition-shape", "only `weak` has classes");
    match equivalence {
        Equivalence::Strong => {
            ensure!(ranks.is_empty(), "partition-shape", "`strong` has no ranks");
            Ok((strong(graph, blocks)?, None))
        }
        Equivalence::Branching => Ok((branching(graph, blocks, ranks, false)?, None)),
        Equivalence::DpBranching => Ok((branching(graph, blocks, ranks, true)?, None)),
        Equivalence::Weak => {
            let reduced = branching(graph, blocks, ranks, false)?;
            let saturated = strong(&saturate(&reduced, limits)?, classes)?;
            Ok((image(&reduced, classes, saturated.state_count()), Some(saturated)))
        }
        _ => reject!("claim-equivalence", "a partition does not show `{equivalence}`"),
    }
}

/// The first state of each block among those that `is_eligible` admits.
fn representatives(
    graph: &Graph,
    blocks: &[StateId],
    is_eligible: impl Fn(StateId) -> bool,
) -> Result<Vec<StateId>> {
    let (given, states) = (blocks.len(), graph.state_count());
    ensure!(given == states, "partition-shape", "{given} blocks are given for {states} states");
    let count = blocks.iter().max().map_or(0, |last| last.index() + 1);
    ensure!(count <= states, "partition-shape", "there are more blocks than states");
    const NONE: StateId = StateId(u32::MAX);
    let mut first = vec![NONE; count];
    graph.states().rev().filter(|&s| is_eligible(s)).for_each(|s| first[blocks[s]] = s);
    match first.iter().position(|&state| state == NONE) {
        Some(block) => reject!("block-inhabited", "block {block} has no state, or no anchor"),
        None => Ok(first),
    }
}

/// The states of a block agree on acceptance, and on their sets of (label, block of target).
pub fn strong(graph: &Graph, blocks: &[StateId]) -> Result<Graph> {
    let first = representatives(graph, blocks, |_| true)?;
    let moves = |state: StateId, row: &mut Vec<Step>| {
        row.extend(
            graph.steps(state).iter().map(|&step| Step { target: blocks[step.target], ..step }),
        );
    };
    let rows = Rows::build(first.len(), |block, row| moves(first[block], row));
    let accepting = first.iter().map(|&state| graph.accepting[state]).collect();
    let quotient = graph.with_rows(rows, accepting, blocks[graph.start]);

    let agrees = |row: &mut Vec<Step>, state: StateId| -> Result<()> {
        let block = blocks[state];
        if first[block] == state {
            return Ok(());
        }
        let pair = || format!("states {} and {state} share block {block}", first[block]);
        let accepts_alike = graph.accepting[state] == quotient.accepting[block];
        ensure!(accepts_alike, "block-acceptance", "{}, but only one accepts", pair());
        row.clear();
        moves(state, row);
        sort_steps(row);
        ensure!(row == quotient.steps(block), "block-moves", "{}, but move differently", pair());
        Ok(())
    };
    first_error(graph.par_states().map_init(Vec::new, agrees))?;
    Ok(quotient)
}

/// The same error on any number of threads.
pub fn first_error(results: impl ParallelIterator<Item = Result<()>>) -> Result<()> {
    results.find_first(Result::is_err).unwrap_or(Ok(()))
}

/// A step is inert if it is silent and stays in its block. Every state reaches an anchor by inert
/// steps, and from each anchor inert steps lead to everything that any state of its block does.
///
/// With `divergence`, an inert step that does not lower the rank counts as a silent loop of the
/// block. Without such a step, a block has no inert cycle. With one, each anchor has an inert step,
/// and so lies on a cycle: the step leads to an anchor, and no state is reached from two anchors.
fn branching(graph: &Graph, blocks: &[StateId], ranks: &[u32], divergence: bool) -> Result<Graph> {
    let (given, states) = (ranks.len(), graph.state_count());
    ensure!(given == states, "partition-shape", "{given} ranks are given for {states} states");
    let first = representatives(graph, blocks, |state| ranks[state] == 0)?;
    let tau = graph.tau();
    let is_inert =
        |s: StateId, step: Step| Some(step.label) == tau && blocks[step.target] == blocks[s];
    let moves = |s: StateId| {
        let counts = move |&&step: &&Step| {
            !is_inert(s, step) || divergence && ranks[step.target] >= ranks[s]
        };
        graph
            .steps(s)
            .iter()
            .filter(counts)
            .map(|&step| Step { target: blocks[step.target], ..step })
    };
    let inert = |s: StateId| graph.steps_by(s, tau).iter().filter(move |&&step| is_inert(s, step));

    // Which anchor reaches each state. An anchor reaches itself, and stops at another's state.
    const NOBODY: u32 = u32::MAX;
    let owner = |s: StateId| AtomicU32::new(if ranks[s] == 0 { s.0 } else { NOBODY });
    let owners: Vec<AtomicU32> = graph.par_states().map(owner).collect();
    let closure = |anchor: StateId, row: &mut Vec<Step>| -> Result<bool> {
        let (mut todo, mut next, mut accepts) = (Vec::new(), Some(anchor), false);
        while let Some(state) = next {
            row.extend(moves(state));
            accepts |= graph.accepting[state];
            for step in inert(state) {
                match owners[step.target].compare_exchange(NOBODY, anchor.0, Relaxed, Relaxed) {
                    Ok(_) => todo.push(step.target),
                    Err(owner) => ensure!(
                        owner == anchor.0,
                        "anchors-apart",
                        "in block {}, two anchors reach one state",
                        blocks[anchor]
                    ),
                }
            }
            next = todo.pop();
        }
        Ok(accepts)
    };
    let outcomes: Vec<std::sync::OnceLock<Result<bool>>> =
        first.iter().map(|_| Default::default()).collect();
    let rows = Rows::build(first.len(), |block, row| {
        outcomes[block].get_or_init(|| closure(first[block], row));
    });
    let accepting =
        outcomes.into_iter().filter_map(|outcome| outcome.into_inner()).collect::<Result<_>>()?;
    let quotient = graph.with_rows(rows, accepting, blocks[graph.start]);

    let agrees = |row: &mut Vec<Step>, state: StateId| -> Result<()> {
        let block = blocks[state];
        let (block_moves, block_accepts) = (quotient.steps(block), quotient.accepting[block]);
        if ranks[state] > 0 {
            let descends = inert(state).any(|step| ranks[step.target] < ranks[state]);
            ensure!(descends, "rank-descends", "state {state} has no inert step to a lower rank");
            let accepts_alike = block_accepts || !graph.accepting[state];
            ensure!(accepts_alike, "block-acceptance", "state {state} accepts, but not its block");
            let is_covered = moves(state).all(|step| block_moves.binary_search(&step).is_ok());
            ensure!(is_covered, "block-moves", "state {state} has a move that block {block} lacks");
        } else if state != first[block] {
            row.clear();
            let accepts = closure(state, row)?;
            sort_steps(row);
            let pair = || format!("anchors {} and {state} share block {block}", first[block]);
            ensure!(
                accepts == block_accepts,
                "block-acceptance",
                "{}, but only one accepts",
                pair()
            );
            ensure!(row == block_moves, "block-moves", "{}, but move differently", pair());
        }
        Ok(())
    };
    first_error(graph.par_states().map_init(Vec::new, agrees))?;
    Ok(quotient)
}

/// The weak steps: `tau` for any number of silent steps, and `a` for an a-step between those. A
/// state accepts if silent steps lead it to acceptance.
pub fn saturate(graph: &Graph, limits: &Limits) -> Result<Graph> {
    let mut labels = graph.labels.clone();
    labels.extend(graph.tau().is_none().then(|| TAU.to_owned()));
    let tau = LabelId::new(labels.len() - 1);
    let (mut rows, mut accepting, mut budget) = (Rows::default(), Vec::new(), limits.step_budget());
    let (mut closer, mut row) = (SilentCloser::new(graph), Vec::new());
    for state in graph.states() {
        let before = closer.close(vec![state]);
        accepting.push(before.iter().any(|&s| graph.accepting[s]));
        let mut visible: Vec<Step> = before.iter().flat_map(|&s| graph.steps(s)).copied().collect();
        budget.spend(visible.len())?;
        visible.retain(|step| step.label != tau);
        sort_steps(&mut visible);
        row.extend(before.into_iter().map(|target| Step { label: tau, target }));
        for steps in visible.chunk_by(|a, b| a.label == b.label) {
            let after = closer.close(steps.iter().map(|step| step.target).collect());
            budget.spend(after.len() + closer.take_cost())?;
            row.extend(after.into_iter().map(|target| Step { label: steps[0].label, target }));
        }
        rows.push(&mut row);
    }
    Ok(Graph { labels, ..graph.with_rows(rows, accepting, graph.start) })
}

/// Closes sets of states under silent steps.
pub struct SilentCloser<'a> {
    graph: &'a Graph,
    pub tau: Option<LabelId>,
    seen: Vec<bool>,
    /// The steps that have been followed, and not yet paid for.
    followed: usize,
}

impl<'a> SilentCloser<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, tau: graph.tau(), seen: vec![false; graph.state_count()], followed: 0 }
    }

    /// What closing has cost since this was last asked. A small set can have very many steps.
    pub fn take_cost(&mut self) -> usize {
        const FOLLOWED_PER_STEP: usize = 16;
        std::mem::take(&mut self.followed) / FOLLOWED_PER_STEP
    }

    /// The result is sorted, and has no duplicate.
    pub fn close(&mut self, mut todo: Vec<StateId>) -> Vec<StateId> {
        let mut closed = Vec::new();
        while let Some(state) = todo.pop() {
            self.followed += 1;
            if !std::mem::replace(&mut self.seen[state], true) {
                closed.push(state);
                todo.extend(self.graph.steps_by(state, self.tau).iter().map(|step| step.target));
            }
        }
        closed.iter().for_each(|&state| self.seen[state] = false);
        closed.sort_unstable();
        closed
    }
}

/// Merges the states of each class, and drops the silent steps inside one.
fn image(graph: &Graph, classes: &[StateId], count: usize) -> Graph {
    let (mut moves, mut accepting) = (vec![Vec::new(); count], vec![false; count]);
    let tau = graph.tau();
    for state in graph.states() {
        let class = classes[state];
        let steps =
            graph.steps(state).iter().map(|&step| Step { target: classes[step.target], ..step });
        moves[class].extend(steps.filter(|step| Some(step.label) != tau || step.target != class));
        accepting[class] |= graph.accepting[state];
    }
    let rows = Rows::build(count, |class, row| row.extend(&moves[class]));
    graph.with_rows(rows, accepting, classes[graph.start])
}
