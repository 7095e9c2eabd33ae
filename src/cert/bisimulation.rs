//! Evidence about equivalences of finite graphs. Where there are two graphs, states are those of
//! their union: the first one's, and then the second one's.

use serde::{Deserialize, Serialize};

use super::Text;
use crate::syntax::graph::StateId;
use crate::syntax::ids::id_type;

id_type! {
    /// A row in a table of formulas.
    FormulaId
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "BisimulationEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    Equivalent(Equivalent),
    Different(Different),
    Quotient(Quotient),
    /// For `all`: the finest equivalence that holds, and the coarsest that does not.
    Spectrum {
        finest: Option<Equivalent>,
        failing: Option<Different>,
    },
}

/// That two graphs are equivalent.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Equivalent {
    /// A bisimulation in which the starts share a class.
    Partition(Partition),
    /// For each state of the first graph, its image, by the second graph's own numbers.
    Bijection(Vec<StateId>),
    /// A strong bisimulation, and pairs of sets of its blocks that accept the same words.
    Subsets { blocks: Vec<StateId>, pairs: Vec<[Vec<StateId>; 2]> },
}

/// That two graphs are not equivalent.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Different {
    /// The last row holds at the first start, and not at the second.
    Formula(Vec<Formula>),
    /// A word that just one of the graphs accepts.
    Word(Vec<Text>),
    /// No isomorphism: colour refinement separates the graphs, once these states of the first are
    /// tried against every candidate. They are listed as a depth-first search meets them.
    Choices(Vec<StateId>),
    /// The starts are different states of the union's minimal quotient. For isomorphism, that is
    /// the strong one.
    Apart(Quotient),
}

/// A bisimulation that is an equivalence. Blocks are the states of a quotient, so count from 0.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[derive(Default)]
#[serde(deny_unknown_fields)]
pub struct Partition {
    /// Each state's block.
    pub blocks: Vec<StateId>,
    /// Empty for strong bisimilarity. Otherwise 0 for an anchor, and for any other state more than
    /// for one of its silent successors in the same block.
    pub ranks: Vec<u32>,
    /// For weak bisimilarity, each block's class; `blocks` is then a branching bisimulation.
    pub classes: Vec<StateId>,
}

/// That a quotient is equivalent and minimal.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Quotient {
    pub partition: Partition,
    /// For each two neighbours among the quotient's states, the round that separates them.
    pub depths: Vec<u32>,
}

/// A modal formula, whose operands are earlier rows. `⇒` is any number of silent steps.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[derive(PartialEq, Eq, Hash)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Formula {
    /// True if it is empty.
    And(Vec<FormulaId>),
    Not(FormulaId),
    /// The state accepts.
    Accepts,
    /// A step by the action leads to where the operand holds.
    Diamond(Text, FormulaId),
    /// `⇒` leads to where `before` holds, and from there the action to where `after` does. For
    /// `tau`, staying put counts as that step.
    Until {
        before: FormulaId,
        action: Text,
        after: FormulaId,
    },
    /// `⇒` leads to an accepting state where the operand holds.
    UntilAccepts(FormulaId),
    /// `⇒` leads to an endless silent path on which the operand always holds.
    Diverges(FormulaId),
    /// `⇒`, the action and `⇒` lead to where the operand holds. For `tau`, just `⇒` does.
    WeakDiamond(Text, FormulaId),
    /// `⇒` leads to an accepting state.
    WeakAccepts,
}

impl Formula {
    pub fn operands(&self) -> Vec<FormulaId> {
        match *self {
            Self::And(ref operands) => operands.clone(),
            Self::Accepts | Self::WeakAccepts => Vec::new(),
            Self::Not(operand)
            | Self::Diamond(_, operand)
            | Self::UntilAccepts(operand)
            | Self::Diverges(operand)
            | Self::WeakDiamond(_, operand) => vec![operand],
            Self::Until { before, after, .. } => vec![before, after],
        }
    }
}

impl Partition {
    /// A state's place in the quotient. The partition must have been checked.
    pub fn class(&self, state: StateId) -> StateId {
        let block = self.blocks[state];
        if self.classes.is_empty() { block } else { self.classes[block] }
    }
}
