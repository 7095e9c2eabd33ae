//! From a path in a quotient to one in the graph itself.

use std::collections::VecDeque;

use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::HashMap;

/// A shortest path to a goal, by the steps that `may` admits.
pub fn walk(
    graph: &Graph,
    from: StateId,
    may: impl Fn(Step) -> bool,
    is_goal: impl Fn(StateId) -> bool,
) -> Option<Vec<Step>> {
    let (mut origins, mut queue) = (HashMap::from_iter([(from, None)]), VecDeque::from([from]));
    while let Some(mut state) = queue.pop_front() {
        if is_goal(state) {
            let mut path = Vec::new();
            while let Some((before, label)) = origins[&state] {
                path.push(Step { label, target: state });
                state = before;
            }
            path.reverse();
            return Some(path);
        }
        for &step in graph.steps(state).iter().filter(|&&step| may(step)) {
            origins.entry(step.target).or_insert_with(|| {
                queue.push_back(step.target);
                Some((state, step.label))
            });
        }
    }
    None
}

/// Follows steps between blocks, with silent steps inside a block where they are needed. In the
/// last block it goes on to a state that `is_end` admits, if there is one.
pub fn lift(
    graph: &Graph,
    blocks: &[StateId],
    mut state: StateId,
    steps: &[Step],
    is_end: impl Fn(StateId) -> bool,
) -> Vec<Step> {
    let (tau, mut path) = (graph.tau(), Vec::new());
    let inertly = |from: StateId, is_goal: &dyn Fn(StateId) -> bool| {
        let is_inert = |step: Step| Some(step.label) == tau && blocks[step.target] == blocks[from];
        walk(graph, from, is_inert, is_goal).unwrap_or_default()
    };
    for step in steps {
        let exit = |from: StateId| {
            graph
                .steps_by(from, Some(step.label))
                .iter()
                .find(|own| blocks[own.target] == step.target)
        };
        path.extend(inertly(state, &|from| exit(from).is_some()));
        state = path.last().map_or(state, |last: &Step| last.target);
        path.extend(exit(state));
        state = path.last().map_or(state, |last| last.target);
    }
    path.extend(inertly(state, &is_end));
    path
}
