//! Equivalences of finite graphs: the provers against the definitions, and the checker's rules.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;
mod naive;
mod properties;
