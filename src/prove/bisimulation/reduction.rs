//! The stages by which each bisimilarity comes down to one refinement.
//!
//! Strong bisimilarity refines the graph itself. The branching ones first contract its silent
//! cycles. Weak bisimilarity goes on to refine the weak steps of the branching quotient.

use super::formula::{self, Logic};
use super::refine::{Refined, refine};
use super::silent::{Components, saturate};
use super::split::Subject;
use crate::cert::bisimulation::{Formula, Partition};
use crate::cert::claim::Equivalence;
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::Effort;
use crate::syntax::graph::{Graph, Rows, StateId, Step};

pub struct Reduction<'a> {
    graph: &'a Graph,
    equivalence: Equivalence,
    /// The silent components, and the graph with each as one state, if silent steps matter.
    contracted: Option<(Components, Graph)>,
    refined: Refined,
    weak: Option<Weak>,
}

struct Weak {
    branching: Graph,
    saturated: Graph,
    refined: Refined,
}

impl<'a> Reduction<'a> {
    /// Stops early once the `watched` states are apart. Only a formula can be had then.
    pub fn new(
        cx: Effort,
        graph: &'a Graph,
        equivalence: Equivalence,
        watched: Option<[StateId; 2]>,
    ) -> Result<Self> {
        let contracted = (equivalence != Equivalence::Strong && graph.tau().is_some()).then(|| {
            let components = Components::new(graph);
            let contracted = components.contract(graph, equivalence == Equivalence::DpBranching);
            (components, contracted)
        });
        let refined = Refined { blocks: Vec::new(), depths: Vec::new() };
        let mut reduction = Self { graph, equivalence, contracted, refined, weak: None };
        let watched = watched.map(|states| states.map(|state| reduction.component(state)));
        let is_weak = equivalence == Equivalence::Weak;
        reduction.refined = refine(reduction.subject(), watched.filter(|_| !is_weak), cx.progress);
        if is_weak {
            let branching = reduction.quotient();
            let saturated = saturate(&branching, cx.limits)?;
            let watched = watched.map(|states| states.map(|state| reduction.refined.blocks[state]));
            let refined = refine(Subject { graph: &saturated, silent: None }, watched, cx.progress);
            reduction.weak = Some(Weak { branching, saturated, refined });
        }
        Ok(reduction)
    }

    fn subject(&self) -> Subject<'_> {
        match &self.contracted {
            Some((_, graph)) => Subject { graph, silent: graph.tau() },
            None => Subject { graph: self.graph, silent: None },
        }
    }

    fn component(&self, state: StateId) -> StateId {
        self.contracted.as_ref().map_or(state, |(components, _)| components.of[state])
    }

    pub fn partition(&self) -> Partition {
        let blocks: Vec<StateId> =
            self.graph.states().map(|s| self.refined.blocks[self.component(s)]).collect();
        let ranks = match (&self.contracted, self.equivalence) {
            (_, Equivalence::Strong) => Vec::new(),
            (None, _) => vec![0; blocks.len()],
            (Some((components, _)), _) => components.ranks(self.graph, &blocks),
        };
        let classes = self.weak.as_ref().map_or_else(Vec::new, |weak| weak.refined.blocks.clone());
        Partition { blocks, ranks, classes }
    }

    pub fn into_depths(self) -> Vec<u32> {
        self.weak.map_or(self.refined, |weak| weak.refined).depths
    }

    pub fn quotient(&self) -> Graph {
        if let Some(weak) = &self.weak {
            return weak.quotient();
        }
        let (graph, Refined { blocks, depths }) = (self.subject().graph, &self.refined);
        // Silent steps lead to smaller numbers, so a block's first state shows all that it does.
        let mut first = vec![StateId(0); depths.len() + 1];
        graph.states().rev().for_each(|state| first[blocks[state]] = state);
        let rows = Rows::build(first.len(), |block, row| {
            row.extend(
                graph
                    .steps(first[block])
                    .iter()
                    .map(|&step| Step { target: blocks[step.target], ..step }),
            );
        });
        graph.with_rows(
            rows,
            first.iter().map(|&state| graph.accepting[state]).collect(),
            blocks[graph.start],
        )
    }

    /// A formula that holds at the first state and not at the second, if they are apart.
    pub fn formula(&self, states: [StateId; 2], limits: &Limits) -> Option<Result<Vec<Formula>>> {
        let states = states.map(|state| self.component(state));
        let (subject, refined, logic, states) = match (&self.weak, self.equivalence) {
            (Some(Weak { saturated, refined, .. }), _) => {
                let blocks = states.map(|state| self.refined.blocks[state]);
                (Subject { graph: saturated, silent: None }, refined, Logic::Weak, blocks)
            }
            (_, Equivalence::Strong) => (self.subject(), &self.refined, Logic::Strong, states),
            _ => (self.subject(), &self.refined, Logic::Branching, states),
        };
        let is_apart = refined.blocks[states[0]] != refined.blocks[states[1]];
        is_apart.then(|| formula::distinguish(subject, refined, logic, states, limits))
    }
}

impl Weak {
    /// The image of the branching quotient, which therefore has no more transitions than that.
    fn quotient(&self) -> Graph {
        let (graph, classes) = (&self.branching, &self.refined.blocks);
        let mut members: Vec<Vec<StateId>> = vec![Vec::new(); self.refined.depths.len() + 1];
        graph.states().for_each(|state| members[classes[state]].push(state));
        let tau = graph.tau();
        let rows = Rows::build(members.len(), |class, row| {
            let steps = members[class].iter().flat_map(|&state| graph.steps(state));
            row.extend(steps.map(|&step| Step { target: classes[step.target], ..step }));
            row.retain(|step| (Some(step.label), step.target) != (tau, class));
        });
        let accepting =
            members.iter().map(|states| states.iter().any(|&s| graph.accepting[s])).collect();
        graph.with_rows(rows, accepting, classes[graph.start])
    }
}
