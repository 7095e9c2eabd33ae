//! Decides equivalences of finite graphs, and reduces them.

mod formula;
mod hubs;
mod isomorphism;
pub mod language;
mod lists;
mod lockstep;
mod partition;
mod predecessors;
mod reduction;
mod refine;
mod signatures;
pub mod silent;
mod slices;
mod sparse;
mod split;
mod subject;
mod weak;

use self::reduction::Reduction;
use super::{Context, Effort, Prove};
use crate::cert::bisimulation::{Different, Equivalent, Evidence, Formula, Quotient};
use crate::cert::claim::{Equivalence, Size, Verdict};
use crate::cert::statement::bisimulation::Reduce;
use crate::cert::{self, Certificate};
use crate::check::bisimulation::weak::without_spare_steps;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Union};

/// A formula may take this part of the limit on steps, and so many for each state and transition.
const FORMULA_SHARE: u64 = 20;
const FORMULA_STEPS_PER_ITEM: u64 = 8;

/// The evidence for either verdict.
pub type Decision = Result<Equivalent, Different>;

pub fn union(cx: &Context) -> Result<Union> {
    let (left, right) = rayon::join(|| cx.graph(0), || cx.graph(1));
    Ok(Union::new(&*left?, &*right?))
}

pub fn equiv(cx: &Context, equivalence: Equivalence) -> Result<Certificate> {
    Ok(match settle(cx.effort(), &union(cx)?, equivalence)? {
        Ok(evidence) => certificate(cx, Verdict::Holds, Evidence::Equivalent(evidence)),
        Err(evidence) => certificate(cx, Verdict::Fails, Evidence::Different(evidence)),
    })
}

impl Prove for Reduce {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        reduce(cx, self).map(|(certificate, _)| certificate)
    }
}

/// The certificate, and the quotient that it is about.
pub fn reduce(cx: &Context, statement: Reduce) -> Result<(Certificate, Graph)> {
    let Reduce { equivalence, size: _, is_written: _ } = statement;
    if equivalence.is_other() || matches!(equivalence, Equivalence::Isomorphism | Equivalence::All)
    {
        return Err(Error::input(format!(
            "there is no reduction by `{equivalence}`; reduce by strong, branching, dp-branching, \
             weak, trace, weak-trace or language"
        )));
    }
    let (evidence, mut quotient) = collapse(cx.effort(), &*cx.graph(0)?, equivalence)?;
    if equivalence == Equivalence::Weak {
        quotient = without_spare_steps(&quotient, cx.limits)?;
    }
    let mut certificate = certificate(cx, Verdict::Holds, Evidence::Quotient(evidence));
    let (states, transitions) = (quotient.state_count() as u64, quotient.transition_count() as u64);
    certificate.claim.size = Some(Size { states, transitions });
    Ok((certificate, quotient))
}

fn certificate(cx: &Context, verdict: Verdict, evidence: Evidence) -> Certificate {
    cx.certificate(verdict, cert::Evidence::Bisimulation(evidence))
}

/// The minimal quotient by a bisimilarity, with its evidence.
pub fn collapse(cx: Effort, graph: &Graph, equivalence: Equivalence) -> Result<(Quotient, Graph)> {
    let reduction = Reduction::new(cx, graph, equivalence, None)?;
    let (partition, quotient) = rayon::join(|| reduction.partition(), || reduction.quotient());
    Ok((Quotient { partition, depths: reduction.into_depths() }, quotient))
}

/// Compares the halves of a union by any one equivalence. A formula refutes a bisimilarity.
pub fn decide(cx: Effort, union: &Union, equivalence: Equivalence) -> Result<Decision> {
    compare(cx, union, equivalence, cx.limits, |formula, _| formula.map(Different::Formula))
}

/// As `decide`. But to find a formula, or to evaluate it, can take quadratic time. Where that is
/// out of proportion, the minimal quotient refutes instead.
pub fn settle(cx: Effort, union: &Union, equivalence: Equivalence) -> Result<Decision> {
    let size = (union.graph.state_count() + union.graph.transition_count()) as u64;
    let steps =
        cx.limits.steps.min(cx.limits.steps / FORMULA_SHARE + FORMULA_STEPS_PER_ITEM * size);
    let limits = Limits { steps, ..cx.limits.clone() };
    compare(cx, union, equivalence, &limits, |formula, bisimilarity| match formula {
        Ok(rows) if formula::is_checkable(&rows, union, &limits) => Ok(Different::Formula(rows)),
        _ => Ok(Different::Apart(collapse(cx, &union.graph, bisimilarity)?.0)),
    })
}

/// `refute` gets the outcome of the search for a formula, and the bisimilarity that fails.
fn compare(
    cx: Effort,
    union: &Union,
    equivalence: Equivalence,
    formula_limits: &Limits,
    refute: impl FnOnce(Result<Vec<Formula>>, Equivalence) -> Result<Different>,
) -> Result<Decision> {
    let graph = &union.graph;
    if equivalence == Equivalence::Language {
        let reduction = Reduction::new(cx, graph, Equivalence::Strong, None)?;
        let blocks = reduction.partition().blocks;
        let starts = union.starts.map(|start| blocks[start]);
        let comparison = language::compare(&reduction.quotient(), graph.tau(), starts, cx.limits)?;
        return Ok(comparison
            .map(|pairs| Equivalent::Subsets { blocks, pairs })
            .map_err(Different::Word));
    }
    let is_isomorphism = equivalence == Equivalence::Isomorphism;
    let bisimilarity = if is_isomorphism { Equivalence::Strong } else { equivalence };
    let reduction = Reduction::new(cx, graph, bisimilarity, Some(union.starts))?;
    if let Some(formula) = reduction.formula(union.starts, formula_limits) {
        drop(reduction);
        return refute(formula, bisimilarity).map(Err);
    }
    let partition = reduction.partition();
    if is_isomorphism {
        let found = isomorphism::search(union, &partition.blocks, cx.limits)?;
        return Ok(found.map(Equivalent::Bijection).map_err(Different::Choices));
    }
    Ok(Ok(Equivalent::Partition(partition)))
}

/// Goes from fine to coarse until one equivalence holds, and gives that with the evidence.
pub fn spectrum(cx: Effort, union: &Union) -> Result<(Option<Equivalence>, Evidence)> {
    let mut failing = None;
    for equivalence in Equivalence::SPECTRUM {
        match settle(cx, union, equivalence)? {
            Ok(found) => {
                return Ok((
                    Some(equivalence),
                    Evidence::Spectrum { finest: Some(found), failing },
                ));
            }
            Err(evidence) => failing = Some(evidence),
        }
    }
    Ok((None, Evidence::Spectrum { finest: None, failing }))
}
