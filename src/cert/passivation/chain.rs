//! Evidence that processes with infinitely many states are bisimilar.

use serde::{Deserialize, Serialize};

use super::Pair;
use crate::cert::congruence::Base;
use crate::syntax::passivation::{Calculus, NodeId, Symbol};

/// It joins the terms that its base equates, and in a weak claim also the two ends of each link.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "ProcessChain"))]
#[serde(deny_unknown_fields)]
pub struct Chain {
    /// A strong bisimulation up to congruence.
    pub base: Base<NodeId, Reason>,
    /// A relation of the weak game. In HOP, the base may rewrite the targets of its moves.
    pub pairs: Vec<Pair>,
    /// In HOP: lists of related pairs. Targets may also be the compositions of such a list.
    pub products: Vec<Vec<[NodeId; 2]>>,
    pub links: Vec<Link>,
}

/// Why a row of a base holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "ProcessReason"))]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// The terms have one operator, and their operands are equated.
    Operator,
    /// The terms are equated once these two names, or two variables, are exchanged in both.
    Swap(Symbol, Symbol),
    /// `new x. new y. P = new y. new x. P`
    Commute,
    /// `new x. x[P] = P`, if x is not free in P. So also for more localities x, nested or side by side.
    Transparent,
}

/// Two terms that are weakly bisimilar.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "ProcessLink"))]
#[serde(rename_all = "kebab-case")]
pub enum Link {
    /// They have no sum, and one normal form once every `tau.` is deleted.
    Erasure([NodeId; 2]),
    /// The chain's pairs relate them.
    Game([NodeId; 2]),
}

impl Chain {
    /// What the checker takes for granted when it accepts this chain, besides the semantics.
    pub fn trusted(&self, calculus: Calculus) -> Vec<&'static str> {
        let Self { base, pairs, products, links } = self;
        let uses = |reason| base.rows.iter().any(|row| row.rule == reason);
        let has_base = !base.pairs.is_empty() || !base.rows.is_empty();
        let erases = links.iter().any(|link| matches!(link, Link::Erasure(_)));
        let is_hop = calculus == Calculus::Hop;
        let grounds = [
            (has_base, "strong bisimulation up to congruence"),
            (uses(Reason::Commute), "that restrictions commute"),
            (
                uses(Reason::Transparent),
                "that a private locality without a receiver is transparent",
            ),
            (erases, "that `tau.` can be erased where there is no sum"),
            (
                is_hop && has_base && !pairs.is_empty(),
                "weak bisimulation up to strong bisimilarity",
            ),
            (!products.is_empty(), "weak bisimulation up to `|` where no process is sent"),
        ];
        grounds.into_iter().filter_map(|(is_used, words)| is_used.then_some(words)).collect()
    }
}
