//! Statements about what others claim.

use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Classes, Equivalence, Flaw, Verdict};
use crate::error::Result;
use crate::syntax::term::Language;

/// The second subject is a minimal quotient of the first; or it is not, for this flaw.
#[derive(Clone, Copy)]
pub struct Claimed {
    pub verdict: Verdict,
    pub equivalence: Equivalence,
    pub flaw: Option<Flaw>,
}

impl Form<'_> for Claimed {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        let _ = take!(fields.claimed);
        let (verdict, equivalence) = (fields.decided()?, fields.equivalence()?);
        Ok(Self { verdict, equivalence, flaw: *take!(fields.flaw) })
    }

    fn sentence(self, claim: &Claim) -> String {
        // It fails just if it has a flaw.
        let Self { verdict: _, equivalence, flaw } = self;
        let (graph, quotient, alike) =
            (claim.subject(0), claim.subject(1), equivalence.adjective());
        let remark = match flaw {
            Some(Flaw::Inequivalent) => return format!("{graph} is not {alike} to {quotient}"),
            Some(Flaw::Unreachable) => "but not minimal: its start does not reach all its states",
            Some(Flaw::Redundant) => "but not minimal: two of its states are equivalent",
            None => "and minimal: its start reaches all its steps, and no two equivalent states",
        };
        format!("{quotient} is {alike} to {graph}, {remark}")
    }
}

/// A strong bisimulation from the first subject to the second is a function.
#[derive(Clone, Copy)]
pub struct Maps {
    pub verdict: Verdict,
}

impl Form<'_> for Maps {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        Ok(Self { verdict: fields.decided()? })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict } = self;
        let (some, from, onto) = (verdict.either("a", "no"), claim.subject(0), claim.subject(1));
        format!("{some} functional bisimulation maps {from} onto {onto}")
    }
}

/// An expression is in just these of Grabmayer's classes.
#[derive(Clone, Copy)]
pub struct Classify {
    pub classes: Option<Classes>,
}

impl Form<'_> for Classify {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(1, &[Language::Rx])?;
        fields.claim.verdict.must_be(Verdict::Holds)?;
        Ok(Self { classes: *take!(fields.classes) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { classes } = self;
        let word = |(name, is): (&str, bool)| format!("{}{name}", if is { "" } else { "not " });
        let words: Vec<String> = classes.iter().flat_map(Classes::named).map(word).collect();
        format!("{} is {}", claim.subject(0), words.join(", "))
    }
}
