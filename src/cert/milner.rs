//! Derivations of equations between regular expressions.

use serde::{Deserialize, Serialize};

use super::Text;
use super::bisimulation::{Different, Quotient};
use crate::syntax::ids::id_type;
use crate::syntax::rx::{Node, TermId};

id_type! {
    /// A step of a derivation, by its row.
    StepId
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "prover", schemars(rename = "MilnerEvidence"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Evidence {
    /// The last step is the claimed equation.
    Derivation(Derivation),
    /// The system is sound, and the two sides differ. In a word, `tau` is a letter like any other.
    Different(Different),
    /// The readback solves the equations of the collapse. For each state u of that, a step proves
    /// s(u) = the sum of a.s(w) over its transitions, and of 1 if it accepts.
    Solution { collapse: Quotient, derivation: Derivation, equations: Vec<StepId> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Derivation {
    /// Distinct.
    pub actions: Vec<Text>,
    /// Distinct, so that equal terms have equal ids.
    pub terms: Vec<Node>,
    pub steps: Vec<Step>,
}

/// An equation, and the rule that gives it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub left: TermId,
    pub right: TermId,
    pub rule: Rule,
}

/// Premises are earlier steps.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Axiom(Axiom),
    /// e = e
    Refl,
    /// From e = f, f = e
    Sym(StepId),
    /// From e = f and f = g, e = g
    Trans(StepId, StepId),
    /// From e = e' and f = f', e + f = e' + f'
    Sum(StepId, StepId),
    /// From e = e' and f = f', e.f = e'.f'
    Product(StepId, StepId),
    /// From e = f, e* = f*
    Star(StepId),
    /// From e = f.e + g, where f does not accept, e = f*.g
    Rsp(StepId),
    /// From pairs of steps x = X and y = Y, the first pair's x = y. X and Y are the same sum of 0, 1
    /// and prefixes, but that X has a.x' where Y has a.y', for one of the pairs (x', y').
    Usp(Vec<[StepId; 2]>),
}

crate::syntax::named::named! {
    /// An axiom, read from left to right.
    Axiom {
        /// e + (f + g) = (e + f) + g
        SumAssoc "sum-assoc",
        /// e + f = f + e
        SumComm "sum-comm",
        /// e + e = e
        SumIdem "sum-idem",
        /// e + 0 = e
        SumZero "sum-zero",
        /// (e.f).g = e.(f.g)
        ProductAssoc "product-assoc",
        /// (e + f).g = e.g + f.g
        RightDist "right-dist",
        /// 1.e = e
        LeftOne "left-one",
        /// e.1 = e
        RightOne "right-one",
        /// 0.e = 0
        LeftZero "left-zero",
        /// e* = 1 + e.e*
        StarUnfold "star-unfold",
        /// e* = (1 + e)*
        StarOne "star-one",
        /// e.(f + g) = e.f + e.g, in `salomaa` only
        LeftDist "left-dist",
        /// e.0 = 0, in `salomaa` only
        RightZero "right-zero",
    }
}
