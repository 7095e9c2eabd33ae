//! Two subjects, and their common quotients.

use std::rc::Rc;

use super::net::{Net, SILENT, place};
use super::package::{ALPHABET, KERNEL, Package};
use super::set::Set;
use super::subject::Subject;
use crate::cert::claim::Equivalence;
use crate::error::Result;
use crate::prove::replay;
use crate::syntax::graph::{Graph, StateId, Union};

pub struct Pair {
    pub sides: [Subject; 2],
    quotients: Vec<(Equivalence, Rc<Common>)>,
}

/// A quotient that has both subjects.
pub struct Common {
    pub net: Net,
    pub graph: Graph,
    pub starts: [StateId; 2],
    /// For each subject, a proof that it is `Like` its start.
    pub likes: [String; 2],
    /// The bisimilarity, as a `Mode`.
    pub mode: &'static str,
}

/// The name of a bisimilarity, as a `Sense`.
pub fn sense(equivalence: Equivalence) -> &'static str {
    match equivalence {
        Equivalence::DpBranching => ".dpBranching",
        Equivalence::Branching => ".branching",
        Equivalence::Weak => ".weak",
        _ => ".strong",
    }
}

/// The bisimilarity that is the `Mode` of another.
pub fn mode(equivalence: Equivalence) -> Equivalence {
    if equivalence == Equivalence::Weak { Equivalence::Branching } else { equivalence }
}

impl Pair {
    pub fn new(left: &Subject, right: &Subject) -> Self {
        Self { sides: [left.clone(), right.clone()], quotients: Vec::new() }
    }

    pub fn of_claim(package: &mut Package) -> Result<Self> {
        Ok(Self::new(&Subject::new(package, 0)?, &Subject::new(package, 1)?))
    }

    /// Both processes, as arguments.
    pub fn processes(&self, is_turned: bool) -> String {
        let [left, right] =
            [is_turned, !is_turned].map(|side| &self.sides[usize::from(side)].process);
        format!("{left} {right}")
    }

    pub fn union(&self) -> Union {
        Union::new(&self.sides[0].graph, &self.sides[1].graph)
    }

    /// By strong, branching or divergence-preserving bisimilarity.
    pub fn common(&mut self, package: &mut Package, by: Equivalence) -> Result<Rc<Common>> {
        if let Some((_, known)) = self.quotients.iter().find(|known| known.0 == by) {
            return Ok(known.clone());
        }
        package.import("Cover");
        let (union, limits, mode) = (self.union(), package.view.cx.limits, sense(by));
        let (partition, graph) = replay::quotient(&union.graph, by, limits)?;
        let net = Net::of(package, &graph, str::to_owned);
        let starts = union.starts.map(|start| partition.blocks[start]);
        let mut cover = |side: usize, first: usize| -> Result<String> {
            let subject = &self.sides[side];
            let states = first..first + subject.graph.state_count();
            let blocks = partition.blocks[states.clone()].iter().map(|&block| place(block));
            let blocks = Vec::from_iter([0].into_iter().chain(blocks));
            let inert = if by == Equivalence::Strong {
                "(fun _ => 0) (fun _ => [])".to_owned()
            } else {
                let ranks = partition.ranks[states].iter().map(|&rank| rank as usize);
                let ranks = Vec::from_iter([0].into_iter().chain(ranks));
                let (mut lists, mut budget) = (vec![Vec::new(); ranks.len()], limits.step_budget());
                for anchor in (0..ranks.len()).filter(|&state| ranks[state] == 0) {
                    lists[anchor] = near(&subject.net, &blocks, anchor);
                    budget.spend(lists[anchor].len())?;
                }
                format!(
                    "{} {}",
                    package.evidence.numbers("rank", ranks),
                    package.evidence.lists("near", &lists)
                )
            };
            let blocks = package.evidence.numbers("block", blocks);
            let (process, start) = (&subject.process, place(starts[side]));
            let statement = format!("Check.Like {mode} {process} {ALPHABET} {} {start}", net.name);
            Ok(package.lemma(
                "like",
                statement,
                format!("Check.cover {blocks} {inert} {} {KERNEL}", subject.shape),
            ))
        };
        let likes = [cover(0, 0)?, cover(1, union.left_states)?];
        let common = Rc::new(Common { net, graph, starts, likes, mode });
        self.quotients.push((by, common.clone()));
        Ok(common)
    }
}

impl Common {
    /// The starts in the net, and the proofs about them as arguments.
    pub fn ordered(&self, is_turned: bool) -> ([usize; 2], String) {
        let [first, second] = [is_turned, !is_turned].map(usize::from);
        (
            [first, second].map(|side| place(self.starts[side])),
            format!("{} {}", self.likes[first], self.likes[second]),
        )
    }
}

/// The other states that inert steps lead to, each after one that leads to it.
fn near(net: &Net, blocks: &[usize], anchor: usize) -> Vec<usize> {
    let (mut found, mut seen, mut done) = (vec![anchor], Set::from_iter([anchor]), 0);
    while let Some(&state) = found.get(done) {
        found.extend(
            net.next(SILENT, state).filter(|&t| blocks[t] == blocks[anchor] && seen.insert(t)),
        );
        done += 1;
    }
    found.split_off(1)
}
