//! All that exports may use of the prover. They replay evidence, which needs the prover's semantics
//! and quotients, but no question.

use super::progress::Progress;
use super::{Effort, bisimulation};
use crate::cert::bisimulation::Partition;
use crate::cert::claim::Equivalence;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::Graph;

pub use super::bisimulation::silent::component_numbers;
pub use super::deeply;
pub use super::passivation::arena::{Arena, stop};
pub use super::passivation::fragment::Enumeration;
pub use super::passivation::ledger::Ledger;
pub use super::passivation::store::{Head, Name, Process};
pub use super::rx::{Facts, Machine};

/// A bisimulation that the certificate had no need of, and its quotient.
pub fn quotient(
    graph: &Graph,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<(Partition, Graph)> {
    let effort = Effort { limits, progress: &Progress::default() };
    let (evidence, quotient) = bisimulation::collapse(effort, graph, equivalence)?;
    Ok((evidence.partition, quotient))
}
