//! Processes of HOP and HOπP as they are written, with named binders.

mod parser;

use serde::{Deserialize, Serialize};

pub use self::parser::{HOLE, Role, is_name, is_variable, parse};
use super::ids::{Interner, id_type};
use super::named::named;
use super::term::Language;

id_type! {
    /// A row in a table of names and variables.
    Symbol
}

id_type! {
    /// A row in a table of higher-order terms.
    NodeId
}

named! {
    /// A higher-order calculus with passivation.
    Calculus {
        /// HOP: with sums, without restriction
        Hop "hop",
        /// HOπP: with restriction, without sums
        Hopi "hopi",
    }
}

impl Calculus {
    /// The calculus of a term that is known to be of one of the two.
    pub(crate) fn of(language: Language) -> Self {
        if language == Language::Hopi { Self::Hopi } else { Self::Hop }
    }
}

/// An operator of HOP or HOπP, with the name that it uses and the one that it binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "ProcessOperator"))]
#[serde(rename_all = "kebab-case")]
pub enum Operator<Name = Symbol, Binder = Symbol> {
    /// `0`
    Nil,
    /// `X`
    Variable(Name),
    /// `tau.P`
    Tau,
    /// `m.P`
    Prefix(Name),
    /// `'m.P`
    Coprefix(Name),
    /// `a(X).P`
    Input(Name, Binder),
    /// `'a<P>.Q`
    Output(Name),
    /// `a[P]`
    Locality(Name),
    /// `!P`
    Bang,
    /// `P | Q`, or in evidence any larger number of components
    Par,
    /// `P + Q`, or in evidence any larger number of summands
    Sum,
    /// `new x. P`
    New(Binder),
    /// A prefix on one of the names that triggers are made of. No text can spell these.
    Trigger(u32),
}

impl<Name: Copy, Binder: Copy> Operator<Name, Binder> {
    pub fn arity(self) -> usize {
        match self {
            Self::Nil | Self::Variable(_) => 0,
            Self::Output(_) | Self::Par | Self::Sum => 2,
            _ => 1,
        }
    }

    /// The name or variable that it uses.
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Variable(name)
            | Self::Prefix(name)
            | Self::Coprefix(name)
            | Self::Input(name, _)
            | Self::Output(name)
            | Self::Locality(name) => Some(name),
            _ => None,
        }
    }

    /// The name or variable that it binds in its operand.
    pub fn binder(self) -> Option<Binder> {
        match self {
            Self::Input(_, binder) | Self::New(binder) => Some(binder),
            _ => None,
        }
    }

    pub fn map<N, B>(
        self,
        name: impl FnOnce(Name) -> N,
        binder: impl FnOnce(Binder) -> B,
    ) -> Operator<N, B> {
        match self {
            Self::Nil => Operator::Nil,
            Self::Variable(x) => Operator::Variable(name(x)),
            Self::Tau => Operator::Tau,
            Self::Prefix(m) => Operator::Prefix(name(m)),
            Self::Coprefix(m) => Operator::Coprefix(name(m)),
            Self::Input(a, x) => Operator::Input(name(a), binder(x)),
            Self::Output(a) => Operator::Output(name(a)),
            Self::Locality(a) => Operator::Locality(name(a)),
            Self::Bang => Operator::Bang,
            Self::Par => Operator::Par,
            Self::Sum => Operator::Sum,
            Self::New(x) => Operator::New(binder(x)),
            Self::Trigger(number) => Operator::Trigger(number),
        }
    }
}

/// An operator and its operands, which are earlier rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "ProcessNode"))]
pub struct Node(pub Operator, pub Vec<NodeId>);

/// Terms that share their subterms.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub symbols: Interner<Symbol, String>,
    pub nodes: Interner<NodeId, Node>,
}

impl Terms {
    pub fn symbol(&mut self, text: &str) -> Symbol {
        self.symbols.find(text).unwrap_or_else(|| self.symbols.intern(text.to_owned()))
    }

    pub fn add(&mut self, operator: Operator, operands: impl Into<Vec<NodeId>>) -> NodeId {
        self.nodes.intern(Node(operator, operands.into()))
    }

    /// A value for each term, from its node and the values of earlier terms.
    pub fn table<T>(&self, mut value: impl FnMut(&Node, &[T]) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter() {
            values.push(value(node, &values));
        }
        values
    }

    /// Each term's number of syntax nodes.
    pub fn sizes(&self) -> Vec<u32> {
        self.table(|Node(_, operands), sizes: &[u32]| {
            operands.iter().fold(1, |size, &operand| size.saturating_add(sizes[operand]))
        })
    }
}
