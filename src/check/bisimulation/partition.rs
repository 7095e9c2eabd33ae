//! Confirms that a partition is a bisimulation, and builds its quotient on the way.
//!
//! `⟦s⟧` is the block of state `s`, and the *moves* of `s` are the `(a, ⟦t⟧)` with `s -a-> t`.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use rayon::prelude::*;

use super::weak::WeakSteps;
use crate::cert::bisimulation::Partition;
use crate::cert::claim::Equivalence;
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Rows, StateId, Step, compact_steps, sort_steps};
use crate::syntax::ids::Id;
use crate::syntax::label::LabelId;

const NOBODY: u32 = u32::MAX;

/// The quotient. Each state is equivalent to its class there.
pub fn quotient(
    graph: &Graph,
    equivalence: Equivalence,
    partition: &Partition,
    limits: &Limits,
) -> Result<Graph> {
    let Partition { blocks, ranks, classes } = partition;
    let is_weak = equivalence == Equivalence::Weak;
    ensure!(is_weak || classes.is_empty(), "partition-shape", "only `weak` has classes");
    match equivalence {
        Equivalence::Strong => {
            ensure!(ranks.is_empty(), "partition-shape", "`strong` has no ranks");
            strong(graph, blocks)
        }
        Equivalence::Branching => branching(graph, blocks, ranks, false),
        Equivalence::DpBranching => branching(graph, blocks, ranks, true),
        // Branching bisimilar states are weakly bisimilar.
        Equivalence::Weak => weak(&branching(graph, blocks, ranks, false)?, classes, limits),
        _ => reject!("claim-equivalence", "a partition does not show `{equivalence}`"),
    }
}

/// The same error on any number of threads.
pub fn first_error(results: impl ParallelIterator<Item = Result<()>>) -> Result<()> {
    results.find_first(Result::is_err).unwrap_or(Ok(()))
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
    let mut first = vec![StateId(NOBODY); count];
    graph.states().rev().filter(|&s| is_eligible(s)).for_each(|s| first[blocks[s]] = s);
    match first.iter().position(|&state| state.0 == NOBODY) {
        Some(block) => reject!("block-inhabited", "block {block} has no state, or no anchor"),
        None => Ok(first),
    }
}

fn moves(steps: &[Step], blocks: &[StateId]) -> impl ExactSizeIterator<Item = Step> {
    steps.iter().map(|&step| Step { target: blocks[step.target], ..step })
}

/// What a state does.
#[derive(Clone, Copy)]
struct Shown<'a> {
    state: StateId,
    accepts: bool,
    /// Sorted, and without a duplicate.
    moves: &'a [Step],
}

impl<'a> Shown<'a> {
    fn by_block(quotient: &'a Graph, first: &[StateId], block: StateId) -> Self {
        Self {
            state: first[block],
            accepts: quotient.accepting[block],
            moves: quotient.steps(block),
        }
    }

    fn must_match(self, other: Self, block: StateId) -> Result<()> {
        let pair = || format!("states {} and {} share block {block}", self.state, other.state);
        ensure!(
            self.accepts == other.accepts,
            "block-acceptance",
            "{}, but only one accepts",
            pair()
        );
        ensure!(self.moves == other.moves, "block-moves", "{}, but move differently", pair());
        Ok(())
    }
}

/// each s has the acceptance and the moves of the first state of ⟦s⟧  ⊢  s ~ ⟦s⟧
pub fn strong(graph: &Graph, blocks: &[StateId]) -> Result<Graph> {
    let first = representatives(graph, blocks, |_| true)?;
    let rows = Rows::collect(first.len(), |block| moves(graph.steps(first[block]), blocks));
    let accepting = first.iter().map(|&state| graph.accepting[state]).collect();
    let quotient = graph.with_rows(rows, accepting, blocks[graph.start]);
    let others = graph.par_states().filter(|&state| first[blocks[state]] != state);
    first_error(others.map_init(Vec::new, |row, state| {
        let block = blocks[state];
        row.clear();
        row.extend(moves(graph.steps(state), blocks));
        sort_steps(row);
        let shown = Shown { state, accepts: graph.accepting[state], moves: row };
        Shown::by_block(&quotient, &first, block).must_match(shown, block)
    }))?;
    Ok(quotient)
}

/// each s has the weak acceptance and the weak moves of the first state of ⟦s⟧  ⊢  s ≈ ⟦s⟧
///
/// The quotient has the moves of all states, but for the silent ones inside a block.
fn weak(graph: &Graph, blocks: &[StateId], limits: &Limits) -> Result<Graph> {
    let count = representatives(graph, blocks, |_| true)?.len();
    let mut members = vec![Vec::new(); count];
    graph.states().for_each(|state| members[blocks[state]].push(state));
    let mut weak = WeakSteps::new(graph, limits);
    let mut weak_moves = |state: StateId| -> Result<(bool, Vec<Step>)> {
        let behaviour = weak.of(state)?;
        let mut row = moves(&behaviour.steps, blocks).collect();
        sort_steps(&mut row);
        Ok((behaviour.accepts, row))
    };
    for states in members.iter().filter(|states| states.len() > 1) {
        let (accepts, moves) = weak_moves(states[0])?;
        let expected = Shown { state: states[0], accepts, moves: &moves };
        for &state in &states[1..] {
            let (accepts, moves) = weak_moves(state)?;
            expected.must_match(Shown { state, accepts, moves: &moves }, blocks[state])?;
        }
    }
    let tau = graph.tau();
    let rows = Rows::build(count, |block, row| {
        let all = members[block].iter().flat_map(|&state| moves(graph.steps(state), blocks));
        row.extend(all.filter(|step| (Some(step.label), step.target) != (tau, block)));
    });
    let accepts = |states: &Vec<StateId>| states.iter().any(|&state| graph.accepting[state]);
    Ok(graph.with_rows(rows, members.iter().map(accepts).collect(), blocks[graph.start]))
}

