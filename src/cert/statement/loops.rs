//! Statements about loop elimination and readback.

use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Verdict};
use crate::error::{Result, ensure};
use crate::syntax::term::Language;

/// A graph satisfies LEE.
#[derive(Clone, Copy)]
pub struct Lee {
    pub verdict: Verdict,
}

impl Form<'_> for Lee {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(1)?;
        Ok(Self { verdict: fields.decided()? })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict } = self;
        let satisfies = verdict.either("satisfies", "does not satisfy");
        format!("{} {satisfies} loop existence and elimination (LEE)", claim.subject(0))
    }
}

/// The second subject is a witness of LEE for the first.
#[derive(Clone, Copy)]
pub struct Witness {
    pub verdict: Verdict,
    pub layered: Option<bool>,
}

impl Form<'_> for Witness {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        let verdict = fields.decided()?;
        let layered = if verdict == Verdict::Holds { *take!(fields.layered) } else { None };
        Ok(Self { verdict, layered })
    }

    fn sentence(self, claim: &Claim) -> String {
        let (Self { verdict, layered }, graph, witness) =
            (self, claim.subject(0), claim.subject(1));
        match (verdict, layered) {
            (Verdict::Holds, Some(true)) => {
                format!("{witness} is a layered LEE witness of {graph}")
            }
            (Verdict::Holds, _) => {
                format!("{witness} is a LEE witness of {graph}, but not layered")
            }
            _ => format!("the levels in {witness} are no LEE witness of {graph}"),
        }
    }
}

/// A graph is bisimilar to the result, which is under-star-1-free; or there is no such expression.
#[derive(Clone, Copy)]
pub struct Readback {
    pub verdict: Verdict,
    /// The result's compact graph is isomorphic to the collapse.
    pub exact: bool,
    /// The claim is about all star expressions, and not just the under-star-1-free ones.
    pub any: bool,
}

impl Form<'_> for Readback {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(1)?;
        fields.result();
        let (exact, any) = (*take!(fields.exact), *take!(fields.any));
        ensure!(!(exact && any), "claim-field", "`exact` does not go with `any`");
        Ok(Self { verdict: fields.decided()?, exact, any })
    }

    fn sentence(self, claim: &Claim) -> String {
        let (Self { verdict, exact, any }, graph) = (self, claim.subject(0));
        if verdict == Verdict::Fails && any {
            return format!("no star expression is bisimilar to {graph}");
        } else if verdict == Verdict::Fails {
            return format!(
                "the collapse of {graph} lacks LEE, so no under-star-1-free expression is bisimilar to it"
            );
        }
        let result = claim.result_mention();
        let shape = if exact { ", whose compact graph is isomorphic to the collapse" } else { "" };
        let class = if any { "star" } else { "under-star-1-free" };
        format!("{graph} is bisimilar to the {class} expression {result}{shape}")
    }
}

/// A functional bisimulation maps an expression's graph onto its compact graph.
#[derive(Clone, Copy)]
pub struct Compact {
    pub verdict: Verdict,
}

impl Form<'_> for Compact {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(1, &[Language::Rx])?;
        Ok(Self { verdict: fields.decided()? })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict } = self;
        let (some, term) = (verdict.either("a", "no"), claim.subject(0));
        format!("{some} functional bisimulation maps the graph of {term} onto its compact graph")
    }
}
