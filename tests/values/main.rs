//! Signals and guards, the Kleene theorems, and pushdown processes.
#![cfg(feature = "prover")]

mod alike;
mod base_rules;
mod bases;
mod commands;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/coq.rs"]
mod coq;
mod exports;
mod game;
mod naive;
mod properties;
mod random;
mod rules;
mod syntax;

use bisimcert::{Certificate, Error, Kind, Question};

/// Accepts only when it is empty.
const STACK: &str = "tsp:S = 1 + push.(T . S)  T = pop.1 + push.(T . T)  init S";
const FORGETFUL: &str = "tsp:S = 1 + push.(T . S)  T = 1 + pop.1 + push.(T . T)  init S";
const ACCEPTING: &str = "tsp:S = 1 + push.(T ; S)  T = 1 + pop.1 + push.(T ; T)  init S";
const AUTOMATON: &str =
    "pda:init q  accept q  q [] -push-> q [x]  q [x] -push-> q [x x]  q [x] -pop-> q []";
/// They are bisimilar. But the guard rules out a base, and no schema has a top that shows all moves.
const UNDECIDED: [&str; 2] = [
    "tsp:T = 1 + pop + push.(T . T) + d -> a  init T",
    "tsp:T = 1 + pop + pop + push.(T . T) + d -> a  init T",
];

/// Limits that make the search through an infinite process brief.
fn briefly(question: &mut Question) {
    let limits = &mut question.limits;
    (limits.states, limits.steps, limits.depth) = (200, 100_000, 5);
}

fn attempt(kind: Kind, subjects: &[&str]) -> Result<Certificate, Error> {
    let mut question = Question::new(kind, subjects.iter().copied());
    briefly(&mut question);
    bisimcert::prove(&question)
}
