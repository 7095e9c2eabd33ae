//! What a certificate claims, as it is stored. Every option that changes the meaning is a field here.

use serde::{Deserialize, Serialize};

use super::passivation::{Fragment, Lemma, Tests};
pub use super::relation::{Equivalence, Preorder};
use super::sentence::mention;
use super::subject::Subject;
use crate::syntax::named::named;
use crate::syntax::relabelling::Relabelling;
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
        /// A graph is bisimilar to an under-star-1-free expression, or with `any` to a star expression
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
        /// An implementation refines its specification
        Refines "refines",
        /// A functional bisimulation maps one graph onto another
        Maps "maps",
        /// An expression is in these classes
        Classify "classify",
        /// A process satisfies a modal formula
        Satisfies "satisfies",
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

named! {
    /// What is wrong with a quotient that another tool claims.
    Flaw {
        /// It is not equivalent to the graph
        Inequivalent "inequivalent",
        /// It is, but its start does not reach one of its states
        Unreachable "unreachable",
        /// It is, but two of its states are equivalent
        Redundant "redundant",
    }
}

/// Which of Grabmayer's classes an expression is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Classes {
    pub normed: bool,
    pub one_free: bool,
    pub under_star_one_free: bool,
    pub one_return_less: bool,
}

impl Classes {
    pub fn named(&self) -> [(&'static str, bool); 4] {
        let Self { normed, one_free, under_star_one_free, one_return_less } = *self;
        [
            ("normed", normed),
            ("1-free", one_free),
            ("under-star-1-free", under_star_one_free),
            ("1-return-less", one_return_less),
        ]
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) preorder: Option<Preorder>,
    /// Under `all`: further relations that hold. For `refines`, the preorders of these names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) holding: Vec<Equivalence>,
    /// And those that fail. Of a relation in neither list, nothing is claimed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) failing: Vec<Equivalence>,
    /// If there are any: the actions that stay visible, with any arguments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) keep: Vec<String>,
    /// Old and new names of actions. They are renamed all at once, and before any is hidden.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) rename: Vec<[String; 2]>,
    /// The second subject is a quotient that another tool claims.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) claimed: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) flaw: Option<Flaw>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) classes: Option<Classes>,
    /// A readback is about all star expressions, and not just the under-star-1-free ones.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) any: bool,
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

    /// The preorder that the claim is about, if its kind has one.
    pub fn preorder(&self) -> Option<Preorder> {
        self.preorder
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

    pub(crate) fn relabelling(&self) -> Relabelling<'_> {
        Relabelling { renamed: &self.rename, hidden: &self.tau, kept: &self.keep }
    }

    /// The claim about the labels as the subjects have them.
    #[cfg(feature = "prover")]
    pub(crate) fn without_relabelling(&self) -> Self {
        Self { tau: Vec::new(), keep: Vec::new(), rename: Vec::new(), ..self.clone() }
    }

    /// What is left to do to a subject's labels where it runs as a machine with a stack. Any other
    /// subject comes there as a graph that has been relabelled, and renaming twice would differ.
    pub(crate) fn relabelling_of_machine(&self, index: usize) -> Relabelling<'_> {
        match self.subjects.get(index).and_then(Subject::language) {
            Some(Language::Tsp | Language::Pda) => self.relabelling(),
            _ => Relabelling::default(),
        }
    }

    /// Whether a subject is a term of one of these languages.
    pub(crate) fn mentions(&self, languages: &[Language]) -> bool {
        self.subjects.iter().filter_map(Subject::language).any(|found| languages.contains(&found))
    }

    /// Whether all subjects are processes of HOP or HOπP. Those have bisimilarities of their own,
    /// and are compared as graphs only in other senses, or with subjects of other kinds.
    pub(crate) fn is_higher_order(&self) -> bool {
        (self.subjects.is_empty() || !self.equivalence.is_some_and(Equivalence::is_other))
            && self
                .subjects
                .iter()
                .all(|s| matches!(s.language(), Some(Language::Hop | Language::Hopi)))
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
