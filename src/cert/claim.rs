//! What a certificate claims, as it is stored. Every option that changes the meaning is a field here.

use serde::{Deserialize, Serialize};

use super::passivation::{Fragment, Lemma, Tests};
use super::sentence::mention;
use super::subject::Subject;
use crate::syntax::named::named;
use crate::syntax::term::Language;

named! {
    /// A kind of claim, named after its command.
    Kind {
        /// Two processes are equivalent
        Equiv "equiv",
        /// A quotient is equivalent to a process, and minimal
        Reduce "reduce",
        /// A graph satisfies loop existence and elimination, or a labelling is a witness of that
        Lee "lee",
        /// A graph is bisimilar to an under-star-1-free expression
        Readback "readback",
        /// The compact graph of an expression is a functional bisimulation image of the plain one
        Compact "compact",
        /// An equation between regular expressions is derivable
        Derive "derive",
        /// A term's graph is isomorphic to a given one
        Kleene "kleene",
        /// A specification and a pushdown automaton are bisimilar
        Pushdown "pushdown",
        /// A term unfolds as a given one does, and is maximally shared
        Share "share",
        /// On a fragment, Howe's closure adds no closed pair
        Howe "howe",
    }
}

named! {
    /// The answer that a certificate backs.
    Verdict {
        /// True
        Holds "holds",
        /// False
        Fails "fails",
        /// Shown only up to a bound, which the claim states
        Unknown "unknown",
    }
}

named! {
    /// An equivalence of processes.
    Equivalence {
        /// Equal but for the names of states
        Isomorphism "isomorphism",
        /// Strong bisimilarity
        Strong "strong",
        /// Divergence-preserving branching bisimilarity
        DpBranching "dp-branching",
        /// Branching bisimilarity
        Branching "branching",
        /// Weak bisimilarity
        Weak "weak",
        /// The same accepted words, with silent steps left out
        Language "language",
        /// All of these; the claim says which is the finest that holds
        All "all",
    }
}

impl Equivalence {
    /// Each implies the next.
    pub(crate) const SPECTRUM: [Self; 6] = [
        Self::Isomorphism,
        Self::Strong,
        Self::DpBranching,
        Self::Branching,
        Self::Weak,
        Self::Language,
    ];
}

named! {
    /// A proof system for regular expressions.
    System {
        /// Milner's axioms, without a fixed-point rule
        MilMinus "mil-minus",
        /// Milner's axioms and the rule RSP*
        Mil "mil",
        /// `mil`, and the rule that a guarded system of equations has one solution
        MilUsp "mil-usp",
        /// `mil`, left distributivity and `e.0 = 0`: for language equivalence
        Salomaa "salomaa",
    }
}

/// The size of a quotient.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Size {
    pub states: u64,
    pub transitions: u64,
}

/// What a certificate claims. It prints as a sentence, and serialises as it is stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub(crate) kind: Kind,
    pub(crate) verdict: Verdict,
    pub(crate) subjects: Vec<Subject>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) equivalence: Option<Equivalence>,
    /// The actions that are made silent, with any arguments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tau: Vec<String>,
    /// In a graph file, a step with this label means that its source accepts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) accept: Option<String>,
    /// Regular expressions stand for their compact interpretation.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) compact: bool,
    /// The compact interpretation of the result is isomorphic to the subject's collapse.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) exact: bool,
    /// The result is built with sequencing and the binary star.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) sequencing: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) system: Option<System>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) fragment: Option<Fragment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) tests: Option<Tests>,
    /// The term that was found, behind its prefix.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) result: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) size: Option<Size>,
    /// Under `all`: this equivalence holds and no finer one does. Absent if none holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) finest: Option<Equivalence>,
    /// Whether the user's witness is layered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) layered: Option<bool>,
    /// The bound of an `unknown` verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) depth: Option<u32>,
    /// What is confirmed of Howe's closure besides the verdict.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) lemmas: Vec<Lemma>,
}

impl Claim {
    /// The kind of claim.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The answer that is claimed.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The equivalence that the claim is about, if its kind has one.
    pub fn equivalence(&self) -> Option<Equivalence> {
        self.equivalence
    }

    /// The proof system that the claim is about, if its kind has one.
    pub fn system(&self) -> Option<System> {
        self.system
    }

    /// The term that was found, with its prefix, so that it can be the subject of another question.
    pub fn result(&self) -> Option<&str> {
        self.result.as_deref()
    }

    /// The numbers of states and of transitions of a quotient.
    pub fn size(&self) -> Option<(u64, u64)> {
        self.size.map(|size| (size.states, size.transitions))
    }

    /// Whether a subject is a term of one of these languages.
    pub(crate) fn mentions(&self, languages: &[Language]) -> bool {
        self.subjects.iter().filter_map(Subject::language).any(|found| languages.contains(&found))
    }

    /// Whether all subjects are processes of HOP or HOπP. Those are compared by their own
    /// bisimilarities, and as graphs only with subjects of other kinds.
    pub(crate) fn is_higher_order(&self) -> bool {
        self.subjects.iter().all(|s| matches!(s.language(), Some(Language::Hop | Language::Hopi)))
    }

    /// A subject, as a sentence mentions it.
    pub(crate) fn subject(&self, index: usize) -> String {
        self.subjects.get(index).map_or_else(|| "nothing".to_owned(), Subject::to_string)
    }

    pub(crate) fn both_subjects(&self) -> String {
        format!("{} and {}", self.subject(0), self.subject(1))
    }

    /// The result, as a sentence mentions it.
    pub(crate) fn result_mention(&self) -> String {
        mention(self.result.as_deref().unwrap_or_default())
    }
}
