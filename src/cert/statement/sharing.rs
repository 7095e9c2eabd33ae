//! Statements about letrec terms.

use super::fields::{Fields, Form};
use crate::cert::claim::{Claim, Equivalence, Verdict};
use crate::error::{Result, ensure};
use crate::syntax::term::Language;

/// Two terms have the same infinite unfolding.
#[derive(Clone, Copy)]
pub struct Unfoldings {
    pub verdict: Verdict,
}

impl Form<'_> for Unfoldings {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(2, &[Language::Letrec])?;
        let is_default = fields.equivalence()? == Equivalence::Strong;
        ensure!(is_default, "claim-equivalence", "letrec terms have no other equivalence");
        Ok(Self { verdict: fields.decided()? })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict } = self;
        let have = verdict.either("the same infinite unfolding", "different infinite unfoldings");
        format!("{} have {have}", claim.both_subjects())
    }
}

/// The result unfolds as the subject does, and no two of its vertices do.
#[derive(Clone, Copy)]
pub struct Share;

impl Form<'_> for Share {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(1, &[Language::Letrec])?;
        fields.claim.verdict.must_be(Verdict::Holds)?;
        fields.result();
        Ok(Self)
    }

    fn sentence(self, claim: &Claim) -> String {
        let (term, result) = (claim.subject(0), claim.result_mention());
        format!("{term} unfolds as {result} does, which is maximally shared")
    }
}
