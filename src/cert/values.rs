//! Evidence of the theory.

use serde::{Deserialize, Serialize};

use super::claim::Claim;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "ValuesEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {}

pub fn sentence(claim: &Claim) -> String {
    claim.kind.to_string()
}
