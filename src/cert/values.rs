//! Evidence about Kleene terms, and about processes that may have infinitely many states. Claims
//! about finite terms have the evidence of any finite graph.

use serde::{Deserialize, Serialize};

use super::bisimulation::{Different, Equivalent};
use crate::syntax::graph::StateId;
use crate::syntax::ids::id_type;
use crate::syntax::values::automaton::{Configuration, SymbolId};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "ValuesEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// For `kleene`: each state of the result, as a state of the subject.
    Bijection(Vec<StateId>),
    /// For `pushdown` on a finite graph: a block for each state of the subject, then of the result.
    Blocks(Vec<StateId>),
    /// For `pushdown` and `equiv`: a strong bisimulation, for stacks of any height.
    Schema(Schema),
    /// For `equiv`: two specifications are the same, but for what names and values are called.
    Renamed,
    /// A formula or a word, which looks only finitely many steps ahead.
    Different(Different),
    /// That the subjects are equivalent once they are cut off at the claim's depth.
    Bounded(Equivalent),
}

id_type! {
    /// A suffix is a set of pairs of stacks that may lie below two tops. 0 has just the two empty stacks; any other is given by its frames.
    SuffixId
}

id_type! {
    /// A row in a table of frames.
    FrameId
}

/// Finitely many pairs of configurations, each of which stands for infinitely many.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Schema {
    pub frames: Vec<Frame>,
    pub pairs: Vec<Pair>,
}

/// These words, on top of any two stacks in `below`, give two stacks in `suffix`. Suffixes are numbered
/// in the order of their first frames, and `below` has had its first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaFrame"))]
#[serde(deny_unknown_fields)]
pub struct Frame {
    #[serde(rename = "rest")]
    pub suffix: SuffixId,
    pub words: [Vec<SymbolId>; 2],
    pub below: SuffixId,
}

/// These configurations, on top of any two stacks in `suffix`, are bisimilar.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaPair"))]
#[serde(deny_unknown_fields)]
pub struct Pair {
    pub tops: [Configuration; 2],
    #[serde(rename = "rest")]
    pub suffix: SuffixId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaReason"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Reason {
    /// The tops show every move, and the moves match into pairs.
    Moves,
    /// With any frame of the suffix added to the tops, it is a pair.
    Unfold,
    /// With this frame taken from the tops into the suffix, it is a pair by its moves or a fold.
    Fold(FrameId),
}
