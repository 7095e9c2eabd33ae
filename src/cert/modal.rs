//! Evidence that a state satisfies a modal formula, or its negation.

use serde::{Deserialize, Serialize};

use crate::syntax::graph::StateId;
use crate::syntax::mcf::SubformulaId;

/// That a subformula holds at a state.
pub type Position = (SubformulaId, StateId);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "ModalEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// Subformulas, each with a state at which it holds. What each asks for is `true` or in the
    /// list, and earlier in it if the subformula is within a least fixed point.
    Satisfied(Vec<Position>),
    /// The same, with every subformula negated.
    Violated(Vec<Position>),
}
