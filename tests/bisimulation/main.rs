//! Equivalences of finite graphs: the provers against the definitions, and the checker's rules.
#![cfg(feature = "prover")]

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod formulas;
mod naive;
mod properties;
mod rules;
mod shapes;
mod silent;
