//! Statements about derivations. A question may leave the system to the prover.

use super::fields::{Fields, Form, take};
use super::loops::Readback;
use crate::cert::claim::{Claim, System, Verdict};
use crate::error::{Result, ensure};
use crate::syntax::term::Language;

/// The equation between two expressions is derivable; or it is false, and so is not.
#[derive(Clone, Copy)]
pub struct Equation {
    pub verdict: Verdict,
    pub system: Option<System>,
}

impl Form<'_> for Equation {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(2, &[Language::Rx])?;
        Ok(Self { verdict: fields.decided()?, system: *take!(fields.system) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, system } = self;
        let system = system.unwrap_or(System::Mil);
        if verdict == Verdict::Holds {
            return format!("{} = {} is derivable in {system}", claim.subject(0), claim.subject(1));
        }
        let sense = match system {
            System::Salomaa => "language equivalent with `tau` as a letter",
            _ => "bisimilar",
        };
        let both = claim.both_subjects();
        format!("{both} are not {sense}, so {system} does not derive their equality")
    }
}

/// An expression provably equals the result, which is under-star-1-free; or it equals no such one.
#[derive(Clone, Copy)]
pub struct OwnReadback {
    pub verdict: Verdict,
    pub system: Option<System>,
}

impl Form<'_> for OwnReadback {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(1, &[Language::Rx])?;
        fields.result();
        Ok(Self { verdict: fields.decided()?, system: *take!(fields.system) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, system } = self;
        let system = system.unwrap_or(System::Mil);
        if verdict == Verdict::Holds {
            let (term, result) = (claim.subject(0), claim.result_mention());
            return format!("{term} = {result} is derivable in {system}");
        }
        let inexpressible = Readback { verdict, exact: false, any: false }.sentence(claim);
        format!("{inexpressible}, and {system} derives its equality with none")
    }
}

/// As [`Readback`], and the result provably solves the equations of the collapse.
#[derive(Clone, Copy)]
pub struct Solution {
    pub verdict: Verdict,
    pub system: System,
    pub any: bool,
}

impl Form<'_> for Solution {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(1)?;
        fields.result();
        let system = take!(fields.system).unwrap_or(System::MilMinus);
        // The result is bisimilar to the graph only if the equations hold up to bisimilarity.
        ensure!(system != System::Salomaa, "claim-system", "salomaa is unsound for bisimilarity");
        Ok(Self { verdict: fields.decided()?, system, any: *take!(fields.any) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, system, any } = self;
        let solves = format!(", which in {system} provably solves the collapse's equations");
        Readback { verdict, exact: false, any }.sentence(claim) + verdict.either(&solves, "")
    }
}
