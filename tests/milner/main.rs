//! Derivations in Milner's system.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;
mod kernel;
mod properties;
mod written;
