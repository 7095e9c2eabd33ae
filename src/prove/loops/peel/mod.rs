//! Peels a collapse, as `check::loops::peeling` defines that, into a chart that has LEE.
//!
//! A *chart* is a graph with empty steps. Their label is the one past the graph's own. To cut a head
//! is to give it a node, to which its states hand it over by an empty step. So the state has "gained
//! acceptance", and to a component inside, that step is an exit like any other.

mod free;

use super::attach::{Attachments, postorder};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Rows, StateId, Step};
use crate::syntax::ids::Id;
use crate::syntax::label::LabelId;

/// Each layer searches its steps several times.
const STEPS_PER_MOVE: usize = 4;

/// Its first nodes are the states of the graph, each bisimilar to its state. The next is `1`.
pub struct Chart {
    pub graph: Graph,
    /// They are complete.
    pub attachments: Attachments,
    pub twins: Vec<Twin>,
}

/// A component with two heads. The states that lie under both have a second node.
pub struct Twin {
    /// Those states in ascending order, each with its copy.
    pub overlap: Vec<[StateId; 2]>,
    /// The steps by which they all leave the overlap, sorted.
    pub leaving: Vec<Step>,
    /// The states under the second head alone. Their steps lead to the copies.
    pub second: Vec<StateId>,
}

pub enum Obstacle {
    /// A state of a normed component that does not pass.
    State(StateId),
    /// Components without acceptance for which no heads were found, and the limit that stopped the
    /// search, if one did. Each starts with a state near to where it failed.
    Headless(Vec<Vec<StateId>>, Option<Error>),
}

/// Only components in which `attached` got stuck need peeling.
pub fn peel(
    graph: &Graph,
    attached: &Attachments,
    limits: &Limits,
) -> Result<Result<Chart, Obstacle>> {
    let mut peeler = Peeler::new(graph, limits.step_budget());
    // The start first, so that each component starts with a state by which it is entered.
    let all: Vec<StateId> = [graph.start].into_iter().chain(graph.states()).collect();
    let (mut free, mut limit) = (Vec::new(), None);
    let is_stuck = |&state: &StateId| attached.parents[state] == state;
    for component in peeler.components(&all) {
        component.iter().for_each(|&state| peeler.is_free[state] = true);
        let mut steps = component.iter().flat_map(|&state| &peeler.rows[state]);
        let is_normed = steps.any(|step| !peeler.is_free[step.target]);
        component.iter().for_each(|&state| peeler.is_free[state] = !is_normed);
        if component.len() == 1 || !component.iter().any(is_stuck) {
            continue;
        } else if !is_normed {
            free.push(component);
        } else if let Some(failure) = peeler.peel(component)? {
            return Ok(Err(Obstacle::State(failure.leavers[0])));
        }
    }
    // Small ones first: a large one may use up the budget.
    free.sort_by_key(Vec::len);
    let (mut twins, mut headless) = (Vec::new(), Vec::new());
    for mut component in free {
        if limit.is_none() {
            match peeler.find_heads(&mut component, is_stuck, &mut twins) {
                Ok(true) => continue,
                Ok(false) => {}
                Err(error) => limit = Some(error),
            }
        }
        headless.push(component);
    }
    if !headless.is_empty() {
        return Ok(Err(Obstacle::Headless(headless, limit)));
    }
    let (mut rows, mut accepting) = (Rows::default(), vec![false; peeler.rows.len()]);
    accepting[graph.state_count()] = true;
    peeler.rows.iter_mut().for_each(|row| rows.push(row));
    let graph = graph.with_rows(rows, accepting, graph.start);
    let order = postorder(&graph, [graph.start].into_iter().chain(graph.states()));
    let attachments = Attachments::in_order(&graph, &[], &order);
    assert!(attachments.is_complete(), "each node has one way out: to the head that it lies under");
    Ok(Ok(Chart { graph, attachments, twins }))
}

/// A component that does not pass.
struct Failure {
    size: usize,
    /// Its states that have an exit.
    leavers: Vec<StateId>,
}

struct Peeler {
    /// The sorted steps of each node.
    rows: Vec<Vec<Step>>,
    empty: LabelId,
    /// A step to such a node is no exit.
    is_free: Vec<bool>,
    /// Scratch for each node, which is `OUTSIDE` between uses.
    marks: Vec<u32>,
    budget: Budget,
}

const OUTSIDE: u32 = u32::MAX;

