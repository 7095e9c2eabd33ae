//! Confirms that a graph lacks LEE. `docs/loops.md` has the argument.
//!
//! Beside the states there are two more roots, `exit` and `dead`. The *ways out* of a root are the
//! roots of the trees that its own transitions lead into, and `exit` if it accepts; but not itself,
//! and not `dead`.

use crate::check::forest::Forest;
use crate::error::{Result, ensure};
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::Id;

/// Returns the roots that are stuck, each with its ways out. A way past the last state is `exit`.
pub fn check(graph: &Graph, attached: &[StateId]) -> Result<Vec<(StateId, Vec<StateId>)>> {
    let count = graph.state_count();
    let (exit, dead) = (StateId::new(count), StateId::new(count + 1));
    let mut forest = Forest::new(count + 2);
    let ways_out = |forest: &mut Forest, state: StateId| {
        let targets = graph.steps(state).iter().map(|step| forest.root(step.target));
        let mut ways: Vec<StateId> =
            targets.chain(graph.accepting[state].then_some(exit)).collect();
        ways.retain(|&way| way != state && way != dead);
        ways.sort_unstable();
        ways.dedup();
        ways
    };
    for &state in attached {
        let is_root = state.index() < count && forest.root(state) == state;
        ensure!(is_root, "attach-root", "state {state} does not exist, or is attached twice");
        let ways = ways_out(&mut forest, state);
        ensure!(ways.len() < 2, "attach-one-way", "state {state} has {} ways out", ways.len());
        forest.attach(state, ways.first().copied().unwrap_or(dead));
    }
    let mut stuck = Vec::new();
    for state in graph.states() {
        if forest.root(state) == state {
            let ways = ways_out(&mut forest, state);
            ensure!(ways.len() >= 2, "stuck-two-ways", "state {state} can still be attached");
            stuck.push((state, ways));
        }
    }
    ensure!(!stuck.is_empty(), "stuck-remains", "every state is attached, so LEE holds");
    Ok(stuck)
}
