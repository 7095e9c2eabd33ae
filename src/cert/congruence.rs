//! Bisimulations up to congruence, as evidence of any theory that has them.

use serde::{Deserialize, Serialize};

/// Finitely many pairs that answer each other's moves, once the targets may be rewritten.
///
/// Two terms are equated if a chain of pairs and rows, read in either direction, joins their
/// normal forms. So no row is needed for reflexivity, symmetry or transitivity.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "Base{R}"))]
#[serde(deny_unknown_fields)]
pub struct Base<T, R> {
    pub pairs: Vec<[T; 2]>,
    pub rows: Vec<Row<T, R>>,
}

/// An equation. The pairs and the earlier rows equate the premises of its rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "Row{R}"))]
#[serde(deny_unknown_fields)]
pub struct Row<T, R> {
    pub terms: [T; 2],
    pub rule: R,
}

impl<T, R> Default for Base<T, R> {
    fn default() -> Self {
        Self { pairs: Vec::new(), rows: Vec::new() }
    }
}
