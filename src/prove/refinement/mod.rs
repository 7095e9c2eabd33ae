//! Decides preorders and the equivalences beyond bisimilarity, and finds minimal automata.

pub mod comparer;
pub mod game;
pub mod linear;
pub mod walk;

use self::comparer::Comparer;
use super::{Context, Effort, Prove, bisimulation};
use crate::cert::claim::{Claim, Equivalence, Preorder, Size, Verdict};
use crate::cert::refinement::{Comparison, Decision, Evidence};
use crate::cert::statement::bisimulation::Spectrum;
use crate::cert::statement::refinement::{Automaton, DpWeak, Preorders, Refines};
use crate::cert::{self, Certificate};
use crate::check::refinement::automaton::determinise;
use crate::check::refinement::keeping;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Union};

/// In a spectrum, one relation may take this part of the limit on steps.
const SPECTRUM_SHARE: u64 = 4;

fn certificate(cx: &Context, verdict: Verdict, evidence: Evidence) -> Certificate {
    cx.certificate(verdict, cert::Evidence::Refinement(evidence))
}

fn holds(decision: &Decision) -> bool {
    matches!(decision, Decision::Refines(_) | Decision::MarkedEquivalent(_))
}

fn union(cx: &Context, what: &str) -> Result<Union> {
    cx.refuse_infinite(what)?;
    bisimulation::union(cx)
}

fn single(cx: &Context, relation: Equivalence, mutual: bool) -> Result<Certificate> {
    let union = union(cx, &format!("`{relation}`"))?;
    let mut comparer = Comparer::new(cx.effort(), &union, mutual);
    let decision = match relation.preorder() {
        Some(preorder) => comparer.decide_soon(preorder)?,
        None => comparer.decide(relation)?,
    };
    let verdict = if holds(&decision) { Verdict::Holds } else { Verdict::Fails };
    Ok(certificate(cx, verdict, Evidence::Compared(comparer.finish(vec![(relation, decision)]))))
}

impl Prove for Refines {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { preorder, mutual, verdict: _ } = self;
        single(cx, preorder.equivalence(), mutual)
    }
}

impl Prove for DpWeak {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        single(cx, Equivalence::DpWeak, true)
    }
}

impl Prove for Preorders<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let (union, mut claim) = (union(cx, "`-p all`")?, cx.claim.clone());
        let relations = Preorder::EACH.map(Preorder::equivalence);
        let comparison = place(cx.effort(), &union, false, &relations, &mut claim)?;
        if !claim.failing.is_empty() {
            claim.verdict = Verdict::Fails;
        } else if let Some(open) = relations.iter().find(|one| !claim.holding.contains(one)) {
            return Err(Error::limit(format!(
                "no preorder fails, but `{open}` reaches a limit; ask for it alone, or raise \
                 --max-steps and --max-states"
            )));
        }
        Ok(Certificate {
            claim,
            evidence: cert::Evidence::Refinement(Evidence::Compared(comparison)),
        })
    }
}

impl Prove for Spectrum<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let (union, mut claim) = (union(cx, "`-e all`")?, cx.claim.clone());
        let chain;
        (claim.finest, chain) = bisimulation::spectrum(cx.effort(), &union)?;
        if claim.finest != Some(Equivalence::Isomorphism) {
            claim.verdict = Verdict::Fails;
        }
        let others = place(cx.effort(), &union, true, &Equivalence::others(), &mut claim)?;
        Ok(Certificate {
            claim,
            evidence: cert::Evidence::Refinement(Evidence::Spectrum { chain, others }),
        })
    }
}

/// Says in the claim which relations hold and which fail. One that reaches a limit is left out.
fn place(
    effort: Effort,
    union: &Union,
    mutual: bool,
    relations: &[Equivalence],
    claim: &mut Claim,
) -> Result<Comparison> {
    let limits = Limits { steps: effort.limits.steps / SPECTRUM_SHARE, ..effort.limits.clone() };
    let mut comparer = Comparer::new(Effort { limits: &limits, ..effort }, union, mutual);
    let mut decided: Vec<(Equivalence, Decision)> = Vec::new();
    for &relation in relations {
        let finer = decided.iter().find(|(finer, found)| holds(found) && serves(*finer, relation));
        match finer.map_or_else(|| comparer.decide(relation), |(_, found)| Ok(found.clone())) {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            decision => decided.push((relation, decision?)),
        }
    }
    decided.sort_by_key(|(_, decision)| !holds(decision));
    for (relation, decision) in &decided {
        if holds(decision) { &mut claim.holding } else { &mut claim.failing }.push(*relation);
    }
    Ok(comparer.finish(decided))
}

/// Whether the tables for one relation are tables for another too.
fn serves(finer: Equivalence, coarser: Equivalence) -> bool {
    use Equivalence::*;
    matches!(
        (finer, coarser),
        (ReadySimulation, Simulation | Failures)
            | (Simulation | Failures, Trace)
            | (CoupledSimulation | ImpossibleFutures | WeakFailures, WeakTrace)
            | (WeakTrace, Language)
    )
}

impl Prove for Automaton {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        automaton(cx, self).map(|(certificate, _)| certificate)
    }
}

/// The certificate, and the automaton that it is about.
pub fn automaton(cx: &Context, Automaton(statement): Automaton) -> Result<(Certificate, Graph)> {
    let preorder = statement.equivalence.preorder().expect("only such an equivalence has automata");
    let (reduction, reduced) =
        bisimulation::collapse(cx.effort(), &*cx.graph(0)?, keeping(preorder.is_weak()))?;
    cx.progress.stage("determinising", 0);
    let subsets = determinise(&reduced, preorder, cx.limits)?;
    let (minimal, graph) = bisimulation::collapse(cx.effort(), &subsets, Equivalence::Strong)?;
    let mut certificate = certificate(
        cx,
        Verdict::Holds,
        Evidence::Automaton { reduction: reduction.partition, minimal },
    );
    let (states, transitions) = (graph.state_count() as u64, graph.transition_count() as u64);
    certificate.claim.size = Some(Size { states, transitions });
    Ok((certificate, graph))
}
