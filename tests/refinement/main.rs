//! Preorders, the equivalences that they give, minimal automata, and audits of others' claims.
#![cfg(feature = "prover")]

mod audits;
#[path = "../common/mod.rs"]
mod common;
mod naive;
mod paths;
mod properties;
mod rules;

use bisimcert::Kind;
use serde_json::{Value, json};

/// The answer of `refines`, `equiv` or `reduce` by the relation of this name.
fn answer<S: AsRef<str>>(kind: Kind, relation: &str, subjects: &[S]) -> Value {
    common::stored(&common::ask(kind, subjects, |question| match kind {
        Kind::Refines => question.preorder = serde_json::from_value(json!(relation)).unwrap(),
        _ => question.equivalence = serde_json::from_value(json!(relation)).unwrap(),
    }))
}
