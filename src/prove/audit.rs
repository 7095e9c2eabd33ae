//! Audits what others claim: a quotient, a map, or the classes of an expression.

use super::{Context, Prove, bisimulation};
use crate::cert::audit::Evidence;
use crate::cert::claim::{Equivalence, Flaw, Verdict};
use crate::cert::statement::audit::{Claimed, Classify, Maps};
use crate::cert::{self, Certificate};
use crate::check::audit::{find_map, first_flaw};
use crate::check::loops::class;
use crate::error::{Error, Result};

fn certificate(cx: &Context, holds: bool, evidence: Evidence) -> Certificate {
    cx.certificate(
        if holds { Verdict::Holds } else { Verdict::Fails },
        cert::Evidence::Audit(evidence),
    )
}

impl Prove for Claimed {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        use Equivalence::{Branching, DpBranching, Strong, Weak};
        let Self { equivalence, verdict: _, flaw: _ } = self;
        if !matches!(equivalence, Strong | DpBranching | Branching | Weak) {
            return Err(Error::input(format!(
                "--claimed audits a quotient by strong, branching, dp-branching or weak; for \
                 `{equivalence}`, reduce the graph and compare the two with `equiv -e isomorphism`"
            )));
        }
        let union = bisimulation::union(cx)?;
        let (classes, _) = bisimulation::collapse(cx.effort(), &union.graph, equivalence)?;
        let flaw = first_flaw(&union, &*cx.graph(1)?, &classes);
        // A formula says more than the classes do.
        let is_apart = flaw == Some(Flaw::Inequivalent);
        let decision = is_apart.then(|| bisimulation::settle(cx.effort(), &union, equivalence));
        let different = decision.transpose()?.and_then(Result::err);
        let evidence = different.map_or(Evidence::Classes(classes), Evidence::Different);
        let mut certificate = certificate(cx, flaw.is_none(), evidence);
        certificate.claim.flaw = flaw;
        Ok(certificate)
    }
}

impl Prove for Maps {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let union = bisimulation::union(cx)?;
        if let Err(different) = bisimulation::settle(cx.effort(), &union, Equivalence::Strong)? {
            return Ok(certificate(cx, false, Evidence::Different(different)));
        }
        let (classes, _) = bisimulation::collapse(cx.effort(), &union.graph, Equivalence::Strong)?;
        Ok(match find_map(&union, &classes.partition.blocks, cx.limits)? {
            Some(image) => certificate(cx, true, Evidence::Image(image)),
            None => certificate(cx, false, Evidence::Classes(classes)),
        })
    }
}

impl Prove for Classify {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let mut certificate = certificate(cx, true, Evidence::Syntax);
        let term = cx.term(0, &[crate::syntax::term::Language::Rx])?;
        certificate.claim.classes = Some(class::classify(term, cx.limits)?);
        Ok(certificate)
    }
}
