//! Statements about equivalences of process graphs.

use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Equivalence, Size, Verdict};
use crate::cert::sentence::count;
use crate::error::Result;

/// Two processes are equivalent. For `unknown`: they are, once cut off after `depth` steps.
#[derive(Clone, Copy)]
pub struct Equiv {
    pub verdict: Verdict,
    pub equivalence: Equivalence,
    pub depth: Option<u32>,
}

impl Form<'_> for Equiv {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        let verdict = fields.claim.verdict;
        Ok(Self { verdict, equivalence: fields.equivalence()?, depth: fields.depth() })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, equivalence, depth } = self;
        let (both, alike) = (claim.both_subjects(), equivalence.adjective());
        match verdict {
            Verdict::Holds => format!("{both} are {alike}"),
            Verdict::Fails => format!("{both} are not {alike}"),
            Verdict::Unknown => format!(
                "cut off after {}, {both} are {alike}; beyond that, nothing is claimed",
                count(depth.unwrap_or(0), "step"),
            ),
        }
    }
}

/// This equivalence of [`Equivalence::SPECTRUM`] holds, and no finer one. The verdict is that of
/// the finest of all.
#[derive(Clone, Copy)]
pub struct Spectrum {
    pub verdict: Verdict,
    pub finest: Option<Equivalence>,
}

impl Spectrum {
    pub fn coarsest_failing(self) -> Option<Equivalence> {
        Equivalence::SPECTRUM.into_iter().take_while(|&finer| Some(finer) != self.finest).last()
    }
}

impl Form<'_> for Spectrum {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(2)?;
        fields.equivalence()?;
        Ok(Self { verdict: fields.decided()?, finest: *take!(fields.finest) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let holding = self.finest.map(|sense| sense.adjective().to_owned());
        let failing = self.coarsest_failing().map(|sense| format!("not {}", sense.adjective()));
        let parts: Vec<String> = holding.into_iter().chain(failing).collect();
        format!("{} are {}", claim.both_subjects(), parts.join(", but "))
    }
}

/// A graph of this size is equivalent to the first subject, and has no two equivalent states.
#[derive(Clone, Copy)]
pub struct Reduce {
    pub equivalence: Equivalence,
    pub size: Option<Size>,
    /// The second subject is that graph.
    pub is_written: bool,
}

impl Form<'_> for Reduce {
    fn parse(fields: &mut Fields) -> Result<Self> {
        let is_written = fields.claim.subjects.len() == 2;
        fields.graphs(if is_written { 2 } else { 1 })?;
        fields.claim.verdict.must_be(Verdict::Holds)?;
        Ok(Self { equivalence: fields.equivalence()?, size: *take!(fields.size), is_written })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { equivalence, size, is_written } = self;
        let Size { states, transitions } = size.unwrap_or(Size { states: 0, transitions: 0 });
        format!(
            "{} is {} to {} with {} and {}, whose number of states is minimal",
            claim.subject(0),
            equivalence.adjective(),
            if is_written { claim.subject(1) } else { "a graph".to_owned() },
            count(states, "state"),
            count(transitions, "transition"),
        )
    }
}

impl Equivalence {
    pub(crate) fn adjective(self) -> &'static str {
        match self {
            Self::Isomorphism => "isomorphic",
            Self::Strong => "strongly bisimilar",
            Self::DpBranching => "divergence-preserving branching bisimilar",
            Self::Branching => "branching bisimilar",
            Self::Weak => "weakly bisimilar",
            Self::Language => "language equivalent",
            Self::All => "equivalent in every sense",
        }
    }
}
