//! Silent steps: their cycles, the ranks that lead to anchors, and weak steps.

use rayon::prelude::*;

use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Rows, StateId, Step, sort_steps};
use crate::syntax::ids::{Id, ids};
use crate::syntax::label::{LabelId, TAU};

const UNRANKED: u32 = u32::MAX;
const SWEEPS: usize = 4;

/// The strongly connected components of the silent steps. Those steps never lead to a later one.
pub struct Components {
    pub of: Vec<StateId>,
    /// The states, component by component.
    states: Vec<StateId>,
    ends: Vec<u32>,
}

impl Components {
    /// Tarjan's algorithm, with its own stack.
    pub fn new(graph: &Graph) -> Self {
        const DONE: u32 = u32::MAX;
        let (tau, count) = (graph.tau(), graph.state_count());
        let mut found =
            Self { of: vec![StateId(0); count], states: Vec::with_capacity(count), ends: vec![0] };
        // A state's low link, as a height of `open`, counted from 1.
        let mut low = vec![0_u32; count];
        let mut open: Vec<StateId> = Vec::new();
        let mut path: Vec<(StateId, u32, &[Step])> = Vec::new();
        for root in graph.states() {
            let mut entered = (low[root] == 0).then_some(root);
            loop {
                if let Some(state) = entered.take() {
                    open.push(state);
                    low[state] = open.len() as u32;
                    path.push((state, low[state], graph.steps(state)));
                }
                let Some((state, height, steps)) = path.last_mut() else { break };
                if let Some(step) = steps.last().filter(|step| Some(step.label) == tau) {
                    if low[step.target] == 0 {
                        entered = Some(step.target);
                    } else {
                        low[*state] = low[*state].min(low[step.target]);
                        steps.split_off_last();
                    }
                    continue;
                }
                if low[*state] == *height {
                    for member in open.drain(*height as usize - 1..) {
                        (low[member], found.of[member]) = (DONE, StateId::new(found.len()));
                        found.states.push(member);
                    }
                    found.ends.push(found.states.len() as u32);
                }
                path.pop();
            }
        }
        found
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    fn members(&self, component: StateId) -> &[StateId] {
        &self.states[self.ends[component] as usize..self.ends[component.index() + 1] as usize]
    }

    /// Makes one state of each component. With `divergence`, one that had a cycle keeps a loop.
    pub fn contract(&self, graph: &Graph, divergence: bool) -> Graph {
        let tau = graph.tau();
        let rows = Rows::build(self.len(), |component, row| {
            for &state in self.members(component) {
                let steps = graph
                    .steps(state)
                    .iter()
                    .map(|&step| Step { target: self.of[step.target], ..step });
                row.extend(steps.filter(|step| {
                    divergence || Some(step.label) != tau || step.target != component
                }));
                // A huge component has few distinct moves.
                if row.len() > 1 << 10 && row.len() + 64 > row.capacity() {
                    sort_steps(row);
                    row.reserve(row.len());
                }
            }
        });
        let mut accepting = vec![false; self.len()];
        graph.states().filter(|&s| graph.accepting[s]).for_each(|s| accepting[self.of[s]] = true);
        graph.with_rows(rows, accepting, self.of[graph.start])
    }

    /// One anchor in each component that no inert step leaves. Elsewhere, ranks fall along some
    /// inert step of each state, and along all of them where there is no cycle.
    pub fn ranks(&self, graph: &Graph, blocks: &[StateId]) -> Vec<u32> {
        let (tau, mut ranks) = (graph.tau(), vec![UNRANKED; graph.state_count()]);
        for component in ids::<StateId>(self.len()) {
            let members = self.members(component);
            let exit = |&state: &StateId| {
                let silent =
                    graph.steps(state).iter().rev().take_while(|step| Some(step.label) == tau);
                let inert = silent.map(|step| step.target).filter(|&t| blocks[t] == blocks[state]);
                let highest =
                    inert.map(|target| ranks[target]).filter(|&rank| rank != UNRANKED).max();
                highest.map(|rank| (state, rank + 1))
            };
            let (first, rank) = members.iter().find_map(exit).unwrap_or((members[0], 0));
            ranks[first] = rank;
            if members.len() > 1 {
                self.spread_ranks(graph, members, &mut ranks);
            }
        }
        ranks
    }

    /// Ranks a component of which one state has its rank.
    fn spread_ranks(&self, graph: &Graph, members: &[StateId], ranks: &mut [u32]) {
        let tau = graph.tau();
        let inside = |state: StateId| {
            let silent =
                graph.steps(state).iter().rev().take_while(move |step| Some(step.label) == tau);
            silent.map(|step| step.target).filter(move |&target| self.of[target] == self.of[state])
        };
        // A few sweeps to and fro do most components, without an index of their steps.
        let mut open = members.to_vec();
        for _ in 0..SWEEPS {
            open.retain(|&state| {
                let lower =
                    inside(state).map(|target| ranks[target]).find(|&rank| rank != UNRANKED);
                if let Some(lower) = lower.filter(|_| ranks[state] == UNRANKED) {
                    ranks[state] = lower + 1;
                }
                ranks[state] == UNRANKED
            });
            open.reverse();
        }
        let mut backward: Vec<(StateId, StateId)> =
            open.iter().flat_map(|&s| inside(s).map(move |t| (t, s))).collect();
        backward.sort_unstable();
        let mut todo: Vec<(StateId, StateId)> =
            backward.iter().copied().filter(|edge| ranks[edge.0] != UNRANKED).collect();
        while let Some((target, state)) = todo.pop() {
            if ranks[state] == UNRANKED {
                ranks[state] = ranks[target] + 1;
                let from = backward.partition_point(|edge| edge.0 < state);
                todo.extend(backward[from..].iter().take_while(|edge| edge.0 == state));
            }
        }
    }
}

/// The weak steps of a graph whose silent steps all lead to smaller numbers.
pub fn saturate(graph: &Graph, limits: &Limits) -> Result<Graph> {
    let mut labels = graph.labels.clone();
    labels.extend(graph.tau().is_none().then(|| TAU.to_owned()));
    let tau = LabelId::new(labels.len() - 1);
    let (mut budget, mut row) = (limits.step_budget(), Vec::new());
    let mut silent = graph.with_rows(Rows::default(), Vec::new(), graph.start);
    for state in graph.states() {
        row.push(Step { label: tau, target: state });
        graph
            .steps_by(state, Some(tau))
            .iter()
            .for_each(|step| row.extend(silent.steps(step.target)));
        silent.rows.push(&mut row);
        budget.spend(silent.steps(state).len())?;
    }
    let accepts =
        |state: StateId| silent.steps(state).iter().any(|step| graph.accepting[step.target]);
    let accepting = graph.par_states().map(accepts).collect();
    let mut weak = Graph { labels, ..graph.with_rows(Rows::default(), accepting, graph.start) };
    let mut budget = limits.step_budget();
    for state in graph.states() {
        row.push(Step { label: tau, target: state });
        for &Step { label, target } in graph.steps(state) {
            if label == tau {
                row.extend(weak.steps(target));
            } else {
                row.extend(silent.steps(target).iter().map(|&step| Step { label, ..step }));
            }
        }
        weak.rows.push(&mut row);
        budget.spend(weak.steps(state).len())?;
    }
    Ok(weak)
}
