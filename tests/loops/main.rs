//! Loop elimination, witnesses and readback.
#![cfg(feature = "prover")]

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod naive;
mod peeling;
mod properties;
mod rules;
