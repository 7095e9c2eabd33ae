//! That a graph is equivalent to its quotient, and that a quotient is minimal.

use std::borrow::Cow;
use std::ops::Range;

use super::folder::{Fact, Folder};
use super::relation::{self, Respected};
use super::splitters::{self, Refinement};
use super::subject::Subject;
use crate::cert::bisimulation::{Partition, Quotient};
use crate::cert::claim::Equivalence;
use crate::check::Context;
use crate::check::bisimulation::weak::WeakSteps;
use crate::check::bisimulation::{as_claimed, partition};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Rows, StateId, Union};

/// A listed graph as a part of the graph that was partitioned.
pub struct Part<'a> {
    /// Sets its definitions and lemmas apart from those of another part.
    name: &'static str,
    pub listing: &'a str,
    states: Range<usize>,
    start: StateId,
}

impl<'a> Part<'a> {
    pub fn halves(sides: [&'a Subject; 2], union: &Union) -> [Self; 2] {
        let (middle, end) = (union.left_states, union.graph.state_count());
        [("left", 0, 0..middle), ("right", 1, middle..end)].map(|(name, side, states)| Self {
            name,
            listing: &sides[side].listing,
            states,
            start: union.starts[side],
        })
    }

    /// The blocks and the ranks of a branching bisimulation, as two arguments.
    pub fn ranked(&self, folder: &mut Folder, partition: &Partition) -> String {
        let (name, states) = (self.name, self.states.clone());
        let blocks = &partition.blocks[states.clone()];
        let blocks = folder.evidence.table(&format!("{name}_blocks"), "N", blocks);
        let ranks = folder.evidence.table(&format!("{name}_ranks"), "N", &partition.ranks[states]);
        format!("{blocks} {ranks}")
    }

    /// The quotient of the whole, started in the block where this part starts.
    pub fn restart(&self, folder: &mut Folder, quotient: &str, blocks: &[StateId]) -> String {
        folder.apply("GraphFacts.restart", &[quotient, &blocks[self.start].to_string()])
    }

    /// A proof of `bisimilar listing quotient`.
    pub fn onto(&self, folder: &mut Folder, quotient: &str, blocks: &[StateId]) -> String {
        let image = &blocks[self.states.clone()];
        let image = folder.evidence.table(&format!("{}_image", self.name), "N", image);
        folder.checked(
            &format!("{}_onto", self.name),
            format!("bisimilar {} {quotient}", self.listing),
            "StrongCheck.image_bisimilar",
            &[self.listing, quotient, &image],
        )
    }

    /// The same for a branching bisimilarity.
    fn onto_branching(
        &self,
        folder: &mut Folder,
        equivalence: Equivalence,
        quotient: &str,
        partition: &Partition,
    ) -> String {
        let ranked = self.ranked(folder, partition);
        let relation = relation::name(folder, equivalence);
        let divergence = (equivalence == Equivalence::DpBranching).to_string();
        folder.checked(
            &format!("{}_covers", self.name),
            format!("{relation} {} {quotient}", self.listing),
            "BranchingCheck.quotient",
            &[&divergence, self.listing, quotient, &ranked],
        )
    }

    /// The branching quotient as seen from this part, and a proof that they are weakly bisimilar.
    pub fn reduced(
        &self,
        folder: &mut Folder,
        quotient: &str,
        partition: &Partition,
    ) -> [String; 2] {
        let reduced = self.restart(folder, quotient, &partition.blocks);
        let proof = self.onto_branching(folder, Equivalence::Branching, &reduced, partition);
        let proof = folder.apply("WeakCheck.branching_weak", &[&proof]);
        [reduced, proof]
    }
}

/// For each part of a graph, a proof that it is weakly bisimilar to the quotient. Only the
/// branching quotient is saturated.
pub fn weakly_onto<const N: usize>(
    folder: &mut Folder,
    graph: &Graph,
    parts: &[Part; N],
    quotient: &str,
    partition: &Partition,
    limits: &Limits,
) -> Result<[String; N]> {
    let branching = Partition { classes: Vec::new(), ..partition.clone() };
    let reduced = partition::quotient(graph, Equivalence::Branching, &branching, limits)?;
    let reduced = folder.evidence.graph("reduced", &reduced);
    let classes = folder.evidence.table("weak_classes", "N", &partition.classes);
    Ok(parts.each_ref().map(|part| {
        let [reduced, first] = part.reduced(folder, &reduced, partition);
        let [from, to] = [&reduced, quotient].map(|graph| saturate(folder, graph));
        let strong = folder.checked(
            &format!("{}_saturated", part.name),
            format!("bisimilar {from} {to}"),
            "StrongCheck.image_bisimilar",
            &[&from, &to, &classes],
        );
        let second = folder.checked(
            &format!("{}_weak", part.name),
            format!("weakly_bisimilar {reduced} {quotient}"),
            "WeakCheck.weak",
            &[&reduced, quotient, &strong],
        );
        folder.apply("WeakCheck.weak_trans", &[&first, &second])
    }))
}

pub fn saturate(folder: &mut Folder, graph: &str) -> String {
    folder.apply("WeakCheck.saturate", &[graph])
}

/// The graph that Coq computes for that.
pub fn saturated(graph: &Graph, limits: &Limits) -> Result<Graph> {
    let (mut weak, mut budget) = (WeakSteps::new(graph, limits), limits.step_budget());
    let (mut rows, mut accepting) = (Rows::default(), Vec::new());
    for state in graph.states() {
        let behaviour = weak.of(state)?;
        budget.spend(behaviour.steps.len())?;
        rows.push(&mut behaviour.steps.clone());
        accepting.push(behaviour.accepts);
    }
    Ok(graph.with_rows(rows, accepting, graph.start))
}

/// Lists a subject's quotient as `q`, with the facts that it is equivalent and that it is minimal.
pub fn collapse(
    folder: &mut Folder,
    cx: &Context,
    subject: &Subject,
    equivalence: Equivalence,
    evidence: &Quotient,
) -> Result<(Subject<'static>, [Fact; 2])> {
    let (graph, partition, limits) = (&*subject.graph, &evidence.partition, cx.limits);
    let quotient = partition::quotient(graph, equivalence, partition, limits)?;
    let quotient = as_claimed(quotient, equivalence, cx.claim.size, limits)?;
    let written =
        (cx.claim.subjects.get(1)).map_or(String::new(), |file| format!(", as in {file}"));
    folder
        .subjects
        .comment(&cx.claim.with_whole_digests(&format!("[q] is the quotient{written}.")));
    let quotient = Subject::listed(folder, "q", Cow::Owned(quotient));

    let states = 0..graph.state_count();
    let whole = Part { name: "whole", listing: &subject.listing, states, start: graph.start };
    let respected = Respected::of(folder, equivalence);
    let proof = match equivalence {
        Equivalence::Strong => whole.onto(folder, "q", &partition.blocks),
        Equivalence::Weak => weakly_onto(folder, graph, &[whole], "q", partition, limits)?.concat(),
        _ => whole.onto_branching(folder, equivalence, "q", partition),
    };
    let equivalent = respected.carry(folder, [subject, &quotient], true, &proof)?;

    let minimal = minimal(folder, &quotient.graph, equivalence, limits)?;
    Ok((quotient, [equivalent, minimal]))
}

/// That `q`, which lists this graph, is minimal.
fn minimal(
    folder: &mut Folder,
    graph: &Graph,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<Fact> {
    if equivalence != Equivalence::Weak {
        return all_apart(folder, "q", graph, equivalence, limits);
    }
    let (listing, saturated) = (saturate(folder, "q"), saturated(graph, limits)?);
    let strong = all_apart(folder, &listing, &saturated, Equivalence::Strong, limits)?;
    let statement = "minimal weakly_bisimilar q";
    Ok(folder.fact("weakly_apart", statement, "WeakCheck.weakly_minimal", &["q", &strong.proof]))
}

fn all_apart(
    folder: &mut Folder,
    listing: &str,
    graph: &Graph,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<Fact> {
    let Refinement { sense, heights, splitters } =
        splitters::all(folder, graph, equivalence, limits)?;
    let statement = format!("minimal {} {listing}", relation::name(folder, equivalence));
    Ok(folder.fact(
        "all_apart",
        statement,
        "ApartCheck.all_apart",
        &[sense, listing, &heights, &splitters],
    ))
}
