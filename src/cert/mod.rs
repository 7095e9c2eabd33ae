//! Claims, evidence and their two encodings. Trusted: the checker checks what is decoded here.

pub mod audit;
pub mod bisimulation;
pub mod claim;
pub mod congruence;
mod encoding;
pub mod loops;
mod metered;
pub mod milner;
pub mod modal;
pub mod passivation;
pub mod refinement;
mod relation;
pub mod sentence;
pub mod sharing;
pub mod statement;
pub mod subject;
pub mod values;

use serde::{Deserialize, Serialize};

use self::claim::Claim;
pub use self::encoding::{Encoding, Text};

/// A claim and its evidence. It says nothing until a [`Checker`](crate::Checker) has accepted it.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) claim: Claim,
    pub(crate) evidence: Evidence,
}

impl Certificate {
    /// What the certificate claims.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }
}

/// The binary encoding numbers the variants of every enum here, so new ones go last.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(description = "Evidence, by its theory."))]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    Bisimulation(bisimulation::Evidence),
    Loops(loops::Evidence),
    Milner(milner::Evidence),
    Passivation(passivation::Evidence),
    Values(values::Evidence),
    Sharing(sharing::Evidence),
    Refinement(refinement::Evidence),
    Audit(audit::Evidence),
    Modal(modal::Evidence),
}
