//! Evidence about the infinite unfoldings of letrec terms.
//!
//! The *vertices* of a term are its abstractions and applications, one for each variable and each
//! constant, and one black hole, as far as the root reaches them through `let`. They are numbered
//! breadth first, a function before its argument.

use serde::{Deserialize, Serialize};

use super::bisimulation::Quotient;
use crate::syntax::graph::StateId;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "SharingEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    Equal(Equal),
    /// The way from the roots to a place where the unfoldings differ.
    Different(Vec<Direction>),
    /// That the subject and the result unfold alike, and that no vertices of the result do.
    Shared {
        equal: Equal,
        minimal: Quotient,
    },
}

/// That two terms have the same unfolding.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "EqualUnfoldings"))]
#[serde(deny_unknown_fields)]
pub struct Equal {
    /// For each vertex of each term, the innermost abstraction whose scope is open there.
    pub scopes: [Vec<Option<StateId>>; 2],
    /// A block for each vertex of the first term, and then of the second.
    pub blocks: Vec<StateId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Body,
    Function,
    Argument,
}
