//! Evidence of the theory.

use serde::{Deserialize, Serialize};

use super::claim::Claim;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "PassivationEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {}

pub fn sentence(claim: &Claim) -> String {
    claim.kind.to_string()
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Fragment {}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Tests {}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
pub enum Lemma {}