impl Peeler {
    fn new(graph: &Graph, budget: Budget) -> Self {
        let (empty, count) = (LabelId::new(graph.labels.len()), graph.state_count());
        let accept = Step { label: empty, target: StateId::new(count) };
        let row = |state: StateId| {
            graph.steps(state).iter().copied().chain(graph.accepting[state].then_some(accept))
        };
        let rows = graph.states().map(|state| row(state).collect()).chain([Vec::new()]).collect();
        let (is_free, marks) = (vec![false; count + 1], vec![OUTSIDE; count + 1]);
        Self { rows, empty, is_free, marks, budget }
    }

    fn add(&mut self, row: Vec<Step>) -> StateId {
        self.rows.push(row);
        self.is_free.resize(self.rows.len(), false);
        self.marks.resize(self.rows.len(), OUTSIDE);
        StateId::new(self.rows.len() - 1)
    }

    fn charge(&mut self, states: &[StateId]) -> Result<()> {
        self.budget.spend(states.iter().map(|&state| STEPS_PER_MOVE * self.rows[state].len()).sum())
    }

    /// The strongly connected components of a region, the lowest first. Tarjan's algorithm.
    fn components(&mut self, region: &[StateId]) -> Vec<Vec<StateId>> {
        // A mark is 0 before the visit, and then the low link, as a length of `open`.
        region.iter().for_each(|&state| self.marks[state] = 0);
        let (mut found, mut open) = (Vec::new(), Vec::new());
        for &root in region {
            let mut path = Vec::from_iter((self.marks[root] == 0).then_some((root, 0, 0)));
            while let Some((state, length, passed)) = path.last_mut() {
                let state = *state;
                if self.marks[state] == 0 {
                    open.push(state);
                    *length = open.len();
                    self.marks[state] = *length as u32;
                }
                match self.rows[state].get(*passed) {
                    Some(step) if self.marks[step.target] == 0 => path.push((step.target, 0, 0)),
                    Some(step) => {
                        self.marks[state] = self.marks[state].min(self.marks[step.target]);
                        *passed += 1;
                    }
                    None => {
                        if self.marks[state] as usize == *length {
                            let component = Vec::from_iter(open.drain(*length - 1..));
                            component.iter().for_each(|&state| self.marks[state] = OUTSIDE);
                            found.push(component);
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }

    /// Peels a normed component, and all that lies inside it.
    fn peel(&mut self, component: Vec<StateId>) -> Result<Option<Failure>> {
        let mut todo = vec![component];
        while let Some(mut states) = todo.pop() {
            // A single state is its own head.
            if states.len() == 1 {
                continue;
            }
            self.charge(&states)?;
            states.iter().for_each(|&state| self.marks[state] = 0);
            let is_inner = |step: &Step| self.marks[step.target] == 0;
            let is_exit = |step: &&Step| !is_inner(step) && !self.is_free[step.target];
            let exits = |state: StateId| self.rows[state].iter().filter(is_exit);
            let leavers: Vec<StateId> =
                states.iter().copied().filter(|&state| exits(state).next().is_some()).collect();
            let head = self.common(&leavers);
            let passes = head.iter().any(is_inner)
                && leavers.iter().flat_map(|&state| exits(state)).all(|exit| has(&head, exit));
            states.iter().for_each(|&state| self.marks[state] = OUTSIDE);
            if !passes {
                return Ok(Some(Failure { size: states.len(), leavers }));
            }
            let node = self.cut(&leavers, head);
            states.retain(|&state| state != node);
            todo.extend(self.components(&states));
        }
        Ok(None)
    }

    fn common(&self, states: &[StateId]) -> Vec<Step> {
        let mut steps = self.rows[states[0]].clone();
        states.iter().for_each(|&state| steps.retain(|step| has(&self.rows[state], step)));
        steps
    }

    /// Returns the node of the head. That is one of its states, if one has no other step.
    fn cut(&mut self, holders: &[StateId], head: Vec<Step>) -> StateId {
        let bare = holders.iter().copied().find(|&state| self.rows[state].len() == head.len());
        let node = bare.unwrap_or_else(|| self.add(head.clone()));
        for &state in holders.iter().filter(|&&state| state != node) {
            self.hand_over(state, &head, node);
        }
        node
    }

    /// If the state has an empty step, that is an exit and so in the head. So its row stays sorted.
    fn hand_over(&mut self, state: StateId, head: &[Step], node: StateId) {
        self.rows[state].retain(|step| !has(head, step));
        self.rows[state].push(Step { label: self.empty, target: node });
    }
}

/// Of sorted steps.
pub fn has(steps: &[Step], step: &Step) -> bool {
    steps.binary_search(step).is_ok()
}

pub fn has_all(steps: &[Step], some: &[Step]) -> bool {
    some.iter().all(|step| has(steps, step))
}