/// each s reaches an anchor by inert steps, and does nothing that ⟦s⟧ does not;
/// from each anchor, inert steps lead to all that its block does  ⊢  s is branching bisimilar to ⟦s⟧
///
/// A step is *inert* if it is silent and stays in its block, and then it is no move. An *anchor* is
/// a state of rank 0. What a block does is what inert steps lead to from its first anchor.
///
/// With `divergence`, an inert step that does not lower the rank is a move: a silent loop of the
/// block. Without such a step, a block has no inert cycle. With one, each anchor has an inert step,
/// and so lies on a cycle: the step leads to an anchor, and no state is reached from two anchors.
fn branching(graph: &Graph, blocks: &[StateId], ranks: &[u32], divergence: bool) -> Result<Graph> {
    let (given, states) = (ranks.len(), graph.state_count());
    ensure!(given == states, "partition-shape", "{given} ranks are given for {states} states");
    // Without silent steps every state must be an anchor, and then this is the rule above.
    if graph.tau().is_none() && ranks.iter().all(|&rank| rank == 0) {
        return strong(graph, blocks);
    }
    let first = representatives(graph, blocks, |state| ranks[state] == 0)?;
    let owner = |s: StateId| AtomicU32::new(if ranks[s] == 0 { s.0 } else { NOBODY });
    let owners = graph.par_states().map(owner).collect();
    let rule = Branching { graph, tau: graph.tau(), blocks, ranks, divergence, owners };

    let accepting: Vec<AtomicBool> = first.iter().map(|_| AtomicBool::default()).collect();
    let faulty = AtomicU32::new(NOBODY);
    let rows = Rows::build(first.len(), |block, row| match rule.explore(first[block], row) {
        Some(accepts) => accepting[block].store(accepts, Relaxed),
        None => _ = faulty.fetch_min(block.0, Relaxed),
    });
    let faulty = faulty.into_inner();
    ensure!(faulty == NOBODY, "anchors-apart", "in block {faulty}, two anchors reach one state");
    let accepting = accepting.into_iter().map(AtomicBool::into_inner).collect();
    let quotient = graph.with_rows(rows, accepting, blocks[graph.start]);

    let others = graph.par_states().filter(|&state| first[blocks[state]] != state);
    first_error(others.map_init(Vec::new, |row, state| {
        let expected = Shown::by_block(&quotient, &first, blocks[state]);
        if ranks[state] > 0 {
            rule.inner(state, expected)
        } else {
            rule.anchor(state, expected, row)
        }
    }))?;
    Ok(quotient)
}

struct Branching<'a> {
    graph: &'a Graph,
    tau: Option<LabelId>,
    blocks: &'a [StateId],
    ranks: &'a [u32],
    divergence: bool,
    /// The anchor that has reached each state. So each is explored once.
    owners: Vec<AtomicU32>,
}

impl Branching<'_> {
    fn inert_targets(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let targets = self.graph.silent_steps(state, self.tau).map(|step| step.target);
        targets.filter(move |&target| self.blocks[target] == self.blocks[state])
    }

    fn moves(&self, state: StateId) -> impl Iterator<Item = Step> {
        self.graph.steps(state).iter().filter_map(move |&Step { label, target }| {
            let is_inert = Some(label) == self.tau && self.blocks[target] == self.blocks[state];
            let is_move = !is_inert || self.divergence && self.ranks[target] >= self.ranks[state];
            is_move.then(|| Step { label, target: self.blocks[target] })
        })
    }

    /// Adds the moves that inert steps lead to, and says whether they lead to acceptance. Gives
    /// nothing if they lead to a state of another anchor.
    fn explore(&self, anchor: StateId, row: &mut Vec<Step>) -> Option<bool> {
        let (mut todo, mut next, mut accepts) = (Vec::new(), Some(anchor), false);
        while let Some(state) = next {
            compact_steps(row, self.graph.steps(state).len());
            row.extend(self.moves(state));
            accepts |= self.graph.accepting[state];
            let is_foreign = |&t: &StateId| self.owners[t].load(Relaxed) != anchor.0;
            for target in self.inert_targets(state).filter(is_foreign) {
                self.owners[target].compare_exchange(NOBODY, anchor.0, Relaxed, Relaxed).ok()?;
                todo.push(target);
            }
            next = todo.pop();
        }
        Some(accepts)
    }

    /// s -tau-> t inside ⟦s⟧ with a lower rank, and ⟦s⟧ does all that s does
    fn inner(&self, state: StateId, Shown { accepts, moves, .. }: Shown) -> Result<()> {
        let descends = self.inert_targets(state).any(|t| self.ranks[t] < self.ranks[state]);
        ensure!(descends, "rank-descends", "state {state} has no inert step to a lower rank");
        let accepts_alike = accepts || !self.graph.accepting[state];
        ensure!(accepts_alike, "block-acceptance", "state {state} accepts, but not its block");
        let is_covered = self.moves(state).all(|step| moves.binary_search(&step).is_ok());
        let block = self.blocks[state];
        ensure!(is_covered, "block-moves", "state {state} has a move that block {block} lacks");
        Ok(())
    }

    /// from the anchor s, inert steps lead to just what ⟦s⟧ does
    fn anchor(&self, state: StateId, expected: Shown, row: &mut Vec<Step>) -> Result<()> {
        let block = self.blocks[state];
        row.clear();
        let Some(accepts) = self.explore(state, row) else {
            reject!("anchors-apart", "in block {block}, two anchors reach one state");
        };
        sort_steps(row);
        expected.must_match(Shown { state, accepts, moves: row }, block)
    }
}
