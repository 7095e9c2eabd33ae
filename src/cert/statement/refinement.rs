//! Statements about preorders, and about the equivalences beyond bisimilarity and language.

use super::bisimulation::{Placement, Reduce};
use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Equivalence, Kind, Preorder, Verdict};
use crate::error::{Result, ensure, reject};

/// The first process refines the second and, if this is `mutual`, the second the first.
#[derive(Clone, Copy)]
pub struct Refines {
    pub verdict: Verdict,
    pub preorder: Preorder,
    pub mutual: bool,
}

impl Form<'_> for Refines {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        let mutual = fields.claim.kind == Kind::Equiv;
        let preorder =
            if mutual { fields.equivalence()?.preorder() } else { *take!(fields.preorder) };
        let Some(preorder) = preorder else {
            reject!("claim-field", "the claim names no preorder")
        };
        Ok(Self { verdict: fields.decided()?, preorder, mutual })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, preorder, mutual } = self;
        if mutual {
            let (are, alike) =
                (verdict.either("are", "are not"), preorder.equivalence().adjective());
            return format!("{} {are} {alike}", claim.both_subjects());
        }
        let refines = verdict.either("refines", "does not refine");
        format!("{} {refines} {} in the {preorder} preorder", claim.subject(0), claim.subject(1))
    }
}

/// Two processes are weakly bisimilar, once each state on a silent cycle has a fresh visible loop.
#[derive(Clone, Copy)]
pub struct DpWeak {
    pub verdict: Verdict,
}

impl Form<'_> for DpWeak {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        fields.equivalence()?;
        Ok(Self { verdict: fields.decided()? })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict } = self;
        let (are, alike) = (verdict.either("are", "are not"), Equivalence::DpWeak.adjective());
        format!("{} {are} {alike}", claim.both_subjects())
    }
}

/// In which preorders the first process refines the second. It holds if it does in all of them.
#[derive(Clone, Copy)]
pub struct Preorders<'a> {
    pub verdict: Verdict,
    pub placement: Placement<'a>,
}

impl<'a> Form<'a> for Preorders<'a> {
    fn parse(fields: &mut Fields<'a>) -> Result<Self> {
        fields.graphs(2)?;
        let _ = take!(fields.preorder);
        let placement = Placement::parse(fields)?;
        let are_preorders =
            placement.relations().all(|(relation, _)| relation.preorder().is_some());
        ensure!(are_preorders, "claim-equivalence", "a relation of the claim is no preorder");
        Ok(Self { verdict: fields.decided()?, placement })
    }

    fn sentence(self, claim: &Claim) -> String {
        // The verdict only sums up the placement.
        let Self { verdict: _, placement } = self;
        let (first, second) = (claim.subject(0), claim.subject(1));
        format!("{first} is a refinement of {second} {}", placement.words())
    }
}

/// As [`Reduce`], but the graph is deterministic, and is minimal among those.
#[derive(Clone, Copy)]
pub struct Automaton(pub Reduce);

impl Form<'_> for Automaton {
    fn parse(fields: &mut Fields) -> Result<Self> {
        Form::parse(fields).map(Self)
    }

    fn sentence(self, claim: &Claim) -> String {
        self.0.is_equivalent_to(claim) + ", which is the smallest deterministic one"
    }
}
