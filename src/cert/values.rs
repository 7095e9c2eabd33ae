//! Evidence about Kleene terms, and about processes that may have infinitely many states. Claims
//! about finite terms have the evidence of any finite graph.

use serde::{Deserialize, Serialize};

use super::Text;
use super::bisimulation::{Different, Equivalent};
use super::congruence::Base;
use crate::error::{Result, ensure, reject};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, id_type};
use crate::syntax::values::automaton::{Configuration, SymbolId};
use crate::syntax::values::{NameId, Node, Specification, TermId};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "ValuesEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// For `kleene`: each state of the result, as a state of the subject.
    Bijection(Vec<StateId>),
    /// For `pushdown` on a finite graph: a block for each state of the subject, then of the result.
    Blocks(Vec<StateId>),
    /// For `pushdown` and `equiv`: a strong bisimulation, for stacks of any height.
    Schema(Schema),
    /// For `equiv`: two specifications are the same, but for what names and values are called.
    Renamed,
    /// A formula or a word, which looks only finitely many steps ahead.
    Different(Different),
    /// That the subjects are equivalent once they are cut off at the claim's depth.
    Bounded(Equivalent),
    /// For `pushdown` and `equiv`, with no signal and no guard: a strong bisimulation up to congruence.
    Base(Congruence),
    /// For `equiv`: the same, once both subjects have `a.x` for each `a.tau.x`.
    WeakBase(Congruence),
    /// For `equiv`: just one subject accepts this word, with silent steps left out.
    Word(Vec<Text>),
}

id_type! {
    /// A row in the terms of a base.
    WrittenId
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SequentialBase"))]
#[serde(deny_unknown_fields)]
pub struct Congruence {
    pub terms: Vec<Written>,
    pub base: Base<WrittenId, Rule>,
}

impl Congruence {
    /// Adds the terms to the specification of both subjects.
    pub fn read(&self, specification: &mut Specification) -> Result<Vec<TermId>> {
        let Specification { nodes, actions, bodies, .. } = specification;
        let mut terms = Vec::new();
        for written in &self.terms {
            let get = |operand: &WrittenId| operand.among(&terms);
            let node = match written {
                Written::Zero => Node::Zero,
                Written::One => Node::One,
                &Written::Name(name) => {
                    ensure!(name.index() < bodies.len(), "term-table", "there is no name {name}");
                    Node::Name(name)
                }
                Written::Prefix(action, x) => {
                    Node::Prefix(actions.intern(action.0.clone()), get(x)?)
                }
                Written::Star(x) => Node::Star(get(x)?),
                Written::Sum(x, y) => Node::Sum(get(x)?, get(y)?),
                Written::Product(x, y) => Node::Product(get(x)?, get(y)?),
                Written::Sequence(x, y) => Node::Sequence(get(x)?, get(y)?),
                Written::BinaryStar(x, y) => Node::BinaryStar(get(x)?, get(y)?),
            };
            terms.push(nodes.intern(node));
        }
        Ok(terms)
    }
}

impl WrittenId {
    pub fn among(self, terms: &[TermId]) -> Result<TermId> {
        match terms.get(self.index()) {
            Some(&term) => Ok(term),
            None => reject!("term-table", "there is no term {self} yet"),
        }
    }
}

/// A term whose operands are earlier rows. Its actions are those that renaming and hiding leave.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SequentialTerm"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Written {
    Zero,
    One,
    /// The names of the first subject count from 0, in the order of its text, and those of the
    /// second follow. The names of a graph or an automaton are its states.
    Name(NameId),
    Prefix(Text, WrittenId),
    Star(WrittenId),
    Sum(WrittenId, WrittenId),
    Product(WrittenId, WrittenId),
    Sequence(WrittenId, WrittenId),
    BinaryStar(WrittenId, WrittenId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SequentialRule"))]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// Both terms are made by `.`, or both by `;`, from equated operands.
    Operator,
}

impl Evidence {
    /// What a sentence adds, to name all that is trusted and not checked.
    pub fn trusted(&self) -> &'static str {
        macro_rules! base {
            () => {
                "; trusted: strong bisimulation up to congruence, that `.` and `;` are each \
                 associative with the unit `1`"
            };
        }
        match self {
            Self::Base(_) => base!(),
            Self::WeakBase(_) => concat!(base!(), ", that `a.tau.x` may be read as `a.x`"),
            _ => "",
        }
    }
}

id_type! {
    /// A suffix is a set of pairs of stacks that may lie below two tops. 0 has just the two empty stacks; any other is given by its frames.
    SuffixId
}

id_type! {
    /// A row in a table of frames.
    FrameId
}

/// Finitely many pairs of configurations, each of which stands for infinitely many.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Schema {
    pub frames: Vec<Frame>,
    pub pairs: Vec<Pair>,
}

/// These words, on top of any two stacks in `below`, give two stacks in `suffix`. Suffixes are numbered
/// in the order of their first frames, and `below` has had its first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaFrame"))]
#[serde(deny_unknown_fields)]
pub struct Frame {
    #[serde(rename = "rest")]
    pub suffix: SuffixId,
    pub words: [Vec<SymbolId>; 2],
    pub below: SuffixId,
}

/// These configurations, on top of any two stacks in `suffix`, are bisimilar.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaPair"))]
#[serde(deny_unknown_fields)]
pub struct Pair {
    pub tops: [Configuration; 2],
    #[serde(rename = "rest")]
    pub suffix: SuffixId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "SchemaReason"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Reason {
    /// The tops show every move, and the moves match into pairs.
    Moves,
    /// With any frame of the suffix added to the tops, it is a pair.
    Unfold,
    /// With this frame taken from the tops into the suffix, it is a pair by its moves or a fold.
    Fold(FrameId),
}
