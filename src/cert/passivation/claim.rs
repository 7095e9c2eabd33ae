//! The parts of a claim that only higher-order processes have.

use serde::{Deserialize, Serialize};

use crate::syntax::named::named;
use crate::syntax::passivation::Calculus;

/// The labels with which a game of HOπP tests higher-order moves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Tests {
    /// The processes that an input is given.
    pub inputs: Vec<String>,
    pub outputs: Vec<OutputTest>,
}

/// A process that receives a message, and an evaluation context for the process that sent it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct OutputTest {
    pub receiver: String,
    pub context: String,
}

/// A finite set of terms, and the relation whose Howe's closure is taken on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Fragment {
    pub calculus: Calculus,
    pub members: Members,
    /// In place of bisimilarity: the least equivalence that holds these pairs of processes, and
    /// any two terms with one normal form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relation: Option<Vec<[String; 2]>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Members {
    All(Grammar),
    /// These terms, and their subterms.
    Subterms(Vec<String>),
}

/// All terms up to a size, open ones too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "FragmentGrammar"))]
#[serde(deny_unknown_fields)]
pub struct Grammar {
    /// The most syntax nodes of a term.
    pub size: u32,
    pub channels: Vec<String>,
    pub names: Vec<String>,
    pub variables: Vec<String>,
    pub without: Vec<Construct>,
}

named! {
    /// A kind of operator that a fragment may leave out.
    Construct {
        /// `tau.P`
        Tau "tau",
        /// `m.P` and `'m.P`
        Prefix "prefix",
        /// `a(X).P`
        Input "input",
        /// `'a<P>.Q`
        Output "output",
        /// `a[P]`
        Locality "locality",
        /// `!P`
        Replication "replication",
        /// `P | Q`
        Parallel "parallel",
        /// `P + Q`
        Sum "sum",
        /// `new x. P`
        Restriction "restriction",
    }
}

named! {
    /// A property of Howe's closure on a fragment.
    Lemma {
        /// Related terms, with related terms put for a variable, are related if both are in the fragment
        Substitutive "substitutive",
        /// Its transitive closure is symmetric
        Symmetric "symmetric",
        /// Its closed pairs answer each other's first moves, with targets that may leave the fragment
        Simulation "simulation",
    }
}
