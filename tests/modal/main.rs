//! Modal formulas: `satisfies`.
#![cfg(feature = "prover")]

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod naive;
mod properties;
mod rules;
mod syntax;

use bisimcert::Kind;
use serde_json::Value;

/// The checked answer, as it is stored.
fn answer(subject: &str, formula: &str) -> Value {
    common::stored(&common::ask(Kind::Satisfies, &[subject, &format!("mcf:{formula}")], |_| {}))
}

fn holds(subject: &str, formula: &str) -> bool {
    answer(subject, formula)["claim"]["verdict"] == "holds"
}
