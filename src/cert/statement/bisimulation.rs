//! Statements about equivalences of process graphs.

use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Equivalence, Size, Verdict};
use crate::cert::sentence::count;
use crate::error::{Result, ensure};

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

/// Some relations hold, and some fail.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub holding: &'a [Equivalence],
    pub failing: &'a [Equivalence],
}

impl<'a> Placement<'a> {
    pub(super) fn parse(fields: &mut Fields<'a>) -> Result<Self> {
        let (holding, failing) = (&take!(fields.holding)[..], &take!(fields.failing)[..]);
        // Each has a budget of its own.
        let mut placed = Vec::new();
        for relation in holding.iter().chain(failing) {
            ensure!(!placed.contains(relation), "claim-field", "`{relation}` is placed twice");
            placed.push(*relation);
        }
        Ok(Self { holding, failing })
    }

    pub fn relations(self) -> impl Iterator<Item = (Equivalence, Verdict)> {
        let Self { holding, failing } = self;
        let failing = failing.iter().map(|&relation| (relation, Verdict::Fails));
        holding.iter().map(|&relation| (relation, Verdict::Holds)).chain(failing)
    }

    /// Empty if no relation is placed.
    pub(super) fn words(self) -> String {
        let part = |(lead, relations): (&str, &[Equivalence])| {
            let names: Vec<String> = relations.iter().map(ToString::to_string).collect();
            (!names.is_empty()).then(|| format!("{lead} {}", names.join(", ")))
        };
        let not = if self.holding.is_empty() { "by none of" } else { "not by" };
        let parts = [("by", self.holding), (not, self.failing)].into_iter().filter_map(part);
        Vec::from_iter(parts).join(", and ")
    }
}

/// This equivalence of [`Equivalence::SPECTRUM`] holds, and no finer one. The verdict is that of
/// the finest of all. The equivalences beside that chain are placed one by one.
#[derive(Clone, Copy)]
pub struct Spectrum<'a> {
    pub verdict: Verdict,
    pub finest: Option<Equivalence>,
    pub placement: Placement<'a>,
}

impl Spectrum<'_> {
    pub fn coarsest_failing(self) -> Option<Equivalence> {
        Equivalence::SPECTRUM.into_iter().take_while(|&finer| Some(finer) != self.finest).last()
    }
}

impl<'a> Form<'a> for Spectrum<'a> {
    fn parse(fields: &mut Fields<'a>) -> Result<Self> {
        fields.graphs(2)?;
        fields.equivalence()?;
        let placement = Placement::parse(fields)?;
        Ok(Self { verdict: fields.decided()?, finest: *take!(fields.finest), placement })
    }

    fn sentence(self, claim: &Claim) -> String {
        // The verdict only tells whether the finest is the finest of all.
        let Self { verdict: _, finest, placement } = self;
        let holding = finest.map(|sense| sense.adjective().to_owned());
        let failing = self.coarsest_failing().map(|sense| format!("not {}", sense.adjective()));
        let parts: Vec<String> = holding.into_iter().chain(failing).collect();
        let chain = format!("{} are {}", claim.both_subjects(), parts.join(", but "));
        match placement.words() {
            words if words.is_empty() => chain,
            words => format!("{chain}; they are related {words}"),
        }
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
        // A file is read with the new names that it has, while a term would be renamed again.
        let is_term = fields.claim.subjects.get(1).is_some_and(|q| q.language().is_some());
        let is_clear = !is_term || fields.claim.rename.is_empty();
        ensure!(is_clear, "claim-subjects", "a renamed quotient must be a file");
        Ok(Self { equivalence: fields.equivalence()?, size: *take!(fields.size), is_written })
    }

    fn sentence(self, claim: &Claim) -> String {
        self.is_equivalent_to(claim) + ", whose number of states is minimal"
    }
}

impl Reduce {
    pub(super) fn is_equivalent_to(self, claim: &Claim) -> String {
        let Self { equivalence, size, is_written } = self;
        let Size { states, transitions } = size.unwrap_or(Size { states: 0, transitions: 0 });
        format!(
            "{} is {} to {} with {} and {}",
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
            Self::DpWeak => "divergence-preserving weakly bisimilar",
            Self::CoupledSimulation => "coupled simulation equivalent",
            Self::ReadySimulation => "ready simulation equivalent",
            Self::Simulation => "simulation equivalent",
            Self::Failures => "failures equivalent",
            Self::Trace => "trace equivalent",
            Self::FailuresDivergence => "failures-divergence equivalent",
            Self::ImpossibleFutures => "impossible futures equivalent",
            Self::WeakFailures => "weak failures equivalent",
            Self::WeakTrace => "weak trace equivalent",
        }
    }
}
