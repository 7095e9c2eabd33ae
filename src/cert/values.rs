//! Evidence about Kleene terms, and about processes that may have infinitely many states. Claims
//! about finite terms have the evidence of any finite graph.

use serde::{Deserialize, Serialize};

use super::bisimulation::{Different, Equivalent};
use super::claim::{Claim, Equivalence, Kind};
use super::sentence::count;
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
    /// A set of pairs of stacks. 0 has just the two empty stacks; any other is given by its frames.
    RestId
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

/// These words, on top of any two stacks in `below`, give two stacks in `rest`. Rests are numbered
/// in the order of their first frames, and `below` has had its first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaFrame"))]
#[serde(deny_unknown_fields)]
pub struct Frame {
    pub rest: RestId,
    pub words: [Vec<SymbolId>; 2],
    pub below: RestId,
}

/// These configurations, on top of any two stacks in `rest`, are bisimilar.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaPair"))]
#[serde(deny_unknown_fields)]
pub struct Pair {
    pub tops: [Configuration; 2],
    pub rest: RestId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaReason"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Reason {
    /// The tops show every move, and the moves match into pairs.
    Moves,
    /// With any frame of the rest added to the tops, it is a pair.
    Unfold,
    /// With this frame taken from the tops into the rest, it is a pair whose moves match.
    Fold(FrameId),
}

/// The sentence of `kleene`, of `pushdown`, and of an `equiv` that is unknown.
pub fn sentence(claim: &Claim) -> String {
    let (subject, result) = (claim.subject(0), claim.result_mention());
    match claim.kind {
        Kind::Kleene => {
            let operators = if claim.sequencing { "`;` and `*;`" } else { "`.` and `*`" };
            format!(
                "{subject} is isomorphic to the graph of {result}, a closed term over {operators}"
            )
        }
        Kind::Pushdown => format!("{subject} is strongly bisimilar to {result}"),
        _ => format!(
            "cut off after {}, {subject} and {} are {}; beyond that, nothing is claimed",
            count(claim.depth.unwrap_or(0), "step"),
            claim.subject(1),
            claim.equivalence.map_or("", Equivalence::adjective),
        ),
    }
}
