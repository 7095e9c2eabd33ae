//! All that exports may use of the prover. They replay evidence, which needs the prover's semantics
//! and quotients, but no question.

use super::progress::Progress;
use super::{Effort, bisimulation, refinement};
use crate::cert::bisimulation::Partition;
use crate::cert::claim::{Equivalence, Preorder};
use crate::cert::refinement::{Inclusion, Refutation};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Union};

pub use super::bisimulation::silent::component_numbers;
pub use super::deeply;
pub use super::loops::attach::Attachments;
pub use super::passivation::arena::{Arena, stop};
pub use super::passivation::fragment::Enumeration;
pub use super::passivation::ledger::Ledger;
pub use super::passivation::store::{Head, Name, Process};
pub use super::refinement::linear::{Ending, Trail};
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

/// Compares the halves of a union anew, for an export that numbers their states otherwise.
pub fn settle(
    union: &Union,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<bisimulation::Decision> {
    bisimulation::settle(Effort { limits, progress: &Progress::default() }, union, equivalence)
}

pub enum Refuted {
    Linear(Trail),
    Game(Refutation),
}

/// Compares two states of a quotient by a preorder.
pub fn refines(
    graph: &Graph,
    preorder: Preorder,
    starts: [StateId; 2],
    limits: &Limits,
) -> Result<Result<Inclusion, Refuted>> {
    let effort = Effort { limits, progress: &Progress::default() };
    Ok(if preorder.is_simulation() {
        refinement::game::compare(effort, graph, preorder, starts)?.map_err(Refuted::Game)
    } else {
        refinement::linear::compare(effort, graph, preorder, starts, usize::MAX)?
            .map_err(Refuted::Linear)
    })
}
