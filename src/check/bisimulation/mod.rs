//! The claims `equiv` and `reduce`, about finite graphs.

pub mod closure;
pub mod formula;
pub mod isomorphism;
pub mod language;
pub mod minimal;
pub mod partition;
pub mod weak;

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
pub fn spectrum(cx: &Context, statement: Spectrum, evidence: &Evidence) -> Result<()> {
    let Evidence::Spectrum { finest: holding, failing } = evidence else { return other_kind() };
    // The caller sees to the equivalences beside the chain.
    let (Spectrum { verdict, finest, placement: _ }, coarsest) =
        (statement, statement.coarsest_failing());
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

/// Q is a quotient of A by a bisimulation, no two states of Q are equivalent  ⊢  Q ~ A is minimal
impl Check for Reduce {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { equivalence, size, .. } = self;
        let cert::Evidence::Bisimulation(Evidence::Quotient(evidence)) = evidence else {
            return other_kind();
        };
        let quotient = collapse(&*cx.graph(0)?, equivalence, evidence, cx.limits)?;
        let quotient = as_claimed(quotient, equivalence, size, cx.limits)?;
        is_claimed(cx, self, &quotient)
    }
}

/// The graph has the size that the claim states, and is the second subject, if there is one.
pub fn is_claimed(cx: &Context, statement: Reduce, quotient: &Graph) -> Result<()> {
    let Reduce { size, is_written, equivalence: _ } = statement;
    let (states, transitions) = (quotient.state_count(), quotient.transition_count());
    ensure!(
        size == Some(Size { states: states as u64, transitions: transitions as u64 }),
        "quotient-size",
        "the quotient has {states} states and {transitions} transitions"
    );
    if is_written {
        let (written, identity) = (cx.graph(1)?, Vec::from_iter(quotient.states()));
        isomorphism::bijection(quotient, &written, &identity)
            .map_err(|error| error.within("the written quotient"))?;
        if let Some(state) = written.unreached() {
            reject!("quotient-size", "in the written quotient, nothing leads to {state}");
        }
    }
    Ok(())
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
    let Quotient { partition, depths } = evidence;
    let quotient = partition::quotient(graph, equivalence, partition, limits)?;
    match equivalence {
        Equivalence::Strong => minimal::check(&quotient, None, depths)?,
        Equivalence::Weak => minimal::check_weak(&quotient, depths, limits)?,
        _ => minimal::check(&quotient, quotient.tau(), depths)?,
    }
    Ok(quotient)
}

/// The graph that a claim of `reduce` is about. A weak quotient may be claimed with all its steps,
/// or without those that it can spare, and the size says which. It must be known to be minimal,
/// and so to have no silent cycle.
pub fn as_claimed(
    quotient: Graph,
    equivalence: Equivalence,
    size: Option<Size>,
    limits: &Limits,
) -> Result<Graph> {
    let is_whole = size.is_some_and(|size| size.transitions == quotient.transition_count() as u64);
    if equivalence == Equivalence::Weak && !is_whole {
        return weak::without_spare_steps(&quotient, limits);
    }
    Ok(quotient)
}
