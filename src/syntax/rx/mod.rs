//! Regular expressions, as a table in which equal terms are one row.

mod parser;

use serde::{Deserialize, Serialize};

pub use self::parser::{Parser, refuse_ambiguity};
use super::ids::{Interner, id_type};
use super::label::{self, LabelId};
use super::source::Source;
use crate::error::Result;
use crate::limits::Limits;

id_type! {
    /// A regular expression, by its row in a table of terms.
    TermId
}

/// One operator. Its operands are earlier rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "RxNode"))]
#[serde(rename_all = "kebab-case")]
pub enum Node {
    Zero,
    One,
    Action(LabelId),
    Sum(TermId, TermId),
    Product(TermId, TermId),
    Star(TermId),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = TermId> {
        let operands = match self {
            Self::Zero | Self::One | Self::Action(_) => [None, None],
            Self::Sum(e, f) | Self::Product(e, f) => [Some(e), Some(f)],
            Self::Star(e) => [Some(e), None],
        };
        operands.into_iter().flatten()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub nodes: Interner<TermId, Node>,
    pub actions: Interner<LabelId, String>,
}

impl Terms {
    pub fn add(&mut self, node: Node) -> TermId {
        self.nodes.intern(node)
    }

    pub fn action(&mut self, name: &str) -> TermId {
        let label = self.actions.intern(label::normalise(name));
        self.add(Node::Action(label))
    }

    pub fn parse(&mut self, source: &Source, limits: &Limits) -> Result<TermId> {
        let mut parser = Parser::new(source, limits);
        let root = parser.parse(self)?;
        refuse_ambiguity(&[parser]).map(|()| root)
    }

    /// Computes a value for every term, from the values of the earlier ones.
    pub fn table<T>(&self, value: impl Fn(Node, &[T]) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.nodes.len());
        for &node in self.nodes.iter() {
            values.push(value(node, &values));
        }
        values
    }
}

impl std::ops::Index<TermId> for Terms {
    type Output = Node;
    fn index(&self, term: TermId) -> &Node {
        &self.nodes[term]
    }
}

/// Parses one expression into a table of its own.
pub fn parse(source: &Source, limits: &Limits) -> Result<(Terms, TermId)> {
    let mut terms = Terms::default();
    let root = terms.parse(source, limits)?;
    Ok((terms, root))
}

/// The two expressions of a claim may be ambiguous together, though neither is alone.
pub fn refuse_ambiguous_pair(sources: [&Source; 2], limits: &Limits) -> Result<()> {
    let mut parsers = sources.map(|source| Parser::new(source, limits));
    parsers.iter_mut().try_for_each(|parser| parser.parse(&mut Terms::default()).map(drop))?;
    refuse_ambiguity(&parsers)
}
