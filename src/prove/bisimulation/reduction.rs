//! The stages by which each bisimilarity comes down to one refinement.
//!
//! Strong and branching bisimilarity refine the graph itself. Weak bisimilarity goes on to refine
//! the branching quotient by its weak steps.

use super::formula::{self, Logic};
use super::refine::{Refined, refine};
use super::subject::Subject;
use super::weak;
use crate::cert::bisimulation::{Formula, Partition};
use crate::cert::claim::Equivalence;
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::Effort;
use crate::syntax::graph::{Graph, Rows, StateId, Step};

pub struct Reduction<'a> {
    subject: Subject<'a>,
    equivalence: Equivalence,
    refined: Refined,
    weak: Option<Weak>,
}

struct Weak {
    branching: Graph,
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
        cx.progress.stage("ordering", 0);
        let subject = match equivalence {
            Equivalence::Strong => Subject::strong(graph),
            _ => Subject::branching(graph, equivalence == Equivalence::DpBranching),
        };
        let is_weak = equivalence == Equivalence::Weak;
        let refined = refine(&subject, watched.filter(|_| !is_weak), cx.progress);
        cx.progress.stage("merging", 0);
        let mut reduction = Self { subject, equivalence, refined, weak: None };
        if is_weak {
            let branching = reduction.quotient();
            let watched = watched.map(|states| states.map(|state| reduction.refined.blocks[state]));
            let refined = weak::refine(&branching, watched, cx.limits, cx.progress)?;
            reduction.weak = Some(Weak { branching, refined });
        }
        Ok(reduction)
    }

    pub fn partition(&self) -> Partition {
        let (subject, blocks) = (&self.subject, self.refined.blocks.clone());
        let ranks = match (self.equivalence, subject.silent) {
            (Equivalence::Strong, _) => Vec::new(),
            (_, None) => vec![0; blocks.len()],
            _ => subject.components.ranks(subject.graph, &blocks),
        };
        let classes = self.weak.as_ref().map_or_else(Vec::new, |weak| weak.refined.blocks.clone());
        Partition { blocks, ranks, classes }
    }

    pub fn into_depths(self) -> Vec<u32> {
        self.weak.map_or(self.refined, |weak| weak.refined).depths
    }

    pub fn quotient(&self) -> Graph {
        self.weak.as_ref().map_or_else(|| self.refined.quotient(&self.subject), Weak::quotient)
    }

    /// A formula that holds at the first state and not at the second, if they are apart.
    pub fn formula(&self, states: [StateId; 2], limits: &Limits) -> Option<Result<Vec<Formula>>> {
        let distinguish = |subject: &Subject, refined: &Refined, logic, states: [StateId; 2]| {
            let is_apart = refined.blocks[states[0]] != refined.blocks[states[1]];
            is_apart.then(|| formula::distinguish(subject, refined, logic, states, limits))
        };
        match (&self.weak, self.equivalence) {
            (Some(Weak { branching, refined }), _) => {
                let blocks = states.map(|state| self.refined.blocks[state]);
                distinguish(&Subject::branching(branching, false), refined, Logic::Weak, blocks)
            }
            (_, Equivalence::Strong) => {
                distinguish(&self.subject, &self.refined, Logic::Strong, states)
            }
            _ => distinguish(&self.subject, &self.refined, Logic::Branching, states),
        }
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
