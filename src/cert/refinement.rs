//! Evidence about preorders, the equivalences that they give, and minimal automata.
//!
//! States are those of the union of both graphs. In a table or a strategy they are its blocks, if
//! the comparison has the reduction that goes with the preorder.

use serde::{Deserialize, Serialize};

use super::Text;
use super::bisimulation::{self, Different, Equivalent, Formula, Partition, Quotient};
use crate::syntax::graph::StateId;
use crate::syntax::ids::id_type;

id_type! {
    /// A row in a table of pairs of a state and a set.
    RowId
}

id_type! {
    /// A set of states in such a table.
    SetId
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "RefinementEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    Compared(Comparison),
    /// For `equiv -e all`: the spectrum from isomorphism to language, and the other equivalences.
    Spectrum {
        chain: bisimulation::Evidence,
        others: Comparison,
    },
    /// A reduction of the subject, and the minimal quotient of the subset automaton of that.
    Automaton {
        reduction: Partition,
        minimal: Quotient,
    },
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Comparison {
    /// A strong bisimulation, for the preorders in which `tau` is a letter.
    pub strong: Option<Partition>,
    /// A divergence-preserving branching bisimulation, for the other relations.
    pub silent: Option<Partition>,
    /// One for each relation of the claim: those that hold, and then those that fail.
    pub decisions: Vec<Decision>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Decision {
    /// That the first refines the second and, for an equivalence, then that the second refines it.
    Refines(Vec<Inclusion>),
    /// That the first does not refine the second or, if `reversed`, the second not the first.
    Refuted { reversed: bool, refutation: Refutation },
    /// For `dp-weak`: the quotient, with its silent loops made visible, is weakly bisimilar from
    /// both starts.
    MarkedEquivalent(Equivalent),
    /// For `dp-weak`: it is not.
    MarkedDifferent(Different),
}

/// The row that deals with a state and a set. None is needed if the set has the state itself.
pub type Link = Option<RowId>;

/// That one start refines the other.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Inclusion {
    pub start: Link,
    pub table: Table,
    /// For impossible futures: a table for weak traces, into which the converses link.
    pub traces: Table,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "InclusionTable"))]
#[serde(deny_unknown_fields)]
pub struct Table {
    /// For the simulations, each has one state.
    pub sets: Vec<Vec<StateId>>,
    pub rows: Vec<Row>,
}

/// The state does nothing that the states of the set, taken together, forbid.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "InclusionRow"))]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub state: StateId,
    pub set: SetId,
    /// For each step of the state, in order: its target, and where that step takes the set.
    pub next: Vec<Link>,
    /// For impossible futures and coupled simulation: a state of the set that refines this row's.
    pub converse: Option<(StateId, Link)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Refutation {
    /// For the linear preorders: labels and targets of the implementation, after which it does what
    /// the specification cannot. For impossible futures, its last state has none of the futures,
    /// and each state of the specification has one.
    Path { steps: Vec<(Text, StateId)>, futures: Vec<Future> },
    /// For simulation and ready simulation: the last row is true of the implementation alone.
    Formula(Vec<Formula>),
    /// For coupled simulation: each answer to an attack leads to an earlier one.
    Strategy(Vec<Attack>),
}

/// A weak trace, which may end in acceptance.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Future {
    pub word: Vec<Text>,
    pub accepts: bool,
}

/// That the second state does not simulate the first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "CoupledAttack"))]
#[serde(deny_unknown_fields)]
pub struct Attack {
    pub pair: [StateId; 2],
    pub challenge: Challenge,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "CoupledChallenge"))]
#[serde(rename_all = "kebab-case")]
pub enum Challenge {
    /// The first state accepts.
    Acceptance,
    /// A step of the first state.
    Step(Text, StateId),
    /// The second state may take silent steps, and then the two change places.
    Coupling,
}
