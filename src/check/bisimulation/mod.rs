//! The claims `equiv` and `reduce`, about finite graphs.

pub mod formula;
pub mod isomorphism;
pub mod language;
pub mod minimal;
pub mod partition;

use super::{Check, Context, other_kind};
use crate::cert::bisimulation::{Different, Equivalent, Evidence, Quotient};
use crate::cert::claim::{Equivalence, Size, Verdict};
use crate::cert::statement::bisimulation::{Equiv, Reduce, Spectrum};
use crate::cert::{self};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Union};

pub fn equiv(cx: &Context, statement: Equiv, evidence: &Evidence) -> Result<()> {
    // Only an `unknown` has a depth, and no evidence here is for that.
    let Equiv { verdict, equivalence, depth: _ } = statement;
    match evidence {
        Evidence::Equivalent(evidence) => {
            verdict.must_be(Verdict::Holds)?;
            equivalent(&*cx.graph(0)?, &*cx.graph(1)?, equivalence, evidence, cx.limits)
        }
        Evidence::Different(evidence) => {
            verdict.must_be(Verdict::Fails)?;
            different(&*cx.graph(0)?, &*cx.graph(1)?, equivalence, evidence, cx.limits)
        }
        _ => other_kind(),
    }
}

/// A ~ B in one sense, A ≁ B in the next finer one  ⊢  the first is the finest that holds
impl Check for Spectrum {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let cert::Evidence::Bisimulation(Evidence::Spectrum { finest: holding, failing }) =
            evidence
        else {
            return other_kind();
        };
        let (Self { verdict, finest }, coarsest) = (self, self.coarsest_failing());
        verdict.must_be(if coarsest.is_none() { Verdict::Holds } else { Verdict::Fails })?;
        let (left, right) = (cx.graph(0)?, cx.graph(1)?);
        match (finest, holding) {
            (Some(sense), Some(evidence)) => equivalent(&left, &right, sense, evidence, cx.limits)?,
            (None, None) => {}
            _ => reject!("spectrum", "evidence is needed just if some equivalence holds"),
        }
        match (coarsest, failing) {
            (Some(sense), Some(evidence)) => different(&left, &right, sense, evidence, cx.limits),
            (None, None) => Ok(()),
            _ => reject!("spectrum", "a refutation is needed just if some equivalence fails"),
        }
    }
}

/// Q is a quotient of A by a bisimulation, no two states of Q are equivalent  ⊢  Q ~ A is minimal
impl Check for Reduce {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { equivalence, size, is_written } = self;
        let cert::Evidence::Bisimulation(Evidence::Quotient(evidence)) = evidence else {
            return other_kind();
        };
        let quotient = collapse(&*cx.graph(0)?, equivalence, evidence, cx.limits)?;
        let (states, transitions) = (quotient.state_count(), quotient.transition_count());
        ensure!(
            size == Some(Size { states: states as u64, transitions: transitions as u64 }),
            "quotient-size",
            "the quotient has {states} states and {transitions} transitions"
        );
        if is_written {
            let identity: Vec<StateId> = quotient.states().collect();
            isomorphism::bijection(&quotient, &*cx.graph(1)?, &identity)
                .map_err(|error| error.within("the written quotient"))?;
        }
        Ok(())
    }
}

/// Whether the evidence is that two graphs without any accepting state have the same language.
pub fn compares_empty_languages(cx: &Context, evidence: &Evidence) -> Result<bool> {
    let (Evidence::Equivalent(Equivalent::Subsets { .. })
    | Evidence::Spectrum { finest: Some(Equivalent::Subsets { .. }), .. }) = evidence
    else {
        return Ok(false);
    };
    // Every state is reachable, so the one accepts something just if the other does.
    Ok(!cx.graph(0)?.accepting.contains(&true))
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
