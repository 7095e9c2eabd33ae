//! Silent steps: their cycles, and the ranks that lead to anchors.

use std::ops::Range;

use crate::syntax::graph::{Graph, StateId};

const UNRANKED: u32 = u32::MAX;
const SWEEPS: usize = 4;

/// The strongly connected components of the silent steps. Those steps never lead to a later one.
#[derive(Default)]
pub struct Components {
    /// The states, component by component.
    pub states: Vec<StateId>,
    /// Each state's place there.
    pub heights: Vec<u32>,
    /// The places of the components that have a cycle, in order.
    pub cycles: Vec<Range<u32>>,
}

/// A number for each state that is equal along silent cycles, and falls along other silent steps.
pub fn component_numbers(graph: &Graph) -> Vec<u32> {
    let Components { states, mut heights, cycles } = Components::new(graph);
    for cycle in cycles {
        cycle.clone().for_each(|height| heights[states[height as usize]] = cycle.start);
    }
    heights
}

impl Components {
    /// Tarjan's algorithm, with its own stack.
    pub fn new(graph: &Graph) -> Self {
        let (tau, count) = (graph.tau(), graph.state_count());
        let (mut states, mut cycles) = (Vec::with_capacity(count), Vec::new());
        // A state's low link, as a length of `open`. Once it is done, the complement of its height.
        let mut low = vec![0_u32; count];
        let mut open: Vec<StateId> = Vec::new();
        // States, each with its length of `open` and with how many of its steps are left.
        let mut path: Vec<(StateId, u32, u32)> = Vec::new();
        // In most files steps lead to later states, which then stay in the order of their rows.
        for root in graph.states().rev() {
            let mut entered = (low[root] == 0).then_some(root);
            loop {
                if let Some(state) = entered.take() {
                    open.push(state);
                    low[state] = open.len() as u32;
                    path.push((state, low[state], graph.steps(state).len() as u32));
                }
                let Some(&mut (state, length, ref mut left)) = path.last_mut() else { break };
                let steps = graph.steps(state);
                let silent = steps[..*left as usize].iter().rev();
                for step in silent.take_while(|step| Some(step.label) == tau) {
                    if low[step.target] == 0 {
                        entered = Some(step.target);
                        break;
                    }
                    low[state] = low[state].min(low[step.target]);
                    *left -= 1;
                }
                if entered.is_some() {
                    continue;
                }
                if low[state] == length {
                    let has_loop = steps[*left as usize..].iter().any(|step| step.target == state);
                    let first = states.len() as u32;
                    for member in open.drain(length as usize - 1..) {
                        low[member] = !(states.len() as u32);
                        states.push(member);
                    }
                    let places = first..states.len() as u32;
                    cycles.extend((has_loop || places.len() > 1).then_some(places));
                }
                path.pop();
            }
        }
        low.iter_mut().for_each(|low| *low = !*low);
        Self { states, heights: low, cycles }
    }

    fn members(&self, places: &Range<u32>) -> &[StateId] {
        &self.states[places.start as usize..places.end as usize]
    }

    /// The states of each component that has a cycle.
    pub fn cycles(&self) -> impl Iterator<Item = &[StateId]> {
        self.cycles.iter().map(|places| self.members(places))
    }

    /// One anchor in each component that no inert step leaves. Elsewhere, ranks fall along some
    /// inert step of each state, and along all of them where there is no cycle.
    pub fn ranks(&self, graph: &Graph, blocks: &[StateId]) -> Vec<u32> {
        let (tau, mut ranks) = (graph.tau(), vec![UNRANKED; graph.state_count()]);
        let (mut cycles, mut places) = (self.cycles.iter().cloned().peekable(), 0..0);
        while (places.end as usize) < self.states.len() {
            let next = places.end;
            places = cycles.next_if(|cycle| cycle.start == next).unwrap_or(next..next + 1);
            let members = self.members(&places);
            let exit = |&state: &StateId| {
                let silent = graph.silent_steps(state, tau);
                let inert = silent.map(|step| step.target).filter(|&t| blocks[t] == blocks[state]);
                let highest =
                    inert.map(|target| ranks[target]).filter(|&rank| rank != UNRANKED).max();
                highest.map(|rank| (state, rank + 1))
            };
            let (first, rank) = members.iter().find_map(exit).unwrap_or((members[0], 0));
            ranks[first] = rank;
            if members.len() > 1 {
                self.spread_ranks(graph, &places, &mut ranks);
            }
        }
        ranks
    }

    /// Ranks a component of which one state has its rank.
    fn spread_ranks(&self, graph: &Graph, places: &Range<u32>, ranks: &mut [u32]) {
        let tau = graph.tau();
        let inside = |state: StateId| {
            let silent = graph.silent_steps(state, tau);
            silent
                .map(|step| step.target)
                .filter(move |&target| places.contains(&self.heights[target]))
        };
        // A few sweeps to and fro do most components, without an index of their steps.
        let mut open = self.members(places).to_vec();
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
