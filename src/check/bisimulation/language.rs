//! Language equivalence: the same words lead to acceptance.

use super::closure::SilentCloser;
use super::partition;
use crate::cert::Text;
use crate::check::forest::Forest;
use crate::error::{Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Step, Union};
use crate::syntax::ids::{Id, Interner};
use crate::syntax::label::TAU;

/// What `tau` is in a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tau {
    Silent,
    Letter,
}

/// just one of the graphs accepts the word  ⊢  their languages differ
pub fn separates(
    word: &[Text],
    left: &Graph,
    right: &Graph,
    tau: Tau,
    limits: &Limits,
) -> Result<()> {
    let is_visible = tau == Tau::Letter || word.iter().all(|letter| letter.0 != TAU);
    ensure!(is_visible, "word-visible", "the word has a silent letter");
    let differ = accepts(left, word, tau, limits)? != accepts(right, word, tau, limits)?;
    ensure!(differ, "word-separates", "both subjects accept the word, or neither does");
    Ok(())
}

pub fn accepts(graph: &Graph, word: &[Text], tau: Tau, limits: &Limits) -> Result<bool> {
    let (mut closer, mut budget) = (SilentCloser::new(graph), limits.step_budget());
    closer.tau = closer.tau.filter(|_| tau == Tau::Silent);
    let mut states = closer.close(vec![graph.start]);
    for letter in word {
        let label = graph.label_id(&letter.0);
        let steps = states.iter().flat_map(|&state| graph.steps_by(state, label));
        states = closer.close(steps.map(|step| step.target).collect());
        budget.spend(states.len() + closer.take_cost())?;
    }
    Ok(states.iter().any(|&state| graph.accepting[state]))
}

/// pairs connect the starts; the sets of each pair agree on acceptance, and each letter takes them
/// to sets that pairs connect  ⊢  the starts accept the same words
///
/// This is a bisimulation up to equivalence between sets of blocks (Hopcroft and Karp).
pub fn subsets(
    union: &Union,
    blocks: &[StateId],
    pairs: &[[Vec<StateId>; 2]],
    limits: &Limits,
) -> Result<()> {
    let graph = partition::strong(&union.graph, blocks)?;
    let (mut closer, mut budget) = (SilentCloser::new(&graph), limits.step_budget());
    budget.spend(pairs.len())?;
    let mut sets: Interner<StateId, &[StateId]> = Interner::default();
    let mut forest = Forest::new(2 * pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let exist = pair.iter().flatten().all(|block| block.index() < graph.state_count());
        ensure!(exist, "subsets-shape", "pair {index} has a block that does not exist");
        let [left, right] = pair.each_ref().map(|set| forest.root(sets.intern(set)));
        forest.attach(left, right);
    }
    let mut connected = |sides: [Vec<StateId>; 2]| -> Result<bool> {
        let [left, right] = sides.map(|set| closer.close(set));
        budget.spend(left.len() + right.len() + closer.take_cost())?;
        let mut root = |set: &[StateId]| sets.find(&set).map(|id| forest.root(id));
        Ok(left == right || root(&left).is_some_and(|left| root(&right) == Some(left)))
    };
    let starts = union.starts.map(|start| vec![blocks[start]]);
    ensure!(connected(starts)?, "starts-related", "no pairs connect the starts");
    // Silent steps are the last of their row.
    let tau = graph.tau();
    let visible = |&s: &StateId| graph.steps(s).iter().take_while(|step| Some(step.label) != tau);
    for (index, pair) in pairs.iter().enumerate() {
        let [left, right] = pair.each_ref().map(|set| set.iter().any(|&s| graph.accepting[s]));
        ensure!(left == right, "subsets-acceptance", "only one set of pair {index} accepts");
        let mut steps: Vec<(Step, usize)> = Vec::new();
        for (side, set) in pair.iter().enumerate() {
            ensure!(set.is_sorted_by(|a, b| a < b), "subsets-shape", "pair {index} is not sorted");
            steps.extend(set.iter().flat_map(visible).map(|&step| (step, side)));
        }
        steps.sort_unstable();
        for steps in steps.chunk_by(|a, b| a.0.label == b.0.label) {
            let mut sides = [Vec::new(), Vec::new()];
            steps.iter().for_each(|&(step, side)| sides[side].push(step.target));
            let letter = &graph.labels[steps[0].0.label];
            ensure!(connected(sides)?, "subsets-moves", "`{letter}` leads out of pair {index}");
        }
    }
    Ok(())
}
