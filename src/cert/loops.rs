//! Evidence about loop elimination and readback.

use serde::{Deserialize, Serialize};

use super::bisimulation::{Different, Quotient};
use crate::syntax::graph::StateId;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "LoopsEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// LEE holds: a layered witness, as a level for each transition. Level 0 is a body step.
    Witness(Vec<u32>),
    /// LEE fails: after these states are attached, in this order, the others are stuck.
    Stuck(Vec<StateId>),
    /// The user's labelling is a witness: the bijection from the subject to its graph, and a
    /// layered witness of that graph.
    Audited { bijection: Vec<StateId>, layered: Vec<u32> },
    /// The user's labelling is of the subject's graph, but breaks a condition.
    Faulty { bijection: Vec<StateId> },
    /// A strong bisimulation on the union of the subject and the result's compact graph.
    Readback { blocks: Vec<StateId> },
    /// The subject's collapse, and the bijection from it to the result's compact graph.
    Exact { collapse: Quotient, bijection: Vec<StateId> },
    /// The subject's collapse, and attachments after which that is stuck.
    Inexpressible { collapse: Quotient, stuck: Vec<StateId> },
    /// For each state of an expression's graph, its image in the compact graph.
    Compact(Vec<StateId>),
    /// There is no such map: the expression's graph returns to its start, and the compact one not.
    StartNotReentered,
    /// The graph of the user's labelling is not isomorphic to the subject's.
    Foreign(Different),
    /// The subject's collapse, and a state of that round which a component does not peel.
    Unpeeled { collapse: Quotient, state: StateId },
    /// The subject's collapse, some of its states in ascending order, and a row of those for each
    /// place. The places are the empty set and the intersections of those states' sets of steps
    /// among them, in lexicographic order.
    Table { collapse: Quotient, part: Vec<StateId>, rows: Vec<Vec<StateId>> },
}
