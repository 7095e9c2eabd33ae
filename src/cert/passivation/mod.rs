//! Evidence about higher-order processes with passivation.

mod chain;
mod claim;

use serde::{Deserialize, Serialize};

pub use self::chain::{Chain, Link, Reason};
#[cfg(feature = "prover")]
pub use self::claim::OutputTest;
pub use self::claim::{Construct, Fragment, Grammar, Lemma, Members, Tests};
use super::Text;
use crate::syntax::ids::id_type;
use crate::syntax::passivation::{Node, NodeId, Symbol};

id_type! {
    /// One of the claim's inputs, or of its output tests.
    TestId
}

id_type! {
    /// A class of the base relation on a fragment.
    ClassId
}

id_type! {
    /// A row in a derivation of Howe's closure.
    InferenceId
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "PassivationEvidence"))]
#[serde(deny_unknown_fields)]
pub struct Evidence {
    /// Names and variables, each once.
    pub symbols: Vec<Text>,
    /// Terms, each once.
    pub terms: Vec<Node>,
    pub argument: Argument,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "PassivationArgument"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Argument {
    /// The defender wins, or lasts as many rounds as the claim says.
    Relation {
        pairs: Vec<Pair>,
        /// Why the prover went no further. It is advice, and no part of the proof.
        stopped: Option<Bound>,
    },
    /// The attacker wins.
    Strategy(Vec<Attack>),
    /// Howe's closure adds no closed pair.
    Closure(Closure),
    /// Howe's closure adds the pair of the last inference.
    Counterexample {
        /// If the base is bisimilarity: a relation with the pairs that the derivation takes from it.
        pairs: Vec<Pair>,
        derivation: Vec<Inference>,
        /// If the base is bisimilarity: why the last pair is not in it.
        strategy: Vec<Attack>,
    },
    /// The chain joins the subjects.
    Chain(Chain),
    /// Silent steps lead through these terms from one subject to a move whose prefix occurs nowhere
    /// in the other.
    Barb(Vec<NodeId>),
    /// Howe's closure of bisimilarity adds no closed pair. The chain takes the place of its `pairs`.
    ChainedClosure { closure: Closure, chain: Chain },
}

/// What can stop a game before it is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "GameBound"))]
#[serde(rename_all = "kebab-case")]
pub enum Bound {
    Depth,
    Positions,
    TermSize,
    Steps,
    /// Silent steps lead to endlessly many processes.
    Silence,
    /// A process is nested too deep, or holds too many triggers.
    Shape,
}

/// Two processes that answer each other's moves.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "RelatedPair"))]
#[serde(deny_unknown_fields)]
pub struct Pair {
    pub terms: [NodeId; 2],
    /// How many silent steps in a row a weak answer needs at most.
    pub delay: u32,
    /// For how many rounds they do, if not for ever.
    pub rounds: Option<u32>,
}

/// A position that the attacker wins: every answer to the move leads to an earlier row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Attack {
    pub attacker: NodeId,
    pub defender: NodeId,
    /// Absent if the two have different free names, in HOπP.
    pub challenge: Option<Challenge>,
}

/// A move of the attacker.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Challenge {
    pub label: Label,
    /// What an output of HOP sends.
    pub message: Option<NodeId>,
    pub target: NodeId,
}

/// What a move does. In HOπP, a higher-order move names its test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "MoveLabel"))]
#[serde(rename_all = "kebab-case")]
pub enum Label {
    Tau,
    Prefix(Symbol),
    Coprefix(Symbol),
    Trigger(u32),
    /// In HOP: the trigger names move up by two, and the trigger on names 0 and 1 is received.
    Input(Symbol, Option<TestId>),
    Output(Symbol, Option<TestId>),
}

/// Howe's closure on a fragment: the base relation, and the pairs that derivations add to it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "HoweClosure"))]
#[serde(deny_unknown_fields)]
pub struct Closure {
    /// The first terms are the fragment, and these are their classes, numbered as they are met.
    pub classes: Vec<ClassId>,
    /// If the base is bisimilarity: a relation that pairs each term with the first of its class.
    pub pairs: Vec<Pair>,
    /// If the base is bisimilarity: for each class, a number of rounds that tell it from every
    /// class whose number is no smaller.
    pub rounds: Vec<u32>,
    /// The closure relates the left term of each row to the whole class of its right term.
    pub derivation: Vec<Inference>,
    /// If the base is given: derivations for the targets of moves, which may leave the fragment.
    pub targets: Vec<Inference>,
}

/// That Howe's closure relates two terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "HoweInference"))]
#[serde(deny_unknown_fields)]
pub struct Inference {
    pub terms: [NodeId; 2],
    pub rule: Rule,
}

/// The three rules of Howe's closure. Premises are earlier rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "HoweRule"))]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// The base relates the terms.
    Base,
    /// The premise has the same left term, and the base relates the two right terms.
    Compose(InferenceId),
    /// The terms have one operator, and the premises relate their operands.
    Operator(Vec<InferenceId>),
}
