//! Terms with signals and guards, their recursive specifications, and pushdown automata.

pub mod automaton;
mod parser;
pub mod plain;
mod reader;

pub use self::parser::parse;
use super::ids::{Interner, id_type};
use super::label::LabelId;
use super::term::Language;

pub const LANGUAGES: [Language; 2] = [Language::Tsp, Language::Pda];

id_type! {
    /// A term, by its row in a table in which equal terms are one row.
    TermId
}

id_type! {
    /// A value that is signalled or guarded on.
    ValueId
}

id_type! {
    /// A name that an equation defines.
    NameId
}

/// One operator. Its operands are earlier rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Zero,
    One,
    /// `a.x`
    Prefix(LabelId, TermId),
    /// `d ^ x`
    Signal(ValueId, TermId),
    /// `d -> x`
    Guard(ValueId, TermId),
    /// `x + y`
    Sum(TermId, TermId),
    /// `x . y`
    Product(TermId, TermId),
    /// `x*`
    Star(TermId),
    /// `x ; y`
    Sequence(TermId, TermId),
    /// `x *; y`
    BinaryStar(TermId, TermId),
    Name(NameId),
}

/// Guarded equations, and the term to start from. A closed term has no equations.
#[derive(Clone, Debug, Default)]
pub struct Specification {
    pub nodes: Interner<TermId, Node>,
    /// Where in the text each parsed term first stands.
    pub offsets: Vec<usize>,
    pub actions: Interner<LabelId, String>,
    pub values: Interner<ValueId, String>,
    pub names: Interner<NameId, String>,
    /// The right-hand side of each name's equation.
    pub bodies: Vec<TermId>,
    pub init: TermId,
}

impl Specification {
    /// Names and values are numbered in the order of the text, so renaming keeps every table.
    pub fn is_renaming_of(&self, other: &Self) -> bool {
        self.nodes.iter().eq(other.nodes.iter())
            && self.actions.iter().eq(other.actions.iter())
            && (&self.bodies, self.init) == (&other.bodies, other.init)
    }

    /// Where a term stands in the text; for one that a move has built, where its left end does.
    pub fn offset(&self, mut term: TermId) -> usize {
        while let (None, Node::Product(x, _) | Node::Sequence(x, _)) =
            (self.offsets.get(term.0 as usize), self.nodes[term])
        {
            term = x;
        }
        self.offsets[term]
    }
}
