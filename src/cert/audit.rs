//! Evidence about what others claim: a quotient, a map, or the classes of an expression.

use serde::{Deserialize, Serialize};

use super::bisimulation::{Different, Quotient};
use crate::syntax::graph::StateId;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "AuditEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// The minimal quotient of the union of both graphs, which tells just which states are alike.
    Classes(Quotient),
    /// The two graphs are not equivalent.
    Different(Different),
    /// For each state of the first graph, its image, by the second graph's own numbers.
    Image(Vec<StateId>),
    /// The checker reads the answer off the subject.
    Syntax,
}
