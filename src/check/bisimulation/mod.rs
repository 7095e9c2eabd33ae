//! The claims `equiv` and `reduce`, about finite graphs.

pub mod formula;
pub mod isomorphism;
pub mod language;
pub mod minimal;
pub mod partition;

use super::Context;
use crate::cert::bisimulation::{Different, Equivalent, Evidence, Quotient};
use crate::cert::claim::{Equivalence, Kind, READING, Size, Verdict};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Union};

pub fn check(cx: &Context, evidence: &Evidence) -> Result<()> {
    let claim = cx.claim;
    let Some(equivalence) = claim.equivalence else {
        reject!("claim-field", "the claim names no equivalence");
    };
    let pair = |verdict: Verdict, fields: &[&str]| {
        claim.expect(Kind::Equiv, verdict, 2, &[&READING, &["equivalence"], fields])?;
        // Two such processes are compared by other bisimilarities than those of their graphs.
        ensure!(!claim.is_higher_order(), "claim-subjects", "these processes need a game");
        Ok([cx.graph(0)?, cx.graph(1)?])
    };
    match evidence {
        Evidence::Equivalent(evidence) => {
            let [left, right] = pair(Verdict::Holds, &[])?;
            equivalent(&left, &right, equivalence, evidence, cx.limits)
        }
        Evidence::Different(evidence) => {
            let [left, right] = pair(Verdict::Fails, &[])?;
            different(&left, &right, equivalence, evidence, cx.limits)
        }
        Evidence::Spectrum { finest, failing } => {
            ensure!(equivalence == Equivalence::All, "spectrum", "the claim is not about all");
            let coarsest = claim.coarsest_failing();
            let verdict = if coarsest.is_none() { Verdict::Holds } else { Verdict::Fails };
            let [left, right] = pair(verdict, &["finest"])?;
            match (claim.finest, finest) {
                (Some(sense), Some(evidence)) => {
                    equivalent(&left, &right, sense, evidence, cx.limits)?
                }
                (None, None) => {}
                _ => reject!("spectrum", "evidence is needed just if some equivalence holds"),
            }
            match (coarsest, failing) {
                (Some(sense), Some(evidence)) => {
                    different(&left, &right, sense, evidence, cx.limits)
                }
                (None, None) => Ok(()),
                _ => reject!("spectrum", "a refutation is needed just if some equivalence fails"),
            }
        }
        Evidence::Quotient(evidence) => {
            let subjects = claim.subjects.len().max(1);
            claim.expect(
                Kind::Reduce,
                Verdict::Holds,
                subjects,
                &[&READING, &["equivalence", "size"]],
            )?;
            let quotient = collapse(&*cx.graph(0)?, equivalence, evidence, cx.limits)?;
            let (states, transitions) = (quotient.state_count(), quotient.transition_count());
            ensure!(
                claim.size == Some(Size { states: states as u64, transitions: transitions as u64 }),
                "quotient-size",
                "the quotient has {states} states and {transitions} transitions"
            );
            if subjects == 2 {
                let identity: Vec<StateId> = quotient.states().collect();
                isomorphism::bijection(&quotient, &*cx.graph(1)?, &identity)
                    .map_err(|error| error.within("the written quotient"))?;
            }
            Ok(())
        }
    }
}

/// Confirms that two graphs are equivalent.
pub fn equivalent(
    left: &Graph,
    right: &Graph,
    equivalence: Equivalence,
    evidence: &Equivalent,
    limits: &Limits,
) -> Result<()> {
    match (evidence, equivalence) {
        (Equivalent::Bijection(image), Equivalence::Isomorphism) => {
            isomorphism::bijection(left, right, image)
        }
        (Equivalent::Subsets { blocks, pairs }, Equivalence::Language) => {
            language::subsets(&Union::new(left, right), blocks, pairs, limits)
        }
        (Equivalent::Partition(evidence), _) => {
            let union = Union::new(left, right);
            partition::quotient(&union.graph, equivalence, evidence, limits)?;
            let [left, right] = union.starts.map(|start| evidence.class(start));
            ensure!(
                left == right,
                "starts-related",
                "the starts are in classes {left} and {right}"
            );
            Ok(())
        }
        _ => reject!("claim-equivalence", "this evidence does not show `{equivalence}`"),
    }
}

/// Confirms that `blocks` is a strong bisimulation that relates the starts of two graphs.
pub fn bisimilar(left: &Graph, right: &Graph, blocks: &[StateId]) -> Result<()> {
    let union = Union::new(left, right);
    partition::strong(&union.graph, blocks)?;
    let [left, right] = union.starts.map(|start| blocks[start]);
    ensure!(left == right, "starts-related", "the starts are in blocks {left} and {right}");
    Ok(())
}

/// Confirms that two graphs are not equivalent.
pub fn different(
    left: &Graph,
    right: &Graph,
    equivalence: Equivalence,
    evidence: &Different,
    limits: &Limits,
) -> Result<()> {
    match (evidence, equivalence) {
        (Different::Formula(rows), _) => {
            formula::distinguishes(rows, equivalence, left, right, limits)
        }
        (Different::Word(word), Equivalence::Language) => {
            language::separates(word, left, right, language::Tau::Silent, limits)
        }
        (Different::Choices(choices), Equivalence::Isomorphism) => {
            isomorphism::refute(&Union::new(left, right), choices, limits)
        }
        (Different::Apart(quotient), _) => {
            let (union, is_iso) =
                (Union::new(left, right), equivalence == Equivalence::Isomorphism);
            collapse(
                &union.graph,
                if is_iso { Equivalence::Strong } else { equivalence },
                quotient,
                limits,
            )?;
            let [left, right] = union.starts.map(|start| quotient.partition.class(start));
            ensure!(left != right, "starts-apart", "both starts are in class {left}");
            Ok(())
        }
        _ => reject!("claim-equivalence", "this evidence does not refute `{equivalence}`"),
    }
}

/// The quotient of a graph, confirmed to be equivalent to it and to have no two equivalent states.
pub fn collapse(
    graph: &Graph,
    equivalence: Equivalence,
    evidence: &Quotient,
    limits: &Limits,
) -> Result<Graph> {
    let (quotient, saturated) =
        partition::quotient(graph, equivalence, &evidence.partition, limits)?;
    match (equivalence, &saturated) {
        // Weak bisimilarity is strong bisimilarity of weak steps.
        (_, Some(saturated)) => minimal::check(saturated, None, &evidence.depths)?,
        (Equivalence::Strong, _) => minimal::check(&quotient, None, &evidence.depths)?,
        _ => minimal::check(&quotient, quotient.tau(), &evidence.depths)?,
    }
    Ok(quotient)
}
